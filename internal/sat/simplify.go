package sat

// Simplification is paid for by search. Each of its three stages runs again
// only when search has taken some multiple of the ticks that the stage took
// last time, so an easy problem is never simplified.

// A pace says how much search has to lie between two runs of a stage.
type pace struct {
	techniques Technique
	conflicts  int64 // times the number of the run
	perWord    int64 // ticks for each word of the arena
	perTick    int64 // ticks for each that the last run took
}

var (
	mergingPace      = pace{Equivalences | Congruence, 200, 50, 30}
	eliminationPace  = pace{Subsumption | Elimination, 2000, 25, 6}
	vivificationPace = pace{Vivification | Probing, 20000, 1, 0} // a shorter search gains nothing from them
)

// What a stage may spend: a share of the search since its last run, and enough
// ticks for each word of the arena to get through a circuit once.
const (
	mergingPerWord     = 40
	eliminationPerWord = 30
	eliminationShare   = 5 // one part in so many
	vivificationShare  = 10
	probingShare       = 100

	eliminationPasses = 2
	// progressShare is the part of the formula that a pass has to remove to earn another.
	progressShare = 20
)

// A stage records its last run.
type stage struct {
	runs      int64
	conflicts int64 // at its end
	ticks     int64 // of search, likewise
	cost      int64 // in ticks
}

type simplification struct {
	merging, elimination, vivification stage

	tidyTicksAt int64
	tidyUnits   int // units that no clause mentions any more

	limit     int64 // ticks at which the running technique must stop
	nextProbe lit
	growth    int // clauses that eliminating a variable may add
}

// simplifyIfDue runs at most one stage and reports whether it did.
func (s *Solver) simplifyIfDue() bool {
	p := &s.simplification
	eliminate := s.due(&p.elimination, &eliminationPace)
	switch {
	// Elimination takes gates apart, so equal ones have to be merged before it.
	case s.due(&p.merging, &mergingPace), eliminate && p.merging.runs == 0 && s.enabled(mergingPace.techniques):
		s.run(&p.merging, s.mergeStage)
	case eliminate:
		s.run(&p.elimination, s.eliminationStage)
	case s.due(&p.vivification, &vivificationPace):
		s.run(&p.vivification, s.vivificationStage)
	default:
		return false
	}
	return true
}

func (s *Solver) due(last *stage, p *pace) bool {
	return s.stats.Conflicts-last.conflicts >= p.conflicts*(last.runs+1) &&
		s.searchTicks()-last.ticks >= max(p.perWord*int64(len(s.arena)), p.perTick*last.cost) &&
		s.enabled(p.techniques)
}

func (s *Solver) enabled(t Technique) bool {
	return s.disabled&t != t && s.emptyID == 0 && s.query.ctx.Err() == nil
}

// run gives a stage the root level and the search ticks since its last run.
func (s *Solver) run(p *stage, work func(searched int64)) {
	s.backtrack(0)
	start := s.ticks
	work(s.searchTicks() - p.ticks)
	s.stats.SimplifyTicks += s.ticks - start
	*p = stage{p.runs + 1, s.stats.Conflicts, s.searchTicks(), s.ticks - start}
}

func (s *Solver) mergeStage(searched int64) {
	s.tidy(nil)
	s.ration(searched + mergingPerWord*int64(len(s.arena)))
	for again := true; again; {
		again = s.mergeVariables() && s.mayGoOn()
	}
	s.resumeSearch()
}

func (s *Solver) eliminationStage(searched int64) {
	s.tidy(nil)
	s.ration(searched/eliminationShare + eliminationPerWord*int64(len(s.arena)))
	for pass, again := 0, true; again && pass < eliminationPasses && s.mayGoOn(); pass++ {
		if s.enabled(Subsumption) {
			s.subsume()
		}
		again = s.enabled(Elimination) && s.eliminate()
	}
	s.allowGrowth()
	s.resumeSearch()
}

func (s *Solver) vivificationStage(searched int64) {
	if s.enabled(Probing) {
		s.ration(searched / probingShare)
		s.probe()
	}
	if s.enabled(Vivification) {
		s.ration(searched / vivificationShare)
		s.vivify()
	}
}

func (s *Solver) ration(ticks int64) { s.simplification.limit = s.ticks + ticks }

// mayGoOn reports whether the running technique has ticks left. It disregards
// the query's budget, or a search in short slices would never finish a stage.
func (s *Solver) mayGoOn() bool {
	return s.ticks < s.simplification.limit && s.emptyID == 0 && s.query.ctx.Err() == nil
}
