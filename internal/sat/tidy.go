package sat

import (
	"slices"

	"github.com/bitcraig/bitcraig/internal/sat/proof"
)

// Between tidy and resumeSearch no clause is watched, and the watch table is
// free to hold occurrence lists. Units found meanwhile are assigned but not
// propagated, so a clause may hold assigned literals until the next tidy.

// searchPerTidy is the search, in ticks per word of memory, between two
// clean-ups that are made only because there are new units.
const searchPerTidy = 20

func (s *Solver) tidyDue() bool {
	p := &s.simplification
	units := len(s.trail)
	if s.level() > 0 {
		units = int(s.levels[1].start)
	}
	return units > p.tidyUnits && s.searchTicks()-p.tidyTicksAt > searchPerTidy*int64(len(s.arena)+s.NumVars())
}

// tidy frees the garbage and rids the clauses of fixed and removed variables,
// and of those that have a representative in the classes, if any are given.
func (s *Solver) tidy(classes *classes) {
	p := &s.simplification
	for ; ; classes = nil {
		p.tidyUnits = len(s.trail)
		for c := clauseRef(0); c < s.arena.end() && s.emptyID == 0; c = s.arena.next(c) {
			if !s.arena.header(c).is(garbage) {
				s.tidyClause(c, classes)
			}
		}
		if classes != nil {
			classes.retire()
		}
		s.compact(0)
		s.watched = 0
		if s.propagated == len(s.trail) || s.emptyID != 0 {
			break
		}
		s.watchAll()
		s.propagateRoot()
	}
	p.tidyTicksAt = s.searchTicks()
}

func (s *Solver) tidyClause(c clauseRef, classes *classes) {
	lits := s.arena.lits(c)
	s.ticks += 1 + int64(len(lits))/8
	changes := false
	for _, l := range lits {
		if s.values[l] == isTrue || s.flags[l.Var()]&removed != 0 {
			s.drop(c)
			return
		}
		changes = changes || s.values[l] == isFalse || classes != nil && classes.parent[l] != l
	}
	if !changes {
		return
	}
	s.lits = append(s.lits[:0], lits...)
	if classes != nil {
		for i, l := range lits {
			s.lits[i] = classes.parent[l]
		}
	}
	open, satisfied := s.normalize(s.lits)
	if satisfied {
		s.drop(c)
		return
	}
	if classes != nil {
		for _, l := range lits {
			if classes.parent[l] != l {
				s.hint(classes.implication[l])
			}
		}
	}
	s.hint(s.arena.header(c).id)
	s.replace(c, s.derive(open), open)
}

// drop discards a clause and notes that its variables may now be easier to eliminate.
func (s *Solver) drop(c clauseRef) {
	if !s.arena.header(c).is(redundant) {
		s.touch(s.arena.lits(c), mayEliminate)
	}
	s.discard(c)
}

func (s *Solver) touch(lits []lit, f varFlags) {
	for _, l := range lits {
		s.flags[l.Var()] |= f
	}
}

// replace overwrites an unwatched clause with one that is no longer, and whose
// literals are unassigned.
func (s *Solver) replace(c clauseRef, id proof.ID, lits []lit) {
	flags := s.arena.header(c).flags
	s.drop(c)
	if len(lits) < 2 {
		s.keep(id, lits)
		return
	}
	old := s.arena.lits(c)
	clear(old[copy(old, lits):])
	h := s.arena.header(c)
	h.id, h.size, h.flags, h.resume = id, uint32(len(lits)), flags, 0
	h.glue = uint8(min(int(h.glue), len(lits)-1))
	s.touch(lits, maySubsume)
	s.ticks += 4
}

// resumeSearch restores the watches and the order of decisions after tidy.
func (s *Solver) resumeSearch() {
	s.watchAll()
	s.queue.retain(s.active)
	s.resetDecisions()
}

// listOccurrences lists each irredundant clause under all of its literals in
// the watch table, and each learned binary clause too if asked.
func (s *Solver) listOccurrences(learnedBinaries bool) {
	listed := func(c clauseRef) bool {
		h := s.arena.header(c)
		return !h.is(garbage) && (!h.is(redundant) || learnedBinaries && h.size == 2)
	}
	clear(s.watches.lists)
	for c := clauseRef(0); c < s.arena.end(); c = s.arena.next(c) {
		if listed(c) {
			for _, l := range s.arena.lits(c) {
				s.watches.lists[l].room++
			}
		}
	}
	s.watches.layOut()
	for c := clauseRef(0); c < s.arena.end(); c = s.arena.next(c) {
		if listed(c) {
			s.listClause(c)
		}
	}
}

func (s *Solver) listClause(c clauseRef) {
	lits := s.arena.lits(c)
	s.ticks += int64(len(lits))
	if len(lits) == 2 {
		s.watchClause(c)
		return
	}
	for _, l := range lits {
		s.watches.push(l, watch{noLit, uint32(c) << 1})
	}
}

// occurrences prunes the garbage from the list of l.
func (s *Solver) occurrences(l lit) []watch {
	list := s.watches.of(l)
	s.ticks += 1 + int64(len(list))
	list = slices.DeleteFunc(list, func(w watch) bool { return s.arena.header(w.clause()).is(garbage) })
	s.watches.lists[l].size = uint32(len(list))
	return list
}
