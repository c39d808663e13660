package sat

// phases are the values that a variable is drawn to (Biere and Fleury, Chasing
// Target Phases). Each is isTrue, isFalse or, but for saved, unset.
type phases struct {
	saved  int8 // its last value
	target int8 // on the longest trail without conflict since the last rephasing
	best   int8 // the same, over several rephasings
}

const (
	initialPhase    = isFalse
	rephaseInterval = 1000 // conflicts, growing arithmetically, as in CaDiCaL
)

func phaseOf(l lit) int8 { return 1 - 2*int8(l&1) }

func (s *Solver) randomPhase() int8 { return phaseOf(lit(s.random.Uint64())) }

func (s *Solver) preferredLit(v variable) lit {
	p := s.phases[v]
	if s.schedule.stable && p.target != unset {
		p.saved = p.target
	}
	if p.saved == isTrue {
		return v.Lit()
	}
	return v.Lit().Not()
}

// rememberPhases records the trail below a conflict if it is the longest yet.
func (s *Solver) rememberPhases() {
	p := &s.schedule
	consistent := int(s.levels[s.level()].start)
	if !p.stable || consistent <= p.targetLength {
		return
	}
	p.targetLength = consistent
	best := consistent > p.bestLength
	p.bestLength = max(p.bestLength, consistent)
	trail := s.trail[s.levels[1].start:consistent]
	for _, l := range trail {
		s.phases[l.Var()].target = phaseOf(l)
		if best {
			s.phases[l.Var()].best = phaseOf(l)
		}
	}
	s.ticks += int64(len(trail)) / 8
}

// rephase resets the saved phases: to the best ones every other time, and in
// between to the initial, the inverted and random ones in turn.
func (s *Solver) rephase() {
	p := &s.schedule
	s.backtrack(s.assumptionLevel())
	for v := range s.phases {
		phase := &s.phases[v]
		switch p.rephasings % 6 {
		case 1:
			phase.saved = initialPhase
		case 3:
			phase.saved = -initialPhase
		case 5:
			phase.saved = s.randomPhase()
		default:
			if phase.best != unset {
				phase.saved = phase.best
			}
		}
		phase.target = unset
	}
	if p.rephasings%2 == 0 {
		p.bestLength = 0
	}
	p.targetLength = 0
	p.rephasings++
	p.rephaseAt = s.stats.Conflicts + rephaseInterval*(p.rephasings+1)
	s.ticks += int64(s.NumVars()) / 8
}
