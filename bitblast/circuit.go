package bitblast

import (
	"context"
	"math/bits"
	"slices"

	"github.com/bitcraig/bitcraig/aig"
	"github.com/bitcraig/bitcraig/internal/word/term"
)

// A word holds the bits of a vector, lowest first.
type word = []aig.Lit

const (
	gatesPerAdder = 8       // two XORs of three gates, and what the carry adds to them
	pollInterval  = 1 << 10 // steps between looks at the context: some microseconds
)

// A circuit builds operators on words. Once err is set its loops stop early, and its results mean nothing.
type circuit struct {
	*aig.Graph
	ctx   context.Context
	err   error
	steps int
}

func (c *circuit) start(ctx context.Context) { c.ctx, c.err = ctx, ctx.Err() }

// proceed counts a step of a loop, and reports whether to take it.
func (c *circuit) proceed() bool {
	if c.steps++; c.steps%pollInterval == 0 {
		c.poll()
	}
	return c.err == nil
}

func (c *circuit) poll() {
	if c.afford(0) {
		c.err = c.ctx.Err()
	}
}

// afford reports whether the graph has room for more gates, and fails if not.
func (c *circuit) afford(gates int64) bool {
	if c.err == nil && int64(c.Len())+gates > maxGates {
		c.err = errTooManyGates
	}
	return c.err == nil
}

func sign(x word) aig.Lit { return x[len(x)-1] }

func fill(out word, l aig.Lit) {
	for i := range out {
		out[i] = l
	}
}

func setConstant(out word, v term.Value) {
	for i := range out {
		out[i] = aig.False.NotIf(v.Bit(i))
	}
}

// negated returns minus x, which is constant.
func negated(x word) word {
	out := make(word, len(x))
	setConstant(out, term.FromBits(len(x), func(i int) bool { return x[i] == aig.True }).Neg())
	return out
}

func isConstant(x word) bool { return slices.Max(x) <= aig.True }

// trim returns x without its leading zeros.
func trim(x word) word {
	for len(x) > 0 && sign(x) == aig.False {
		x = x[:len(x)-1]
	}
	return x
}

func (c *circuit) bitwise(out, x, y word, gate func(a, b aig.Lit) aig.Lit) {
	for i := 0; i < len(out) && c.proceed(); i++ {
		out[i] = gate(x[i], y[i])
	}
}

// and looks into an XOR that has the other argument as its own, as in x & (x - 1)
// and x & -x. Unit propagation would not see through that.
func (c *circuit) and(a, b aig.Lit) aig.Lit {
	a, b = min(a, b), max(a, b)
	if x, notY, y, ok := c.AsIte(b.Node()); ok && notY == y.Not() {
		if y.Node() == a.Node() {
			x, y = y, x
		}
		if x.Node() == a.Node() {
			b = y.NotIf(x == a).NotIf(b.Inverted())
		}
	}
	return c.And(a, b)
}

func (c *circuit) or(a, b aig.Lit) aig.Lit { return c.and(a.Not(), b.Not()).Not() }

func (c *circuit) choose(out word, cond aig.Lit, yes, no word) {
	for i := 0; i < len(out) && c.proceed(); i++ {
		out[i] = c.Ite(cond, yes[i], no[i])
	}
}

func (c *circuit) isZero(x word) aig.Lit {
	zero := aig.True
	for i := len(x) - 1; i >= 0 && c.proceed(); i-- {
		zero = c.And(zero, x[i].Not())
	}
	return zero
}

// equal starts from the top, so that comparisons with nearby constants share most of their gates.
func (c *circuit) equal(x, y word) aig.Lit {
	same := aig.True
	for i := len(x) - 1; i >= 0 && same != aig.False && c.proceed(); i-- {
		same = c.And(same, c.Xor(x[i], y[i]).Not())
	}
	return same
}

// majority is the carry of a full adder. It chooses by a xor b, which the
// sums, differences, orders and equalities of two words then share.
func (c *circuit) majority(a, b, carry aig.Lit) aig.Lit {
	switch carry {
	case aig.False:
		return c.And(a, b)
	case aig.True:
		return c.Or(a, b)
	}
	return c.Ite(c.Xor(a, b), carry, min(a, b))
}

// less is the borrow of x - y.
func (c *circuit) less(x, y word, signed bool) aig.Lit {
	carry := aig.True
	for i := 0; i < len(x) && c.proceed(); i++ {
		flip := signed && i == len(x)-1
		carry = c.majority(x[i].NotIf(flip), y[i].NotIf(!flip), carry)
	}
	return carry.Not()
}

// add writes the sum or difference to out, which may be x.
func (c *circuit) add(out, x, y word, subtract bool) {
	carry := aig.False.NotIf(subtract)
	for i := 0; i < len(out) && c.proceed(); i++ {
		a, b := x[i], y[i].NotIf(subtract)
		out[i] = c.Xor(c.Xor(a, b), carry)
		if i+1 < len(out) {
			carry = c.majority(a, b, carry)
		}
	}
}

// negateIf flips the bits above the lowest set one if cond holds. It returns out, which may be x.
func (c *circuit) negateIf(out, x word, cond aig.Lit) word {
	below := aig.False
	for i := 0; i < len(out) && c.proceed(); i++ {
		out[i], below = c.Xor(x[i], c.And(cond, below)), c.Or(below, x[i])
	}
	return out
}

// shift is a barrel shifter.
func (c *circuit) shift(out, x, distance word, op term.Op) {
	filler := aig.False
	if op == term.AShr {
		filler = sign(x)
	}
	copy(out, x)
	if op == term.Shl {
		slices.Reverse(out)
		defer slices.Reverse(out)
	}
	stages := bits.Len(uint(len(x) - 1))
	for stage, cond := range distance[:stages] {
		for i := 0; i < len(out) && cond != aig.False && c.proceed(); i++ {
			moved := filler
			if from := i + 1<<stage; from < len(out) {
				moved = out[from]
			}
			out[i] = c.Ite(cond, moved, out[i])
		}
	}
	inRange := c.isZero(distance[stages:])
	for i := 0; i < len(out) && c.proceed(); i++ {
		out[i] = c.Ite(inRange, out[i], filler)
	}
}
