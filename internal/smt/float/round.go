package float

import (
	"github.com/bitcraig/bitcraig/internal/word/ieee"
	"github.com/bitcraig/bitcraig/internal/word/term"
)

// A scaled is a magnitude above zero that no format limits. The highest of its digits is set,
// and is worth 2 to the exponent. The lowest may be sticky.
type scaled struct {
	digits   term.ID
	exponent integer
}

// scale returns digits whose highest bit, set or not, is worth 2 to the exponent.
func (b builder) scale(digits term.ID, exponent integer) scaled {
	if b.Width(digits) == 1 {
		return scaled{b.ones(1), exponent}
	}
	digits, distance := b.normalize(digits)
	return scaled{b.join(b.ones(1), b.bottom(digits, b.Width(digits)-1)), b.minus(exponent, distance)}
}

// scaleByOne is scale for digits of which one of the two highest is set.
func (b builder) scaleByOne(digits term.ID, exponent integer) scaled {
	isFull, rest := b.topBit(digits), b.bottom(digits, b.Width(digits)-1)
	return scaled{b.join(b.ones(1), b.Choose(isFull, rest, b.shiftUp(rest, 1))), b.minus(exponent, b.natural(b.asWord(b.Not(isFull), 1)))}
}

// unbiased returns the significand of x, and the exponent of its highest bit.
func (b builder) unbiased(x number) (digits term.ID, exponent integer) {
	digits, field := b.digits(x)
	return digits, b.minus(b.natural(field), b.constant(x.Bias()))
}

// normal returns x, if that is finite and not zero.
func (b builder) normal(x number) scaled { return b.scale(b.unbiased(x)) }

func (b builder) isMode(mode term.ID, m ieee.Mode) term.ID {
	return b.eq(mode, b.Uint(uint64(m), term.ModeWidth))
}

// roundsAway reports whether a magnitude is rounded up, given its last bit, the first that is dropped, and whether any other is set.
func (b builder) roundsAway(mode, sign, isOdd, guard, sticky term.ID) term.ID {
	isInexact := b.Or(guard, sticky)
	return b.Or(
		b.And(b.isMode(mode, ieee.RNE), guard, b.Or(sticky, isOdd)),
		b.And(b.isMode(mode, ieee.RNA), guard),
		b.And(b.isMode(mode, ieee.RTP), b.Not(sign), isInexact),
		b.And(b.isMode(mode, ieee.RTN), sign, isInexact))
}

// increment returns what to add to all but the two lowest digits, to round them.
func (b builder) increment(mode, sign, digits term.ID, width int) term.ID {
	return b.asWord(b.roundsAway(mode, sign, b.bit(digits, 2), b.bit(digits, 1), b.bit(digits, 0)), width)
}

// pack rounds the digits of a format and two more, which go with a field of the exponent.
// A carry runs on into that field, and so gives the next binade or infinity.
func (b builder) pack(f ieee.Format, mode, sign, field, digits, overflows term.ID) term.ID {
	magnitude := b.op(term.Add, b.join(field, b.slice(digits, f.Significand, 2)), b.increment(mode, sign, digits, f.Width()-1))
	infinity := b.magnitudeOf(f.Infinity(false))
	largest := b.op(term.Sub, infinity, b.Uint(1, f.Width()-1))
	return b.Choose(overflows, b.Choose(b.roundsAway(mode, sign, term.True, term.True, term.True), infinity, largest), magnitude)
}

// round returns the magnitude of x in a format.
func (b builder) round(f ieee.Format, mode, sign term.ID, x scaled) term.ID {
	digits, lowest := b.squeeze(x.digits, f.Significand+2), b.constant(1-f.Bias())
	isTiny := b.below(x.exponent, lowest)
	if isTiny != term.False {
		deficit := b.minus(lowest, x.exponent).word
		digits = b.shiftSticky(digits, b.Choose(isTiny, deficit, b.zeros(b.Width(deficit))))
	}
	field := b.Choose(isTiny, b.zeros(f.Exponent), b.atWidth(b.plus(x.exponent, b.constant(f.Bias())), f.Exponent))
	return b.pack(f, mode, sign, field, digits, b.below(b.constant(f.Bias()), x.exponent))
}
