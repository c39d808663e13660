package sat

import (
	"cmp"
	"slices"
)

// Vivification falsifies the literals of a learned clause one by one. If
// propagation ends early, the decisions that it needed form a shorter clause
// (Luo et al., An Effective Learnt Clause Minimization Approach). The proof
// gets that clause with the reasons as its chain.

// A candidate is a clause with its literals in the order of their decision.
type candidate struct {
	clause clauseRef
	lits   []lit
}

func (s *Solver) vivify() {
	limit := s.simplification.limit
	first := s.arena.end()
	// The core tier goes first, but leaves half of the ticks to the middle one.
	s.ration((limit - s.ticks) / 2)
	for _, glue := range [...]uint8{coreGlue, middleGlue} {
		for _, c := range s.vivifyCandidates(glue) {
			if !s.mayGoOn() {
				break
			}
			if s.vivifyClause(c) {
				first = min(first, c.clause)
			}
		}
		s.simplification.limit = limit
	}
	s.undo(0)
	s.collect(first)
}

// vivifyCandidates sorts clauses not yet tried so that neighbours share their
// first decisions, the most frequent literals.
func (s *Solver) vivifyCandidates(glue uint8) []candidate {
	var candidates []candidate
	counts := make([]uint32, len(s.values))
	total := 0
	for c := s.schedule.firstLearned; c < s.arena.end(); c = s.arena.next(c) {
		if h := s.arena.header(c); h.flags&(redundant|garbage|vivified) == redundant && h.size > 2 && h.glue <= glue {
			candidates = append(candidates, candidate{clause: c})
			total += int(h.size)
			for _, l := range s.arena.lits(c) {
				counts[l]++
			}
		}
	}
	byCount := func(a, b lit) int {
		return cmp.Compare(uint64(counts[b])<<32|uint64(b), uint64(counts[a])<<32|uint64(a))
	}
	pool := make([]lit, total)
	for i, c := range candidates {
		n := copy(pool, s.arena.lits(c.clause))
		candidates[i].lits, pool = pool[:n], pool[n:]
		slices.SortFunc(candidates[i].lits, byCount)
	}
	slices.SortFunc(candidates, func(a, b candidate) int { return slices.CompareFunc(a.lits, b.lits, byCount) })
	s.ticks += 2 * int64(total)
	return candidates
}

// vivifyClause reports whether it replaced the clause by a shorter one.
func (s *Solver) vivifyClause(c candidate) bool {
	s.arena.header(c.clause).flags |= vivified
	conflict, implied := s.falsify(c.lits)
	if conflict == noClause {
		return false
	}
	s.lits = s.appendDecisions(s.lits[:0], conflict, implied)
	if implied != noLit {
		s.lits = append(s.lits, implied)
	}
	if len(s.lits) == len(c.lits) {
		if implied == noLit {
			s.undo(s.level() - 1)
		}
		return false
	}
	s.stats.Vivified++
	id := s.deriveFromTrail(s.lits, conflict)
	s.undo(0)
	s.unwatchClause(c.clause)
	s.replace(c.clause, id, s.lits)
	if len(s.lits) > 1 {
		s.watchClause(c.clause)
	}
	s.propagateRoot()
	return true
}

// falsify decides the negations of the literals, reusing the levels that fit.
// It returns a false clause, or the reason of a literal that turned out true,
// or noClause if the literal is true at the root.
func (s *Solver) falsify(lits []lit) (conflict clauseRef, implied lit) {
	level := uint32(0)
	for _, l := range lits {
		why := &s.assignments[l.Var()]
		switch {
		case s.values[l] == isFalse && why.level <= level:
			continue
		case s.values[l] == isTrue && why.level == 0:
			return noClause, noLit
		case s.values[l] == isTrue && why.level <= level:
			return why.reason, l
		}
		if level++; level <= s.level() && s.trail[s.levels[level].start] == l.Not() {
			continue
		}
		s.undo(level - 1)
		s.assume(l.Not())
		if conflict := s.propagate(); conflict != noClause {
			return conflict, noLit
		}
	}
	return noClause, noLit
}
