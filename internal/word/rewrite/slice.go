package rewrite

import (
	"slices"

	"github.com/bitcraig/bitcraig/internal/word/term"
)

var extensions = on(term.ZeroExtend, term.SignExtend)

// sliceRules never split an extract in two, which would undo sharing.
var sliceRules = []rule{
	{"same-width", cheap, append(on(term.Extract), extensions...), func(r *Rewriter, n node) term.ID {
		return when(r.store.Width(n.x) == n.width, n.x)
	}},
	{"extract-extract", cheap, on(term.Extract), func(r *Rewriter, n node) term.ID {
		if !r.is(term.Extract, n.x) {
			return term.None
		}
		high, low := r.store.Range(n.id)
		_, base := r.store.Range(n.x)
		return r.extract(r.store.Arg(n.x, 0), base+high, base+low)
	}},
	{"extract-concat", cheap, on(term.Extract), func(r *Rewriter, n node) term.ID {
		whole := r.node(n.x)
		if whole.op != term.Concat {
			return term.None
		}
		high, low := r.store.Range(n.id)
		switch seam := r.store.Width(whole.y); {
		case high < seam:
			return r.extract(whole.y, high, low)
		case low >= seam:
			return r.extract(whole.x, high-seam, low-seam)
		}
		return term.None
	}},
	{"extract-extension", cheap, on(term.Extract), extractExtension},
	{"extract-shift", full, on(term.Extract), extractShift},
	{"reciprocal", full, on(term.Extract, term.LShr), undoReciprocal},
	{"extract-promoted", full, on(term.Extract), extractPromoted},
	{"extract-masked", full, on(term.Extract), func(r *Rewriter, n node) term.ID {
		whole := r.node(n.x)
		if whole.op != term.BVAnd && whole.op != term.BVOr || !r.isConst(whole.y) {
			return term.None
		}
		high, low := r.store.Range(n.id)
		mask := r.extract(whole.y, high, low)
		if !r.isZero(mask) && !r.isOnes(mask) {
			return term.None
		}
		return r.make(whole.op, r.extract(whole.x, high, low), mask)
	}},
	{"extract-not", full, on(term.Extract), func(r *Rewriter, n node) term.ID {
		if !r.isNot(n.x) {
			return term.None
		}
		high, low := r.store.Range(n.id)
		return r.not(r.extract(r.store.Arg(n.x, 0), high, low))
	}},
	{"extend-twice", cheap, extensions, func(r *Rewriter, n node) term.ID {
		inner := r.node(n.x)
		if inner.op != n.op && (inner.op != term.ZeroExtend || r.store.Width(inner.x) == inner.width) {
			return term.None
		}
		return r.extend(inner.op, inner.x, n.width)
	}},
	{"concat-zeros", full, on(term.Concat), func(r *Rewriter, n node) term.ID {
		if !r.isZero(n.x) {
			return term.None
		}
		return r.extend(term.ZeroExtend, n.y, n.width)
	}},
	{"concat-neighbours", full, on(term.Concat), func(r *Rewriter, n node) term.ID {
		if joined := r.join(n.x, n.y); joined != term.None {
			return joined
		}
		if upper := r.node(n.x); upper.op == term.Concat {
			if joined := r.join(upper.y, n.y); joined != term.None {
				return r.make(term.Concat, upper.x, joined)
			}
		}
		if lower := r.node(n.y); lower.op == term.Concat {
			if joined := r.join(n.x, lower.x); joined != term.None {
				return r.make(term.Concat, joined, lower.y)
			}
		}
		return term.None
	}},
	{"concat-sign", full, on(term.Concat), func(r *Rewriter, n node) term.ID {
		sign, word := r.unextended(n.x), r.unextended(n.y)
		if r.store.Width(sign) != 1 {
			return term.None
		}
		signOf, signAt := r.source(sign)
		wordOf, wordAt := r.source(word)
		if signOf != wordOf || signAt != wordAt+r.store.Width(word)-1 {
			return term.None
		}
		return r.extend(term.SignExtend, word, n.width)
	}},
}

