package guess

import (
	"math/bits"
	"slices"
)

// maxCoverWork limits the candidates that one search for a cover looks at.
const maxCoverWork = 60_000

// cheapestCover returns facts that exclude every countermodel and cost less
// than limit. They are the cheapest that do if the search was complete.
func (s *selection) cheapestCover(limit int) (cover []fact, found, complete bool) {
	search := coverSearch{limit: limit, excluding: make([][]*candidate, len(s.models))}
	var useful []uint64
	for i := range s.candidates {
		c := &s.candidates[i]
		if c.cost >= limit || slices.ContainsFunc(useful, func(cheaper uint64) bool { return c.excludes&^cheaper == 0 }) {
			continue
		}
		useful = append(useful, c.excludes)
		for mask := c.excludes; mask != 0; mask &= mask - 1 {
			model := bits.TrailingZeros64(mask)
			search.excluding[model] = append(search.excluding[model], c)
		}
	}
	search.extend(1<<len(s.models)-1, 0)
	s.Ticks += int64(search.work+len(useful)*len(s.candidates)/8) / 2
	return search.best, search.found, search.work <= maxCoverWork
}

// A coverSearch is branch and bound, on the countermodel that the fewest candidates exclude.
type coverSearch struct {
	excluding    [][]*candidate // for each countermodel, cheapest first
	chosen, best []fact
	found        bool
	limit, work  int
}

func (s *coverSearch) extend(uncovered uint64, cost int) {
	if uncovered == 0 {
		if cost < s.limit {
			s.best, s.found, s.limit = slices.Clone(s.chosen), true, cost
		}
		return
	}
	hardest := bits.TrailingZeros64(uncovered)
	for mask := uncovered; mask != 0; mask &= mask - 1 {
		if model := bits.TrailingZeros64(mask); len(s.excluding[model]) < len(s.excluding[hardest]) {
			hardest = model
		}
	}
	s.work += bits.OnesCount64(uncovered) / 4
	for _, c := range s.excluding[hardest] {
		if s.work++; cost+c.cost >= s.limit || s.work > maxCoverWork {
			return
		}
		s.chosen = append(s.chosen, c.fact)
		s.extend(uncovered&^c.excludes, cost+c.cost)
		s.chosen = s.chosen[:len(s.chosen)-1]
	}
}
