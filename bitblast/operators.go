package bitblast

import (
	"fmt"
	"math/bits"

	"github.com/bitcraig/bitcraig/aig"
	"github.com/bitcraig/bitcraig/internal/word/term"
)

// build writes the bits of t, whose arguments are blasted, to out.
func (b *Blaster) build(t term.ID, out word) {
	c, op := &b.circuit, b.store.Op(t)
	var args [3]word
	for i, arg := range b.store.Args(t) {
		args[i] = b.blasted(arg)
	}
	x, y := args[0], args[1]
	switch op {
	case term.Const:
		setConstant(out, b.store.Value(t))
	case term.Var:
		b.makeInputs(t, out)
	case term.Not, term.BVNot:
		for i := range out {
			out[i] = x[i].Not()
		}
	case term.And, term.BVAnd:
		c.bitwise(out, x, y, c.and)
	case term.Or, term.BVOr:
		c.bitwise(out, x, y, c.or)
	case term.Xor, term.BVXor:
		c.bitwise(out, x, y, c.Xor)
	case term.Ite:
		c.choose(out, x[0], y, args[2])
	case term.Eq:
		out[0] = c.equal(x, y)
	case term.ULt, term.SLt:
		out[0] = c.less(x, y, op == term.SLt)
	case term.ULe, term.SLe:
		out[0] = c.less(y, x, op == term.SLe).Not()
	case term.Neg:
		c.negateIf(out, x, aig.True)
	case term.Add, term.Sub:
		c.add(out, x, y, op == term.Sub)
	case term.Shl, term.LShr, term.AShr:
		c.shift(out, x, y, op)
	case term.Concat:
		copy(out[copy(out, y):], x)
	case term.ZeroExtend:
		fill(out[copy(out, x):], aig.False)
	case term.SignExtend:
		fill(out[copy(out, x):], sign(x))
	case term.Mul, term.UDiv, term.URem, term.SDiv, term.SRem:
		if b.deservesStandIn(op, x, y) {
			b.makeInputs(t, out)
		} else {
			c.nonlinear(out, x, y, op)
		}
	default:
		c.err = fmt.Errorf("cannot bit-blast the operator %v", op)
	}
}

// gatesPerBit is about what each operator on words costs. A shift is missing, since its cost depends on the width.
var gatesPerBit = [term.SignExtend + 1]int{
	term.Var: 1, term.And: 1, term.Or: 1, term.BVAnd: 1, term.BVOr: 1,
	term.Xor: 3, term.BVXor: 3, term.Ite: 3, term.Eq: 4, term.Neg: 4,
	term.ULt: 6, term.ULe: 6, term.SLt: 6, term.SLe: 6, term.Add: gatesPerAdder, term.Sub: gatesPerAdder,
}

// linearGates estimates the gates of t. It leaves out products and quotients,
// whose cost is known only from the bits of their operands.
func (b *Blaster) linearGates(t term.ID) int64 {
	s := b.store
	op, width := s.Op(t), b.length(t)
	if op.Compares() {
		width = b.length(s.Arg(t, 0))
	}
	perBit := gatesPerBit[op]
	if term.Shl <= op && op <= term.AShr && s.Op(s.Arg(t, 1)) != term.Const {
		perBit = 3 * bits.Len(uint(width))
	}
	for _, arg := range s.Args(t) {
		if s.Op(arg) == term.Const {
			perBit /= 3
		}
	}
	return int64(width) * int64(perBit)
}