func extractExtension(r *Rewriter, n node) term.ID {
	whole := r.node(n.x)
	if whole.op != term.ZeroExtend && whole.op != term.SignExtend {
		return term.None
	}
	high, low := r.store.Range(n.id)
	switch top := r.store.Width(whole.x) - 1; {
	case high <= top:
		return r.extract(whole.x, high, low)
	case low == 0:
		return r.extend(whole.op, whole.x, n.width)
	case low > top && whole.op == term.ZeroExtend:
		return r.zero(n.width)
	case low > top && (top == 0 || n.width == 1):
		return r.extend(term.SignExtend, r.extract(whole.x, top, top), n.width)
	}
	return term.None
}

// maxPromotedDepth is how many operators may lie between an extract and the extensions that it undoes.
const maxPromotedDepth = 4

// extractPromoted undoes what compilers do: widen the operands of sums and products, and cut the result back.
func extractPromoted(r *Rewriter, n node) term.ID {
	if _, low := r.store.Range(n.id); low != 0 || !carriesUpwards(r.store.Op(n.x)) || !r.isPromoted(n.x, n.width, maxPromotedDepth) {
		return term.None
	}
	return r.lowBits(n.x, n.width)
}

// carriesUpwards reports whether the low bits of op depend on those of its arguments alone.
func carriesUpwards(op term.Op) bool {
	return op == term.Neg || op == term.Add || op == term.Sub || op == term.Mul
}

// isPromoted reports whether t is arithmetic on constants and on words that were extended from the given width.
func (r *Rewriter) isPromoted(t term.ID, width, depth int) bool {
	switch op := r.store.Op(t); {
	case op == term.ZeroExtend || op == term.SignExtend:
		return r.store.Width(r.store.Arg(t, 0)) == width
	case depth > 0 && (carriesUpwards(op) || op == term.BVNot):
		return !slices.ContainsFunc(r.store.Args(t), func(arg term.ID) bool { return !r.isPromoted(arg, width, depth-1) })
	}
	return r.isConst(t)
}

// lowBits returns a promoted term at the width that it was extended from.
func (r *Rewriter) lowBits(t term.ID, width int) term.ID {
	op := r.store.Op(t)
	if !carriesUpwards(op) && op != term.BVNot {
		return r.extract(t, width-1, 0)
	}
	var narrow []term.ID
	for _, arg := range r.store.Args(t) {
		narrow = append(narrow, r.lowBits(arg, width))
	}
	return r.make(op, narrow...)
}

func extractShift(r *Rewriter, n node) term.ID {
	shift := r.node(n.x)
	if shift.op != term.Shl && shift.op != term.LShr || !r.isConst(shift.y) {
		return term.None
	}
	distance := r.store.Value(shift.y).Distance()
	if shift.op == term.Shl {
		distance = -distance
	}
	high, low := r.store.Range(n.id)
	switch high, low = high+distance, low+distance; {
	case high < 0 || low >= shift.width:
		return r.zero(n.width)
	case low >= 0 && high < shift.width:
		return r.extract(shift.x, high, low)
	}
	return term.None
}

// join returns upper above lower as one constant or extract, if they make one.
func (r *Rewriter) join(upper, lower term.ID) term.ID {
	if r.isConst(upper) && r.isConst(lower) {
		return r.make(term.Concat, upper, lower)
	}
	upperOf, upperAt := r.source(upper)
	lowerOf, lowerAt := r.source(lower)
	if upperOf != lowerOf || upperAt != lowerAt+r.store.Width(lower) {
		return term.None
	}
	return r.extract(upperOf, upperAt+r.store.Width(upper)-1, lowerAt)
}

// source returns the word that t is a slice of, and the lowest bit of that slice.
func (r *Rewriter) source(t term.ID) (word term.ID, low int) {
	if !r.is(term.Extract, t) {
		return t, 0
	}
	_, low = r.store.Range(t)
	return r.store.Arg(t, 0), low
}

func (r *Rewriter) unextended(t term.ID) term.ID {
	if r.is(term.SignExtend, t) {
		return r.store.Arg(t, 0)
	}
	return t
}
