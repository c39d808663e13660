package rewrite

import "github.com/bitcraig/bitcraig/internal/word/term"

// solvingRules give terms that are longer to read, and easier for a SAT solver.
var solvingRules = []rule{
	{"join-shifts", solving, shifts, joinShifts},
	// Adding a constant takes half the gates of a subtraction.
	{"equal-difference", solving, on(term.Eq), func(r *Rewriter, n node) term.ID {
		difference := r.node(n.x)
		if difference.op != term.Sub || !r.isConst(n.y) {
			return term.None
		}
		return r.make(term.Eq, difference.x, r.make(term.Add, difference.y, n.y))
	}},
	{"by-shifted-one", solving, on(term.UDiv, term.URem), func(r *Rewriter, n node) term.ID {
		if !r.isShiftedOne(n.y) {
			return term.None
		}
		if n.op == term.URem {
			return r.make(term.BVAnd, n.x, r.make(term.Sub, n.y, r.store.Uint(1, n.width)))
		}
		return r.make(term.Ite, r.make(term.Eq, n.y, r.zero(n.width)), r.ones(n.width), r.make(term.LShr, n.x, r.store.Arg(n.y, 1)))
	}},
	{"shift-leaves-product", solving, on(term.Mul), eitherWay(func(r *Rewriter, n node) term.ID {
		shift := r.node(n.y)
		if shift.op != term.Shl || r.isConst(shift.y) {
			return term.None
		}
		return r.make(term.Shl, r.make(term.Mul, n.x, shift.x), shift.y)
	})},
}

func (r *Rewriter) isShiftedOne(t term.ID) bool {
	return r.is(term.Shl, t) && r.isOne(r.store.Arg(t, 0))
}

// joinShifts makes two shifts by unknown distances one by their sum, unless that overflows.
// To find that out, a SAT solver would have to try every pair of distances.
func joinShifts(r *Rewriter, n node) term.ID {
	inner := r.node(n.x)
	if inner.op != n.op || r.isConst(n.y) || r.isConst(inner.y) {
		return term.None
	}
	sum := r.make(term.Add, inner.y, n.y)
	overflows := r.make(term.ULt, sum, min(inner.y, n.y))
	return r.make(term.Ite, overflows, r.make(n.op, inner.x, r.ones(n.width)), r.make(n.op, inner.x, sum))
}
