package integer

import (
	"math/big"

	"github.com/bitcraig/bitcraig/internal/base/meter"
	"github.com/bitcraig/bitcraig/internal/word/term"
)

// A translation has a sum for each word, which equals it modulo 2^w, and a formula for each literal.
type translation struct {
	*tableau
	store    *term.Store
	root     *formula // which has the definitions of all new variables too
	isSigned bool     // symbols range over the signed numbers, since most comparisons do

	symbols   map[term.ID]*variable
	sums      map[term.ID]sum
	literals  map[literal]*formula
	floors    map[[2]string]sum    // by dividend and divisor
	slacks    map[string]*variable // by sum
	quotients []sum                // each times its divisor
	defining  []sum                // by row
	ranges    [][2]*big.Int        // by column
}

type literal struct {
	term.ID
	holds bool
}

// ticksPerStep is what it takes to make a sum or a bound.
const ticksPerStep = 2 * meter.TicksPerTerm

// translate returns nil if the tableau would be too large.
func translate(work *meter.Meter, store *term.Store, conjuncts []term.ID) *translation {
	t := &translation{
		tableau: &tableau{work: work}, store: store, root: all(), symbols: map[term.ID]*variable{}, sums: map[term.ID]sum{},
		literals: map[literal]*formula{}, floors: map[[2]string]sum{}, slacks: map[string]*variable{},
	}
	votes := 0
	for u := range store.Walk(conjuncts...) {
		switch store.Op(u) {
		case term.SLt, term.SLe:
			votes++
		case term.ULt, term.ULe:
			votes--
		}
	}
	t.isSigned = votes > 0
	for _, c := range conjuncts {
		t.require(t.formula(c, true))
	}
	if t.isFull() {
		return nil
	}
	for i, r := range t.rows {
		r.factors, r.basic.index = make([]big.Int, len(t.columns)), len(t.columns)+i
		r.denominator.Set(one)
		for _, x := range t.defining[i].summands {
			r.factors[x.column].Set(x.factor)
		}
	}
	work.Ticks += int64(len(t.rows) * len(t.columns))
	return t
}

func (t *translation) isFull() bool { return len(t.rows)+len(t.columns) > maxVariables }

func all(parts ...*formula) *formula { return &formula{parts: parts} }

func either(parts ...*formula) *formula { return &formula{isChoice: true, parts: parts} }

func junction(isChoice bool, parts ...*formula) *formula {
	return &formula{isChoice: isChoice, parts: parts}
}

func (t *translation) require(f *formula) { t.root.parts = append(t.root.parts, f) }

// unknown returns a new variable with a range.
func (t *translation) unknown(k kind, least, most *big.Int) sum {
	v := &variable{index: len(t.columns), kind: k, column: len(t.columns)}
	t.columns, t.ranges = append(t.columns, v), append(t.ranges, [2]*big.Int{least, most})
	t.require(all(&formula{variable: v, limit: least}, &formula{variable: v, isUpper: true, limit: most}))
	return sum{new(big.Int), []summand{{v.column, one}}}
}

// extremes returns the least and the greatest value that the ranges of its variables allow a sum.
func (t *translation) extremes(a sum) (least, most *big.Int) {
	least, most = new(big.Int).Set(a.constant), new(big.Int).Set(a.constant)
	for _, x := range a.summands {
		least.Add(least, t.scratch[0].Mul(x.factor, t.ranges[x.column][side(x.factor.Sign() < 0)]))
		most.Add(most, t.scratch[0].Mul(x.factor, t.ranges[x.column][side(x.factor.Sign() > 0)]))
	}
	return least, most
}

// atMost returns the formula a <= b. Sums that are multiples of each other share a variable, and a bound on it is rounded.
func (t *translation) atMost(a, b sum) *formula {
	t.work.Ticks += ticksPerStep
	a = a.minus(b)
	if len(a.summands) == 0 {
		return junction(a.constant.Sign() > 0)
	}
	divisor := new(big.Int)
	for _, x := range a.summands {
		gcd(divisor, x.factor)
	}
	f := &formula{isUpper: a.summands[0].factor.Sign() > 0, limit: new(big.Int).Neg(a.constant)}
	if f.limit.Div(f.limit, divisor); !f.isUpper {
		f.limit.Neg(f.limit)
		divisor.Neg(divisor)
	}
	if len(a.summands) == 1 {
		f.variable = t.columns[a.summands[0].column]
		return f
	}
	a = sum{new(big.Int), a.summands}.mapped(func(z, n *big.Int) *big.Int { return z.Quo(n, divisor) })
	key := a.key()
	if f.variable = t.slacks[key]; f.variable == nil {
		f.variable = &variable{kind: slack, row: new(row)}
		f.variable.row.basic, t.slacks[key] = f.variable, f.variable
		t.rows, t.defining = append(t.rows, f.variable.row), append(t.defining, a)
	}
	return f
}

func (t *translation) less(a, b sum) *formula { return t.atMost(a.plus(constant(one)), b) }

