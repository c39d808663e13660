package sat

// Probing tries the roots of the binary implication graph, one at a time. If
// one leads to a conflict, the proof gets the unit that analysis learns.

func (s *Solver) probe() {
	p := &s.simplification
	for range s.values {
		if !s.mayGoOn() {
			return
		}
		l := p.nextProbe
		p.nextProbe = (l + 1) % lit(len(s.values))
		if !s.active(l.Var()) || !s.inBinary(l.Not()) || s.inBinary(l) {
			continue
		}
		s.assume(l)
		conflict := s.propagate()
		if conflict == noClause {
			s.undo(0)
			continue
		}
		s.stats.FailedProbes++
		s.resolveToUIP(conflict)
		s.clearAnalysis()
		id := s.deriveFromTrail(s.lits, conflict)
		s.undo(0)
		s.assignUnit(s.lits[0], id)
		s.propagateRoot()
	}
}

func (s *Solver) inBinary(l lit) bool {
	s.ticks++
	for _, w := range s.watches.of(l) {
		if w.binary() && s.values[w.blocker] == unset {
			return true
		}
	}
	return false
}
