package term

import (
	"errors"
	"fmt"
	"math"
	"slices"
)

// maxDistinct is the most arguments of a distinct, which compares every pair.
const maxDistinct = 2048

const many = math.MaxInt

var operators = slices.Concat(wordOperators, floatOperators)

var conjunction = Operator{name: "and", most: many, build: func(s *Store, _ []int, a []ID) ID { return s.And(a...) }}

// wordOperators holds QF_ABV as of SMT-LIB 2.7, what Bitwuzla, cvc5 and Z3 add to it, and SMTInterpol's @diff.
var wordOperators = []Operator{
	{name: "not", least: 1, most: 1, build: func(s *Store, _ []int, a []ID) ID { return s.Not(a[0]) }},
	conjunction,
	{name: "or", most: many, build: func(s *Store, _ []int, a []ID) ID { return s.Or(a...) }},
	{name: "=>", least: 2, most: many, build: implies},
	folded(Xor, formulas, 1),
	chained(Eq, alike, 0),
	{name: "distinct", takes: alike, least: 1, most: many, check: checkDistinct, build: distinct},
	plain(Ite, condition),

	folded(BVAnd, words, 1), folded(BVOr, words, 1), folded(BVXor, words, 1),
	folded(Add, words, 1), folded(Sub, words, 2), folded(Mul, words, 1),
	plain(UDiv, words), plain(URem, words), plain(SDiv, words), plain(SRem, words),
	plain(Shl, words), plain(LShr, words), plain(AShr, words),
	plain(ULt, words), plain(ULe, words), plain(SLt, words), plain(SLe, words),
	swapped("bvugt", ULt), swapped("bvuge", ULe), swapped("bvsgt", SLt), swapped("bvsge", SLe),
	inverted("bvnand", BVAnd, 2), inverted("bvnor", BVOr, 2), inverted("bvxnor", BVXor, many),
	ofTwo("bvcomp", func(s *Store, x, y ID) ID { return s.asBit(s.Make(Eq, x, y)) }),
	ofTwo("bvsmod", (*Store).signedModulo),
	rotation("bvrol", Shl, LShr), rotation("bvror", LShr, Shl),

	plain(BVNot, words), plain(Neg, words),
	ofOne("bvinc", func(s *Store, x ID) ID { return s.Make(Add, x, s.Uint(1, s.Width(x))) }),
	ofOne("bvdec", func(s *Store, x ID) ID { return s.Make(Sub, x, s.Uint(1, s.Width(x))) }),
	ofOne("bvredand", func(s *Store, x ID) ID { return s.asBit(s.isOnes(x)) }),
	ofOne("bvredor", func(s *Store, x ID) ID { return s.asBit(s.Not(s.isZero(x))) }),
	ofOne("bvredxor", (*Store).parity),

	ofOne("bvnego", (*Store).isMinSigned),
	ofTwo("bvuaddo", func(s *Store, x, y ID) ID { return s.Make(ULt, s.Make(Add, x, y), x) }),
	ofTwo("bvusubo", func(s *Store, x, y ID) ID { return s.Make(ULt, x, y) }),
	ofTwo("bvsaddo", func(s *Store, x, y ID) ID {
		return s.And(s.sameSign(x, y), s.Not(s.sameSign(x, s.Make(Add, x, y))))
	}),
	ofTwo("bvssubo", func(s *Store, x, y ID) ID {
		return s.And(s.Not(s.sameSign(x, y)), s.Not(s.sameSign(x, s.Make(Sub, x, y))))
	}),
	ofTwo("bvsdivo", func(s *Store, x, y ID) ID { return s.And(s.isMinSigned(x), s.isOnes(y)) }),
	productOverflow("bvumulo", ZeroExtend), productOverflow("bvsmulo", SignExtend),

	{name: "concat", takes: anyWords, least: 1, most: many, check: checkConcat,
		build: func(s *Store, _ []int, a []ID) ID { return s.Fold(Concat, a...) }},
	{name: "extract", takes: words, least: 1, most: 1, indices: 2, check: checkExtract,
		build: func(s *Store, i []int, a []ID) ID { return s.Slice(a[0], i[0], i[1]) }},
	extension(ZeroExtend), extension(SignExtend),
	indexed("repeat", checkRepeat, (*Store).repeat),
	indexed("rotate_left", nil, (*Store).rotateLeft),
	indexed("rotate_right", nil, func(s *Store, x ID, n int) ID { return s.rotateLeft(x, s.Width(x)-n%s.Width(x)) }),

	// Z3 prints these. Its divisions ending in _i are the standard ones where it knows the divisor not to be 0.
	{name: "implies", least: 2, most: many, build: implies},
	chained(Eq, formulas, 0).named("iff"),
	plain(UDiv, words).named("bvudiv_i"), plain(URem, words).named("bvurem_i"), plain(SDiv, words).named("bvsdiv_i"), plain(SRem, words).named("bvsrem_i"),
	ofTwo("bvsmod_i", (*Store).signedModulo),
	byZero("bvudiv0", UDiv), byZero("bvurem0", URem), byZero("bvsdiv0", SDiv), byZero("bvsrem0", SRem), byZero("bvsmod0", SRem),
	rotation("ext_rotate_left", Shl, LShr), rotation("ext_rotate_right", LShr, Shl),
	productFits("bvumul_noovfl", ZeroExtend, func(*Store, ID, ID) ID { return True }),
	productFits("bvsmul_noovfl", SignExtend, (*Store).sameSign),
	productFits("bvsmul_noudfl", SignExtend, func(s *Store, x, y ID) ID { return s.Not(s.sameSign(x, y)) }),
	{name: "bit2bool", takes: words, least: 1, most: 1, indices: 1,
		check: func(s *Store, i []int, a []ID) error { return checkExtract(s, []int{i[0], i[0]}, a) },
		build: func(s *Store, i []int, a []ID) ID { return s.isOnes(s.Slice(a[0], i[0], i[0])) }},

	// Z3 reads these too.
	plain(Ite, condition).named("if"), plain(Ite, condition).named("if_then_else"),
	chained(Eq, alike, 0).named("equals"), chained(Eq, formulas, 0).named("equiv"),
	conjunction.named("&&"),
	{name: "mkbv", least: 1, most: MaxWidth, build: fromFormulas},

	// cvc5 has these.
	{name: "bvite", takes: anyWords, least: 3, most: 3, check: checkBitIte,
		build: func(s *Store, _ []int, a []ID) ID { return s.Make(Ite, s.isOnes(a[0]), a[1], a[2]) }},
	ofTwo("bvultbv", func(s *Store, x, y ID) ID { return s.asBit(s.Make(ULt, x, y)) }),
	ofTwo("bvsltbv", func(s *Store, x, y ID) ID { return s.asBit(s.Make(SLt, x, y)) }),

	plain(Select, access), plain(Diff, arrays), plain(Write, access),
}

