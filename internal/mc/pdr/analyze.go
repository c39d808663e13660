package pdr

import "slices"

// learn resolves a conflict to its first unique implication point, jumps back
// and asserts the clause. It reports false if the temporary clause alone is at fault.
func (s *frameSolver) learn(conflict clauseRef) bool {
	s.conflicts++
	s.resolve(conflict)
	lits := s.lits[:1+len(slices.DeleteFunc(s.lits[1:], s.redundant))]
	for _, v := range s.analyzed {
		s.vars[v].seen, s.vars[v].bumpedAt = false, s.conflicts
	}
	s.analyzed = s.analyzed[:0]

	if len(lits) == 1 {
		if lits[0] == s.guard.Not() {
			return false
		}
		s.backtrack(0)
		s.units[lits[0]] = s.frame
		s.assign(lits[0], noClause)
		return true
	}
	for i := 2; i < len(lits); i++ {
		if s.vars[lits[i].Var()].depth > s.vars[lits[1].Var()].depth {
			lits[1], lits[i] = lits[i], lits[1]
		}
	}
	s.backtrack(int(s.vars[lits[1].Var()].depth))
	c := s.attach(lits, s.frame, s.conflicts)
	if s.learned++; slices.Contains(lits, s.guard.Not()) {
		s.temporary = append(s.temporary, c)
	}
	s.assign(lits[0], c)
	return true
}

// resolve leaves the learned clause in s.lits, its asserting literal first.
func (s *frameSolver) resolve(conflict clauseRef) {
	s.lits = append(s.lits[:0], 0)
	position, open := len(s.trail), 0
	for c := conflict; ; {
		if used := &s.arena[c+usedWord]; *used != 0 {
			*used = lit(s.conflicts)
		}
		for _, l := range s.litsOf(c) {
			if v := &s.vars[l.Var()]; !v.seen && v.depth > 0 {
				v.seen, s.analyzed = true, append(s.analyzed, l.Var())
				if int(v.depth) == len(s.starts) {
					open++
				} else {
					s.lits = append(s.lits, l)
				}
			}
		}
		for position--; !s.vars[s.trail[position].Var()].seen; {
			position--
		}
		pivot := s.trail[position]
		if open--; open == 0 {
			s.lits[0] = pivot.Not()
			return
		}
		c = s.vars[pivot.Var()].reason
	}
}

// redundant reports whether the other literals of the learned clause imply l in one step.
func (s *frameSolver) redundant(l lit) bool {
	reason := s.vars[l.Var()].reason
	return reason != noClause && !slices.ContainsFunc(s.litsOf(reason), func(other lit) bool {
		v := &s.vars[other.Var()]
		return !v.seen && v.depth > 0
	})
}

// explainFailure leaves in s.failed the assumption l and those that make it false.
func (s *frameSolver) explainFailure(l lit) {
	s.failed = append(s.failed, l)
	if s.vars[l.Var()].depth == 0 {
		return
	}
	s.vars[l.Var()].seen = true
	for _, cause := range slices.Backward(s.trail[s.starts[0]:]) {
		v := &s.vars[cause.Var()]
		if !v.seen {
			continue
		}
		if v.reason == noClause {
			s.failed = append(s.failed, cause)
		} else {
			for _, other := range s.litsOf(v.reason) {
				s.vars[other.Var()].seen = s.vars[other.Var()].depth > 0
			}
		}
		v.seen = false
	}
}
