package rewrite

import "github.com/bitcraig/bitcraig/internal/word/term"

// Rules recognise terms and build simplified ones with these helpers.

func (r *Rewriter) make(op term.Op, args ...term.ID) term.ID {
	return r.simplify(r.store.Make(op, args...))
}

func (r *Rewriter) extract(x term.ID, high, low int) term.ID {
	return r.simplify(r.store.Extract(x, high, low))
}

// extend widens x to width.
func (r *Rewriter) extend(op term.Op, x term.ID, width int) term.ID {
	return r.simplify(r.store.Extend(op, x, width-r.store.Width(x)))
}

// not negates a formula, or flips the bits of a word.
func (r *Rewriter) not(x term.ID) term.ID {
	if r.store.Width(x) == 0 {
		return r.make(term.Not, x)
	}
	return r.make(term.BVNot, x)
}

func (r *Rewriter) equals(x term.ID, v term.Value) term.ID {
	return r.make(term.Eq, x, r.store.Const(v))
}

// zero and ones are false and true at width 0.
func (r *Rewriter) zero(width int) term.ID { return r.store.Uint(0, width) }
func (r *Rewriter) ones(width int) term.ID { return r.store.Const(term.Ones(width)) }

func (r *Rewriter) is(op term.Op, t term.ID) bool { return r.store.Op(t) == op }
func (r *Rewriter) isConst(t term.ID) bool        { return r.is(term.Const, t) }
func (r *Rewriter) isNot(t term.ID) bool          { return r.is(term.Not, t) || r.is(term.BVNot, t) }
func (r *Rewriter) isZero(t term.ID) bool         { return r.isConst(t) && r.store.Value(t).Is(0) }
func (r *Rewriter) isOne(t term.ID) bool          { return r.isConst(t) && r.store.Value(t).Is(1) }
func (r *Rewriter) isOnes(t term.ID) bool         { return r.isConst(t) && r.store.Value(t).IsOnes() }

// otherArg returns the argument that t, an application of the commutative op, has beside x.
func (r *Rewriter) otherArg(op term.Op, t, x term.ID) term.ID {
	switch {
	case !r.is(op, t):
		return term.None
	case r.store.Arg(t, 0) == x:
		return r.store.Arg(t, 1)
	case r.store.Arg(t, 1) == x:
		return r.store.Arg(t, 0)
	}
	return term.None
}

// opposite reports whether y is plainly the negation of x.
func (r *Rewriter) opposite(x, y term.ID) bool {
	s := r.store
	if r.isNot(x) && s.Arg(x, 0) == y || r.isNot(y) && s.Arg(y, 0) == x {
		return true
	}
	converse := converseOrder[s.Op(x)]
	return converse != term.Invalid && s.Op(y) == converse && s.Arg(x, 0) == s.Arg(y, 1) && s.Arg(x, 1) == s.Arg(y, 0)
}

// converseOrder holds, for each order, the one that negates it when the arguments are swapped. Other operators have term.Invalid.
var converseOrder = [wordOps]term.Op{term.ULt: term.ULe, term.ULe: term.ULt, term.SLt: term.SLe, term.SLe: term.SLt}

// when returns t if a rule's condition holds.
func when(condition bool, t term.ID) term.ID {
	if condition {
		return t
	}
	return term.None
}

func truth(holds bool) term.ID {
	if holds {
		return term.True
	}
	return term.False
}

// eitherWay tries a rule for a commutative operator on both orders of its arguments.
func eitherWay(apply func(r *Rewriter, n node) term.ID) func(*Rewriter, node) term.ID {
	return func(r *Rewriter, n node) term.ID {
		if result := apply(r, n); result != term.None {
			return result
		}
		n.x, n.y = n.y, n.x
		return apply(r, n)
	}
}

// log2 returns k if t is the constant 2^k, or else -1.
func (r *Rewriter) log2(t term.ID) int {
	if !r.isConst(t) {
		return -1
	}
	v := r.store.Value(t)
	if k := v.TrailingZeros(); v.LShr(k).Is(1) {
		return k
	}
	return -1
}
