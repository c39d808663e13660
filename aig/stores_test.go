package aig

import (
	"testing"

	"github.com/bitcraig/bitcraig/internal/base/netlist"
)

// BenchmarkStores builds the same million AND gates, those of an array
// multiplier, in a graph and in a netlist. It is why the two are not one.
func BenchmarkStores(b *testing.B) {
	b.Run("aig", func(b *testing.B) {
		for b.Loop() {
			g := New()
			multiply(g.Input, g.And)
		}
	})
	b.Run("netlist", func(b *testing.B) {
		for b.Loop() {
			n := netlist.New[Lit]()
			multiply(func() Lit { return n.Input(netlist.Label{uint32(n.Len())}) }, func(x, y Lit) Lit { return n.And(x, y) })
		}
	})
}

func multiply(input func() Lit, and func(a, b Lit) Lit) {
	const width = 500
	halfAdd := func(a, b Lit) (sum, carry Lit) {
		carry = and(a, b)
		return and(carry.Not(), and(a.Not(), b.Not()).Not()), carry
	}
	var x, product [width]Lit
	for i := range x {
		x[i] = input()
	}
	for i := range width {
		y, carry := input(), False
		for j := i; j < width; j++ {
			partial, first := halfAdd(product[j], and(x[j-i], y))
			sum, second := halfAdd(partial, carry)
			product[j], carry = sum, and(first.Not(), second.Not()).Not()
		}
	}
}
