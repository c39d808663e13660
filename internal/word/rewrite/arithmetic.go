package rewrite

import "github.com/bitcraig/bitcraig/internal/word/term"

var shifts = on(term.Shl, term.LShr, term.AShr)

// arithmeticRules hold under wrap-around, so they have no side conditions.
var arithmeticRules = []rule{
	{"by-zero", cheap, append(on(term.Add, term.Sub, term.URem, term.SRem), shifts...), func(r *Rewriter, n node) term.ID {
		return when(r.isZero(n.y), n.x)
	}},
	{"by-one", cheap, on(term.Mul, term.UDiv, term.SDiv), func(r *Rewriter, n node) term.ID {
		return when(r.isOne(n.y), n.x)
	}},
	{"of-zero", cheap, append(on(term.URem, term.SRem), shifts...), func(r *Rewriter, n node) term.ID {
		return when(r.isZero(n.x), n.x)
	}},
	{"nothing-left", cheap, on(term.Sub, term.URem, term.SRem, term.LShr), func(r *Rewriter, n node) term.ID {
		if n.x != n.y {
			return term.None
		}
		return r.zero(n.width)
	}},
	{"times-zero", cheap, on(term.Mul), func(r *Rewriter, n node) term.ID { return when(r.isZero(n.y), n.y) }},
	{"divide-by-zero", cheap, on(term.UDiv), func(r *Rewriter, n node) term.ID {
		if !r.isZero(n.y) {
			return term.None
		}
		return r.ones(n.width)
	}},
	{"times-minus-one", full, on(term.Mul), func(r *Rewriter, n node) term.ID {
		if !r.isOnes(n.y) {
			return term.None
		}
		return r.make(term.Neg, n.x)
	}},
	{"power-of-two", full, on(term.Mul, term.UDiv, term.URem), func(r *Rewriter, n node) term.ID {
		k := r.log2(n.y)
		switch {
		case k < 0:
			return term.None
		case n.op == term.Mul:
			return r.make(term.Shl, n.x, r.store.Uint(uint64(k), n.width))
		case n.op == term.UDiv:
			return r.make(term.LShr, n.x, r.store.Uint(uint64(k), n.width))
		}
		return r.make(term.BVAnd, n.x, r.store.Const(term.Ones(n.width).Shl(k).Not()))
	}},
	{"add-sub-cancel", cheap, on(term.Add), eitherWay(func(r *Rewriter, n node) term.ID {
		return when(r.is(term.Sub, n.x) && r.store.Arg(n.x, 1) == n.y, r.store.Arg(n.x, 0))
	})},
	{"sub-cancel", cheap, on(term.Sub), func(r *Rewriter, n node) term.ID {
		if r.is(term.Sub, n.y) && r.store.Arg(n.y, 0) == n.x {
			return r.store.Arg(n.y, 1)
		}
		return r.otherArg(term.Add, n.x, n.y)
	}},
	{"sub-negates", full, on(term.Sub), func(r *Rewriter, n node) term.ID {
		rest := r.otherArg(term.Add, n.y, n.x)
		if r.isZero(n.x) {
			rest = n.y
		}
		if rest == term.None {
			return term.None
		}
		return r.make(term.Neg, rest)
	}},
	{"add-negated", full, on(term.Add), eitherWay(func(r *Rewriter, n node) term.ID {
		if !r.is(term.Neg, n.y) {
			return term.None
		}
		return r.make(term.Sub, n.x, r.store.Arg(n.y, 0))
	})},
	{"sub-negated", full, on(term.Sub), func(r *Rewriter, n node) term.ID {
		if !r.is(term.Neg, n.y) {
			return term.None
		}
		return r.make(term.Add, n.x, r.store.Arg(n.y, 0))
	}},
	{"twos-complement", full, on(term.Add), func(r *Rewriter, n node) term.ID {
		if !r.isNot(n.x) || !r.isOne(n.y) {
			return term.None
		}
		return r.make(term.Neg, r.store.Arg(n.x, 0))
	}},
	{"gather-offsets", full, on(term.Add, term.Sub), func(r *Rewriter, n node) term.ID {
		inner := r.node(n.x)
		if !r.isConst(n.y) || inner.op != term.Add && inner.op != term.Sub || !r.isConst(inner.y) {
			return term.None
		}
		offset := r.offset(inner).Add(r.offset(n))
		if offset.Negative() {
			return r.make(term.Sub, inner.x, r.store.Const(offset.Neg()))
		}
		return r.make(term.Add, inner.x, r.store.Const(offset))
	}},
	{"shift-out", cheap, on(term.Shl, term.LShr), func(r *Rewriter, n node) term.ID {
		if !r.isConst(n.y) || r.store.Value(n.y).Distance() < n.width {
			return term.None
		}
		return r.zero(n.width)
	}},
	{"shift-twice", full, shifts, func(r *Rewriter, n node) term.ID {
		inner := r.node(n.x)
		if inner.op != n.op || !r.isConst(n.y) || !r.isConst(inner.y) {
			return term.None
		}
		distance := min(r.store.Value(n.y).Distance()+r.store.Value(inner.y).Distance(), n.width)
		return r.make(n.op, inner.x, r.store.Uint(uint64(distance), n.width))
	}},
}

// offset returns what n, a sum or difference with a constant, adds.
func (r *Rewriter) offset(n node) term.Value {
	if n.op == term.Sub {
		return r.store.Value(n.y).Neg()
	}
	return r.store.Value(n.y)
}
