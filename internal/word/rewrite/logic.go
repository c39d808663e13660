package rewrite

import "github.com/bitcraig/bitcraig/internal/word/term"

var (
	junctions   = on(term.And, term.Or, term.BVAnd, term.BVOr)
	xors        = on(term.Xor, term.BVXor)
	associative = on(term.BVAnd, term.BVOr, term.BVXor, term.Add, term.Mul)
	commutative = on(term.And, term.Or, term.Xor, term.Eq, term.BVAnd, term.BVOr, term.BVXor, term.Add, term.Mul)
)

// logicRules hold for formulas and, bit by bit, for words.
var logicRules = []rule{
	{"constant-right", cheap, commutative, func(r *Rewriter, n node) term.ID {
		if !r.isConst(n.x) {
			return term.None
		}
		return r.make(n.op, n.y, n.x)
	}},
	{"involution", cheap, on(term.Not, term.BVNot, term.Neg), func(r *Rewriter, n node) term.ID {
		return when(r.is(n.op, n.x), r.store.Arg(n.x, 0))
	}},
	{"junction-constant", cheap, junctions, func(r *Rewriter, n node) term.ID {
		switch {
		case !r.isZero(n.y) && !r.isOnes(n.y):
			return term.None
		case r.isZero(n.y) == isAnd(n.op):
			return n.y
		}
		return n.x
	}},
	{"junction-same", cheap, junctions, func(_ *Rewriter, n node) term.ID { return when(n.x == n.y, n.x) }},
	{"junction-opposite", cheap, junctions, func(r *Rewriter, n node) term.ID {
		if !r.opposite(n.x, n.y) {
			return term.None
		}
		return r.dominant(n)
	}},
	{"junction-repeat", cheap, junctions, eitherWay(func(r *Rewriter, n node) term.ID {
		return when(r.otherArg(n.op, n.y, n.x) != term.None, n.y)
	})},
	{"absorption", cheap, junctions, eitherWay(func(r *Rewriter, n node) term.ID {
		return when(r.otherArg(dual[n.op], n.y, n.x) != term.None, n.x)
	})},
	{"junction-opposite-inside", full, junctions, eitherWay(func(r *Rewriter, n node) term.ID {
		if !r.is(n.op, n.y) && !r.is(dual[n.op], n.y) {
			return term.None
		}
		for i, arg := range r.store.Args(n.y) {
			switch {
			case !r.opposite(n.x, arg):
			case r.is(n.op, n.y):
				return r.dominant(n)
			default:
				return r.make(n.op, n.x, r.store.Arg(n.y, 1-i))
			}
		}
		return term.None
	})},
	{"xor-constant", cheap, xors, func(r *Rewriter, n node) term.ID {
		if r.isOnes(n.y) {
			return r.not(n.x)
		}
		return when(r.isZero(n.y), n.x)
	}},
	{"xor-same", cheap, xors, func(r *Rewriter, n node) term.ID {
		switch {
		case n.x == n.y:
			return r.zero(n.width)
		case r.opposite(n.x, n.y):
			return r.ones(n.width)
		}
		return term.None
	}},
	{"xor-cancel", cheap, xors, eitherWay(func(r *Rewriter, n node) term.ID { return r.otherArg(n.op, n.y, n.x) })},
	{"gather-constants", full, associative, func(r *Rewriter, n node) term.ID {
		if !r.isConst(n.y) || !r.is(n.op, n.x) || !r.isConst(r.store.Arg(n.x, 1)) {
			return term.None
		}
		inner := r.node(n.x)
		return r.make(n.op, inner.x, r.make(n.op, inner.y, n.y))
	}},
}

// orderRules come last, so that arguments are swapped only in terms that stay.
var orderRules = []rule{
	{"older-left", cheap, commutative, func(r *Rewriter, n node) term.ID {
		if r.isConst(n.y) || n.x <= n.y {
			return term.None
		}
		return r.make(n.op, n.y, n.x)
	}},
}

func isAnd(op term.Op) bool { return op == term.And || op == term.BVAnd }

var dual = [wordOps]term.Op{term.And: term.Or, term.Or: term.And, term.BVAnd: term.BVOr, term.BVOr: term.BVAnd}

// dominant returns the constant that decides the junction n.
func (r *Rewriter) dominant(n node) term.ID {
	if isAnd(n.op) {
		return r.zero(n.width)
	}
	return r.ones(n.width)
}
