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

// A move is a watch on its way to the list of another literal.
type move struct {
	to lit
	watch
}

// visitWatches takes each clause that watches a literal that has become false. The
// clause is satisfied, or gets another watch, or implies its last literal, or is false.
// Moves wait for the end, so the loop calls nothing and its variables stay in registers.
func (s *Solver) visitWatches(falsified lit) clauseRef {
	list := uncheck(s.watches.lists).at(uint32(falsified))
	if int(list.size) > cap(s.moves) {
		s.moves = make([]move, 0, 2*list.size)
	}
	s.moves = s.moves[:0]
	s.ticks += 1 + int64(list.size/8)
	values, watches := uncheck(s.values), s.watches.pool[list.start:][:list.size]
	conflict, kept := noClause, uint32(0)
	for _, w := range watches {
		if *values.at(uint32(w.blocker)) != isTrue && conflict == noClause {
			if !w.binary() {
				s.ticks++
				h := headerAt(uncheck(s.arena), w.clause())
				lits := h.lits()
				other := *lits.at(0) ^ *lits.at(1) ^ falsified
				if w.blocker = other; *values.at(uint32(other)) != isTrue {
					k := uint32(2)
					if h.size > 3 { // resuming where the last search ended avoids quadratic work
						scale := bits.Len32(h.size>>8) & 31
						k = h.nextOpen(values, 2+uint32(h.resume)<<scale)
						h.resume = uint8((k - 2) >> scale)
					}
					switch third := *lits.at(k); *values.at(uint32(third)) {
					case isTrue:
						w.blocker = third
					case unset:
						*lits.at(0), *lits.at(1), *lits.at(k) = other, third, falsified
						s.moves = s.moves[:len(s.moves)+1]
						s.moves[len(s.moves)-1] = move{third, w}
						continue
					}
				}
			}
			switch *values.at(uint32(w.blocker)) {
			case isFalse:
				conflict = w.clause()
			case unset:
				s.assign(w.blocker, w.clause())
				s.ticks++
			}
		}
		*uncheck(watches).at(kept) = w
		kept++
	}
	list.size = kept
	for _, m := range s.moves { // push, written out since the compiler will not
		to := uncheck(s.watches.lists).at(uint32(m.to))
		if to.size == to.room {
			s.watches.enlarge(to)
		}
		*uncheck(s.watches.pool).at(to.start + to.size) = m.watch
		to.size++
	}
	s.ticks += int64(len(s.moves))
	return conflict
}

// nextOpen returns the place of an unwatched literal, which is false only if all are.
func (h *header) nextOpen(values unchecked[int8], first uint32) uint32 {
	k := first
	for *values.at(uint32(*h.lits().at(k))) == isFalse {
		if k++; k == h.size {
			k = 2
		}
		if k == first {
			break
		}
	}
	return k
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
