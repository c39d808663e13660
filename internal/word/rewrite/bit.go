package rewrite

import "github.com/bitcraig/bitcraig/internal/word/term"

// bitRules turn one-bit vectors, in which hardware models write their control
// logic, into formulas. A flag is (ite c #b1 #b0). Flags rise through the
// operators above them until an equation removes them.
var bitRules = []rule{
	{"bit-is-zero", cheap, on(term.Eq), func(r *Rewriter, n node) term.ID {
		if r.store.Width(n.x) != 1 || !r.isZero(n.y) {
			return term.None
		}
		return r.not(r.isSet(n.x))
	}},
	{"flag-inverted", full, on(term.Ite), func(r *Rewriter, n node) term.ID {
		if n.width != 1 || !r.isZero(n.y) || !r.isOne(n.z) {
			return term.None
		}
		return r.flag(r.not(n.x))
	}},
	{"flag-of-bit", cheap, on(term.Ite), func(r *Rewriter, n node) term.ID {
		if !r.isFlag(n.id) {
			return term.None
		}
		if !r.isNot(n.x) {
			return r.otherArg(term.Eq, n.x, n.y)
		}
		if bit := r.otherArg(term.Eq, r.store.Arg(n.x, 0), n.y); bit != term.None {
			return r.not(bit)
		}
		return term.None
	}},
	{"flag-rises", full, on(term.BVNot, term.BVAnd, term.BVOr, term.BVXor, term.Ite), func(r *Rewriter, n node) term.ID {
		if n.width != 1 || !r.isFlag(n.x) && !r.isFlag(n.y) && !r.isFlag(n.z) {
			return term.None
		}
		return r.flag(r.lift(n))
	}},
	{"equal-flags", full, on(term.Eq), func(r *Rewriter, n node) term.ID {
		if !r.isFlag(n.x) || !r.isFlag(n.y) {
			return term.None
		}
		return r.make(term.Eq, r.store.Arg(n.x, 0), r.store.Arg(n.y, 0))
	}},
	{"bit-is-set", full, on(term.Eq), func(r *Rewriter, n node) term.ID {
		if r.store.Width(n.x) != 1 || !r.isOne(n.y) {
			return term.None
		}
		return r.lift(r.node(n.x))
	}},
}

func (r *Rewriter) isFlag(t term.ID) bool {
	s := r.store
	return s.Op(t) == term.Ite && s.Width(t) == 1 && r.isOne(s.Arg(t, 1)) && r.isZero(s.Arg(t, 2))
}

func (r *Rewriter) flag(formula term.ID) term.ID {
	return r.make(term.Ite, formula, r.ones(1), r.zero(1))
}

// isSet returns the formula that a one-bit vector is 1.
func (r *Rewriter) isSet(bit term.ID) term.ID {
	if r.isFlag(bit) {
		return r.store.Arg(bit, 0)
	}
	return r.make(term.Eq, bit, r.ones(1))
}

// lift is isSet for a logical operator, by way of its arguments. For others it returns term.None.
func (r *Rewriter) lift(n node) term.ID {
	switch n.op {
	case term.BVNot:
		return r.not(r.isSet(n.x))
	case term.BVAnd:
		return r.make(term.And, r.isSet(n.x), r.isSet(n.y))
	case term.BVOr:
		return r.make(term.Or, r.isSet(n.x), r.isSet(n.y))
	case term.BVXor:
		return r.make(term.Xor, r.isSet(n.x), r.isSet(n.y))
	case term.Ite:
		return r.make(term.Ite, n.x, r.isSet(n.y), r.isSet(n.z))
	}
	return term.None
}
