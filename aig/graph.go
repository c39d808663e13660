// Package aig holds and-inverter graphs, which share equal gates and simplify
// each new gate against the two levels below it.
package aig

import "github.com/bitcraig/bitcraig/internal/base/table"

// A Node is an input or an AND gate; node 0 is the constant false. A gate comes after its arguments.
type Node uint32

// A Lit is twice a node, plus one if inverted.
type Lit uint32

// The constants.
const (
	False Lit = iota
	True
)

// Lit returns the output of n.
func (n Node) Lit() Lit { return Lit(n << 1) }

// Node returns the node that drives l.
func (l Lit) Node() Node { return Node(l >> 1) }

// Not returns the inverse of l.
func (l Lit) Not() Lit { return l ^ 1 }

// Inverted reports whether l is the inverse of its node.
func (l Lit) Inverted() bool { return l&1 != 0 }

// NotIf returns the inverse of l if invert is set, and else l.
func (l Lit) NotIf(invert bool) Lit {
	if invert {
		return l ^ 1
	}
	return l
}

// A gate has its smaller argument first. Inputs and the constant have the zero gate.
type gate struct{ a, b Lit }

// A Graph owns nodes. Reading it from several goroutines is safe while none adds to it.
type Graph struct {
	gates table.List[Node, gate]
	// Most gates are the first with their larger argument, which is recent and so
	// in the cache. Only the others go to the hash table, where each costs a miss.
	firsts table.Table[Lit, Node]
	slots  []Node // open addressing, at most half full
	hashed int
}

// New returns a graph that holds only the constant.
func New() *Graph {
	g := &Graph{slots: make([]Node, 128)}
	g.gates.Add(gate{})
	return g
}

// Len returns a number above every node in use.
func (g *Graph) Len() int { return g.gates.Len() }

// IsAnd reports whether n is a gate.
func (g *Graph) IsAnd(n Node) bool { return g.gates.At(n).a != False }

// Args returns the arguments of the gate n.
func (g *Graph) Args(n Node) (a, b Lit) { return g.gates.At(n).a, g.gates.At(n).b }

// Input returns a new input.
func (g *Graph) Input() Lit { return g.gates.Add(gate{}).Lit() }

// Or returns a or b.
func (g *Graph) Or(a, b Lit) Lit { return g.And(a.Not(), b.Not()).Not() }

// Xor returns a gate of the same shape however its arguments are inverted.
func (g *Graph) Xor(a, b Lit) Lit {
	invert := a.Inverted() != b.Inverted()
	a, b = min(a, b)&^1, max(a, b)&^1
	if a == False {
		return b.NotIf(invert)
	}
	return g.And(g.And(a, b).Not(), g.And(a.Not(), b.Not()).Not()).NotIf(invert)
}

// Ite returns yes if cond holds, and else no. Inverting both gives the inverse of the same gate.
func (g *Graph) Ite(cond, yes, no Lit) Lit {
	switch {
	case yes == no || cond == True:
		return yes
	case cond == False:
		return no
	case yes == no.Not():
		return g.Xor(cond, no)
	case yes <= True:
		return g.And(cond.Not(), no.NotIf(yes == True)).NotIf(yes == True)
	case no <= True:
		return g.And(cond, yes.NotIf(no == True)).NotIf(no == True)
	case cond.Inverted():
		cond, yes, no = cond.Not(), no, yes
	}
	invert := yes.Inverted()
	return g.Or(g.And(cond, yes.NotIf(invert)), g.And(cond.Not(), no.NotIf(invert))).NotIf(invert)
}

// AsIte recognises the gate n as an if-then-else. It is an XOR if yes and no are opposite.
func (g *Graph) AsIte(n Node) (cond, yes, no Lit, ok bool) {
	top := *g.gates.At(n)
	if top.a&top.b&1 == 0 {
		return 0, 0, 0, false
	}
	x, y := *g.gates.At(top.a.Node()), *g.gates.At(top.b.Node())
	switch {
	case x.a == False || y.a == False:
	case x.a == y.a.Not():
		return x.a, x.b.Not(), y.b.Not(), true
	case x.a == y.b.Not():
		return x.a, x.b.Not(), y.a.Not(), true
	case x.b == y.a.Not():
		return x.b, x.a.Not(), y.b.Not(), true
	case x.b == y.b.Not():
		return x.b, x.a.Not(), y.a.Not(), true
	}
	return 0, 0, 0, false
}

func (g *Graph) intern(n gate) Lit {
	switch first := g.firsts.Get(n.b); {
	case first == 0:
		first = g.gates.Add(n)
		g.firsts.Set(n.b, first)
		return first.Lit()
	case *g.gates.At(first) == n:
		return first.Lit()
	}
	slot := g.slot(n)
	if *slot != 0 {
		return slot.Lit()
	}
	node := g.gates.Add(n)
	*slot = node
	if g.hashed++; 2*g.hashed > len(g.slots) {
		g.slots = make([]Node, 2*len(g.slots))
		for i := range Node(g.Len()) {
			if old := *g.gates.At(i); old.a != False && g.firsts.Get(old.b) != i {
				*g.slot(old) = i
			}
		}
	}
	return node.Lit()
}

// slot returns the place that holds n's node, or the free one where it belongs.
func (g *Graph) slot(n gate) *Node {
	mask := uint32(len(g.slots) - 1)
	hash := uint32((uint64(n.a)<<32 | uint64(n.b)) * 0x9e3779b97f4a7c15 >> 32)
	for i := (hash ^ hash>>15) & mask; ; i = (i + 1) & mask {
		if node := g.slots[i]; node == 0 || *g.gates.At(node) == n {
			return &g.slots[i]
		}
	}
}
