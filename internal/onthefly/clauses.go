package onthefly

import (
	"unsafe"

	"github.com/bitcraig/bitcraig/internal/proof"
)

// mixed is the part of a clause that rests on several.
const mixed = -1

type clause struct {
	lits    []proof.Lit
	partial formula
	part    int32
}

const pageSize = 256

// A page holds the live clauses among pageSize consecutive IDs, each as its partial
// interpolant, its part and its literals. A deleted one keeps its room until half are gone.
type page struct {
	words   []proof.Lit
	starts  []uint32 // of the clauses in words, and then the end
	place   [pageSize]uint8
	alive   [pageSize / 8]uint8
	garbage int
}

// clauses are the live clauses of a solver, whose literals tell the pivots of later chains. IDs must ascend.
type clauses struct {
	pages []*page // nil once all of its clauses are deleted
}

func (p *page) has(slot int) bool { return p.alive[slot/8]>>(slot%8)&1 != 0 }

func (p *page) record(slot int) []proof.Lit {
	i := int(p.place[slot])
	return p.words[p.starts[i]:p.starts[i+1]]
}

func (cs *clauses) add(id proof.ID, c clause) {
	for int(id/pageSize) >= len(cs.pages) {
		if last := len(cs.pages) - 1; last >= 0 {
			cs.compact(last)
		}
		cs.pages = append(cs.pages, &page{starts: []uint32{0}})
	}
	p, slot := cs.pages[id/pageSize], id%pageSize
	p.place[slot] = uint8(len(p.starts) - 1)
	p.alive[slot/8] |= 1 << (slot % 8)
	p.words = append(append(p.words, proof.Lit(c.partial), proof.Lit(c.part)), c.lits...)
	p.starts = append(p.starts, uint32(len(p.words)))
}

func (cs *clauses) get(id proof.ID) clause {
	record := cs.pages[id/pageSize].record(int(id % pageSize))
	return clause{record[2:], formula(record[0]), int32(record[1])}
}

func (cs *clauses) remove(id proof.ID) {
	n, slot := int(id/pageSize), int(id%pageSize)
	p := cs.pages[n]
	p.alive[slot/8] &^= 1 << (slot % 8)
	if p.garbage += len(p.record(slot)); 2*p.garbage > len(p.words) && n < len(cs.pages)-1 {
		cs.compact(n)
	}
}

// compact cuts a page that gets no more clauses down to size.
func (cs *clauses) compact(n int) {
	p := cs.pages[n]
	if p.garbage == len(p.words) {
		cs.pages[n] = nil
		return
	}
	words, starts := make([]proof.Lit, 0, len(p.words)-p.garbage), []uint32{0}
	for slot := range pageSize {
		if p.has(slot) {
			words = append(words, p.record(slot)...)
			p.place[slot], starts = uint8(len(starts)-1), append(starts, uint32(len(words)))
		}
	}
	p.words, p.starts, p.garbage = words, starts, 0
}

// partials replaces the partial interpolant of each live clause.
func (cs *clauses) partials(replace func(formula) formula) {
	for _, p := range cs.pages {
		for slot := 0; p != nil && slot < pageSize; slot++ {
			if p.has(slot) {
				partial := &p.record(slot)[0]
				*partial = proof.Lit(replace(formula(*partial)))
			}
		}
	}
}

func (cs *clauses) bytes() int {
	n := 8 * cap(cs.pages)
	for _, p := range cs.pages {
		if p != nil {
			n += int(unsafe.Sizeof(*p)) + 4*(cap(p.words)+cap(p.starts))
		}
	}
	return n
}
