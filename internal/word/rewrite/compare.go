package rewrite

import "github.com/bitcraig/bitcraig/internal/word/term"

var orders = on(term.ULt, term.ULe, term.SLt, term.SLe)

var compareRules = []rule{
	{"compare-same", cheap, append(on(term.Eq), orders...), func(_ *Rewriter, n node) term.ID {
		return when(n.x == n.y, truth(!isStrict(n.op)))
	}},
	{"equal-opposite", cheap, on(term.Eq), func(r *Rewriter, n node) term.ID {
		return when(r.opposite(n.x, n.y), term.False)
	}},
	{"equal-truth", cheap, on(term.Eq), func(r *Rewriter, n node) term.ID {
		if n.y == term.False {
			return r.not(n.x)
		}
		return when(n.y == term.True, n.x)
	}},
	{"equal-invert", full, on(term.Eq), invertOnConstant},
	{"equal-same-operator", full, on(term.Eq), cancelOperator},
	{"equal-own-summand", full, on(term.Eq), eitherWay(func(r *Rewriter, n node) term.ID {
		rest := r.otherArg(term.Add, n.x, n.y)
		if r.is(term.Sub, n.x) && r.store.Arg(n.x, 0) == n.y {
			rest = r.store.Arg(n.x, 1)
		}
		if rest == term.None {
			return term.None
		}
		return r.make(term.Eq, rest, r.zero(r.store.Width(rest)))
	})},
	{"equal-masked", full, on(term.Eq), equalMasked},
	{"equal-padded", full, on(term.Eq), equalPadded},
	{"not-order", full, on(term.Not), func(r *Rewriter, n node) term.ID {
		order := r.node(n.x)
		if converseOrder[order.op] == term.Invalid {
			return term.None
		}
		return r.make(converseOrder[order.op], order.y, order.x)
	}},
	{"order-extreme", cheap, orders, orderExtreme},
	{"order-extended", full, on(term.ULt, term.ULe), orderExtended},
}

func isStrict(op term.Op) bool { return op == term.ULt || op == term.SLt }

// invertOnConstant moves an invertible operator to the constant side of an equation.
func invertOnConstant(r *Rewriter, n node) term.ID {
	if !r.isConst(n.y) {
		return term.None
	}
	switch left := r.node(n.x); {
	case left.op == term.BVNot || left.op == term.Neg:
		return r.make(term.Eq, left.x, r.make(left.op, n.y))
	case left.op == term.Add && r.isConst(left.y):
		return r.make(term.Eq, left.x, r.make(term.Sub, n.y, left.y))
	case left.op == term.Sub && r.isConst(left.y):
		return r.make(term.Eq, left.x, r.make(term.Add, n.y, left.y))
	case left.op == term.Sub && r.isConst(left.x):
		return r.make(term.Eq, left.y, r.make(term.Sub, left.x, n.y))
	case left.op == term.BVXor && r.isConst(left.y):
		return r.make(term.Eq, left.x, r.make(term.BVXor, n.y, left.y))
	case (left.op == term.Sub || left.op == term.BVXor) && r.isZero(n.y):
		return r.make(term.Eq, left.x, left.y)
	}
	return term.None
}

// cancelOperator removes an injective operation from both sides of an equation.
func cancelOperator(r *Rewriter, n node) term.ID {
	a, b := r.node(n.x), r.node(n.y)
	if a.op != b.op {
		return term.None
	}
	switch a.op {
	case term.Not, term.BVNot, term.Neg, term.ZeroExtend, term.SignExtend:
		if r.store.Width(a.x) == r.store.Width(b.x) {
			return r.make(term.Eq, a.x, b.x)
		}
	case term.Add, term.BVXor:
		for i, arg := range r.store.Args(n.x) {
			if rest := r.otherArg(a.op, n.y, arg); rest != term.None {
				return r.make(term.Eq, r.store.Arg(n.x, 1-i), rest)
			}
		}
	case term.Sub, term.Concat:
		if a.x == b.x {
			return r.make(term.Eq, a.y, b.y)
		}
		if a.y == b.y {
			return r.make(term.Eq, a.x, b.x)
		}
	}
	return term.None
}

// equalMasked compares a range of bits by extracting it rather than by masking.
func equalMasked(r *Rewriter, n node) term.ID {
	left := r.node(n.x)
	if left.op != term.BVAnd || !r.isConst(left.y) || !r.isConst(n.y) {
		return term.None
	}
	mask, v := r.store.Value(left.y), r.store.Value(n.y)
	if !v.And(mask).Equal(v) {
		return term.False
	}
	low := mask.TrailingZeros()
	count := mask.LShr(low).Not().TrailingZeros()
	if count == 0 || !mask.LShr(low+count).Is(0) {
		return term.None
	}
	return r.equals(r.extract(left.x, low+count-1, low), v.Extract(low+count-1, low))
}

// equalPadded compares a constant with a word that an extension or constant bits pad.
func equalPadded(r *Rewriter, n node) term.ID {
	left := r.node(n.x)
	if !r.isConst(n.y) {
		return term.None
	}
	word, low := left.x, 0
	switch {
	case left.op == term.ZeroExtend || left.op == term.SignExtend:
	case left.op == term.Concat && r.isConst(left.y):
		low = r.store.Width(left.y)
	case left.op == term.Concat && r.isConst(left.x):
		word = left.y
	default:
		return term.None
	}
	v := r.store.Value(n.y)
	part := v.Extract(low+r.store.Width(word)-1, low)
	padded := r.store.Compute(n.x, func(arg term.ID) term.Value {
		if arg == word {
			return part
		}
		return r.store.Value(arg)
	})
	if !padded.Equal(v) {
		return term.False
	}
	return r.equals(word, part)
}

// orderExtreme decides a comparison with a constant at or next to an end of
// the order, or makes it an equation.
func orderExtreme(r *Rewriter, n node) term.ID {
	word, bound := n.x, n.y
	if r.isConst(word) {
		word, bound = bound, word
	}
	if !r.isConst(bound) {
		return term.None
	}
	v := r.store.Value(bound)
	one, least := term.Uint(1, v.Width()), term.Uint(0, v.Width())
	if n.op == term.SLt || n.op == term.SLe {
		least = term.MinSigned(v.Width())
	}
	// The word lies between end and the bound, which is room steps from it.
	end, room := least, v.Sub(least)
	if bound == n.x {
		end, room = least.Not(), least.Not().Sub(v)
	}
	if isStrict(n.op) {
		if room.Is(0) {
			return term.False
		}
		room = room.Sub(one)
	}
	switch {
	case room.IsOnes():
		return term.True
	case room.Is(0):
		return r.equals(word, end)
	case room.Add(one).IsOnes():
		return r.not(r.equals(word, end.Not()))
	}
	return term.None
}

// orderExtended compares words without the zeros that extend them.
func orderExtended(r *Rewriter, n node) term.ID {
	word, other := n.x, n.y
	if !r.is(term.ZeroExtend, word) {
		word, other = other, word
	}
	if !r.is(term.ZeroExtend, word) {
		return term.None
	}
	width := r.store.Width(r.store.Arg(word, 0))
	switch {
	case r.isConst(other) && !r.store.Value(other).LShr(width).Is(0):
		return truth(other == n.y)
	case r.isConst(other), r.is(term.ZeroExtend, other) && r.store.Width(r.store.Arg(other, 0)) == width:
		return r.make(n.op, r.extract(n.x, width-1, 0), r.extract(n.y, width-1, 0))
	}
	return term.None
}
