package refine

import (
	"github.com/bitcraig/bitcraig/aig"
	"github.com/bitcraig/bitcraig/internal/word/term"
)

// A product says that p is a times b, modulo the width of all three. A division
// is one too: the quotient times the divisor is the dividend less the remainder.
type product struct {
	a, b, p term.ID
	exact   bool    // nothing can overflow, so it holds for natural numbers
	of      term.ID // the operation that it reads
}

func (u product) swapped() product {
	u.a, u.b = u.b, u.a
	return u
}

// products returns the readings of an operation, whose operands have the given bits.
// The factor to share with others is b, so a multiplication is read both ways.
func (b builder) products(t term.ID, xBits, yBits []aig.Lit) []product {
	x, y, width := b.Arg(t, 0), b.Arg(t, 1), b.Width(t)
	switch b.Op(t) {
	case term.UDiv, term.URem:
		return []product{{b.Make(term.UDiv, x, y), y, b.Make(term.Sub, x, b.Make(term.URem, x, y)), true, t}}
	case term.SDiv, term.SRem:
		quotient, remainder := b.Make(term.SDiv, x, y), b.Make(term.SRem, x, y)
		return []product{
			{quotient, y, b.Make(term.Sub, x, remainder), false, t},
			{b.magnitude(quotient), b.magnitude(y), b.Make(term.Sub, b.magnitude(x), b.magnitude(remainder)), true, t},
		}
	}
	plain := product{x, y, t, length(xBits)+length(yBits) <= width, t}
	readings := []product{plain, plain.swapped()}
	if !plain.exact && signedLength(xBits)+signedLength(yBits) <= width {
		magnitudes := product{b.magnitude(x), b.magnitude(y), b.magnitude(t), true, t}
		readings = append(readings, magnitudes, magnitudes.swapped())
	}
	return readings
}

// length counts the bits below the leading zeros.
func length(bits []aig.Lit) int {
	n := len(bits)
	for n > 0 && bits[n-1] == aig.False {
		n--
	}
	return n
}

// signedLength counts the bits up to the first copy of the sign.
func signedLength(bits []aig.Lit) int {
	n := len(bits)
	for n > 1 && bits[n-2] == bits[n-1] {
		n--
	}
	return n
}

// isExact returns a formula that keeps u from overflowing. Of two that would
// do, it takes the one without a wider product if that holds in the model.
func (b builder) isExact(u product, holds func(term.ID) bool) term.ID {
	width := b.Width(u.p)
	if u.exact {
		return term.True
	}
	for _, v := range [...]product{u, u.swapped()} {
		if b.Op(v.b) == term.Const {
			return b.atMost(v.a, b.Const(term.Ones(width).UDiv(b.Value(v.b))))
		}
	}
	if short := b.lengthsFit(u.a, u.b, width); holds(short) || 2*width > term.MaxWidth {
		return short
	}
	return b.below(b.Make(term.Mul, b.resize(min(u.a, u.b), 2*width), b.resize(max(u.a, u.b), 2*width)), width)
}
