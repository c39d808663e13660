package turns

import (
	"cmp"
	"runtime"
	"slices"

	"github.com/bitcraig/bitcraig/internal/base/limit"
)

// Go cannot tell which goroutine holds which memory. So once memory is scarce the goroutines run
// one at a time, and each is charged with what the live heap gains during its time slice.
const (
	scarcePercent = 50 // of the limit
	evictPercent  = 75 // which leaves room for a table that doubles
	// ticksPerCollection makes a turn long against the collection that ends it.
	ticksPerCollection = 5
)

type memory struct {
	limit   int64
	measure func(collect bool) int64
	scarce  bool
	live    int64 // at the last collection
	ticks   int
}

// watch reports whether the turn is over. It ends the seat that has grown most if memory is about to run out.
func (m *memory) watch(seats []*Seat) (over bool) {
	if m.limit == 0 || len(seats) < 2 || m.measure(false) < m.limit*scarcePercent/100 {
		m.scarce = false
		return true
	}
	if m.ticks++; m.ticks%ticksPerCollection != 0 {
		return !m.scarce
	}
	before, charged := m.live, m.scarce
	m.live = m.measure(true)
	m.scarce = m.live >= m.limit*scarcePercent/100
	if !charged {
		return true
	}
	seats[0].growth += m.live - before
	greediest := slices.MaxFunc(seats, func(a, b *Seat) int { return cmp.Compare(a.growth, b.growth) })
	if m.live >= m.limit*evictPercent/100 && greediest.growth > 0 {
		greediest.cancel(limit.ErrMemory) // it stays the greediest until it has left, and its memory is free
	}
	return true
}

// heapBytes returns the size of the heap, without garbage if it may collect.
func heapBytes(collect bool) int64 {
	if collect {
		runtime.GC()
	}
	return int64(limit.HeapBytes())
}
