package sat

import (
	"math"
	"slices"
)

// Learned clauses fall into three tiers by glue. The core tier survives many
// reductions without being used, the middle tier one, and the rest competes
// (Oh, Between SAT and UNSAT). The limits and the lifetime are CaDiCaL's.
const (
	coreGlue   = 2
	middleGlue = 6
	justUsed   = 31

	reduceInterval = 300 // conflicts, times the root of the number of reductions
)

// reduce drops three quarters of the learned clauses that no tier protects,
// those of the highest glue and size first.
func (s *Solver) reduce() {
	p := &s.schedule
	ranking := p.ranking[:0]
	for c := p.firstLearned; c < s.arena.end(); c = s.arena.next(c) {
		h := s.arena.header(c)
		if !h.is(redundant) || h.is(garbage) || h.size == 2 {
			continue
		}
		used := h.used
		h.used -= min(used, 1)
		protected := h.glue <= coreGlue && used > 0 || h.glue <= middleGlue && used >= justUsed-1
		if !protected && s.impliedBy(c) == noVar {
			ranking = append(ranking, uint64(h.glue)<<56|uint64(min(h.size, 1<<24-1))<<32|uint64(^c))
		}
	}
	slices.Sort(ranking)
	first := s.arena.end()
	for _, rank := range ranking[len(ranking)/4:] {
		c := ^clauseRef(rank)
		s.discard(c)
		first = min(first, c)
	}
	s.collect(first)
	s.ticks += 4 * int64(len(ranking))
	s.stats.Reductions++
	p.ranking = ranking
	p.reduceAt = s.stats.Conflicts + int64(reduceInterval*math.Sqrt(float64(s.stats.Reductions+1)))
}
