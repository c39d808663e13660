package float

import (
	"math/bits"

	"github.com/bitcraig/bitcraig/internal/word/term"
)

// A builder makes words, and folds those that are constant, so that a fixed rounding mode or operand costs nothing.
type builder struct{ *term.Store }

func (b builder) op(op term.Op, args ...term.ID) term.ID { return b.Folded(b.Make(op, args...)) }

func (b builder) xor(p, q term.ID) term.ID { return b.op(term.Xor, p, q) }

func (b builder) eq(x, y term.ID) term.ID { return b.op(term.Eq, x, y) }

func (b builder) implies(p, q term.ID) term.ID { return b.Or(b.Not(p), q) }

func (b builder) zeros(width int) term.ID { return b.Uint(0, width) }

func (b builder) ones(width int) term.ID { return b.Const(term.Ones(width)) }

func (b builder) isZero(x term.ID) term.ID { return b.eq(x, b.zeros(b.Width(x))) }

func (b builder) isOnes(x term.ID) term.ID { return b.eq(x, b.ones(b.Width(x))) }

// asWord returns 1 if the formula holds, and else 0.
func (b builder) asWord(formula term.ID, width int) term.ID {
	return b.resize(b.Choose(formula, b.ones(1), b.zeros(1)), width)
}

func (b builder) slice(x term.ID, high, low int) term.ID { return b.Folded(b.Slice(x, high, low)) }

func (b builder) top(x term.ID, n int) term.ID { return b.slice(x, b.Width(x)-1, b.Width(x)-n) }

func (b builder) bottom(x term.ID, n int) term.ID { return b.slice(x, n-1, 0) }

func (b builder) bit(x term.ID, i int) term.ID { return b.isOnes(b.slice(x, i, i)) }

func (b builder) topBit(x term.ID) term.ID { return b.bit(x, b.Width(x)-1) }

func (b builder) join(x term.ID, lower ...term.ID) term.ID {
	for _, y := range lower {
		x = b.op(term.Concat, x, y)
	}
	return x
}

// resize cuts x at the top, or puts zeros there.
func (b builder) resize(x term.ID, width int) term.ID {
	return b.Folded(b.Resize(term.ZeroExtend, x, width))
}

// squeeze keeps the highest bits of x, or puts zeros below. The lowest bit is sticky: it is set if any that is dropped is.
func (b builder) squeeze(x term.ID, width int) term.ID {
	switch spare := b.Width(x) - width; {
	case spare < 0:
		return b.join(x, b.zeros(-spare))
	case spare > 0:
		return b.join(b.top(x, width-1), b.asWord(b.Not(b.isZero(b.bottom(x, spare+1))), 1))
	}
	return x
}

// shiftUp shifts by a constant below the width.
func (b builder) shiftUp(x term.ID, n int) term.ID {
	return b.join(b.bottom(x, b.Width(x)-n), b.zeros(n))
}

// stages returns how many bits a shift within x has.
func (b builder) stages(x term.ID) int { return bits.Len(uint(b.Width(x) - 1)) }

// shiftSticky shifts down by an unsigned distance of any width, with the lowest bit sticky.
func (b builder) shiftSticky(x, distance term.ID) term.ID {
	width, stages := b.Width(x), min(b.stages(x), b.Width(distance))
	isFar := term.False
	if stages < b.Width(distance) {
		isFar = b.Not(b.isZero(b.top(distance, b.Width(distance)-stages)))
	}
	for stage := range stages {
		moved := b.asWord(b.Not(b.isZero(x)), width)
		if left := width - 1<<stage; left > 1 {
			moved = b.resize(b.squeeze(x, left), width)
		}
		x = b.Choose(b.Or(b.bit(distance, stage), isFar), moved, x)
	}
	return x
}

// normalize shifts x up until its highest bit is set, and returns how far.
func (b builder) normalize(x term.ID) (term.ID, integer) {
	distance := b.zeros(1)
	for stage := b.stages(x) - 1; stage >= 0; stage-- {
		isShort := b.isZero(b.top(x, 1<<stage))
		x, distance = b.Choose(isShort, b.shiftUp(x, 1<<stage), x), b.join(distance, b.asWord(isShort, 1))
	}
	return x, integer{distance, 0, 1<<b.stages(x) - 1}
}

// An integer is a word in two's complement, with bounds that say how wide a sum must be.
type integer struct {
	word      term.ID
	low, high int
}

func widthFor(low, high int) int { return 1 + bits.Len(uint(max(high, ^low, 0))) }

func (b builder) constant(n int) integer {
	return integer{b.Uint(uint64(n), widthFor(n, n)), n, n}
}

func (b builder) natural(x term.ID) integer {
	return integer{b.resize(x, b.Width(x)+1), 0, 1<<b.Width(x) - 1}
}

func (b builder) atWidth(x integer, width int) term.ID {
	return b.Folded(b.Resize(term.SignExtend, x.word, width))
}

func (b builder) combine(op term.Op, x, y integer, low, high int) integer {
	width := widthFor(low, high)
	return integer{b.op(op, b.atWidth(x, width), b.atWidth(y, width)), low, high}
}

func (b builder) plus(x, y integer) integer {
	return b.combine(term.Add, x, y, x.low+y.low, x.high+y.high)
}

func (b builder) minus(x, y integer) integer {
	return b.combine(term.Sub, x, y, x.low-y.high, x.high-y.low)
}

func (b builder) below(x, y integer) term.ID {
	if x.high < y.low || y.high <= x.low {
		return b.Const(term.Bool(x.high < y.low))
	}
	width := max(b.Width(x.word), b.Width(y.word))
	return b.op(term.SLt, b.atWidth(x, width), b.atWidth(y, width))
}

func (b builder) either(cond term.ID, yes, no integer) integer {
	width := max(b.Width(yes.word), b.Width(no.word))
	return integer{b.Choose(cond, b.atWidth(yes, width), b.atWidth(no, width)), min(yes.low, no.low), max(yes.high, no.high)}
}
