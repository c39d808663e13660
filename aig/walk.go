package aig

import (
	"math/bits"
	"slices"

	"github.com/bitcraig/bitcraig/internal/base/table"
)

// Cone returns the inputs and gates under roots, arguments first.
func (g *Graph) Cone(roots ...Lit) []Node {
	// Nodes are marked in blocks of 64, so that only the blocks need sorting.
	var marks table.Table[Node, uint64]
	var blocks, todo []Node
	count := 0
	reach := func(l Lit) {
		n := l.Node()
		if block := marks.At(n / 64); *block>>(n%64)&1 == 0 && n != 0 {
			if *block == 0 {
				blocks = append(blocks, n/64)
			}
			*block, todo, count = *block|1<<(n%64), append(todo, n), count+1
		}
	}
	for _, root := range roots {
		if g.has(root.Node()) {
			reach(root)
		}
	}
	for len(todo) > 0 {
		gate := *g.gates.At(todo[len(todo)-1])
		todo = todo[:len(todo)-1]
		reach(gate.a)
		reach(gate.b)
	}
	slices.Sort(blocks)
	cone := make([]Node, 0, count)
	for _, block := range blocks {
		for rest := marks.Get(block); rest != 0; rest &= rest - 1 {
			cone = append(cone, 64*block+Node(bits.TrailingZeros64(rest)))
		}
	}
	return cone
}

// Size counts the gates under roots.
func (g *Graph) Size(roots ...Lit) int {
	size := 0
	for _, n := range g.Cone(roots...) {
		if g.IsAnd(n) {
			size++
		}
	}
	return size
}

// Import rebuilds root of the graph from in g, over the literals that input gives for its inputs.
func (g *Graph) Import(from *Graph, root Lit, input func(Node) Lit) Lit {
	if from == nil || input == nil || !from.has(root.Node()) {
		return g.And(invalid, invalid)
	}
	var images table.Table[Node, Lit]
	image := func(l Lit) Lit { return images.Get(l.Node()) ^ l&1 }
	for _, n := range from.Cone(root) {
		if from.IsAnd(n) {
			a, b := from.Args(n)
			images.Set(n, g.And(image(a), image(b)))
		} else {
			images.Set(n, input(n))
		}
	}
	return g.And(True, image(root)) // which checks it, should it be straight from input
}
