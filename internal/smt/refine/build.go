package refine

import "github.com/bitcraig/bitcraig/internal/word/term"

// A builder writes lemmas as terms.
type builder struct{ *term.Store }

func (b builder) eq(x, y term.ID) term.ID      { return b.Make(term.Eq, x, y) }
func (b builder) less(x, y term.ID) term.ID    { return b.Make(term.ULt, x, y) }
func (b builder) atMost(x, y term.ID) term.ID  { return b.Make(term.ULe, x, y) }
func (b builder) implies(p, q term.ID) term.ID { return b.Or(b.Not(p), q) }

// is returns the formula that x is n, which may be negative.
func (b builder) is(x term.ID, n int64) term.ID {
	return b.eq(x, b.Const(term.Uint(uint64(n), 64).SignExtend(max(b.Width(x), 64)).Resize(b.Width(x))))
}

// below returns the formula that x is less than 2^n.
func (b builder) below(x term.ID, n int) term.ID {
	if n >= b.Width(x) {
		return term.True
	}
	return b.is(b.Extract(x, b.Width(x)-1, n), 0)
}

func (b builder) isNegative(x term.ID) term.ID { return b.Bit(x, b.Width(x)-1) }

func (b builder) negatedIf(condition, x term.ID) term.ID {
	return b.Make(term.Ite, condition, b.Make(term.Neg, x), x)
}

func (b builder) magnitude(x term.ID) term.ID { return b.negatedIf(b.isNegative(x), x) }

// zeroBelowLowestBit returns the formula that x is zero wherever guide has a trailing zero.
func (b builder) zeroBelowLowestBit(guide, x term.ID) term.ID {
	fromLowestBit := b.Make(term.BVOr, guide, b.Make(term.Neg, guide))
	return b.is(b.Make(term.BVAnd, x, b.Make(term.BVNot, fromLowestBit)), 0)
}

// evaluate computes a lemma from the values of its leaves, and adds what it finds to them.
// It recurses on the depth of the lemma alone.
func (b builder) evaluate(t term.ID, values map[term.ID]term.Value) term.Value {
	v, known := values[t]
	switch {
	case known:
	case b.Op(t) == term.Const:
		v = b.Value(t)
	default:
		v = b.Compute(t, func(arg term.ID) term.Value { return b.evaluate(arg, values) })
		values[t] = v
	}
	return v
}
