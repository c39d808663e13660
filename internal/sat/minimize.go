package sat

// A literal of a learned clause is redundant if every path back from it in the
// implication graph meets the clause (Sörensson and Biere, Minimizing Learned
// Clauses). Each verdict is kept for the rest of the conflict, which makes the
// search linear (Van Gelder, Improved Conflict-Clause Minimization).

// maxMinimizeDepth ends a search that is unlikely to succeed. The figure is CaDiCaL's.
const maxMinimizeDepth = 1000

// A descent is a variable whose reason has been read up to next.
type descent struct {
	v    variable
	next uint32
}

// minimize drops the literals of the learned clause that the others imply.
func (s *Solver) minimize() {
	kept := s.lits[:1]
	for _, l := range s.lits[1:] {
		if !s.isImplied(l.Var(), 0) {
			kept = append(kept, l)
		}
	}
	s.lits = kept
}

// mayBeImplied reports whether the learned clause has an earlier literal on the
// level of v. Without one, some path from v reaches that level's decision.
func (s *Solver) mayBeImplied(v variable) bool {
	why := uncheck(s.assignments).at(uint32(v))
	level := uncheck(s.levels).at(why.level)
	return level.count > 0 && why.position > level.earliest
}

// isImplied searches depth first for a path from v that escapes the learned
// clause. The variables on such a path are poisoned, and those left behind are removable.
func (s *Solver) isImplied(v variable, depth int) bool {
	if !s.mayBeImplied(v) {
		return false
	}
	a := &s.analysis
	seen, assignments, arena := uncheck(a.seen), uncheck(s.assignments), uncheck(s.arena)
	path := append(a.path[:0], descent{v: v})
	s.ticks++
	for len(path) > 0 {
		top := &path[len(path)-1]
		reason := headerAt(arena, assignments.at(uint32(top.v)).reason)
		open := noVar
		for ; top.next < reason.size && open == noVar; top.next++ {
			u := reason.lits().at(top.next).Var()
			if u != top.v && *seen.at(uint32(u))&(analyzed|removable) == 0 && assignments.at(uint32(u)).level > 0 {
				open = u
			}
		}
		if open == noVar {
			s.judge(top.v, removable)
			path = path[:len(path)-1]
			continue
		}
		if *seen.at(uint32(open))&poisoned != 0 || !s.mayBeImplied(open) || depth+len(path) > maxMinimizeDepth {
			break
		}
		path = append(path, descent{v: open})
		s.ticks++
	}
	for _, on := range path {
		s.judge(on.v, poisoned)
	}
	a.path = path
	return len(path) == 0
}

func (s *Solver) judge(v variable, verdict seenFlags) {
	s.analysis.seen[v] |= verdict
	s.analysis.minimized = append(s.analysis.minimized, v)
}