// plain is an Op under its own name, with as many arguments as it has.
func plain(op Op, takes operands) Operator {
	return Operator{name: op.String(), takes: takes, least: op.Arity(), most: op.Arity(),
		build: func(s *Store, _ []int, a []ID) ID { return s.Make(op, a...) }}
}

// folded is a binary Op on any number of arguments. An associative one takes a lone operand too, as in Z3 and Yices.
func folded(op Op, takes operands, least int) Operator {
	return Operator{name: op.String(), takes: takes, least: least, most: many,
		build: func(s *Store, _ []int, a []ID) ID { return s.Fold(op, a...) }}
}

// chained compares each argument with the next. Of the two, the one at first comes first.
func chained(op Op, takes operands, first int) Operator {
	return Operator{name: op.String(), takes: takes, least: 2, most: many, build: func(s *Store, _ []int, a []ID) ID {
		t := True
		for i := range a[1:] {
			t = s.And(t, s.Make(op, a[i+first], a[i+1-first]))
		}
		return t
	}}
}

func (o Operator) named(name string) Operator {
	o.name = name
	return o
}

func ofOne(name string, build func(s *Store, x ID) ID) Operator {
	return Operator{name: name, takes: words, least: 1, most: 1,
		build: func(s *Store, _ []int, a []ID) ID { return build(s, a[0]) }}
}

func ofTwo(name string, build func(s *Store, x, y ID) ID) Operator {
	return Operator{name: name, takes: words, least: 2, most: 2,
		build: func(s *Store, _ []int, a []ID) ID { return build(s, a[0], a[1]) }}
}

