package onthefly

import (
	"encoding/binary"
	"math/bits"
	"slices"
	"unsafe"

	"github.com/bitcraig/bitcraig/internal/sat/proof"
)

// mixed is the part of a clause that rests on several.
const mixed = -1

type clause struct {
	lits    []proof.Lit
	partial formula
	part    int32
}

// appendTo writes c with its literals as small differences, in ascending order.
func (c clause) appendTo(data []byte) []byte {
	data = binary.AppendUvarint(data, uint64(c.partial))
	data = binary.AppendUvarint(data, uint64(c.part-mixed))
	data = binary.AppendUvarint(data, uint64(len(c.lits)))
	var previous proof.Lit
	for _, l := range c.lits {
		data, previous = binary.AppendUvarint(data, uint64(l-previous)), l
	}
	return data
}

// read decodes into c, and returns what follows.
func (c *clause) read(data []byte) []byte {
	next := func() uint32 {
		x, size := binary.Uvarint(data)
		data = data[size:]
		return uint32(x)
	}
	c.partial, c.part, c.lits = formula(next()), int32(next())+mixed, c.lits[:0]
	var l proof.Lit
	for range next() {
		l += proof.Lit(next())
		c.lits = append(c.lits, l)
	}
	return data
}

const (
	pageSize = 64
	// stride is how many clauses share one offset. Finding the others means reading past their neighbours.
	stride = 4
)

// A page holds clauses among pageSize consecutive IDs, with a bit for each. A deleted one stays until many are.
type page struct {
	data           []byte
	starts         [pageSize / stride]uint32
	written, alive uint64
}

// clauses are the live clauses of a solver, whose literals tell the pivots of later chains. IDs must ascend.
type clauses struct {
	pages   []*page // nil once all of its clauses are deleted
	current clause
	scratch []byte
}

func (p *page) write(slot int, c clause) {
	if p.written>>(slot-slot%stride) == 0 {
		p.starts[slot/stride] = uint32(len(p.data))
	}
	p.data = c.appendTo(p.data)
	p.written, p.alive = p.written|1<<slot, p.alive|1<<slot
}

func (cs *clauses) add(id proof.ID, c clause) {
	for int(id/pageSize) >= len(cs.pages) {
		if cs.pages = append(cs.pages, new(page)); len(cs.pages) > 1 {
			cs.rewrite(len(cs.pages)-2, nil)
		}
	}
	c.lits = append(cs.current.lits[:0], c.lits...)
	slices.Sort(c.lits)
	cs.current = c
	cs.pages[id/pageSize].write(int(id%pageSize), c)
}

// get returns a clause whose literals last until the next call.
func (cs *clauses) get(id proof.ID) clause {
	p, slot := cs.pages[id/pageSize], id%pageSize
	data := p.data[p.starts[slot/stride]:]
	for range bits.OnesCount64(p.written << (pageSize - 1 - slot) >> (pageSize - 1 - slot%stride)) {
		data = cs.current.read(data)
	}
	return cs.current
}

func (cs *clauses) remove(id proof.ID) {
	n := int(id / pageSize)
	p := cs.pages[n]
	p.alive &^= 1 << (id % pageSize)
	if 4*bits.OnesCount64(p.alive) < 3*bits.OnesCount64(p.written) && n < len(cs.pages)-1 {
		cs.rewrite(n, nil)
	}
}

// rewrite cuts a page down to its live clauses, and replaces their partial interpolants unless replace is nil.
func (cs *clauses) rewrite(n int, replace func(formula) formula) {
	p := cs.pages[n]
	if p == nil || p.alive == 0 && n < len(cs.pages)-1 {
		cs.pages[n] = nil
		return
	}
	data, next := p.data, page{data: cs.scratch[:0]}
	for slots := p.written; slots != 0; slots &= slots - 1 {
		slot := bits.TrailingZeros64(slots)
		if data = cs.current.read(data); p.alive>>slot&1 == 0 {
			continue
		}
		if replace != nil {
			cs.current.partial = replace(cs.current.partial)
		}
		next.write(slot, cs.current)
	}
	cs.scratch, next.data = next.data, slices.Clone(next.data)
	*p = next
}

// partials replaces the partial interpolant of each live clause.
func (cs *clauses) partials(replace func(formula) formula) {
	for n := range cs.pages {
		cs.rewrite(n, replace)
	}
}

func (cs *clauses) bytes() int {
	n := 8 * cap(cs.pages)
	for _, p := range cs.pages {
		if p != nil {
			n += int(unsafe.Sizeof(*p)) + cap(p.data)
		}
	}
	return n
}
