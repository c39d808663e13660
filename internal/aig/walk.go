package aig

import (
	"slices"

	"github.com/bitcraig/bitcraig/internal/table"
)

// Cone returns the inputs and gates under roots, arguments first.
func (g *Graph) Cone(roots ...Lit) []Node {
	var cone []Node
	var seen table.Table[Node, bool]
	reach := func(l Lit) {
		if mark := seen.At(l.Node()); !*mark && l > True {
			*mark, cone = true, append(cone, l.Node())
		}
	}
	for _, root := range roots {
		reach(root)
	}
	for i := 0; i < len(cone); i++ {
		reach(g.gates[cone[i]].a)
		reach(g.gates[cone[i]].b)
	}
	slices.Sort(cone)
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
	return image(root)
}
