package aig

import (
	"errors"
	"fmt"
	"math"
	"sync/atomic"

	"github.com/bitcraig/bitcraig/internal/base/netlist"
	"github.com/bitcraig/bitcraig/internal/base/table"
)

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

// invalid is the result of misuse. No graph has its node, so it passes the error on.
const invalid Lit = math.MaxUint32

// A Graph owns nodes. Reading it from several goroutines is safe while none adds
// to it. The zero Graph holds only the constant. It must not be copied once in use.
type Graph struct {
	gates table.List[Node, gate]
	// Most gates are the first with their larger argument, which is recent and so
	// in the cache. Only the others go to the hash table, where each costs a miss.
	firsts table.Table[Lit, Node]
	slots  []Node // open addressing, at most half full
	hashed int

	foreign atomic.Uint32 // a node that g was asked about and does not have, or 0
}

// firstSlots is enough for a small formula, and a power of two.
const firstSlots = 128

// New returns a graph that holds only the constant.
func New() *Graph { return new(Graph) }

// Err reports whether g was ever given a literal or a node that it does not have.
func (g *Graph) Err() error {
	switch n := Node(g.foreign.Load()); n {
	case 0:
		return nil
	case invalid.Node():
		return errInvalid
	default:
		return errForeign(n)
	}
}

var errInvalid = errors.New("aig: a literal is the result of a call with bad arguments")

func errForeign(n Node) error { return fmt.Errorf("aig: node %d is not in the graph", n) }

// has reports whether n is a node of g, and records the error if not.
func (g *Graph) has(n Node) bool {
	if int(n) < g.Len() {
		return true
	}
	g.foreign.CompareAndSwap(0, uint32(n))
	return false
}

// at returns the gate of n, which is the zero gate if g has no such node.
func (g *Graph) at(n Node) gate {
	if int(n) < g.gates.Len() {
		return *g.gates.At(n)
	}
	return gate{}
}

// Len returns a number above every node in use.
func (g *Graph) Len() int { return max(g.gates.Len(), 1) }

// IsAnd reports whether n is a gate of g.
func (g *Graph) IsAnd(n Node) bool { return g.at(n).a != False }

// Args returns the arguments of n, the smaller first. Both are False if it is no gate of g.
func (g *Graph) Args(n Node) (a, b Lit) {
	gate := g.at(n)
	return gate.a, gate.b
}

// Input returns a new input.
func (g *Graph) Input() Lit {
	if g.slots == nil {
		g.slots = make([]Node, firstSlots)
		g.gates.Add(gate{}) // the constant
	}
	return g.gates.Add(gate{}).Lit()
}

// Or returns a or b.
func (g *Graph) Or(a, b Lit) Lit { return g.And(a.Not(), b.Not()).Not() }

// Xor returns a or b but not both, as gates of the same shape however its arguments are inverted.
func (g *Graph) Xor(a, b Lit) Lit {
	invert := a.Inverted() != b.Inverted()
	a, b = min(a, b)&^1, max(a, b)&^1
	if !g.has(b.Node()) {
		return invalid
	}
	if a == False {
		return b.NotIf(invert)
	}
	return g.And(g.And(a, b).Not(), g.And(a.Not(), b.Not()).Not()).NotIf(invert)
}

// Ite returns yes if cond holds, and else no. Inverting both gives the inverse of the same gate.
func (g *Graph) Ite(cond, yes, no Lit) Lit {
	if !g.has(max(cond, yes, no).Node()) {
		return invalid
	}
	switch kind, a, b, c, flip := netlist.NormalIte(cond, yes, no); kind {
	case netlist.And:
		return g.And(a, b) ^ flip
	case netlist.Xor:
		return g.Xor(a, b)
	default:
		return g.Or(g.And(a, b), g.And(a.Not(), c)) ^ flip
	}
}

// AsIte recognises the gate n as an if-then-else. It is an XOR if yes and no are opposite.
func (g *Graph) AsIte(n Node) (cond, yes, no Lit, ok bool) {
	top := g.at(n)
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
