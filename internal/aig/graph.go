// Package aig holds and-inverter graphs, which share equal gates and simplify
// each new gate against the two levels below it.
package aig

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
	gates []gate
	// Most gates are the first with their larger argument, which is recent and so
	// in the cache. Only the others go to the hash table, where each costs a miss.
	firsts []Node // by literal
	slots  []Node // open addressing, at most half full
	hashed int
}

// New returns a graph that holds only the constant.
func New() *Graph {
	return &Graph{gates: make([]gate, 1, 64), firsts: make([]Node, 2*64), slots: make([]Node, 128)}
}

// Len returns a number above every node in use.
func (g *Graph) Len() int { return len(g.gates) }

// IsAnd reports whether n is a gate.
func (g *Graph) IsAnd(n Node) bool { return g.gates[n].a != False }

// Args returns the arguments of the gate n.
func (g *Graph) Args(n Node) (a, b Lit) { return g.gates[n].a, g.gates[n].b }

// Input returns a new input.
func (g *Graph) Input() Lit { return g.add(gate{}).Lit() }

func (g *Graph) add(n gate) Node {
	if len(g.gates) == cap(g.gates) { // append grows large slices too timidly
		g.gates = append(make([]gate, 0, 2*len(g.gates)), g.gates...)
		g.firsts = append(make([]Node, 0, 2*cap(g.gates)), g.firsts...)[:2*cap(g.gates)]
	}
	g.gates = append(g.gates, n)
	return Node(len(g.gates) - 1)
}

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
	top := g.gates[n]
	if top.a&top.b&1 == 0 {
		return 0, 0, 0, false
	}
	x, y := g.gates[top.a.Node()], g.gates[top.b.Node()]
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
	switch first := g.firsts[n.b]; {
	case first == 0:
		first = g.add(n)
		g.firsts[n.b] = first
		return first.Lit()
	case g.gates[first] == n:
		return first.Lit()
	}
	slot := g.slot(n)
	if *slot != 0 {
		return slot.Lit()
	}
	node := g.add(n)
	*slot = node
	if g.hashed++; 2*g.hashed > len(g.slots) {
		g.slots = make([]Node, 2*len(g.slots))
		for i, old := range g.gates {
			if old.a != False && g.firsts[old.b] != Node(i) {
				*g.slot(old) = Node(i)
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
		if node := g.slots[i]; node == 0 || g.gates[node] == n {
			return &g.slots[i]
		}
	}
}
