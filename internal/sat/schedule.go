package sat

// The search alternates between a focused mode, with rapid restarts and the
// queue, and a stable mode, with rare restarts, the heap and target phases
// (Oh, Between SAT and UNSAT). Restarts follow moving averages of glue (Biere and
// Fröhlich, Evaluating CDCL Restart Schemes). All figures but the gap are CaDiCaL's.
const (
	firstModeConflicts = 1000
	restartGap         = 20   // conflicts at least, as each restart propagates much of a circuit again
	restartMargin      = 1.1  // by which recent glue must exceed the long-term mean
	stableRestartUnit  = 1024 // conflicts, times the Luby sequence

	fastWindow, slowWindow = 33, 1e5 // conflicts that the two averages of glue span
)

// A schedule says when each periodic task is next due, in conflicts unless
// noted. It outlives a query, so an interrupted search goes on where it was.
type schedule struct {
	stable    bool
	switches  int64
	modeTicks int64 // that the first focused spell took
	switchAt  int64 // in search ticks, after the first spell

	restartAt          int64
	fastGlue, slowGlue average
	lubyIndex, luby    int64

	reduceAt     int64
	firstLearned clauseRef // no learned clause lies before it
	ranking      []uint64  // scratch for reduce

	rephaseAt, rephasings    int64
	targetLength, bestLength int
}

func newSchedule() schedule {
	return schedule{reduceAt: reduceInterval, rephaseAt: rephaseInterval, firstLearned: noClause}
}

// An average is exponentially moving, and the plain mean while it has few samples.
type average struct{ value, samples float64 }

func (a *average) add(x, window float64) {
	a.samples = min(a.samples+1, window)
	a.value += (x - a.value) / a.samples
}

func (p *schedule) noteGlue(glue uint8) {
	if !p.stable {
		p.fastGlue.add(float64(glue), fastWindow)
		p.slowGlue.add(float64(glue), slowWindow)
	}
}

func (s *Solver) searchTicks() int64 { return s.ticks - s.stats.SimplifyTicks }

// maintain does the periodic task that is due, if any.
func (s *Solver) maintain() {
	p, conflicts := &s.schedule, s.stats.Conflicts
	switch {
	case s.simplifyIfDue():
	case s.tidyDue():
		s.backtrack(0)
		s.tidy(nil)
		s.resumeSearch()
	case conflicts >= p.reduceAt:
		s.reduce()
	case s.switchDue():
		s.switchMode()
	case p.stable && conflicts >= p.rephaseAt:
		s.rephase()
	case conflicts >= p.restartAt && (p.stable || p.fastGlue.value > restartMargin*p.slowGlue.value):
		s.restart()
	}
}

func (s *Solver) switchDue() bool {
	if s.schedule.switches == 0 {
		return s.stats.Conflicts >= firstModeConflicts
	}
	return s.searchTicks() >= s.schedule.switchAt
}

// switchMode gives both modes equal spells of quadratically growing length.
func (s *Solver) switchMode() {
	p := &s.schedule
	if p.switches == 0 {
		p.modeTicks = s.searchTicks()
	}
	s.backtrack(s.assumptionLevel())
	p.switches++
	round := p.switches/2 + 1
	p.switchAt = s.searchTicks() + p.modeTicks*round*round
	p.stable = !p.stable
	p.lubyIndex, p.luby = 1, 1
	s.scheduleRestart()
	s.resetDecisions()
}

// restart keeps the assumptions, and the decisions that would be made again
// (van der Tak, Ramos and Heule, Reusing the Assignment Trail).
func (s *Solver) restart() {
	s.stats.Restarts++
	keep := s.assumptionLevel()
	if next := s.nextDecision(); next != noVar {
		for keep < s.level() && s.outranks(s.trail[s.levels[keep+1].start].Var(), next) {
			keep++
		}
		s.backtrack(keep)
	}
	s.scheduleRestart()
}

func (s *Solver) scheduleRestart() {
	p := &s.schedule
	if !p.stable {
		p.restartAt = s.stats.Conflicts + restartGap
		return
	}
	p.restartAt = s.stats.Conflicts + stableRestartUnit*p.luby
	if p.lubyIndex&-p.lubyIndex == p.luby { // Knuth's reluctant doubling
		p.lubyIndex, p.luby = p.lubyIndex+1, 1
	} else {
		p.luby *= 2
	}
}
