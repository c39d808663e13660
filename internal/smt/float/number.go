package float

import (
	"github.com/bitcraig/bitcraig/internal/word/ieee"
	"github.com/bitcraig/bitcraig/internal/word/term"
)

// A number is the bits of a float, with its classes. Those of a result are said in terms of
// the operands' classes, so that they propagate without the arithmetic.
type number struct {
	ieee.Format
	bits                term.ID
	sign                term.ID // a formula, which is false for NaN
	magnitude           term.ID // the exponent and the fraction
	nan, infinite, zero term.ID
}

func (b builder) exponent(x number) term.ID { return b.top(x.magnitude, x.Exponent) }

func (b builder) fraction(x number) term.ID { return b.bottom(x.magnitude, x.Significand-1) }

func (b builder) bitsOf(x ieee.Float) term.ID { return b.Const(term.Big(x.Bits(), x.Width())) }

func (b builder) magnitudeOf(x ieee.Float) term.ID { return b.bottom(b.bitsOf(x), x.Width()-1) }

// unpack takes bits in which NaN has its one pattern.
func (b builder) unpack(f ieee.Format, bits term.ID) number {
	x := number{Format: f, bits: bits, sign: b.topBit(bits), magnitude: b.bottom(bits, f.Width()-1)}
	isSpecial, isQuiet := b.isOnes(b.exponent(x)), b.topBit(b.fraction(x))
	x.nan, x.infinite, x.zero = b.And(isSpecial, isQuiet), b.And(isSpecial, b.Not(isQuiet)), b.isZero(x.magnitude)
	return x
}

// isAnyNaN reports whether bits have one of the patterns that IEEE 754 has for NaN.
func (b builder) isAnyNaN(f ieee.Format, bits term.ID) term.ID {
	x := b.unpack(f, bits)
	return b.And(b.isOnes(b.exponent(x)), b.Not(b.isZero(b.fraction(x))))
}

// result returns NaN, an infinity or a zero, whichever holds first, and else the magnitude. That is no NaN's.
func (b builder) result(f ieee.Format, nan, infinite, zero, sign, magnitude term.ID) number {
	x := number{Format: f, nan: nan, sign: b.And(b.Not(nan), sign)}
	x.infinite = b.And(b.Not(nan), b.Or(infinite, b.And(b.Not(zero), b.isOnes(b.top(magnitude, f.Exponent)))))
	x.zero = b.And(b.Not(nan), b.Not(infinite), b.Or(zero, b.isZero(magnitude)))
	magnitude = b.Choose(infinite, b.magnitudeOf(f.Infinity(false)), b.Choose(zero, b.zeros(f.Width()-1), magnitude))
	x.magnitude = b.Choose(nan, b.magnitudeOf(f.NaN()), magnitude)
	return b.withSign(x, x.sign)
}

func (b builder) withSign(x number, sign term.ID) number {
	x.sign, x.bits = sign, b.join(b.asWord(sign, 1), x.magnitude)
	return x
}

func (b builder) negate(x number) number { return b.withSign(x, b.And(b.Not(x.nan), b.Not(x.sign))) }

func (b builder) chooseNumber(cond term.ID, x, y number) number {
	return number{x.Format, b.Choose(cond, x.bits, y.bits), b.Choose(cond, x.sign, y.sign), b.Choose(cond, x.magnitude, y.magnitude),
		b.Choose(cond, x.nan, y.nan), b.Choose(cond, x.infinite, y.infinite), b.Choose(cond, x.zero, y.zero)}
}

func (b builder) isTiny(x number) term.ID { return b.isZero(b.exponent(x)) }

// digits returns the significand, and the field of the exponent that goes with it, which is 1 for a subnormal.
func (b builder) digits(x number) (digits, field term.ID) {
	isTiny := b.isTiny(x)
	return b.join(b.asWord(b.Not(isTiny), 1), b.fraction(x)), b.op(term.BVOr, b.exponent(x), b.asWord(isTiny, x.Exponent))
}

func (b builder) ordered(x, y number) term.ID { return b.And(b.Not(x.nan), b.Not(y.nan)) }

// precedes is x < y for numbers that are ordered.
func (b builder) precedes(x, y number) term.ID {
	ifNegative := b.Or(b.op(term.ULt, y.magnitude, x.magnitude), b.Not(y.sign))
	ifPositive := b.And(b.op(term.ULt, x.magnitude, y.magnitude), b.Not(y.sign))
	return b.And(b.Not(b.And(x.zero, y.zero)), b.Choose(x.sign, ifNegative, ifPositive))
}

// test returns a comparison, or a class of x.
func (b builder) test(op term.Op, x, y number) term.ID {
	switch op {
	case term.FEq:
		return b.And(b.ordered(x, y), b.Or(b.eq(x.bits, y.bits), b.And(x.zero, y.zero)))
	case term.FLt:
		return b.And(b.ordered(x, y), b.precedes(x, y))
	case term.FLe:
		return b.And(b.ordered(x, y), b.Not(b.precedes(y, x)))
	case term.FIsNormal:
		return b.And(b.Not(b.isTiny(x)), b.Not(x.nan), b.Not(x.infinite))
	case term.FIsSubnormal:
		return b.And(b.isTiny(x), b.Not(x.zero))
	case term.FIsZero:
		return x.zero
	case term.FIsInfinite:
		return x.infinite
	case term.FIsNaN:
		return x.nan
	case term.FIsNegative:
		return x.sign
	}
	return b.And(b.Not(x.sign), b.Not(x.nan))
}

// extreme returns the minimum or the maximum. Of two different zeros, that is the negative one if isNegative holds.
func (b builder) extreme(op term.Op, x, y number, isNegative term.ID) number {
	isBetter := b.precedes(y, x)
	if op == term.FMax {
		isBetter = b.precedes(x, y)
	}
	isBetter = b.Or(isBetter, b.And(x.zero, y.zero, b.xor(x.sign, isNegative)))
	return b.chooseNumber(b.Or(x.nan, b.And(b.Not(y.nan), isBetter)), y, x)
}
