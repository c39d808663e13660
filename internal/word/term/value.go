package term

import (
	"math/big"
	"math/bits"
	"strings"
)

const wordBits = 64

// A Value is an immutable truth value or bit-vector. The zero Value is false.
type Value struct {
	wide  *big.Int // set exactly when width exceeds a word
	word  uint64
	width uint32
}

// Bool returns a truth value.
func Bool(b bool) Value {
	if b {
		return Value{word: 1}
	}
	return Value{}
}

// Uint returns n modulo 2^width. Width 0 gives the truth of its lowest bit.
func Uint(n uint64, width int) Value {
	if width > wordBits {
		return Value{width: uint32(width), wide: new(big.Int).SetUint64(n)}
	}
	return Value{width: uint32(width), word: n & (^uint64(0) >> (wordBits - max(width, 1)))}
}

// Big returns n modulo 2^width; n may be negative.
func Big(n *big.Int, width int) Value { return wrap(new(big.Int).Set(n), width) }

// wrap is Big for a number that it may keep.
func wrap(n *big.Int, width int) Value {
	if n.Sign() < 0 || n.BitLen() > width {
		mask := new(big.Int).Lsh(big.NewInt(1), uint(max(width, 1)))
		n.And(n, mask.Sub(mask, big.NewInt(1)))
	}
	if width > wordBits {
		return Value{width: uint32(width), wide: n}
	}
	return Uint(n.Uint64(), width)
}

// FromBits returns the value whose bit i is bit(i).
func FromBits(width int, bit func(i int) bool) Value {
	if width <= wordBits {
		var word uint64
		for i := range max(width, 1) {
			word |= Bool(bit(i)).word << i
		}
		return Uint(word, width)
	}
	words := make([]big.Word, (width+bits.UintSize-1)/bits.UintSize)
	for i := range width {
		words[i/bits.UintSize] |= big.Word(Bool(bit(i)).word) << (i % bits.UintSize)
	}
	return wrap(new(big.Int).SetBits(words), width)
}

// Ones returns the value with every bit set.
func Ones(width int) Value { return Uint(0, width).Not() }

// MinSigned returns the value with only its highest bit set.
func MinSigned(width int) Value { return wrap(new(big.Int).Lsh(big.NewInt(1), uint(width-1)), width) }

// Width returns the width of v, which is 0 for a truth value.
func (v Value) Width() int { return int(v.width) }

// Bit reports whether bit i is set. A truth value is its own bit 0.
func (v Value) Bit(i int) bool {
	if v.wide != nil {
		return v.wide.Bit(i) != 0
	}
	return v.word>>i&1 != 0
}

// Negative reports whether the highest bit of a bit-vector is set.
func (v Value) Negative() bool { return v.Bit(v.Width() - 1) }

// Big returns v as an unsigned number, which the caller must not change.
func (v Value) Big() *big.Int {
	if v.wide != nil {
		return v.wide
	}
	return new(big.Int).SetUint64(v.word)
}

// Uint64 returns v as an unsigned number, and whether it fits.
func (v Value) Uint64() (n uint64, fits bool) {
	if v.wide != nil {
		return v.wide.Uint64(), v.wide.IsUint64()
	}
	return v.word, true
}

// Is reports whether v, read without a sign, is n.
func (v Value) Is(n uint64) bool {
	word, fits := v.Uint64()
	return fits && word == n
}

// IsOnes reports whether every bit of v is set.
func (v Value) IsOnes() bool { return v.Not().Is(0) }

// TrailingZeros returns the number of clear bits below the lowest set one.
func (v Value) TrailingZeros() int {
	switch {
	case v.Is(0):
		return v.Width()
	case v.wide != nil:
		return int(v.wide.TrailingZeroBits())
	}
	return bits.TrailingZeros64(v.word)
}

// String returns v as SMT-LIB writes it: true, false or #b and its bits.
func (v Value) String() string {
	switch {
	case v.width > 0:
		digits := v.Big().Text(2)
		return "#b" + strings.Repeat("0", v.Width()-len(digits)) + digits
	case v.word != 0:
		return "true"
	}
	return "false"
}
