package onthefly

import (
	"encoding/binary"
	"math/bits"
	"slices"
)

// A formula is the number of a node, which comes after its members.
type formula uint32

// neutral is the leaf of a part without literals. A junction at home in that part can leave it out.
func neutral(part int32) formula { return formula(part) }

// A node is a leaf, with literals for members, or a junction of formulas. They descend.
type node struct {
	isLeaf  bool
	part    int32
	members []uint32
}

const (
	chunkSize = 32 << 10
	// firstCollection is the size below which freeing formulas is not worth a pass.
	firstCollection = 256 << 10
)

// A chunk holds nodes as small differences. They are only ever read in order.
type chunk struct {
	first formula
	data  []byte
}

type formulas struct {
	chunks           []chunk
	parts            int
	count            formula
	bytes, collectAt int
}

func newFormulas(parts int) formulas {
	f := formulas{parts: parts, collectAt: firstCollection}
	for part := range int32(parts) {
		f.add(node{isLeaf: true, part: part})
	}
	return f
}

// leaf and junction overwrite their lists.
func (f *formulas) leaf(part int32, lits []uint32) formula {
	if len(lits) == 0 {
		return neutral(part)
	}
	return f.add(node{true, part, descending(lits)})
}

func (f *formulas) junction(home int32, members []uint32) formula {
	if members = descending(members); len(members) == 1 {
		return formula(members[0])
	}
	return f.add(node{false, home, members})
}

func descending(set []uint32) []uint32 {
	slices.Sort(set)
	set = slices.Compact(set)
	slices.Reverse(set)
	return set
}

func (f *formulas) add(n node) formula {
	if last := len(f.chunks) - 1; last < 0 || len(f.chunks[last].data) > chunkSize-chunkSize/32 {
		f.chunks = append(f.chunks, chunk{f.count, make([]byte, 0, chunkSize)})
		f.bytes += chunkSize
	}
	c := &f.chunks[len(f.chunks)-1]
	room, tag, previous := cap(c.data), uint64(n.part)<<1, uint32(f.count)
	if n.isLeaf {
		tag, previous = tag|1, 0
	}
	c.data = binary.AppendUvarint(binary.AppendUvarint(c.data, tag), uint64(len(n.members)))
	for _, member := range n.members {
		c.data, previous = binary.AppendUvarint(c.data, uint64(previous-member)), member
	}
	f.bytes += cap(c.data) - room
	f.count++
	return f.count - 1
}

// A decoder reuses its memory from chunk to chunk.
type decoder struct {
	nodes   []node
	members []uint32
}

func (d *decoder) decode(c chunk) []node {
	d.nodes, d.members = d.nodes[:0], slices.Grow(d.members[:0], len(c.data))
	next := func() uint32 {
		x, size := binary.Uvarint(c.data)
		c.data = c.data[size:]
		return uint32(x)
	}
	for len(c.data) > 0 {
		tag, start, member := next(), len(d.members), uint32(c.first)+uint32(len(d.nodes))
		if tag&1 != 0 {
			member = 0
		}
		for range next() {
			member -= next()
			d.members = append(d.members, member)
		}
		d.nodes = append(d.nodes, node{tag&1 != 0, int32(tag >> 1), d.members[start:]})
	}
	return d.nodes
}

func (f *formulas) crowded() bool { return f.bytes > f.collectAt }

// collect keeps what the roots need, and renumbers it. Roots passes each through the function that it gets.
func (f *formulas) collect(roots func(replace func(formula) formula)) {
	needed := make([]uint64, f.count/64+1)
	need := func(x formula) formula {
		needed[x/64] |= 1 << (x % 64)
		return x
	}
	isNeeded := func(x formula) bool { return needed[x/64]>>(x%64)&1 != 0 }
	for part := range int32(f.parts) {
		need(neutral(part))
	}
	roots(need)
	var d decoder
	for _, c := range slices.Backward(f.chunks) {
		for i, n := range slices.Backward(d.decode(c)) {
			if !n.isLeaf && isNeeded(c.first+formula(i)) {
				for _, member := range n.members {
					need(formula(member))
				}
			}
		}
	}

	before := make([]formula, len(needed)+1)
	for i, word := range needed {
		before[i+1] = before[i] + formula(bits.OnesCount64(word))
	}
	renumber := func(x formula) formula { return before[x/64] + formula(bits.OnesCount64(needed[x/64]&(1<<(x%64)-1))) }
	old := f.chunks
	*f = formulas{parts: f.parts}
	for k, c := range old {
		old[k] = chunk{}
		for i, n := range d.decode(c) {
			if !isNeeded(c.first + formula(i)) {
				continue
			}
			for j := 0; j < len(n.members) && !n.isLeaf; j++ {
				n.members[j] = uint32(renumber(formula(n.members[j])))
			}
			f.add(n)
		}
	}
	roots(renumber)
	f.collectAt = max(firstCollection, f.bytes+f.bytes/2)
}
