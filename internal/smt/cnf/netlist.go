package cnf

import (
	"github.com/bitcraig/bitcraig/aig"
	"github.com/bitcraig/bitcraig/internal/base/table"
	"github.com/bitcraig/bitcraig/internal/sat/proof"
)

// A wire is twice the index of a gate, plus one if inverted. Gate 0 is the constant false.
type wire uint32

const (
	low wire = iota
	high
)

func (w wire) gate() uint32   { return uint32(w >> 1) }
func (w wire) not() wire      { return w ^ 1 }
func (w wire) inverted() bool { return w&1 != 0 }

type kind uint8

// The kinds of gate. Each takes as many arguments as its value, but for XOR.
const (
	inputGate kind = iota // in[0] is the node of the graph
	xorGate
	andGate
	iteGate
)

func (k kind) arity() int {
	if k == xorGate {
		return 2
	}
	return int(k)
}

// A gate is what is left of a node of the graph once definitions and constants are propagated.
type gate struct {
	in       [3]wire
	origin   aig.Lit   // the literal that made the gate, or False if that was undone
	variable proof.Var // only if encoded
	parent   uint32    // the wide AND that took this gate in, if any
	kind     kind
	uses     uint8 // by other gates, counted up to two
	encoded  bool
}

func (g *gate) args() []wire { return g.in[:g.kind.arity()] }

// A netlist is a set of distinct gates. It only grows, so that what the SAT
// solver has learned about a gate holds whenever the gate comes back.
type netlist struct {
	gates table.List[uint32, gate]
	slots []uint32 // open addressing, at most half full
}

func newNetlist() netlist {
	n := netlist{slots: make([]uint32, 128)}
	n.gates.Add(gate{}) // the constant
	return n
}

func (n *netlist) and(a, b wire) wire {
	switch a, b = min(a, b), max(a, b); {
	case a == low || a == b.not():
		return low
	case a == high || a == b:
		return b
	}
	return n.intern(andGate, [3]wire{a, b})
}

func (n *netlist) xor(a, b wire) wire {
	flip := (a ^ b) & 1
	switch a, b = min(a, b)&^1, max(a, b)&^1; a {
	case b:
		return flip
	case low:
		return b ^ flip
	}
	return n.intern(xorGate, [3]wire{a, b}) ^ flip
}

// ite needs a condition that is not constant.
func (n *netlist) ite(cond, yes, no wire) wire {
	if cond.inverted() {
		cond, yes, no = cond.not(), no, yes
	}
	if yes.gate() == cond.gate() {
		yes = high ^ yes&1
	}
	if no.gate() == cond.gate() {
		no &= 1
	}
	switch {
	case yes == no:
		return yes
	case yes == no.not():
		return n.xor(cond, no)
	case yes <= high:
		return n.and(cond.not(), no^yes) ^ yes
	case no <= high:
		return n.and(cond, yes^no) ^ no
	}
	flip := yes & 1
	return n.intern(iteGate, [3]wire{cond, yes ^ flip, no ^ flip}) ^ flip
}

func (n *netlist) intern(k kind, in [3]wire) wire {
	slot := n.slot(k, in)
	if *slot != 0 {
		return wire(*slot << 1)
	}
	index := n.gates.Add(gate{kind: k, in: in})
	*slot = index
	for _, arg := range in[:k.arity()] {
		g := n.gates.At(arg.gate())
		g.uses = min(g.uses+1, 2)
	}
	if 2*n.gates.Len() > len(n.slots) {
		n.slots = make([]uint32, 2*len(n.slots))
		for i := uint32(1); i <= index; i++ {
			*n.slot(n.gates.At(i).kind, n.gates.At(i).in) = i
		}
	}
	return wire(index << 1)
}

func (n *netlist) slot(k kind, in [3]wire) *uint32 {
	h := (uint64(in[0])<<32 | uint64(in[1])) * 0x9e3779b97f4a7c15
	h = (h ^ h>>29 ^ uint64(in[2])<<2 ^ uint64(k)) * 0xbf58476d1ce4e5b9
	mask := uint32(len(n.slots) - 1)
	for i := uint32(h>>32) & mask; ; i = (i + 1) & mask {
		if index := n.slots[i]; index == 0 || n.gates.At(index).in == in && n.gates.At(index).kind == k {
			return &n.slots[i]
		}
	}
}

// A smallClause is one of the clauses that define a gate.
type smallClause struct {
	lits [3]proof.Lit
	size uint8
}

func (c *smallClause) slice() []proof.Lit { return c.lits[:c.size] }

func clauseOf(lits ...proof.Lit) (c smallClause) {
	c.size = uint8(copy(c.lits[:], lits))
	return c
}

// appendDefinition appends the clauses that make out the output of a gate of kind k.
func appendDefinition(clauses []smallClause, k kind, out proof.Lit, in [3]proof.Lit) []smallClause {
	a, b, c := in[0], in[1], in[2]
	switch k {
	case andGate:
		return append(clauses, clauseOf(out.Not(), a), clauseOf(out.Not(), b), clauseOf(out, a.Not(), b.Not()))
	case xorGate:
		b, c = b.Not(), b
	}
	return append(clauses,
		clauseOf(out.Not(), a.Not(), b), clauseOf(out, a.Not(), b.Not()),
		clauseOf(out.Not(), a, c), clauseOf(out, a, c.Not()))
}
