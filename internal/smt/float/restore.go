package float

import (
	"math/big"
	"slices"

	"github.com/bitcraig/bitcraig/internal/base/table"
	"github.com/bitcraig/bitcraig/internal/word/ieee"
	"github.com/bitcraig/bitcraig/internal/word/term"
)

// Model returns the model of formulas, given one of their images.
func (l *Lowering) Model(formulas []term.ID, lowered *term.Model) *term.Model {
	value := func(t term.ID) term.ID { return l.lift(lowered.Value(l.Lower(t)), l.Sort(t)) }
	model := term.NewModel(l.Store, value)
	model.Choose = value
	for t := range l.Walk(formulas...) {
		if l.Op(t) == term.Diff {
			model.DefineDiff(l.Arg(t, 0), l.Arg(t, 1), value(t))
		}
	}
	return model
}

// lift returns the constant of a sort that a lowered constant stands for.
func (l *Lowering) lift(constant term.ID, sort term.Sort) term.ID {
	switch {
	case !Holds(l.Store, sort):
		return constant
	case l.IsScalar(sort):
		return l.Scalar(sort, l.Value(constant))
	}
	indices, elements, rest := l.Cells(constant)
	t := l.Fill(sort, l.lift(rest, l.Result(sort)))
	for i, lowered := range indices {
		if index := l.lift(lowered, l.Index(sort)); l.Op(index) != term.Literal || l.Lower(index) == lowered {
			t = l.Make(term.Write, t, index, l.lift(elements[i], l.Result(sort)))
		}
	}
	return t
}

// Restore returns a formula over the given symbols that means what a lowered one does, in standard operators.
// That is exact unless it writes invalid words into arrays of floats, which it takes for the nearest valid ones.
func (l *Lowering) Restore(t term.ID) term.ID {
	r := restorer{Lowering: l}
	for u := range l.Walk(t) {
		r.restored.Set(u, r.restore(u))
	}
	return r.as(t, l.Sort(t))
}

// A restorer gives each lowered term a float or a rounding mode if it can, and turns that into bits only when it must.
type restorer struct {
	*Lowering
	restored table.Table[term.ID, term.ID]
}

func (r *restorer) restore(t term.ID) term.ID {
	op, args := r.Op(t), r.Args(t)
	sortOf := func(i int) term.Sort { return r.Sort(r.restored.Get(args[i])) }
	switch {
	case op == term.Var && r.meanings.Get(t) != term.None && !r.isChoiceFunction(t):
		return r.meanings.Get(t)
	case op == term.Call && r.Op(args[0]) == term.Call && r.isChoiceFunction(r.Arg(args[0], 0)):
		example := r.meanings.Get(r.Arg(args[0], 0))
		return r.With(example, r.as(r.Arg(args[0], 1), r.ModeSort()), r.as(args[1], r.Sort(r.Arg(example, 1))))
	case op == term.Select || op == term.Call || op == term.Write:
		operands := []term.ID{r.restored.Get(args[0]), r.as(args[1], r.Index(sortOf(0)))}
		if op == term.Write {
			operands = append(operands, r.as(args[2], r.Result(sortOf(0))))
		}
		return r.Make(op, operands...)
	case op == term.Ite && (!r.Sort(t).IsWord() || sortOf(1) == sortOf(2)):
		sort := r.common(sortOf(1), sortOf(2))
		return r.Make(op, r.as(args[0], term.BoolSort), r.as(args[1], sort), r.as(args[2], sort))
	case op == term.Diff || op == term.Eq && (!r.Sort(args[0]).IsWord() || sortOf(0) == sortOf(1)):
		sort := r.common(sortOf(0), sortOf(1))
		return r.Make(op, r.as(args[0], sort), r.as(args[1], sort))
	case op == term.Eq || op == term.ULt || op == term.ULe:
		if formula := r.comparison(op, args[0], args[1]); formula != term.None {
			return formula
		}
	case op == term.Extract && r.IsFloat(sortOf(0)):
		high, low := r.Range(t)
		return r.someBits(r.restored.Get(args[0]), high, low)
	}
	return r.Over(t, func(arg term.ID) term.ID { return r.as(arg, r.Sort(arg)) })
}

func (r *restorer) isChoiceFunction(t term.ID) bool {
	return r.IsFunction(r.Sort(t)) && r.choices[r.meanings.Get(t)] == t
}

