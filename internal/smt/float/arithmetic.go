package float

import (
	"math/bits"

	"github.com/bitcraig/bitcraig/internal/word/ieee"
	"github.com/bitcraig/bitcraig/internal/word/term"
)

// guardDigits are those below the last place that a sum needs: a guard, a round and a sticky bit.
const guardDigits = 3

// alignedSum adds or subtracts digits that lie a distance lower. The result has one more digit on top, and the guard digits.
func (b builder) alignedSum(large, small, distance, subtracts term.ID) term.ID {
	width := b.Width(large) + guardDigits
	large, small = b.resize(b.squeeze(large, width), width+1), b.resize(b.shiftSticky(b.squeeze(small, width), distance), width+1)
	// A difference is the complement of the sum with a complement, so one adder serves both.
	flip := b.Choose(subtracts, b.ones(width+1), b.zeros(width+1))
	return b.op(term.BVXor, flip, b.op(term.Add, b.op(term.BVXor, flip, large), small))
}

func (b builder) add(mode term.ID, x, y number) number {
	f, subtracts := x.Format, b.xor(x.sign, y.sign)
	isSwapped := b.op(term.ULt, x.magnitude, y.magnitude)
	large, small := b.chooseNumber(isSwapped, y, x), b.chooseNumber(isSwapped, x, y)
	largeDigits, room := b.digits(large)
	smallDigits, smallField := b.digits(small)
	sum := b.alignedSum(largeDigits, smallDigits, b.op(term.Sub, room, smallField), subtracts)

	// The sum moves up only while its exponent has room, which leaves a subnormal in place.
	for stage := min(b.stages(sum), f.Exponent) - 1; stage >= 0; stage-- {
		moves := b.And(b.isZero(b.top(sum, 1<<stage)), b.Not(b.isZero(b.top(room, f.Exponent-stage))))
		sum = b.Choose(moves, b.shiftUp(sum, 1<<stage), sum)
		room = b.op(term.Sub, room, b.Choose(moves, b.Uint(1<<stage, f.Exponent), b.zeros(f.Exponent)))
	}
	field := b.Choose(b.topBit(sum), b.op(term.Add, room, b.Uint(1, f.Exponent)), b.zeros(f.Exponent))
	magnitude := b.pack(f, mode, large.sign, field, b.squeeze(sum, f.Significand+2), b.isOnes(field))

	cancels := b.And(subtracts, b.eq(x.magnitude, y.magnitude))
	nan := b.Or(x.nan, y.nan, b.And(x.infinite, y.infinite, subtracts))
	return b.result(f, nan, b.Or(x.infinite, y.infinite), cancels, b.Choose(cancels, b.isMode(mode, ieee.RTN), large.sign), magnitude)
}

// product is exact.
func (b builder) product(x, y number) scaled {
	p, q, width := b.normal(x), b.normal(y), 2*x.Significand
	digits := b.op(term.Mul, b.resize(p.digits, width), b.resize(q.digits, width))
	return b.scaleByOne(digits, b.plus(b.plus(p.exponent, q.exponent), b.constant(1)))
}

func (b builder) hasNoProduct(x, y number) term.ID {
	return b.Or(x.nan, y.nan, b.And(x.infinite, y.zero), b.And(x.zero, y.infinite))
}

func (b builder) multiply(mode term.ID, x, y number) number {
	sign := b.xor(x.sign, y.sign)
	magnitude := b.round(x.Format, mode, sign, b.product(x, y))
	return b.result(x.Format, b.hasNoProduct(x, y), b.Or(x.infinite, y.infinite), b.Or(x.zero, y.zero), sign, magnitude)
}

func (b builder) fusedMultiplyAdd(mode term.ID, x, y, z number) number {
	p, q := b.product(x, y), b.normal(z)
	q.digits = b.Choose(z.zero, b.zeros(b.Width(p.digits)), b.squeeze(q.digits, b.Width(p.digits)))
	productSign, isInfinite, isZero := b.xor(x.sign, y.sign), b.Or(x.infinite, y.infinite), b.Or(x.zero, y.zero)
	subtracts := b.xor(productSign, z.sign)

	isSmaller := b.Or(b.below(p.exponent, q.exponent), b.And(b.Not(b.below(q.exponent, p.exponent)), b.op(term.ULt, p.digits, q.digits)))
	isSwapped := b.And(b.Not(z.zero), isSmaller)
	exponent, sign := b.either(isSwapped, q.exponent, p.exponent), b.Choose(isSwapped, z.sign, productSign)
	distance := b.minus(exponent, b.either(isSwapped, p.exponent, q.exponent))
	sum := b.alignedSum(b.Choose(isSwapped, q.digits, p.digits), b.Choose(isSwapped, p.digits, q.digits), distance.word, subtracts)
	magnitude := b.Choose(isZero, z.magnitude, b.round(z.Format, mode, sign, b.scale(sum, b.plus(exponent, b.constant(1)))))

	nan := b.Or(b.hasNoProduct(x, y), z.nan, b.And(isInfinite, z.infinite, subtracts))
	cancels := b.And(subtracts, b.Choose(isZero, z.zero, b.isZero(sum)))
	sign = b.Choose(cancels, b.isMode(mode, ieee.RTN), b.Choose(isZero, z.sign, sign))
	sign = b.Choose(isInfinite, productSign, b.Choose(z.infinite, z.sign, sign))
	return b.result(z.Format, nan, b.Or(isInfinite, z.infinite), cancels, sign, magnitude)
}

