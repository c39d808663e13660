package pdr

import (
	"slices"

	"github.com/bitcraig/bitcraig/aig"
	"github.com/bitcraig/bitcraig/internal/base/table"
	"github.com/bitcraig/bitcraig/internal/mc/ic3"
)

type lit = ic3.Lit

// A netlist is an and-inverter graph with larger gates, which need fewer
// variables: wide conjunctions and multiplexers. A gate comes after its arguments.
type netlist struct {
	graph   *aig.Graph
	gates   []gate // by variable
	args    []lit
	image   table.Table[aig.Node, lit] // plus one
	fanouts table.Table[aig.Node, uint32]
}

type gateKind uint8

const (
	free        gateKind = iota
	conjunction          // true if it has no arguments
	multiplexer          // of a condition, its yes and its no
)

type gate struct {
	start, end uint32 // in args
	kind       gateKind
}

// maxFanIn keeps the clauses of a conjunction short.
const maxFanIn = 16

func (n *netlist) argsOf(v int) []lit { return n.args[n.gates[v].start:n.gates[v].end] }

func (n *netlist) add(kind gateKind, args ...lit) lit {
	start := uint32(len(n.args))
	n.args = append(n.args, args...)
	n.gates = append(n.gates, gate{start, uint32(len(n.args)), kind})
	return ic3.LitOf(len(n.gates)-1, true)
}

// addInput gives an input of the graph the next variable.
func (n *netlist) addInput(input aig.Lit) { n.image.Set(input.Node(), n.add(free)+1) }

// define adds the gates under roots, whose inputs it must know, and returns their literals.
func (n *netlist) define(roots ...aig.Lit) []lit {
	if n.image.Get(0) == 0 {
		n.image.Set(0, n.add(conjunction).Not()+1)
	}
	cone := slices.DeleteFunc(n.graph.Cone(roots...), func(node aig.Node) bool { return n.image.Get(node) != 0 })
	for _, node := range cone {
		a, b := n.graph.Args(node)
		*n.fanouts.At(a.Node())++
		*n.fanouts.At(b.Node())++
	}
	var wanted table.Table[aig.Node, bool]
	for _, root := range roots {
		wanted.Set(root.Node(), true)
		*n.fanouts.At(root.Node())++
	}
	// Going down finds the nodes that no larger gate absorbs, and going up numbers them.
	var shapes []shape
	for _, node := range slices.Backward(cone) {
		if wanted.Get(node) {
			shapes = append(shapes, n.shapeOf(node))
			for _, arg := range shapes[len(shapes)-1].args {
				wanted.Set(arg.Node(), true)
			}
		}
	}
	for _, s := range slices.Backward(shapes) {
		n.image.Set(s.node, n.add(s.kind, n.allKnown(s.args)...)+1)
	}
	return n.allKnown(roots)
}

func (n *netlist) allKnown(lits []aig.Lit) []lit {
	images := make([]lit, len(lits))
	for i, l := range lits {
		images[i] = (n.image.Get(l.Node()) - 1) ^ lit(l&1)
	}
	return images
}

// A shape is a gate over nodes of the graph.
type shape struct {
	node aig.Node
	kind gateKind
	args []aig.Lit
}

func (n *netlist) shapeOf(node aig.Node) shape {
	if cond, yes, no, ok := n.graph.AsIte(node); ok {
		return shape{node, multiplexer, []aig.Lit{cond, yes, no}}
	}
	a, b := n.graph.Args(node)
	args := []aig.Lit{a, b}
	for i := 0; i < len(args) && len(args) < maxFanIn; {
		if n.absorbable(args[i]) {
			args[i], b = n.graph.Args(args[i].Node())
			args = append(args, b)
		} else {
			i++
		}
	}
	slices.Sort(args)
	return shape{node, conjunction, slices.Compact(args)}
}

// absorbable reports whether l is a conjunction that only one gate uses.
func (n *netlist) absorbable(l aig.Lit) bool {
	if l.Inverted() || n.image.Get(l.Node()) != 0 || n.fanouts.Get(l.Node()) > 1 {
		return false
	}
	_, _, _, isIte := n.graph.AsIte(l.Node())
	return !isIte
}

// clauses yields the clauses that define the variable v.
func (n *netlist) clauses(v int, yield func(...lit)) {
	out, args := ic3.LitOf(v, true), n.argsOf(v)
	switch n.gates[v].kind {
	case conjunction:
		long := []lit{out}
		for _, arg := range args {
			yield(out.Not(), arg)
			long = append(long, arg.Not())
		}
		yield(long...)
	case multiplexer:
		cond, yes, no := args[0], args[1], args[2]
		yield(out.Not(), yes, cond.Not())
		yield(out, yes.Not(), cond.Not())
		yield(out.Not(), no, cond)
		yield(out, no.Not(), cond)
		if yes != no.Not() { // these follow, but propagate more
			yield(out.Not(), yes, no)
			yield(out, yes.Not(), no.Not())
		}
	}
}