func (r *restorer) common(a, b term.Sort) term.Sort {
	if Holds(r.Store, a) {
		return a
	}
	return b
}

// as returns what a lowered term stands for, as one of a sort with the same image.
func (r *restorer) as(lowered term.ID, sort term.Sort) term.ID {
	return r.convert(r.restored.Get(lowered), sort)
}

func (r *restorer) convert(t term.ID, sort term.Sort) term.ID {
	switch has := r.Sort(t); {
	case has == sort:
		return t
	case r.IsArray(sort):
		return r.convertArray(t, sort)
	case r.IsFloat(has):
		return r.convert(r.someBits(t, r.ValueWidth(has)-1, 0), sort)
	case r.Op(t) == term.Const:
		return r.Scalar(sort, r.Value(t))
	case has.IsWord() && r.IsFloat(sort):
		return r.Convert(term.FFromBits, sort, t)
	}
	mode := func(m ieee.Mode, sort term.Sort) term.ID {
		return r.Scalar(sort, term.Uint(uint64(m), term.ModeWidth))
	}
	if !r.IsMode(r.Sort(t)) && !r.IsMode(sort) {
		return t
	}
	if r.IsFloat(sort) {
		return r.convert(r.convert(t, term.ModeWidth), sort)
	}
	converted := mode(ieee.RTZ, sort)
	for m := range ieee.RTZ {
		converted = r.Make(term.Ite, r.Make(term.Eq, t, mode(m, r.Sort(t))), mode(m, sort), converted)
	}
	return converted
}

// convertArray takes writes over a constant array. Any other array has the sort of its symbols already.
func (r *restorer) convertArray(t term.ID, sort term.Sort) term.ID {
	converted := map[term.ID]term.ID{}
	for u := range r.Walk(t) {
		switch args := r.Args(u); {
		case r.Sort(u) != r.Sort(t):
		case r.Op(u) == term.ConstArray:
			converted[u] = r.Fill(sort, r.convert(args[0], r.Result(sort)))
		case r.Op(u) == term.Write:
			converted[u] = r.Make(term.Write, converted[args[0]], r.convert(args[1], r.Index(sort)), r.convert(args[2], r.Result(sort)))
		case r.Op(u) == term.Ite:
			converted[u] = r.Make(term.Ite, args[0], converted[args[1]], converted[args[2]])
		default:
			converted[u] = u
		}
	}
	return converted[t]
}

// A prefix is the highest bits of a float or of its magnitude, down to the bit low.
type prefix struct {
	x       term.ID
	low     int
	hasSign bool
}

func (r *restorer) prefix(lowered term.ID) (p prefix, found bool) {
	high := r.Width(lowered) - 1
	if r.Op(lowered) == term.Extract {
		high, p.low = r.Range(lowered)
		lowered = r.Arg(lowered, 0)
	}
	p.x, p.hasSign = r.restored.Get(lowered), high == r.Width(lowered)-1
	return p, r.IsFloat(r.Sort(p.x)) && high >= r.Width(lowered)-2
}

// comparison says of numbers what a comparison says of their highest bits, or returns None.
func (r *restorer) comparison(op term.Op, x, y term.ID) term.ID {
	p, isPrefix := r.prefix(x)
	q, isOther := r.prefix(y)
	switch {
	case isPrefix && r.Op(y) == term.Const:
		n := r.Value(y).Big()
		less, atMost := r.isBelow(p, n), r.isBelow(p, new(big.Int).Add(n, big.NewInt(1)))
		if constant := r.Scalar(r.Sort(p.x), r.Value(y)); op == term.Eq && p.hasSign && p.low == 0 {
			return r.And(r.Const(term.Bool(r.Lower(constant) == y)), r.Make(term.Eq, p.x, constant))
		}
		return map[term.Op]term.ID{term.ULt: less, term.ULe: atMost, term.Eq: r.And(r.Not(less), atMost)}[op]
	case isOther && r.Op(x) == term.Const && op == term.Eq:
		return r.comparison(op, y, x)
	case isOther && r.Op(x) == term.Const:
		return r.Not(r.comparison(term.ULt+term.ULe-op, y, x))
	case !isPrefix || !isOther || p.hasSign || q.hasSign || p.low+q.low > 0 || r.Sort(p.x) != r.Sort(q.x):
		return term.None
	}
	a, b := r.Make(term.FAbs, p.x), r.Make(term.FAbs, q.x)
	switch op { // NaN has the largest magnitude
	case term.ULt:
		return r.Not(r.Or(r.Make(term.FIsNaN, p.x), r.Make(term.FLe, b, a)))
	case term.ULe:
		return r.Or(r.Make(term.FIsNaN, q.x), r.Make(term.FLe, a, b))
	}
	return r.Make(term.Eq, a, b)
}

