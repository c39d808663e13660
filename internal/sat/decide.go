package sat

// reasonSideFactor is how many times the variables of a conflict may be bumped for it. The figure is CaDiCaL's.
const reasonSideFactor = 10

// byScore reports whether decisions come from the heap rather than the queue.
// Only the one in use is kept up to date.
func (s *Solver) byScore() bool { return s.schedule.stable || s.query.restricted }

// active reports whether v is neither assigned nor removed.
func (s *Solver) active(v variable) bool {
	return s.values[v.Lit()] == unset && s.flags[v]&removed == 0
}

// enlist makes a new or restored variable the first candidate for a decision.
func (s *Solver) enlist(v variable) {
	s.queue.append(v)
	s.queue.cursor = v
	if s.byScore() {
		s.heap.grow(s.NumVars())
		s.offerForDecision([]lit{v.Lit()})
	}
}

// nextDecision returns the most promising unassigned variable, or noVar.
// Removed variables are in neither the heap nor the queue.
func (s *Solver) nextDecision() variable {
	if s.byScore() {
		for h := &s.heap; len(h.entries) > 0; h.pop() {
			if v := h.entries[0].v; s.values[v.Lit()] == unset {
				return v
			}
			s.ticks += 2
		}
		return noVar
	}
	skipped := int64(0)
	v := s.queue.cursor
	for ; v != noVar && s.values[v.Lit()] != unset; v = s.queue.links[v].previous {
		s.queue.cursor = v
		skipped++
	}
	if v != noVar {
		s.queue.cursor = v
	}
	s.ticks += skipped / 4
	return v
}

// decide opens a level with a decision, unless no variable is left.
func (s *Solver) decide() bool {
	v := s.nextDecision()
	if v == noVar {
		return false
	}
	s.stats.Decisions++
	s.ticks++
	s.assume(s.preferredLit(v))
	return true
}

// offerForDecision makes variables that have become active candidates again.
func (s *Solver) offerForDecision(lits []lit) {
	if !s.byScore() {
		s.queue.unassign(lits)
		return
	}
	for _, l := range lits {
		if v := l.Var(); !s.query.restricted || s.flags[v]&inDomain != 0 {
			s.heap.push(v)
		}
	}
}

// resetDecisions brings the heap or the queue up to date after a change of mode or domain.
func (s *Solver) resetDecisions() {
	if !s.byScore() {
		s.queue.cursor = s.queue.last
		return
	}
	s.heap.grow(s.NumVars())
	s.heap.clear()
	if s.query.restricted {
		for _, v := range s.query.domain {
			if s.active(v) {
				s.heap.push(v)
			}
		}
	} else {
		for v := s.queue.last; v != noVar; v = s.queue.links[v].previous {
			if s.active(v) {
				s.heap.push(v)
			}
		}
	}
	s.ticks += int64(len(s.heap.entries))
}

// outranks reports whether v would be decided before w.
func (s *Solver) outranks(v, w variable) bool {
	if s.byScore() {
		return s.heap.nodes[v].score > s.heap.nodes[w].score
	}
	return s.queue.links[v].stamp > s.queue.links[w].stamp
}

// bumpAnalyzed favours the variables of the last conflict.
func (s *Solver) bumpAnalyzed() {
	s.analyzeReasonSide()
	s.ticks += int64(len(s.analysis.analyzed))
	if s.byScore() {
		s.heap.bump(s.analysis.analyzed)
	} else {
		s.queue.bump(s.analysis.analyzed)
	}
}

// analyzeReasonSide adds the variables one step behind the learned clause to
// those analyzed, unless they are so many that they would drown the others
// (Liang et al., Learning Rate Based Branching Heuristic).
func (s *Solver) analyzeReasonSide() {
	a := &s.analysis
	before := len(a.analyzed)
	for _, l := range s.lits {
		reason := s.assignments[l.Var()].reason
		if reason == noClause {
			continue
		}
		s.ticks++
		for _, other := range s.arena.lits(reason) {
			if v := other.Var(); a.seen[v]&analyzed == 0 && s.assignments[v].level > 0 {
				a.seen[v] |= analyzed
				a.analyzed = append(a.analyzed, v)
			}
		}
		if len(a.analyzed) > reasonSideFactor*before {
			a.minimized = append(a.minimized, a.analyzed[before:]...)
			a.analyzed = a.analyzed[:before]
			return
		}
	}
}
