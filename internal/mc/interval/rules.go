package interval

import (
	"math/big"

	"github.com/bitcraig/bitcraig/bv"
)

// apply returns a range for t from those of its arguments, the last of which has the given width.
func apply(t bv.Term, lastWidth int, args []Range) Range {
	width := max(t.Width(), 1)
	full := Full(width)
	x, y := args[0], args[len(args)-1]
	switch op := t.Op(); op {
	case bv.OpNot, bv.OpBVNot:
		return x.complement(full)
	case bv.OpAnd, bv.OpBVAnd:
		return and(x, y, full)
	case bv.OpOr, bv.OpBVOr:
		return and(x.complement(full), y.complement(full), full).complement(full)
	case bv.OpIte:
		if !x.isPoint() {
			return Range{least(args[1].Low, y.Low), most(args[1].High, y.High)}
		} else if x.Low.Sign() > 0 {
			return args[1]
		}
		return y
	case bv.OpEq:
		return truth(false, x.High.Cmp(y.Low) < 0 || y.High.Cmp(x.Low) < 0)
	case bv.OpULt, bv.OpULe:
		return less(x, y, op == bv.OpULt)
	case bv.OpSLt, bv.OpSLe:
		return less(x.signed(lastWidth), y.signed(lastWidth), op == bv.OpSLt)
	case bv.OpNeg:
		return wrap(sub(zero, x.High), sub(zero, x.Low), width)
	case bv.OpAdd:
		return wrap(add(x.Low, y.Low), add(x.High, y.High), width)
	case bv.OpSub:
		return wrap(sub(x.Low, y.High), sub(x.High, y.Low), width)
	case bv.OpMul:
		return wrap(new(big.Int).Mul(x.Low, y.Low), new(big.Int).Mul(x.High, y.High), width)
	case bv.OpUDiv:
		if y.Low.Sign() > 0 {
			return Range{new(big.Int).Quo(x.Low, y.High), new(big.Int).Quo(x.High, y.Low)}
		}
	case bv.OpURem:
		return Range{zero, x.High}
	case bv.OpShl:
		return wrap(shl(x.Low, places(y.Low, width)), shl(x.High, places(y.High, width)), width)
	case bv.OpLShr:
		return Range{shr(x.Low, places(y.High, width)), shr(x.High, places(y.Low, width))}
	case bv.OpConcat:
		return Range{add(shl(x.Low, lastWidth), y.Low), add(shl(x.High, lastWidth), y.High)}
	case bv.OpExtract:
		lowest := t.Indices()[1]
		return wrap(shr(x.Low, lowest), shr(x.High, lowest), width)
	case bv.OpZeroExtend:
		return x
	case bv.OpSignExtend:
		x = x.signed(lastWidth)
		return wrap(x.Low, x.High, width)
	}
	return full
}

func (r Range) complement(full Range) Range {
	return Range{sub(full.High, r.High), sub(full.High, r.Low)}
}

func and(x, y, full Range) Range {
	switch {
	case x.Low.Cmp(full.High) == 0:
		return y
	case y.Low.Cmp(full.High) == 0:
		return x
	}
	return Range{zero, least(x.High, y.High)}
}

// signed returns the integers that r stands for in two's complement.
func (r Range) signed(width int) Range {
	half := shl(one, width-1)
	shifted := wrap(add(r.Low, half), add(r.High, half), width)
	return Range{sub(shifted.Low, half), sub(shifted.High, half)}
}

func less(x, y Range, strictly bool) Range {
	if strictly {
		return truth(x.High.Cmp(y.Low) < 0, x.Low.Cmp(y.High) >= 0)
	}
	return truth(x.High.Cmp(y.Low) <= 0, x.Low.Cmp(y.High) > 0)
}

func truth(always, never bool) Range {
	switch {
	case always:
		return Range{one, one}
	case never:
		return Range{zero, zero}
	}
	return Range{zero, one}
}

// wrap returns a range for the integers from low to high, modulo 2^width.
func wrap(low, high *big.Int, width int) Range {
	turns := shr(low, width)
	if turns.Cmp(shr(high, width)) != 0 {
		return Full(width)
	}
	offset := shl(turns, width)
	return Range{sub(low, offset), sub(high, offset)}
}

// places returns the amount of a shift, which past the width makes no difference.
func places(amount *big.Int, width int) int {
	return int(least(amount, big.NewInt(int64(width))).Int64())
}

func add(a, b *big.Int) *big.Int     { return new(big.Int).Add(a, b) }
func sub(a, b *big.Int) *big.Int     { return new(big.Int).Sub(a, b) }
func shl(a *big.Int, n int) *big.Int { return new(big.Int).Lsh(a, uint(n)) }
func shr(a *big.Int, n int) *big.Int { return new(big.Int).Rsh(a, uint(n)) }

func least(a, b *big.Int) *big.Int {
	if a.Cmp(b) <= 0 {
		return a
	}
	return b
}

func most(a, b *big.Int) *big.Int {
	if a.Cmp(b) >= 0 {
		return a
	}
	return b
}
