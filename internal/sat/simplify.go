package sat

// simplification schedules the techniques and holds what they keep between rounds.
type simplification struct {
	rounds      int64
	conflictsAt int64 // at the end of the last round
	ticksAt     int64 // search ticks, likewise
	cost        int64 // of the last round

	tidyTicksAt int64
	tidyUnits   int // units that no clause mentions any more

	limit     int64 // ticks at which the running technique must stop
	nextProbe lit
	growth    int // clauses that eliminating a variable may add
}

// simplifyDue reports whether search has worked long enough to pay for a round.
// Before the first, its cost is estimated from the size of the clauses.
func (s *Solver) simplifyDue() bool {
	p := &s.simplification
	if s.disabled == AllTechniques || s.stats.Conflicts < p.conflictsAt+firstConflicts+roundConflicts*p.rounds {
		return false
	}
	return s.searchTicks()-p.ticksAt >= max(searchPerWord*int64(len(s.arena)), searchPerCost*p.cost/10)
}

func (s *Solver) enabled(t Technique) bool {
	return s.disabled&t != t && s.emptyID == 0 && s.query.ctx.Err() == nil
}

// simplify runs one round of all techniques.
func (s *Solver) simplify() {
	p := &s.simplification
	s.backtrack(0)
	start, searched := s.ticks, s.searchTicks()-p.ticksAt
	if s.enabled(Probing) {
		s.ration(searched * probeEffort / 100)
		s.probe()
	}
	s.tidy(nil)
	pass := int64(len(s.arena))
	for again := true; again && s.enabled(Equivalences|Congruence); {
		s.ration(searched + 20*pass)
		again = s.mergeVariables()
	}
	for i, again := int64(0), true; again && i < elimPasses; i++ {
		s.ration(searched*elimEffort/100 + 20*pass)
		if s.enabled(Subsumption) {
			s.subsume()
		}
		again = s.enabled(Elimination) && s.eliminate()
	}
	s.allowGrowth()
	s.resumeSearch()
	if s.enabled(Vivification) {
		s.ration(searched * vivifyEffort / 100)
		s.vivify()
	}
	p.rounds++
	p.cost = s.ticks - start
	s.stats.SimplifyTicks += p.cost
	p.conflictsAt, p.ticksAt = s.stats.Conflicts, s.searchTicks()
}

func (s *Solver) ration(ticks int64) { s.simplification.limit = s.ticks + ticks }

// mayGoOn reports whether the running technique has ticks left. It disregards
// the query's budget, or a search in short slices would never finish a round.
func (s *Solver) mayGoOn() bool {
	return s.ticks < s.simplification.limit && s.emptyID == 0 && s.query.ctx.Err() == nil
}