// takeAway is a step of long division: it subtracts the divisor if that fits.
func (b builder) takeAway(rest, divisor term.ID) (left, digit term.ID) {
	fits := b.op(term.ULe, divisor, rest)
	return b.Choose(fits, b.op(term.Sub, rest, divisor), rest), b.asWord(fits, 1)
}

func (b builder) divide(mode term.ID, x, y number) number {
	p, q, width := b.normal(x), b.normal(y), x.Significand+1
	divisor := b.resize(q.digits, width)
	rest, digits := b.takeAway(b.resize(p.digits, width), divisor)
	for range width {
		var digit term.ID
		rest, digit = b.takeAway(b.shiftUp(rest, 1), divisor)
		digits = b.join(digits, digit)
	}
	quotient := b.scaleByOne(b.join(digits, b.asWord(b.Not(b.isZero(rest)), 1)), b.minus(p.exponent, q.exponent))
	sign := b.xor(x.sign, y.sign)
	nan := b.Or(x.nan, y.nan, b.And(x.infinite, y.infinite), b.And(x.zero, y.zero))
	return b.result(x.Format, nan, b.Or(x.infinite, y.zero), b.Or(x.zero, y.infinite), sign, b.round(x.Format, mode, sign, quotient))
}

// squareRoot takes one digit at a time, as by hand.
func (b builder) squareRoot(mode term.ID, x number) number {
	p, width := b.normal(x), x.Significand+1
	square := b.squeeze(b.Choose(b.bit(p.exponent.word, 0), b.squeeze(p.digits, width), b.resize(p.digits, width)), 2*width)
	root, rest := b.ones(1), b.op(term.Sub, b.top(square, 2), b.Uint(1, 2))
	for n := 1; n < width; n++ { // the root has n digits, and the rest at most one more
		next := 2 * (width - n)
		var digit term.ID
		rest, digit = b.takeAway(b.join(rest, b.slice(square, next-1, next-2)), b.join(b.zeros(1), root, b.Uint(1, 2)))
		root, rest = b.join(root, digit), b.bottom(rest, n+2)
	}
	half := integer{b.top(p.exponent.word, b.Width(p.exponent.word)-1), p.exponent.low >> 1, p.exponent.high >> 1}
	magnitude := b.round(x.Format, mode, term.False, scaled{b.join(root, b.asWord(b.Not(b.isZero(rest)), 1)), half})
	return b.result(x.Format, b.Or(x.nan, b.And(x.sign, b.Not(x.zero))), x.infinite, x.zero, x.sign, magnitude)
}

// remainder takes x modulo twice y, which also tells whether the quotient is odd. It counts in halves of y's last place.
func (b builder) remainder(x, y number) number {
	p, q, width := b.normal(x), b.normal(y), x.Significand+2
	distance := b.plus(b.minus(p.exponent, q.exponent), b.constant(1))
	divisor := b.resize(b.squeeze(q.digits, width-1), width)
	rest, odd := b.takeAway(b.shiftModulo(b.resize(p.digits, width), distance.word, b.shiftUp(divisor, 1)), divisor)

	other := b.op(term.Sub, divisor, rest)
	isOver := b.op(term.ULt, b.join(other, b.zeros(1)), b.join(rest, odd))
	magnitude := b.round(x.Format, b.Uint(uint64(ieee.RTZ), term.ModeWidth), term.False, b.scale(b.Choose(isOver, other, rest), b.plus(q.exponent, b.constant(1))))

	stays := b.Or(x.zero, y.infinite, b.topBit(distance.word))
	sign := b.xor(x.sign, b.And(b.Not(stays), isOver))
	return b.result(x.Format, b.Or(x.nan, y.nan, x.infinite, y.zero), term.False, b.And(b.Not(stays), b.isZero(rest)), sign, b.Choose(stays, x.magnitude, magnitude))
}

// shiftModulo returns x times 2^distance modulo m, whose highest bit is set. The sign of the distance is not read.
// It squares and doubles, as long division would take a step for each exponent of the format.
func (b builder) shiftModulo(x, distance, m term.ID) term.ID {
	width, left := b.Width(m), b.Width(distance)-1
	times := func(x, y term.ID) term.ID {
		wide := b.op(term.Mul, b.resize(x, 2*width), b.resize(y, 2*width))
		return b.bottom(b.op(term.URem, wide, b.resize(m, 2*width)), width)
	}
	first := min(bits.Len(uint(width))-1, left) // so many bits of the distance give a power that is a plain shift
	power := b.op(term.Shl, b.Uint(1, width), b.resize(b.slice(distance, left-1, left-first), width))
	for i := left - first - 1; i >= 0; i-- {
		power = times(power, power)
		doubled, _ := b.takeAway(b.squeeze(power, width+1), b.resize(m, width+1))
		power = b.Choose(b.bit(distance, i), b.bottom(doubled, width), power)
	}
	return times(x, power)
}
