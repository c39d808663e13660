package logic

import (
	"slices"

	"github.com/bitcraig/bitcraig/aig"
	"github.com/bitcraig/bitcraig/internal/word/term"
)

// Networks number their nodes and literals as and-inverter graphs do.
type (
	node = aig.Node
	lit  = aig.Lit
)

type kind uint8

const (
	leafKind kind = iota
	andKind       // of two or more sorted arguments
	xorKind
	iteKind
)

// A leaf is a bit of a vector, or a formula as its own bit 0.
type leaf struct {
	term term.ID
	bit  int
}

// A gate has its arguments in the network's arena. A leaf keeps its term and its bit there.
type gate struct {
	start, end uint32
	hash       uint32
	kind       kind
}

// ticksPerGate is about what it takes to build a gate of two arguments.
const ticksPerGate = 6

// A network holds the Boolean skeletons of formulas, in the gates that cost one
// application each. Equal gates are shared, and a gate comes after its arguments.
type network struct {
	*meter
	store *term.Store
	gates []gate
	arena []lit
	slots []node // open addressing, at most half full
}

func newNetwork(work *meter, store *term.Store) *network {
	return &network{meter: work, store: store, gates: make([]gate, 1, 64), slots: make([]node, 128)}
}

func (n *network) kind(v node) kind { return n.gates[v].kind }

// args returns the arguments of v, which the caller must not change.
func (n *network) args(v node) []lit {
	if g := n.gates[v]; g.kind != leafKind {
		return n.arena[g.start:g.end:g.end]
	}
	return nil
}

func (n *network) isConjunction(l lit) bool { return !l.Inverted() && n.kind(l.Node()) == andKind }

func (n *network) isDisjunction(l lit) bool { return n.isConjunction(l.Not()) }

// leafAt returns the leaf v, or the zero leaf if v is a gate or the constant.
func (n *network) leafAt(v node) leaf {
	if g := n.gates[v]; g.kind == leafKind && v != 0 {
		return leaf{term.ID(n.arena[g.start]), int(n.arena[g.start+1])}
	}
	return leaf{}
}

func (n *network) leaf(t term.ID, bit int) lit { return n.intern(leafKind, lit(t), lit(bit)) }

// and reorders and overwrites its arguments.
func (n *network) and(args ...lit) lit {
	slices.Sort(args)
	kept := args[:0]
	last := aig.True
	for _, l := range args {
		switch {
		case l == last.Not():
			return aig.False
		case l != last:
			kept, last = append(kept, l), l
		}
	}
	if len(kept) < 2 {
		return last
	}
	return n.intern(andKind, kept...)
}

// or reorders and overwrites its arguments.
func (n *network) or(args ...lit) lit {
	for i := range args {
		args[i] = args[i].Not()
	}
	return n.and(args...).Not()
}

func (n *network) xor(a, b lit) lit {
	invert := a.Inverted() != b.Inverted()
	switch a, b = min(a, b)&^1, max(a, b)&^1; a {
	case b:
		return aig.False.NotIf(invert)
	case aig.False:
		return b.NotIf(invert)
	}
	return n.intern(xorKind, a, b).NotIf(invert)
}

func (n *network) ite(cond, yes, no lit) lit {
	if cond.Inverted() {
		cond, yes, no = cond.Not(), no, yes
	}
	if yes.Node() == cond.Node() {
		yes = aig.True.NotIf(yes.Inverted())
	}
	if no.Node() == cond.Node() {
		no = aig.False.NotIf(no.Inverted())
	}
	switch {
	case cond == aig.False || yes == no:
		return no
	case yes == no.Not():
		return n.xor(cond, no)
	case yes <= aig.True:
		return n.and(cond.Not(), no.NotIf(yes == aig.True)).NotIf(yes == aig.True)
	case no <= aig.True:
		return n.and(cond, yes.NotIf(no == aig.True)).NotIf(no == aig.True)
	}
	invert := yes.Inverted()
	return n.intern(iteKind, cond, yes.NotIf(invert), no.NotIf(invert)).NotIf(invert)
}

// with returns the node v over other arguments, which it may overwrite.
func (n *network) with(v node, args []lit) lit {
	if slices.Equal(args, n.args(v)) {
		return v.Lit()
	}
	return n.gate(n.kind(v), args)
}

func (n *network) gate(k kind, args []lit) lit {
	switch k {
	case xorKind:
		return n.xor(args[0], args[1])
	case iteKind:
		return n.ite(args[0], args[1], args[2])
	}
	return n.and(args...)
}

func (n *network) intern(k kind, args ...lit) lit {
	n.spend(ticksPerGate + len(args) - 2)
	mixed := uint64(k)
	for _, l := range args {
		mixed = (mixed ^ mixed>>29 + uint64(l)) * 0x9e3779b97f4a7c15
	}
	hash, mask := uint32(mixed>>32), uint32(len(n.slots)-1)
	i := hash & mask
	for ; n.slots[i] != 0; i = (i + 1) & mask {
		if g := n.gates[n.slots[i]]; g.hash == hash && g.kind == k && slices.Equal(n.arena[g.start:g.end], args) {
			return n.slots[i].Lit()
		}
	}
	v, start := node(len(n.gates)), uint32(len(n.arena))
	n.arena = append(n.arena, args...)
	n.slots[i], n.gates = v, append(n.gates, gate{start, uint32(len(n.arena)), hash, k})
	if 2*len(n.gates) > len(n.slots) {
		n.grow()
	}
	return v.Lit()
}

func (n *network) grow() {
	n.slots = make([]node, 4*len(n.slots))
	mask := uint32(len(n.slots) - 1)
	for v := 1; v < len(n.gates); v++ {
		i := n.gates[v].hash & mask
		for n.slots[i] != 0 {
			i = (i + 1) & mask
		}
		n.slots[i] = node(v)
	}
}

// Len returns a number above every node in use.
func (n *network) Len() int { return len(n.gates) }
