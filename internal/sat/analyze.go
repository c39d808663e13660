package sat

import "math"

type seenFlags uint8

const (
	analyzed  seenFlags = 1 << iota // met while resolving
	removable                       // implied by the learned clause
	poisoned                        // known not to be
	shrinking                       // to be resolved on its level
	chained                         // already in the chain
)

// analysis is the scratch space of conflict analysis.
type analysis struct {
	seen      []seenFlags // by variable; zero between conflicts
	analyzed  []variable
	minimized []variable // with flags other than analyzed
	chained   []variable
	levels    []uint32 // of the learned clause, the conflict's aside
	positions []uint32
	frames    []frame
	path      []descent
	stamp     uint32
}

// learn resolves a conflict above the root to its first unique implication
// point, jumps back and asserts the clause.
func (s *Solver) learn(conflict clauseRef) {
	s.stats.Conflicts++
	s.rememberPhases()
	s.resolveToUIP(conflict)
	s.minimize()
	s.shrink()
	glue := s.glueOf(s.lits)
	s.schedule.noteGlue(glue)
	id := s.deriveFromTrail(s.lits, conflict)
	s.bumpAnalyzed()
	s.clearAnalysis()

	lits := s.lits
	if len(lits) == 1 {
		s.backtrack(0)
		s.assignUnit(lits[0], id)
		s.propagateRoot()
		return
	}
	jump := uint32(0)
	for i := 1; i < len(lits); i++ {
		if level := s.assignments[lits[i].Var()].level; level > jump {
			jump = level
			lits[1], lits[i] = lits[i], lits[1]
		}
	}
	s.backtrack(jump)
	c := s.arena.add(id, lits)
	h := s.arena.header(c)
	h.flags, h.glue, h.used = redundant, glue, justUsed
	if glue <= middleGlue {
		s.touch(lits, maySubsume)
	}
	s.watchClause(c)
	s.watched = s.arena.end()
	s.schedule.firstLearned = min(s.schedule.firstLearned, c)
	s.assign(lits[0], c)
}

// resolveToUIP leaves the learned clause in s.lits, its asserting literal first.
func (s *Solver) resolveToUIP(conflict clauseRef) {
	a := &s.analysis
	seen, assignments, trail := uncheck(a.seen), uncheck(s.assignments), uncheck(s.trail)
	s.lits = append(s.lits[:0], noLit)
	current, position, open := s.level(), uint32(len(s.trail)), 0
	for reason := conflict; ; {
		h := headerAt(uncheck(s.arena), reason)
		if h.is(redundant) && h.size > 2 {
			s.noteUse(reason)
		}
		s.ticks += 2
		for i := range h.size {
			l := *h.lits().at(i)
			v := uint32(l.Var())
			if *seen.at(v) != 0 {
				continue
			}
			why := assignments.at(v)
			if why.level == 0 {
				continue
			}
			*seen.at(v) = analyzed
			a.analyzed = append(a.analyzed, l.Var())
			if why.level == current {
				open++
				continue
			}
			s.lits = append(s.lits, l)
			level := &s.levels[why.level]
			if level.count == 0 {
				a.levels = append(a.levels, why.level)
				level.earliest = why.position
			}
			level.count++
			level.earliest = min(level.earliest, why.position)
		}
		for position--; *seen.at(uint32(trail.at(position).Var())) == 0; {
			position--
		}
		pivot := *trail.at(position)
		if open--; open == 0 {
			s.lits[0] = pivot.Not()
			return
		}
		reason = assignments.at(uint32(pivot.Var())).reason
	}
}

// noteUse protects a learned clause from the next reduction and updates its glue.
func (s *Solver) noteUse(c clauseRef) {
	h := s.arena.header(c)
	h.used = justUsed
	if h.glue > coreGlue {
		h.glue = min(h.glue, s.glueOf(s.arena.lits(c)))
	}
}

// glueOf counts the levels of assigned literals, less one. All assumptions
// count as one level, as they stay in place for the whole query.
func (s *Solver) glueOf(lits []lit) uint8 {
	s.analysis.stamp++
	stamp, assumed := s.analysis.stamp, min(uint32(len(s.query.assumed)), s.level())
	levels, assignments := uncheck(s.levels), uncheck(s.assignments)
	count := 0
	for _, l := range lits {
		n := assignments.at(uint32(l.Var())).level
		if level := levels.at(max(n, assumed)); n > 0 && level.stamp != stamp {
			level.stamp = stamp
			count++
		}
	}
	return uint8(min(max(count-1, 1), math.MaxUint8))
}

func (s *Solver) clearAnalysis() {
	a := &s.analysis
	for _, v := range a.analyzed {
		a.seen[v] = 0
	}
	for _, v := range a.minimized {
		a.seen[v] = 0
	}
	for _, n := range a.levels {
		s.levels[n].count = 0
	}
	a.analyzed, a.minimized, a.levels = a.analyzed[:0], a.minimized[:0], a.levels[:0]
}

// appendDecisions appends the negations of the decisions that make the
// literals of c false, but for the one given.
func (s *Solver) appendDecisions(lits []lit, c clauseRef, except lit) []lit {
	a := &s.analysis
	visit := func(c clauseRef) {
		s.ticks++
		for _, l := range s.arena.lits(c) {
			v := l.Var()
			if a.seen[v] != 0 || l == except || s.assignments[v].level == 0 {
				continue
			}
			a.seen[v] = analyzed
			a.analyzed = append(a.analyzed, v)
			if s.assignments[v].reason == noClause {
				lits = append(lits, l)
			}
		}
	}
	visit(c)
	for i := 0; i < len(a.analyzed); i++ {
		if reason := s.assignments[a.analyzed[i]].reason; reason != noClause {
			visit(reason)
		}
	}
	s.clearAnalysis()
	return lits
}