func indexed(name string, check func(*Store, []int, []ID) error, build func(s *Store, x ID, n int) ID) Operator {
	return Operator{name: name, takes: words, least: 1, most: 1, indices: 1, check: check,
		build: func(s *Store, i []int, a []ID) ID { return build(s, a[0], i[0]) }}
}

func byZero(name string, op Op) Operator {
	return ofOne(name, func(s *Store, x ID) ID { return s.Make(op, x, s.Uint(0, s.Width(x))) })
}

func rotation(name string, forth, back Op) Operator {
	return ofTwo(name, func(s *Store, x, y ID) ID { return s.rotateBy(forth, back, x, y) })
}

func swapped(name string, op Op) Operator {
	return ofTwo(name, func(s *Store, x, y ID) ID { return s.Make(op, y, x) })
}

func inverted(name string, op Op, most int) Operator {
	return Operator{name: name, takes: words, least: 2, most: most, build: func(s *Store, _ []int, a []ID) ID {
		t := a[0]
		for _, arg := range a[1:] {
			t = s.Make(BVNot, s.Make(op, t, arg))
		}
		return t
	}}
}

func extension(op Op) Operator {
	check := func(s *Store, i []int, a []ID) error { return checkWidth(s.Width(a[0]) + min(i[0], MaxWidth)) }
	return indexed(op.String(), check, func(s *Store, x ID, n int) ID {
		if n == 0 {
			return x
		}
		return s.Extend(op, x, n)
	})
}

// productOverflow tests whether the product, taken at twice the width, is more than its lower half extended.
func productOverflow(name string, extend Op) Operator {
	o := ofTwo(name, func(s *Store, x, y ID) ID {
		w := s.Width(x)
		product := s.Make(Mul, s.Extend(extend, x, w), s.Extend(extend, y, w))
		if extend == ZeroExtend {
			return s.Not(s.isZero(s.Extract(product, 2*w-1, w)))
		}
		top := s.Extract(product, 2*w-1, w-1)
		return s.Not(s.Or(s.isZero(top), s.isOnes(top)))
	})
	o.check = func(s *Store, _ []int, a []ID) error { return checkWidth(2 * s.Width(a[0])) }
	return o
}

// productFits tests that the product does not overflow, or that the signs rule out the direction of interest.
func productFits(name string, extend Op, inDirection func(s *Store, x, y ID) ID) Operator {
	o := productOverflow(name, extend)
	overflows := o.build
	o.build = func(s *Store, _ []int, a []ID) ID {
		return s.Not(s.And(inDirection(s, a[0], a[1]), overflows(s, nil, a)))
	}
	return o
}

// A LimitError refuses a term that is well-sorted, but too large.
type LimitError struct{ error }

func checkWidth(width int) error {
	if width > MaxWidth {
		return LimitError{fmt.Errorf("needs a bit-vector wider than the limit of %d bits", MaxWidth)}
	}
	return nil
}

func checkConcat(s *Store, _ []int, args []ID) error {
	width := 0
	for _, arg := range args {
		width = min(width+s.Width(arg), MaxWidth+1)
	}
	return checkWidth(width)
}

func checkExtract(s *Store, i []int, a []ID) error {
	switch high, low := i[0], i[1]; {
	case high < low:
		return fmt.Errorf("takes the high bit first, but %d is below %d", high, low)
	case high >= s.Width(a[0]):
		return fmt.Errorf("takes bit %d of %s", high, s.Describe(s.Sort(a[0])))
	}
	return nil
}

func checkBitIte(s *Store, _ []int, a []ID) error {
	if s.Width(a[0]) != 1 || s.Width(a[1]) != s.Width(a[2]) {
		return errors.New("takes one bit, and two bit-vectors of one width")
	}
	return nil
}

func checkRepeat(s *Store, i []int, a []ID) error {
	switch {
	case i[0] == 0:
		return fmt.Errorf("needs an index of at least 1")
	case i[0] > MaxWidth/s.Width(a[0]):
		return checkWidth(many)
	}
	return nil
}

func checkDistinct(_ *Store, _ []int, args []ID) error {
	if len(args) > maxDistinct {
		return LimitError{fmt.Errorf("has %d arguments, over the limit of %d", len(args), maxDistinct)}
	}
	return nil
}
