package sat

// maxMinimizeDepth bounds the recursion of isImplied.
const maxMinimizeDepth = 1000

// minimize drops the literals of the learned clause that the others imply
// (Sörensson and Biere, Minimizing Learned Clauses).
func (s *Solver) minimize() {
	kept := s.lits[:1]
	for _, l := range s.lits[1:] {
		if s.levels[s.assignments[l.Var()].level].count < 2 || !s.isImplied(l.Var(), 0) {
			kept = append(kept, l)
		}
	}
	s.lits = kept
}

// isImplied reports whether every path back from v ends in the learned clause.
func (s *Solver) isImplied(v variable, depth int) bool {
	a := &s.analysis
	seen, assignments := uncheck(a.seen), uncheck(s.assignments)
	why := assignments.at(uint32(v))
	// A literal is implied only through an earlier one of its own level.
	level := uncheck(s.levels).at(why.level)
	if level.count == 0 || why.position <= level.earliest || depth > maxMinimizeDepth {
		return false
	}
	s.ticks++
	verdict := removable
	h := headerAt(uncheck(s.arena), why.reason)
	for i := range h.size {
		other := h.lits().at(i).Var()
		flags := *seen.at(uint32(other))
		if other == v || flags&(analyzed|removable) != 0 || assignments.at(uint32(other)).level == 0 {
			continue
		}
		if flags&poisoned != 0 || !s.isImplied(other, depth+1) {
			verdict = poisoned
			break
		}
	}
	*seen.at(uint32(v)) |= verdict
	a.minimized = append(a.minimized, v)
	return verdict == removable
}
