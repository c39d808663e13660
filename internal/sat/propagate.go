package sat

import "math/bits"

// Each clause is watched by two literals (Moskewicz et al., Chaff). A watch
// carries a blocker (Chu, Harwood and Stuckey, Cache Conscious Data Structures),
// and the search for a new watch is circular (Gent, Optimal Implementation of
// Watched Literals). Finding the other watch by XOR is CaDiCaL's idea.

// propagate assigns what the trail implies and returns a false clause, or
// noClause. At the root level use propagateRoot, which also proves the units.
func (s *Solver) propagate() clauseRef {
	first := s.propagated
	conflict := noClause
	for conflict == noClause && s.propagated < len(s.trail) {
		falsified := s.trail[s.propagated].Not()
		s.propagated++
		conflict = s.visitWatches(falsified)
	}
	s.stats.Propagations += int64(s.propagated - first)
	return conflict
}

// visitWatches finds a new watch for each clause that watches a literal that
// has become false, or else makes the clause's other watch true.
func (s *Solver) visitWatches(falsified lit) clauseRef {
	values, pool := uncheck(s.values), uncheck(s.watches.pool)
	list := uncheck(s.watches.lists).at(uint32(falsified))
	read, write, end := list.start, list.start, list.start+list.size
	s.ticks += 1 + int64(list.size/8)
	conflict := noClause
	for read < end {
		w := *pool.at(read)
		*pool.at(write) = w
		read++
		write++
		value := *values.at(uint32(w.blocker))
		if value == isTrue {
			continue
		}
		implied := w.blocker
		if !w.binary() {
			s.ticks++
			h := headerAt(uncheck(s.arena), w.clause())
			lits := h.lits()
			implied = *lits.at(0) ^ *lits.at(1) ^ falsified
			if value = *values.at(uint32(implied)); value == isTrue {
				pool.at(write - 1).blocker = implied
				continue
			}
			// Resuming the search where it ended avoids quadratic work on long clauses.
			scale := bits.Len32(h.size>>8) & 31
			resume := 2 + uint32(h.resume)<<scale
			k := resume
			for k < h.size && *values.at(uint32(*lits.at(k))) == isFalse {
				k++
			}
			if k == h.size {
				for k = 2; k < resume && *values.at(uint32(*lits.at(k))) == isFalse; {
					k++
				}
				if k == resume {
					k = 0
				}
			}
			if k != 0 {
				h.resume = uint8((k - 2) >> scale)
				next := *lits.at(k)
				if *values.at(uint32(next)) == isTrue {
					pool.at(write - 1).blocker = next
					continue
				}
				*lits.at(0), *lits.at(1), *lits.at(k) = implied, next, falsified
				write--
				target := uncheck(s.watches.lists).at(uint32(next))
				if target.size == target.room {
					s.watches.enlarge(target)
					pool = uncheck(s.watches.pool)
				}
				*pool.at(target.start + target.size) = watch{implied, w.tagged}
				target.size++
				s.ticks++
				continue
			}
		}
		if value == isFalse {
			conflict = w.clause()
			break
		}
		*values.at(uint32(implied)), *values.at(uint32(implied.Not())) = isTrue, isFalse
		position := len(s.trail)
		*uncheck(s.assignments).at(uint32(implied.Var())) = assignment{s.level(), uint32(position), w.clause()}
		s.trail = s.trail[:position+1]
		s.trail[position] = implied
		s.ticks++
	}
	for ; read < end; read, write = read+1, write+1 {
		*pool.at(write) = *pool.at(read)
	}
	list.size = write - list.start
	return conflict
}

// propagateRoot propagates at the root level. It derives a unit clause for
// each literal found, and the empty clause from a conflict.
func (s *Solver) propagateRoot() {
	if s.emptyID != 0 {
		return
	}
	first := len(s.trail)
	conflict := s.propagate()
	for i := first; i < len(s.trail); i++ {
		a := &s.assignments[s.trail[i].Var()]
		s.hintUnitsOf(a.reason, s.trail[i])
		a.reason = clauseRef(s.derive(s.trail[i : i+1]))
	}
	if conflict != noClause {
		s.hintUnitsOf(conflict, noLit)
		s.emptyID = s.derive(nil)
	}
}

// settle watches and propagates the clauses added since the last search.
func (s *Solver) settle() {
	if s.level() > 0 {
		return
	}
	if s.watched < s.arena.end() && s.emptyID == 0 {
		s.watchPending()
	}
	s.propagateRoot()
}