// isBelow returns the formula that a prefix is less than n.
func (r *restorer) isBelow(p prefix, n *big.Int) term.ID {
	f, isNegative := r.FloatFormat(r.Sort(p.x)), r.Make(term.FIsNegative, p.x)
	bound := new(big.Int).Lsh(n, uint(p.low))
	switch signs := new(big.Int).Rsh(bound, uint(f.Width()-1)); {
	case p.hasSign && signs.Sign() == 0:
		return r.And(r.Not(isNegative), r.isBelow(prefix{x: p.x}, bound))
	case p.hasSign:
		return r.Or(r.Not(isNegative), r.isBelow(prefix{x: p.x}, bound.Sub(bound, new(big.Int).Lsh(big.NewInt(1), uint(f.Width()-1)))))
	case bound.Sign() == 0:
		return term.False
	case bound.BitLen() == 1:
		return r.Make(term.FIsZero, p.x)
	case bound.Cmp(f.NaN().Bits()) > 0:
		return term.True
	case f.FromBits(bound).IsNaN():
		return r.Not(r.Make(term.FIsNaN, p.x))
	}
	return r.Make(term.FLt, r.Make(term.FAbs, p.x), r.FloatConst(f.FromBits(bound)))
}

// someBits returns bits of the float x, from the fields that hold them.
func (r *restorer) someBits(x term.ID, high, low int) term.ID {
	var parts []term.ID
	at := 0
	for _, field := range r.fields(x) {
		if from, to := max(low-at, 0), min(high-at, r.Width(field)-1); from <= to {
			parts = append(parts, r.slice(field, to, from))
		}
		at += r.Width(field)
	}
	slices.Reverse(parts)
	return r.join(parts[0], parts[1:]...)
}

// fields returns the fraction of x, each bit of its exponent, and its sign. SMT-LIB has no operator for them,
// but comparisons find the exponent bit by bit while exact scalings take it away, and what is left is an integer.
func (r *restorer) fields(x term.ID) []term.ID {
	f := r.FloatFormat(r.Sort(x))
	toZero, y, wide := r.ModeConst(ieee.RTZ), r.Make(term.FAbs, x), f
	for wide.Bias() < f.Significand {
		wide.Exponent++
	}
	if wide != f {
		y = r.Convert(term.FFromFloat, r.FloatSort(wide), toZero, y)
	}
	power := func(n int) term.ID {
		p := new(big.Rat).SetInt(new(big.Int).Lsh(big.NewInt(1), uint(max(n, -n))))
		if n < 0 {
			p.Inv(p)
		}
		return r.FloatConst(wide.FromRat(ieee.RNE, p))
	}
	isNaN, isBelow := r.Make(term.FIsNaN, x), term.None
	fields := []term.ID{r.asWord(r.Make(term.FIsNegative, x), 1)}
	step := func(bound, ifBelow, otherwise int) {
		isBelow = r.Make(term.FLt, y, power(bound))
		y = r.Make(term.FMul, toZero, y, r.Make(term.Ite, isBelow, power(ifBelow), power(otherwise)))
		fields = append(fields, r.asWord(r.Not(isBelow), 1))
	}
	step(1, f.Bias(), -1) // now its exponent is the lower bits of the field
	for bit := f.Exponent - 2; bit >= 0; bit-- {
		step(1<<bit, 0, -1<<bit)
	}
	isNormal := r.Make(term.FIsNormal, x)
	y = r.Make(term.FMul, toZero, y, r.Make(term.Ite, isNormal, power(f.Significand-1), power(f.Significand-2)))
	digits := r.bottom(r.Convert(term.FToUnsigned, term.Sort(f.Significand), toZero, y), f.Significand-1)
	special := r.Choose(isNaN, r.bottom(r.bitsOf(f.NaN()), f.Significand-1), r.zeros(f.Significand-1))
	fields = append(fields, r.Choose(r.Or(isNormal, r.Make(term.FIsSubnormal, x)), digits, special))
	slices.Reverse(fields)
	return fields
}
