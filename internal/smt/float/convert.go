package float

import (
	"math/big"

	"github.com/bitcraig/bitcraig/internal/word/ieee"
	"github.com/bitcraig/bitcraig/internal/word/term"
)

func (b builder) fromBits(f ieee.Format, bits term.ID) number {
	return b.result(f, b.isAnyNaN(f, bits), term.False, term.False, b.topBit(bits), b.bottom(bits, f.Width()-1))
}

func (b builder) fromFloat(f ieee.Format, mode term.ID, x number) number {
	digits, exponent := b.unbiased(x)
	exact := scaled{b.join(b.ones(1), b.fraction(x)), exponent}
	// Subnormals that lie far below all of f round alike, whatever their digits.
	if x.Bias() <= f.Bias()+f.Significand+1 {
		exact = b.scale(digits, exponent)
	}
	return b.result(f, x.nan, x.infinite, x.zero, x.sign, b.round(f, mode, x.sign, exact))
}

func (b builder) fromInteger(f ieee.Format, mode, n term.ID, isSigned bool) number {
	sign := term.False
	if isSigned {
		sign = b.topBit(n)
	}
	exact := b.scale(b.Choose(sign, b.op(term.Neg, n), n), b.constant(b.Width(n)-1))
	exact.exponent.low = 0
	return b.result(f, term.False, term.False, b.isZero(n), sign, b.round(f, mode, sign, exact))
}

// toInteger returns x rounded to an integer of a width, which means something only if it fits.
func (b builder) toInteger(mode term.ID, x number, width int, isSigned bool) (n, fits term.ID) {
	digits, exponent := b.unbiased(x)
	distance := b.minus(b.constant(width-1), exponent).word
	digits = b.shiftSticky(b.squeeze(digits, width+2), distance)
	magnitude := b.op(term.Add, b.resize(b.top(digits, width), width+1), b.increment(mode, x.sign, digits, width+1))

	limit := b.Choose(x.sign, b.zeros(width+1), b.resize(b.ones(width), width+1))
	if lowest := term.MinSigned(width); isSigned {
		limit = b.resize(b.Choose(x.sign, b.Const(lowest), b.Const(lowest.Not())), width+1)
	}
	fits = b.And(b.Not(x.nan), b.Not(x.infinite), b.Not(b.topBit(distance)), b.op(term.ULe, magnitude, limit))
	if n = b.bottom(magnitude, width); isSigned {
		n = b.Choose(x.sign, b.op(term.Neg, n), n)
	}
	return n, fits
}

// integral clears the digits after the point in place.
func (b builder) integral(mode term.ID, x number) number {
	width := x.Width() - 1
	one, half := b.magnitudeOf(x.FromInt(ieee.RNE, big.NewInt(1))), b.magnitudeOf(x.FromRat(ieee.RNE, big.NewRat(1, 2)))
	isOne := b.roundsAway(mode, x.sign, term.False, b.op(term.ULe, half, x.magnitude), b.Not(b.eq(half, x.magnitude)))

	places := b.resize(b.op(term.Sub, b.exponent(x), b.Uint(uint64(x.Bias()), x.Exponent)), width)
	dropped := b.op(term.LShr, b.resize(b.ones(x.Significand-1), width), places)
	unit, lower := b.op(term.Add, dropped, b.Uint(1, width)), b.op(term.LShr, dropped, b.Uint(1, width))
	has := func(mask term.ID) term.ID {
		return b.Not(b.isZero(b.op(term.BVAnd, mask, b.resize(b.join(b.ones(1), b.fraction(x)), width))))
	}
	isUp := b.roundsAway(mode, x.sign, has(unit), has(b.op(term.BVXor, dropped, lower)), has(lower))
	whole := b.op(term.Add, b.op(term.BVAnd, x.magnitude, b.op(term.BVNot, dropped)), b.Choose(isUp, unit, b.zeros(width)))

	magnitude := b.Choose(b.op(term.ULt, x.magnitude, one), b.Choose(isOne, one, b.zeros(width)), whole)
	return b.result(x.Format, x.nan, x.infinite, x.zero, x.sign, magnitude)
}