func (t *translation) equal(a, b sum) *formula { return all(t.atMost(a, b), t.atMost(b, a)) }

// floor returns a divided by a positive number, rounded down.
func (t *translation) floor(k kind, a sum, divisor *big.Int) sum {
	key := [2]string{a.key(), constant(divisor).key()}
	q, isKnown := t.floors[key]
	if !isKnown {
		least, most := t.extremes(a)
		if q = constant(least.Div(least, divisor)); most.Div(most, divisor).Cmp(least) != 0 {
			q = t.unknown(k, least, most)
			rest := a.minus(q.times(divisor))
			if k == quotient {
				t.relate(q, divisor)
			}
			t.require(all(t.atMost(number(0), rest), t.less(rest, constant(divisor))))
		}
		t.floors[key] = q
	}
	return q
}

// relate lets the search split on the difference of a quotient from earlier ones in like units. Splits
// on each of the two would never end where the dividends are unbounded and have different remainders.
func (t *translation) relate(q sum, divisor *big.Int) {
	for _, other := range t.quotients[max(len(t.quotients)-maxRelated, 0):] {
		if difference := q.times(divisor).minus(other); isMultiple(other.summands[0].factor, divisor) || isMultiple(divisor, other.summands[0].factor) {
			t.atMost(difference, number(0)).variable.kind = gap
		}
	}
	t.quotients = append(t.quotients, q.times(divisor))
}

// maxRelated is the number of earlier quotients that one is related to. Each costs a row.
const maxRelated = 3

func isMultiple(a, b *big.Int) bool { return new(big.Int).Rem(a, b).Sign() == 0 }

// wrapped returns the number that a word stands for, with or without a sign, given a sum that equals it modulo 2^width.
func (t *translation) wrapped(a sum, width int, isSigned bool) sum {
	a = a.reduced(width)
	shifted, k := a, wraps
	if isSigned {
		shifted = a.plus(constant(power(width - 1)))
	}
	if least, most := t.extremes(a); most.Sub(most, least).BitLen() > 2*width {
		k = quotient // these are the low bits of a wider word
	}
	return a.minus(t.floor(k, shifted, power(width)).times(power(width)))
}

func (t *translation) exact(u term.ID, isSigned bool) sum {
	return t.wrapped(t.sum(u), t.store.Width(u), isSigned)
}

// choice returns a sum that equals one of two.
func (t *translation) choice(holds, fails *formula, a, b sum) sum {
	least, most := t.extremes(a)
	low, high := t.extremes(b)
	if low.Cmp(least) < 0 {
		least = low
	}
	if high.Cmp(most) > 0 {
		most = high
	}
	v := t.unknown(word, least, most)
	t.require(either(all(holds, t.equal(v, a)), all(fails, t.equal(v, b))))
	return v
}

func (t *translation) sum(u term.ID) sum {
	a, isKnown := t.sums[u]
	if !isKnown {
		t.work.Ticks += ticksPerStep
		if a, isKnown = t.linear(u); t.isFull() {
			a = number(0) // which keeps the rest short, and is not used
		} else if !isKnown {
			a = t.opaque(u)
		}
		a = a.reduced(t.store.Width(u))
		t.sums[u] = a
	}
	return a
}

// opaque returns a variable for a word that is not linear, with the bounds that its operator has.
func (t *translation) opaque(u term.ID) sum {
	s, width := t.store, max(t.store.Width(u), 1)
	least := new(big.Int)
	if t.isSigned && width > 1 {
		least.Neg(power(width - 1))
	}
	most := new(big.Int).Add(least, power(width))
	v := t.unknown(word, least, most.Sub(most, one))
	value := func() sum { return t.wrapped(v, width, false) }
	switch args := s.Args(u); s.Op(u) {
	case term.Var:
		t.symbols[u] = t.columns[len(t.columns)-1]
	case term.BVAnd:
		t.require(all(t.atMost(value(), t.exact(args[0], false)), t.atMost(value(), t.exact(args[1], false))))
	case term.LShr:
		t.require(t.atMost(value(), t.exact(args[0], false)))
	case term.URem:
		divisor := t.exact(args[1], false)
		t.require(all(t.atMost(value(), t.exact(args[0], false)), either(t.atMost(divisor, number(0)), t.less(value(), divisor))))
	}
	return v
}

