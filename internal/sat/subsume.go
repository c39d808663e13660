package sat

// Forward subsumption takes the clauses from short to long and checks each
// against the earlier ones, which are listed under one literal only (Zhang, On
// Subsumption Removal and On-the-Fly CNF Simplification). A clause that
// subsumes but for one negated literal strengthens: the proof gets the resolvent.

// maxSubsumeSize leaves out long clauses, which cost most to check and rarely subsume.
const maxSubsumeSize = 64

func (s *Solver) subsume() {
	clauses := s.subsumptionCandidates()
	for v := range s.flags {
		s.flags[v] &^= maySubsume
	}
	before := s.stats.Subsumed + s.stats.Strengthened
	for _, c := range clauses {
		if !s.mayGoOn() {
			break
		}
		for s.subsumeOnce(c) && !s.arena.header(c).is(garbage) {
			s.stats.Strengthened++
		}
		if !s.arena.header(c).is(garbage) {
			s.listUnderRarest(c)
		}
	}
	if s.stats.Subsumed+s.stats.Strengthened > before || s.propagated < len(s.trail) {
		s.tidy(nil)
	}
}

// subsumptionCandidates returns, by size, the lasting clauses that share two
// variables with new ones. It leaves each list empty, with room for all of them.
func (s *Solver) subsumptionCandidates() []clauseRef {
	var found []clauseRef
	var starts [maxSubsumeSize + 2]int
	clear(s.watches.lists)
	for c := clauseRef(0); c < s.arena.end(); c = s.arena.next(c) {
		h := s.arena.header(c)
		if h.size > maxSubsumeSize || h.is(redundant) && h.glue > middleGlue {
			continue
		}
		s.ticks++
		touched := 0
		for _, l := range s.arena.lits(c) {
			if s.flags[l.Var()]&maySubsume != 0 {
				touched++
			}
		}
		if touched < 2 {
			continue
		}
		found = append(found, c)
		starts[h.size+1]++
		for _, l := range s.arena.lits(c) {
			s.watches.lists[l].room++
		}
	}
	s.watches.layOut()
	for size := range maxSubsumeSize {
		starts[size+1] += starts[size]
	}
	sorted := make([]clauseRef, len(found))
	for _, c := range found {
		size := s.arena.header(c).size
		sorted[starts[size]] = c
		starts[size]++
	}
	return sorted
}

// listUnderRarest lists c under its rarest literal, with another as a filter.
func (s *Solver) listUnderRarest(c clauseRef) {
	lits, lists := s.arena.lits(c), s.watches.lists
	rarest, second := lits[0], lits[1]
	for _, l := range lits[1:] {
		if lists[l].room < lists[rarest].room {
			rarest, second = l, rarest
		} else if lists[l].room < lists[second].room {
			second = l
		}
	}
	s.watches.push(rarest, watch{second, uint32(c) << 1})
}

// subsumeOnce drops c if it is subsumed, or else reports whether it lost a literal.
func (s *Solver) subsumeOnce(c clauseRef) bool {
	lits := s.arena.lits(c)
	s.mark(lits, 1)
	by, negated := s.findSubsuming(lits)
	s.mark(lits, 0)
	if by == noClause {
		return false
	}
	if negated == noLit {
		s.stats.Subsumed++
		if !s.arena.header(c).is(redundant) {
			s.arena.header(by).flags &^= redundant
		}
		s.drop(c)
		return false
	}
	s.lits = s.lits[:0]
	for _, l := range lits {
		if l != negated.Not() {
			s.lits = append(s.lits, l)
		}
	}
	open, satisfied := s.normalize(s.lits)
	if satisfied {
		return false
	}
	s.hint(s.arena.header(by).id)
	s.hint(s.arena.header(c).id)
	s.replace(c, s.derive(open), open)
	return true
}

// findSubsuming returns a listed clause whose literals are all marked, but for
// at most one, also returned, whose negation is.
func (s *Solver) findSubsuming(lits []lit) (clauseRef, lit) {
	marks := uncheck(s.marks)
	for i := range 2 * len(lits) {
		list := s.watches.of(lits[i/2] ^ lit(i&1))
		s.ticks += int64(i&1 + len(list)/4)
	clauses:
		for _, w := range list {
			if *marks.at(uint32(w.blocker))|*marks.at(uint32(w.blocker.Not())) == 0 {
				continue
			}
			s.ticks++
			negated := noLit
			for _, l := range s.arena.lits(w.clause()) {
				if *marks.at(uint32(l)) != 0 {
					continue
				}
				if negated != noLit || *marks.at(uint32(l.Not())) == 0 {
					continue clauses
				}
				negated = l
			}
			if negated == noLit || s.values[negated] == unset {
				return w.clause(), negated
			}
		}
	}
	return noClause, noLit
}
