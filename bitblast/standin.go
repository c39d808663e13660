package bitblast

import (
	"context"
	"fmt"

	"github.com/bitcraig/bitcraig/aig"
	"github.com/bitcraig/bitcraig/bv"
	"github.com/bitcraig/bitcraig/internal/word/term"
)

// cheapAdders is the size up to which a product with a constant is built at
// once: it is linear in its other operand, and a search gets through it quickly.
const cheapAdders = 1 << 14

// SetStandInWidth makes stand-ins, from now on, of the costly products, quotients and
// remainders that have at least width bits. With 0, which is the default, there are none.
func (b *Blaster) SetStandInWidth(width int) { b.standInWidth = max(width, 0) }

func (b *Blaster) deservesStandIn(op term.Op, x, y word) bool {
	if b.standInWidth == 0 || len(x) < b.standInWidth {
		return false
	}
	cost := adders(op, x, y)
	switch {
	case op == term.Mul && (isConstant(x) || isConstant(y)):
		return cost > cheapAdders
	case isConstant(y) && cost <= 2*int64(len(x)): // a shift, or little more
		return false
	}
	return cost >= int64(b.standInWidth)*int64(b.standInWidth-1)/2 // that of a full product of that width
}

// Exact returns the n lowest bits of the circuit of t, a product, quotient or
// remainder, over the bits of its operands, whether or not t is a stand-in. Of a
// product it builds no more than those bits need. It fails as Blast does.
func (b *Blaster) Exact(ctx context.Context, t bv.Term, n int) ([]aig.Lit, error) {
	if _, err := b.Blast(ctx, t); err != nil {
		return nil, err
	}
	id, _ := b.open(ctx, t)
	switch op := b.store.Op(id); {
	case op != term.Mul && !isQuotient(op) && op != term.URem && op != term.SRem:
		return nil, fmt.Errorf("%v is no product, quotient or remainder", op)
	case n < 1 || n > b.length(id):
		return nil, fmt.Errorf("cannot take %d bits of %d", n, b.length(id))
	}
	out := make(word, n)
	b.circuit.start(ctx)
	b.circuit.nonlinear(out, b.blasted(b.store.Arg(id, 0)), b.blasted(b.store.Arg(id, 1)), b.store.Op(id))
	if b.circuit.err != nil {
		return nil, b.circuit.err
	}
	return out, nil
}
