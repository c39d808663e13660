package rewrite

import "github.com/bitcraig/bitcraig/internal/word/term"

var iteRules = []rule{
	{"ite-decided", cheap, on(term.Ite), func(_ *Rewriter, n node) term.ID {
		if n.x == term.False {
			return n.z
		}
		return when(n.x == term.True || n.y == n.z, n.y)
	}},
	{"ite-not", cheap, on(term.Ite), func(r *Rewriter, n node) term.ID {
		if !r.isNot(n.x) || r.isFlag(n.id) {
			return term.None
		}
		return r.make(term.Ite, r.store.Arg(n.x, 0), n.z, n.y)
	}},
	{"ite-same-condition", cheap, on(term.Ite), func(r *Rewriter, n node) term.ID {
		switch s := r.store; {
		case r.is(term.Ite, n.y) && s.Arg(n.y, 0) == n.x:
			return r.make(term.Ite, n.x, s.Arg(n.y, 1), n.z)
		case r.is(term.Ite, n.z) && s.Arg(n.z, 0) == n.x:
			return r.make(term.Ite, n.x, n.y, s.Arg(n.z, 2))
		}
		return term.None
	}},
	{"ite-junction", cheap, on(term.Ite), func(r *Rewriter, n node) term.ID {
		switch {
		case n.y == term.True || n.y == n.x:
			return r.make(term.Or, n.x, n.z)
		case n.z == term.False || n.z == n.x:
			return r.make(term.And, n.x, n.y)
		case n.y == term.False:
			return r.make(term.And, r.not(n.x), n.z)
		case n.z == term.True:
			return r.make(term.Or, r.not(n.x), n.y)
		}
		return term.None
	}},
	{"ite-equivalence", full, on(term.Ite), func(r *Rewriter, n node) term.ID {
		if n.width > 0 || !r.opposite(n.y, n.z) {
			return term.None
		}
		return r.make(term.Eq, n.x, n.y)
	}},
	{"ite-equal-branches", full, on(term.Ite), func(r *Rewriter, n node) term.ID {
		return when(r.otherArg(term.Eq, n.x, n.y) == n.z, n.z)
	}},
	{"equal-ite-constants", cheap, on(term.Eq), func(r *Rewriter, n node) term.ID {
		choice := r.node(n.x)
		if choice.op != term.Ite || !r.isConst(n.y) || !r.isConst(choice.y) || !r.isConst(choice.z) {
			return term.None
		}
		return r.make(term.Ite, choice.x, truth(choice.y == n.y), truth(choice.z == n.y))
	}},
}
