package term

import (
	"cmp"
	"math/big"
)

// The operations on values follow SMT-LIB. Both operands have one width, except in Concat.

func (v Value) wideOp(op func(z, x, y *big.Int) *big.Int, w Value) Value {
	return wrap(op(new(big.Int), v.wide, w.wide), v.Width())
}

// Not flips every bit, or a truth value.
func (v Value) Not() Value {
	if v.wide != nil {
		return wrap(new(big.Int).Not(v.wide), v.Width())
	}
	return Uint(^v.word, v.Width())
}

// Neg returns the two's complement.
func (v Value) Neg() Value { return Uint(0, v.Width()).Sub(v) }

// And is bitwise, or logical on truth values.
func (v Value) And(w Value) Value {
	if v.wide != nil {
		return v.wideOp((*big.Int).And, w)
	}
	return Uint(v.word&w.word, v.Width())
}

// Or is bitwise, or logical on truth values.
func (v Value) Or(w Value) Value { return v.Xor(w).Xor(v.And(w)) }

// Xor is bitwise, or logical on truth values.
func (v Value) Xor(w Value) Value {
	if v.wide != nil {
		return v.wideOp((*big.Int).Xor, w)
	}
	return Uint(v.word^w.word, v.Width())
}

// Add wraps around.
func (v Value) Add(w Value) Value {
	if v.wide != nil {
		return v.wideOp((*big.Int).Add, w)
	}
	return Uint(v.word+w.word, v.Width())
}

// Sub wraps around.
func (v Value) Sub(w Value) Value {
	if v.wide != nil {
		return v.wideOp((*big.Int).Sub, w)
	}
	return Uint(v.word-w.word, v.Width())
}

// Mul wraps around.
func (v Value) Mul(w Value) Value {
	if v.wide != nil {
		return v.wideOp((*big.Int).Mul, w)
	}
	return Uint(v.word*w.word, v.Width())
}

// UDiv gives all ones for a zero divisor.
func (v Value) UDiv(w Value) Value {
	switch {
	case w.Is(0):
		return Ones(v.Width())
	case v.wide != nil:
		return v.wideOp((*big.Int).Quo, w)
	}
	return Uint(v.word/w.word, v.Width())
}

// URem gives the dividend for a zero divisor.
func (v Value) URem(w Value) Value { return v.Sub(v.UDiv(w).Mul(w)) }

func (v Value) negIf(negate bool) Value {
	if negate {
		return v.Neg()
	}
	return v
}

func (v Value) abs() Value { return v.negIf(v.Negative()) }

// SDiv rounds towards zero.
func (v Value) SDiv(w Value) Value { return v.abs().UDiv(w.abs()).negIf(v.Negative() != w.Negative()) }

// SRem takes the sign of the dividend.
func (v Value) SRem(w Value) Value { return v.abs().URem(w.abs()).negIf(v.Negative()) }

// Distance returns v as a shift amount: at most its width.
func (v Value) Distance() int {
	if n, fits := v.Uint64(); fits && n < uint64(v.width) {
		return int(n)
	}
	return v.Width()
}

// Shl shifts n places up.
func (v Value) Shl(n int) Value {
	if v.wide != nil {
		return wrap(new(big.Int).Lsh(v.wide, uint(n)), v.Width())
	}
	return Uint(v.word<<n, v.Width())
}

// LShr shifts n places down, and fills with zeros.
func (v Value) LShr(n int) Value {
	if v.wide != nil {
		return wrap(new(big.Int).Rsh(v.wide, uint(n)), v.Width())
	}
	return Uint(v.word>>n, v.Width())
}

// AShr shifts n places down, and fills with the sign.
func (v Value) AShr(n int) Value {
	if v.Negative() {
		return v.Not().LShr(n).Not()
	}
	return v.LShr(n)
}

// Compare orders unsigned values as cmp.Compare does.
func (v Value) Compare(w Value) int {
	if v.wide != nil {
		return v.wide.Cmp(w.wide)
	}
	return cmp.Compare(v.word, w.word)
}

// CompareSigned orders values in two's complement.
func (v Value) CompareSigned(w Value) int {
	if v.Negative() != w.Negative() {
		return w.Compare(v)
	}
	return v.Compare(w)
}

// Equal reports whether two values of one sort are the same.
func (v Value) Equal(w Value) bool { return v.Compare(w) == 0 }

// Resize cuts v to width, or fills it up with zeros.
func (v Value) Resize(width int) Value {
	if v.wide != nil {
		return Big(v.wide, width)
	}
	return Uint(v.word, width)
}

// Extract returns the bits from high down to low.
func (v Value) Extract(high, low int) Value {
	if high == low { // without copying a wide word
		return Bool(v.Bit(low)).Resize(1)
	}
	return v.LShr(low).Resize(high - low + 1)
}

// Concat puts v above w.
func (v Value) Concat(w Value) Value {
	width := v.Width() + w.Width()
	return v.Resize(width).Shl(w.Width()).Xor(w.Resize(width))
}

// SignExtend fills v up to width with its sign.
func (v Value) SignExtend(width int) Value {
	if v.Negative() {
		return v.Not().Resize(width).Not()
	}
	return v.Resize(width)
}
