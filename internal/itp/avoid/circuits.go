package avoid

import "github.com/bitcraig/bitcraig/internal/word/term"

// The textbook circuits, for when no operator on words is left to lean on.

func (w *Writer) bit(x term.ID, i int) term.ID {
	if w.Op(x) == term.Const {
		return w.Const(term.Bool(w.Value(x).Bit(i)))
	}
	return w.Bit(x, i)
}

func (w *Writer) sign(x term.ID) term.ID { return w.bit(x, w.Width(x)-1) }

func (w *Writer) differ(p, q term.ID) term.ID {
	if w.Op(p) == term.Const || w.Op(q) == term.Const {
		return w.Or(w.And(p, w.Not(q)), w.And(w.Not(p), q))
	}
	return w.apply(term.Xor, p, q)
}

// word returns a word as wide as x. It asks for the bits from the lowest on.
func (w *Writer) word(x term.ID, bit func(i int) term.ID) term.ID {
	var low term.ID
	for i := range w.Width(x) {
		next := w.Choose(bit(i), w.Uint(1, 1), w.Uint(0, 1))
		if i > 0 {
			next = w.Make(term.Concat, next, low)
		}
		if low = next; w.failed() {
			return x
		}
	}
	return low
}

func bitwise(gate func(w *Writer, p, q term.ID) term.ID) rule {
	return with(func(w *Writer, x, y term.ID) term.ID {
		return w.word(x, func(i int) term.ID { return gate(w, w.bit(x, i), w.bit(y, i)) })
	})
}

func (w *Writer) majority(p, q, r term.ID) term.ID { return w.Or(w.And(p, q), w.And(r, w.Or(p, q))) }

func (w *Writer) rippleSum(x, y term.ID) term.ID {
	carry := term.False
	return w.word(x, func(i int) term.ID {
		p, q := w.bit(x, i), w.bit(y, i)
		sum := w.differ(w.differ(p, q), carry)
		carry = w.majority(p, q, carry)
		return sum
	})
}

func (w *Writer) rippleLess(x, y term.ID) term.ID {
	borrow := term.False
	for i := 0; i < w.Width(x) && !w.failed(); i++ {
		borrow = w.majority(w.Not(w.bit(x, i)), w.bit(y, i), borrow)
	}
	return borrow
}

// shifted returns x after a shift by a fixed distance.
func (w *Writer) shifted(op term.Op, x term.ID, distance int) term.ID {
	width := w.Width(x)
	switch distance = min(distance, width); {
	case distance == 0:
		return x
	case !w.forbidden[op]:
		return w.Make(op, x, w.Uint(uint64(distance), width))
	}
	fill := w.Uint(0, distance)
	if op == term.AShr {
		fill = w.Choose(w.sign(x), w.ones(fill), fill)
	}
	switch {
	case distance == width:
		return fill
	case op == term.Shl:
		return w.Make(term.Concat, w.Extract(x, width-1-distance, 0), fill)
	}
	return w.Make(term.Concat, fill, w.Extract(x, width-1, distance))
}

// shift is a barrel shifter, with a stage for each bit of the distance that is worth less than the width.
func shift(op term.Op) rule {
	return with(func(w *Writer, x, distance term.ID) term.ID {
		if w.Op(distance) == term.Const {
			return w.shifted(op, x, w.Value(distance).Distance())
		}
		width, result, stage := w.Width(x), x, 0
		for ; 1<<stage < width; stage++ {
			result = w.Choose(w.bit(distance, stage), w.shifted(op, result, 1<<stage), result)
		}
		isNear := w.Make(term.Eq, w.Extract(distance, width-1, stage), w.Uint(0, width-stage))
		return w.Choose(isNear, result, w.shifted(op, x, width))
	})
}

// divide is long division. For a divisor of 0 it gives all ones and x, as the standard does.
func (w *Writer) divide(x, y term.ID) (quotient, remainder term.ID) {
	width := w.Width(x)
	if w.Op(y) == term.Const && !w.Value(y).Is(0) {
		if v, n := w.Value(y), w.Value(y).TrailingZeros(); v.LShr(n).Is(1) {
			return w.shifted(term.LShr, x, n), w.shifted(term.LShr, w.shifted(term.Shl, x, width-n), width-n)
		}
	}
	fits := make([]term.ID, width)
	remainder = w.zero(x)
	for i := width - 1; i >= 0; i-- {
		// The remainder is at most the bits of x above i, so its top bit is free.
		next := w.Extract(w.Make(term.Concat, remainder, w.Extract(x, i, i)), width-1, 0)
		fits[i] = w.apply(term.ULe, y, next)
		if remainder = w.Choose(fits[i], w.apply(term.Sub, next, y), next); w.failed() {
			return x, x
		}
	}
	return w.word(x, func(i int) term.ID { return fits[i] }), remainder
}
