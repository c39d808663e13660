// Package netlist holds Boolean gates that are larger than those of an
// and-inverter graph: conjunctions of any width, exclusive ors and if-then-elses.
// It shares equal gates, and knows their normal forms and their clauses.
//
// A literal, of whatever type, is twice the number of a node, plus one if
// inverted. Node 0 is the constant false.
//
// Package aig does not use it. That graph holds every bit of every term, so it spends two
// machine words on a gate where a netlist spends four, and it finds most gates without
// hashing. In its BenchmarkStores a netlist needs nearly twice the memory for the
// same gates, and several times as long.
package netlist

import (
	"slices"

	"github.com/bitcraig/bitcraig/internal/base/table"
)

// A Kind says what a node computes.
type Kind uint8

// The kinds of node.
const (
	Leaf Kind = iota // an input, or the constant
	And              // of two or more sorted arguments
	Xor              // of two sorted arguments, neither of them inverted
	Ite              // of a condition and a first branch that are not inverted, and a second branch
)

// inline is the most arguments that a node holds itself.
const inline = 3

// A node with more than inline arguments holds their start and end in the arena, and their hash.
type node[L ~uint32] struct {
	words [inline]L
	kind  Kind
	count uint8 // of arguments, up to inline+1
}

// A Netlist is a set of distinct nodes, each after its arguments. It only grows.
type Netlist[L ~uint32] struct {
	nodes table.List[uint32, node[L]]
	arena []L
	slots []uint32 // open addressing, at most half full
	ticks int
}

// New returns a netlist that holds only the constant.
func New[L ~uint32]() *Netlist[L] {
	n := &Netlist[L]{slots: make([]uint32, 128)}
	n.nodes.Add(node[L]{})
	return n
}

// Len returns the number of nodes.
func (n *Netlist[L]) Len() int { return n.nodes.Len() }

// Kind returns the kind of l's node.
func (n *Netlist[L]) Kind(l L) Kind { return n.nodes.At(uint32(l >> 1)).kind }

// Args returns the arguments of l's node, which the caller must not change.
func (n *Netlist[L]) Args(l L) []L {
	v := n.nodes.At(uint32(l >> 1))
	if v.count > inline {
		return n.arena[v.words[0]:v.words[1]:v.words[1]]
	}
	return v.words[:v.count:v.count]
}

// A Label tells one input from another. What it means is up to the caller.
type Label [2]uint32

// Input returns the input with the label.
func (n *Netlist[L]) Input(label Label) L {
	return n.intern(node[L]{words: [inline]L{L(label[0]), L(label[1])}}, nil)
}

// Label returns the label of the input l.
func (n *Netlist[L]) Label(l L) Label {
	v := n.nodes.At(uint32(l >> 1))
	return Label{uint32(v.words[0]), uint32(v.words[1])}
}

// TicksPerGate is about what it takes to find or add a node of two arguments. Each further one adds a tick.
const TicksPerGate = 6

// TakeTicks returns the work done since it was last called.
func (n *Netlist[L]) TakeTicks() int {
	ticks := n.ticks
	n.ticks = 0
	return ticks
}

// gate returns the node with these arguments, which are in normal form.
func (n *Netlist[L]) gate(k Kind, args ...L) L {
	n.ticks += len(args) - 2
	v := node[L]{kind: k, count: uint8(min(len(args), inline+1))}
	if len(args) <= inline {
		copy(v.words[:], args)
		return n.intern(v, nil)
	}
	var hash uint64
	for _, arg := range args {
		hash = mix(hash, uint64(arg))
	}
	v.words[2] = L(hash >> 32)
	return n.intern(v, args)
}

// intern finds or adds v, given its arguments if they are not inline.
func (n *Netlist[L]) intern(v node[L], wide []L) L {
	n.ticks += TicksPerGate
	mask := uint32(len(n.slots) - 1)
	i := v.hash() & mask
	for ; n.slots[i] != 0; i = (i + 1) & mask {
		l, old := L(n.slots[i]<<1), n.nodes.At(n.slots[i])
		if wide == nil && *old == v || wide != nil && old.count > inline && old.words[2] == v.words[2] && slices.Equal(n.Args(l), wide) {
			return l
		}
	}
	if wide != nil {
		v.words[0], v.words[1] = L(len(n.arena)), L(len(n.arena)+len(wide))
		n.arena = append(n.arena, wide...)
	}
	index := n.nodes.Add(v)
	if n.slots[i] = index; 2*n.Len() > len(n.slots) {
		n.grow()
	}
	return L(index << 1)
}

func (n *Netlist[L]) grow() {
	n.slots = make([]uint32, 2*len(n.slots))
	mask := uint32(len(n.slots) - 1)
	for index := uint32(1); int(index) < n.Len(); index++ {
		i := n.nodes.At(index).hash() & mask
		for n.slots[i] != 0 {
			i = (i + 1) & mask
		}
		n.slots[i] = index
	}
}

func (v *node[L]) hash() uint32 {
	if v.count > inline {
		return uint32(v.words[2])
	}
	return uint32(mix(mix(0, uint64(v.words[0])<<32|uint64(v.words[1])), uint64(v.words[2])<<2|uint64(v.kind)) >> 32)
}

// mix is Knuth's multiplicative hashing, whose high bits are the good ones.
func mix(hash, word uint64) uint64 { return (hash ^ hash>>29 + word) * 0x9e3779b97f4a7c15 }
