package rewrite

import (
	"math/big"

	"github.com/bitcraig/bitcraig/internal/word/term"
)

// undoReciprocal recognises how compilers divide by a constant d: they multiply by m, which is
// 2^k / d rounded up, and drop k bits. That is exact if the rounding error, times any
// dividend, stays below 2^k (Granlund and Montgomery, Division by Invariant Integers using Multiplication).
func undoReciprocal(r *Rewriter, n node) term.ID {
	s, product := r.store, r.node(n.x)
	if product.op != term.Mul || !r.isConst(product.y) || !r.is(term.ZeroExtend, product.x) || n.op == term.LShr && !r.isConst(n.y) {
		return term.None
	}
	var k int
	if n.op == term.LShr {
		k = s.Value(n.y).Distance()
	} else {
		_, k = s.Range(n.id)
	}
	x, m := s.Arg(product.x, 0), s.Value(product.y).Big()
	width := s.Width(x)
	if m.Sign() == 0 || m.BitLen()+width > product.width || k < m.BitLen() || k >= m.BitLen()+width {
		return term.None
	}
	power := new(big.Int).Lsh(big.NewInt(1), uint(k))
	d, excess := new(big.Int).DivMod(power.Neg(power), m, new(big.Int)) // rounds down, so -d is rounded up and excess is -d * m - 2^k
	if d.Neg(d); d.BitLen() > width || excess.Lsh(excess, uint(width)).CmpAbs(power) > 0 {
		return term.None
	}
	quotient := r.make(term.UDiv, x, s.Const(term.Big(d, width)))
	if n.width < width {
		return r.extract(quotient, n.width-1, 0)
	}
	return r.extend(term.ZeroExtend, quotient, n.width)
}
