package aig_test

import (
	"fmt"
	"log"
	"os"

	"github.com/bitcraig/bitcraig/aig"
)

// The carry of a full adder, and its truth table.
func Example() {
	g := aig.New()
	a, b, c := g.Input(), g.Input(), g.Input()
	carry := g.Ite(g.Xor(a, b), c, a)

	// Each bit of a word is one assignment, so eight bits hold them all.
	values := make([]uint64, g.Len())
	values[a.Node()], values[b.Node()], values[c.Node()] = 0b11110000, 0b11001100, 0b10101010
	if err := g.Simulate(g.Cone(carry), values); err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%d gates: %08b\n", g.Size(carry), carry.In(values))
	// Output: 6 gates: 11101000
}

// A latch that follows an input, and must never be set.
func ExampleGraph_WriteAIGER() {
	g := aig.New()
	request, busy := g.Input(), g.Input()
	err := g.WriteAIGER(os.Stdout, aig.Circuit{
		Inputs:  []aig.Port{{Name: "request", Lit: request}},
		Latches: []aig.Latch{{Port: aig.Port{Name: "is busy", Lit: busy}, Next: request, Init: aig.False}},
		Bad:     []aig.Port{{Lit: busy}},
	})
	if err != nil {
		log.Fatal(err)
	}
	// Output:
	// aig 2 1 1 0 0 1 0
	// 2 0
	// 4
	// i0 request
	// l0 is_busy
}
