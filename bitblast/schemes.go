package bitblast

import (
	"github.com/bitcraig/bitcraig/aig"
	"github.com/bitcraig/bitcraig/internal/word/term"
)

// A scheme is a fact about an unsigned operator that takes a few gates per bit, in
// the manner of Niemetz, Preiner and Zohar, "Scalable Bit-Blasting with Abstractions".
type scheme struct {
	name  string
	lemma func(a application) aig.Lit
}

func schemesOf(op term.Op) []scheme {
	switch {
	case op == term.Mul:
		return productSchemes
	case isQuotient(op):
		return quotientSchemes
	}
	return remainderSchemes
}

// These are also tried with the operands swapped.
var productSchemes = []scheme{
	{"parity", func(a application) aig.Lit { return a.Xor(a.t[0], a.And(a.x[0], a.y[0])).Not() }},
	{"keeps trailing zeros", func(a application) aig.Lit { return a.agreeBelowLowestBit(a.x, a.t, a.newWord()) }},
	{"odd factor adds no trailing zeros", func(a application) aig.Lit {
		return a.implies(a.y[0], a.agreeBelowLowestBit(a.t, a.x, a.newWord()))
	}},
	{"times one", func(a application) aig.Lit { return a.implies(a.isOne(a.y), a.equal(a.t, a.x)) }},
	{"times minus one", func(a application) aig.Lit {
		return a.implies(a.equal(a.y, constant(term.Ones(len(a.y)))), a.equal(a.t, a.negateIf(a.newWord(), a.x, aig.True)))
	}},
	{"grows without overflow", func(a application) aig.Lit {
		half := len(a.t) / 2
		small := a.And(a.isZero(a.x[half:]), a.isZero(a.y[half:]))
		return a.implies(a.And(small, a.isZero(a.y).Not()), a.atMost(a.x, a.t))
	}},
}

var quotientSchemes = []scheme{
	{"by zero", func(a application) aig.Lit {
		return a.implies(a.isZero(a.y), a.equal(a.t, constant(term.Ones(len(a.t)))))
	}},
	{"by one", func(a application) aig.Lit { return a.implies(a.isOne(a.y), a.equal(a.t, a.x)) }},
	{"by itself", func(a application) aig.Lit {
		return a.implies(a.And(a.equal(a.x, a.y), a.isZero(a.y).Not()), a.isOne(a.t))
	}},
	{"zero below the divisor", func(a application) aig.Lit { return a.Xor(a.atMost(a.y, a.x), a.isZero(a.t)) }},
	{"at most the dividend", func(a application) aig.Lit { return a.Or(a.isZero(a.y), a.atMost(a.t, a.x)) }},
	{"at most half the dividend", func(a application) aig.Lit {
		half := a.newWord()
		copy(half, a.x[1:])
		return a.Or(a.isZero(a.y[1:]), a.atMost(a.t, half))
	}},
}

var remainderSchemes = []scheme{
	{"below the divisor", func(a application) aig.Lit { return a.Or(a.isZero(a.y), a.less(a.t, a.y, false)) }},
	{"at most the dividend", func(a application) aig.Lit { return a.atMost(a.t, a.x) }},
	{"keeps a small dividend", func(a application) aig.Lit { return a.Or(a.atMost(a.y, a.x), a.equal(a.t, a.x)) }},
	{"keeps the bits below the divisor's", func(a application) aig.Lit { return a.agreeBelowLowestBit(a.y, a.t, a.x) }},
	{"after one subtraction", func(a application) aig.Lit {
		rest := a.newWord()
		a.add(rest, a.x, a.y, true)
		last := a.implies(a.less(rest, a.y, false), a.equal(a.t, rest))
		return a.implies(a.atMost(a.y, a.x), a.And(a.atMost(a.t, rest), last))
	}},
}

func (c *circuit) atMost(x, y word) aig.Lit { return c.less(y, x, false).Not() }

func (c *circuit) isOne(x word) aig.Lit { return c.And(x[0], c.isZero(x[1:])) }

// agreeBelowLowestBit says that x and y are equal wherever guide has a trailing zero.
func (c *circuit) agreeBelowLowestBit(guide, x, y word) aig.Lit {
	agree := aig.True
	for i := len(guide) - 1; i >= 0 && c.proceed(); i-- {
		agree = c.Or(guide[i], c.And(c.Xor(x[i], y[i]).Not(), agree))
	}
	return agree
}