// linear returns the sum of a word, unless its operator has none.
func (t *translation) linear(u term.ID) (a sum, isLinear bool) {
	s := t.store
	switch args := s.Args(u); s.Op(u) {
	case term.Const:
		return constant(s.Value(u).Big()), true
	case term.Add:
		return t.sum(args[0]).plus(t.sum(args[1])), true
	case term.Sub:
		return t.sum(args[0]).minus(t.sum(args[1])), true
	case term.Neg:
		return t.sum(args[0]).negated(), true
	case term.BVNot:
		return number(-1).minus(t.sum(args[0])), true
	case term.Ite:
		return t.choice(t.formula(args[0], true), t.formula(args[0], false), t.sum(args[1]), t.sum(args[2])), true
	case term.ZeroExtend, term.SignExtend:
		return t.exact(args[0], s.Op(u) == term.SignExtend), true
	case term.Concat:
		return t.sum(args[0]).times(power(s.Width(args[1]))).plus(t.exact(args[1], false)), true
	case term.Extract:
		if _, low := s.Range(u); low > 0 {
			return t.floor(quotient, t.exact(args[0], t.isSigned), power(low)), true
		}
		return t.sum(args[0]), true
	case term.Mul, term.BVAnd:
		if s.Op(args[0]) == term.Const {
			return t.byConstant(s.Op(u), args[1], s.Value(args[0]))
		}
	}
	if args := s.Args(u); len(args) == 2 && s.Op(args[1]) == term.Const {
		return t.byConstant(s.Op(u), args[0], s.Value(args[1]))
	}
	return sum{}, false
}

// byConstant is linear for an operator whose second argument is constant.
func (t *translation) byConstant(op term.Op, x term.ID, c term.Value) (a sum, isLinear bool) {
	switch {
	case op == term.Mul:
		return t.sum(x).times(c.Big()), true
	case op == term.Shl:
		return t.sum(x).times(power(c.Distance())), true
	case op == term.LShr || op == term.AShr:
		return t.floor(quotient, t.exact(x, op == term.AShr), power(c.Distance())), true
	case op == term.BVAnd:
		// A mask of one range of bits is the difference of two roundings.
		low := c.TrailingZeros()
		high := low + c.LShr(low).Not().TrailingZeros()
		if !c.LShr(high).Is(0) {
			return sum{}, false
		}
		rounded := func(bits int) sum {
			if bits == 0 {
				return t.sum(x)
			} else if bits >= c.Width() {
				return number(0)
			}
			return t.floor(quotient, t.sum(x), power(bits)).times(power(bits))
		}
		return rounded(low).minus(rounded(high)), true
	case c.Is(0):
		return sum{}, false
	case op == term.UDiv || op == term.URem:
		a = t.floor(quotient, t.exact(x, false), c.Big())
	case (op == term.SDiv || op == term.SRem) && !c.Negative():
		n := t.exact(x, true)
		towardsZero := t.choice(t.less(n, number(0)), t.atMost(number(0), n), constant(c.Big()).minus(number(1)), number(0))
		a = t.floor(quotient, n.plus(towardsZero), c.Big())
	default:
		return sum{}, false
	}
	if op == term.URem || op == term.SRem {
		a = t.exact(x, op == term.SRem).minus(a.times(c.Big()))
	}
	return a, true
}

func (t *translation) formula(u term.ID, holds bool) *formula {
	f := t.literals[literal{u, holds}]
	if f == nil {
		f = t.newFormula(u, holds)
		t.literals[literal{u, holds}] = f
	}
	return f
}

func (t *translation) newFormula(u term.ID, holds bool) *formula {
	s := t.store
	op, args := s.Op(u), s.Args(u)
	switch {
	case op == term.Const:
		return junction(s.Value(u).Bit(0) != holds)
	case op == term.Var:
		if _, isKnown := t.sums[u]; !isKnown {
			t.sums[u] = t.opaque(u)
		}
		if holds {
			return t.less(number(0), t.sums[u])
		}
		return t.atMost(t.sums[u], number(0))
	case op == term.Not:
		return t.formula(args[0], !holds)
	case op == term.And || op == term.Or:
		return junction(op == term.Or == holds, t.formula(args[0], holds), t.formula(args[1], holds))
	case op == term.Ite:
		return either(all(t.formula(args[0], true), t.formula(args[1], holds)), all(t.formula(args[0], false), t.formula(args[2], holds)))
	case s.Width(args[0]) == 0:
		agree := op == term.Eq == holds
		return either(all(t.formula(args[0], true), t.formula(args[1], agree)), all(t.formula(args[0], false), t.formula(args[1], !agree)))
	case op == term.Eq:
		a, b := t.sides(args[0], args[1])
		if holds {
			return t.equal(a, b)
		}
		return either(t.less(a, b), t.less(b, a))
	}
	isSigned, isStrict := op == term.SLt || op == term.SLe, op == term.ULt || op == term.SLt
	a, b := t.exact(args[0], isSigned), t.exact(args[1], isSigned)
	if !holds {
		a, b, isStrict = b, a, !isStrict
	}
	if isStrict {
		return t.less(a, b)
	}
	return t.atMost(a, b)
}

// sides returns two numbers that are equal exactly if two words are. For sums that is their difference and zero, so that what they share cancels.
func (t *translation) sides(x, y term.ID) (a, b sum) {
	if width := t.store.Width(x); width > 1 && (t.store.Op(x).Arity() > 0 || t.store.Op(y).Arity() > 0) && t.store.Op(y) != term.Const {
		return t.wrapped(t.sum(x).minus(t.sum(y)), width, true), number(0)
	}
	isSigned := t.isSigned && t.store.Width(x) > 1
	return t.exact(x, isSigned), t.exact(y, isSigned)
}
