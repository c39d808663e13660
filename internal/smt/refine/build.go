package refine

import (
	"github.com/bitcraig/bitcraig/internal/base/table"
	"github.com/bitcraig/bitcraig/internal/word/term"
)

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

// agreeBelowLowestBit returns the formula that x and y are equal wherever guide has a trailing zero.
func (b builder) agreeBelowLowestBit(guide, x, y term.ID) term.ID {
	agree := term.True
	for i := b.Width(guide) - 1; i >= 0; i-- {
		agree = b.Or(b.Bit(guide, i), b.And(b.eq(b.Extract(x, i, i), b.Extract(y, i, i)), agree))
	}
	return agree
}

// lengthsFit returns the formula that x and y together have at most n bits below their leading zeros, or that one is zero.
func (b builder) lengthsFit(x, y term.ID, n int) term.ID {
	tooLong, above := term.False, b.Not(b.below(y, n))
	for i := range b.Width(x) {
		if j := n - 1 - i; 0 <= j && j < b.Width(y) {
			above = b.Or(above, b.Bit(y, j))
		}
		tooLong = b.Or(tooLong, b.And(b.Bit(x, i), above))
	}
	return b.Not(tooLong)
}

// resize cuts x to a width, or extends it by zeros.
func (b builder) resize(x term.ID, width int) term.ID { return b.Resize(term.ZeroExtend, x, width) }

func (b builder) zeroLike(x term.ID) term.ID { return b.Uint(0, b.Width(x)) }

// A valuation computes lemmas from the values of their leaves.
type valuation struct {
	store  *term.Store
	walker term.Walker
	values table.Table[term.ID, term.Value]
}

// number returns the value of t as a key for maps.
func (v *valuation) number(t term.ID) string { return string(v.of(t).Big().Bytes()) }

func (v *valuation) set(leaf term.ID, value term.Value) {
	v.walker.Skip(leaf)
	v.values.Set(leaf, value)
}

func (v *valuation) of(t term.ID) term.Value {
	for u := range v.walker.Unseen(v.store, t) {
		if s := v.store; s.Op(u) == term.Const {
			v.values.Set(u, s.Value(u))
		} else {
			v.values.Set(u, s.Compute(u, v.values.Get))
		}
	}
	return v.values.Get(t)
}
