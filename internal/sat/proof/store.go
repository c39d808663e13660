package proof

import (
	"slices"
	"unsafe"
)

const (
	pageSize = 256 // clauses
	// firstSweep is the size below which freeing clauses is not worth a pass.
	firstSweep = 4 << 20
)

// A page holds the clauses of pageSize consecutive IDs, each as its literals
// and then its chain. Clause i is data[offset[i]:offset[i+1]], empty if absent.
type page struct {
	data   []byte
	offset [pageSize + 1]uint32
}

// A Store is a Tracer that keeps every input clause, and every derived clause
// that is undeleted or an ancestor of one. It expects IDs in ascending order.
// Between events, any number of goroutines may read it.
type Store struct {
	pages     []*page // nil once all of its clauses are freed
	last      ID
	undeleted bitset // inputs count as undeleted for good
	inputs    bitset
	fullBytes int // of all pages but the last
	sweepAt   int
}

// NewStore returns an empty Store.
func NewStore() *Store { return &Store{sweepAt: firstSweep} }

// Input implements Tracer.
func (s *Store) Input(id ID, clause []Lit) {
	s.Derive(id, clause, nil)
	s.inputs.set(id)
}

// Derive implements Tracer.
func (s *Store) Derive(id ID, clause []Lit, chain []ID) {
	for int(id/pageSize) >= len(s.pages) {
		s.turnPage()
	}
	p := s.pages[id/pageSize]
	for skipped := max(s.last+1, id-id%pageSize); skipped < id; skipped++ {
		p.offset[skipped%pageSize+1] = uint32(len(p.data))
	}
	p.data = appendList(appendList(p.data, clause, 0), chain, id)
	p.offset[id%pageSize+1] = uint32(len(p.data))
	s.last = id
	s.undeleted.set(id)
}

// Delete implements Tracer.
func (s *Store) Delete(id ID) {
	if !s.inputs.has(id) {
		s.undeleted.unset(id)
	}
}

// Weaken implements Tracer. The clause is kept, since it may come back.
func (*Store) Weaken(ID) {}

// Restore implements Tracer.
func (*Store) Restore(ID) {}

// Clause returns the literals of a kept clause, appended to buf[:0].
func (s *Store) Clause(id ID, buf []Lit) []Lit { return readList(s.record(id), buf, 0) }

// Chain returns the hints of a kept clause, appended to buf[:0]. An input has none.
func (s *Store) Chain(id ID, buf []ID) []ID { return readList(skipList(s.record(id)), buf, id) }

// Core returns root and its ancestors, in ascending order.
func (s *Store) Core(root ID) []ID {
	if root == 0 {
		return nil
	}
	needed := make(bitset, root/64+1)
	needed.set(root)
	s.addAncestors(needed)
	return needed.members()
}

// Bytes returns the memory that the store holds.
func (s *Store) Bytes() int {
	n := s.fullBytes + 8*(len(s.pages)+len(s.undeleted)+len(s.inputs))
	if len(s.pages) > 0 {
		n += s.pages[len(s.pages)-1].bytes()
	}
	return n
}

func (p *page) bytes() int { return int(unsafe.Sizeof(*p)) + cap(p.data) }

func (s *Store) record(id ID) []byte {
	p := s.pages[id/pageSize]
	return p.data[p.offset[id%pageSize]:p.offset[id%pageSize+1]]
}

// turnPage trims the last page to its size and hands its buffer to a new one.
func (s *Store) turnPage() {
	next := new(page)
	if len(s.pages) > 0 {
		full := s.pages[len(s.pages)-1]
		for i := range pageSize {
			full.offset[i+1] = max(full.offset[i+1], full.offset[i])
		}
		next.data, full.data = full.data[:0], slices.Clone(full.data)
		s.fullBytes += full.bytes()
	}
	s.pages = append(s.pages, next)
	s.undeleted = append(s.undeleted, make(bitset, pageSize/64)...)
	s.inputs = append(s.inputs, make(bitset, pageSize/64)...)
	if s.fullBytes >= s.sweepAt {
		s.sweep()
	}
}

// addAncestors closes a set under hints. One pass down is enough, because a
// hint is older than the clause that it justifies.
func (s *Store) addAncestors(set bitset) {
	var chain []ID
	for id := range set.descending {
		if s.inputs.has(id) {
			continue
		}
		chain = s.Chain(id, chain)
		for _, hint := range chain {
			set.set(hint)
		}
	}
}

// sweep frees what no undeleted clause depends on. Sweeping each time the
// store doubles is cheaper than counting references, in time and in space.
func (s *Store) sweep() {
	needed := slices.Clone(s.undeleted)
	s.addAncestors(needed)
	s.fullBytes = 0
	var kept []byte
	for n, p := range s.pages[:len(s.pages)-1] {
		if p == nil {
			continue
		}
		kept = kept[:0]
		var offset [pageSize + 1]uint32
		for i := range pageSize {
			if id := ID(n*pageSize + i); needed.has(id) {
				kept = append(kept, s.record(id)...)
			}
			offset[i+1] = uint32(len(kept))
		}
		if len(kept) == 0 {
			s.pages[n] = nil
			continue
		}
		if len(kept) < len(p.data) {
			p.data, p.offset = slices.Clone(kept), offset
		}
		s.fullBytes += p.bytes()
	}
	s.sweepAt = max(firstSweep, 2*s.fullBytes)
}
