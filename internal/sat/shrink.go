package sat

import "slices"

// shrink replaces the literals of each level of the learned clause by one that
// implies them all, where that brings in no literal of a lower level (Fleury
// and Biere, Efficient All-UIP Learned Clause Minimization).
func (s *Solver) shrink() {
	a := &s.analysis
	positions := a.positions[:0]
	for _, l := range s.lits[1:] {
		positions = append(positions, s.assignments[l.Var()].position)
	}
	slices.Sort(positions)
	a.positions, s.lits = positions, s.lits[:1]
	for len(positions) > 0 {
		level, n := s.assignments[s.trail[positions[0]].Var()].level, 1
		for n < len(positions) && s.assignments[s.trail[positions[n]].Var()].level == level {
			n++
		}
		block := positions[:n]
		positions = positions[n:]
		if n > 1 {
			if uip := s.dominator(block, level); uip != noLit {
				s.lits = append(s.lits, uip.Not())
				continue
			}
		}
		for _, position := range block {
			s.lits = append(s.lits, s.trail[position].Not())
		}
	}
}

// dominator returns the literal that implies the block of trail positions, or noLit.
func (s *Solver) dominator(block []uint32, level uint32) lit {
	a := &s.analysis
	for _, position := range block {
		a.seen[s.trail[position].Var()] |= shrinking
	}
	open := len(block)
	for position := block[open-1]; ; position-- {
		l := s.trail[position]
		if a.seen[l.Var()]&shrinking == 0 {
			continue
		}
		if open == 1 {
			return l
		}
		open--
		s.ticks++
		for _, other := range s.arena.lits(s.assignments[l.Var()].reason) {
			v := other.Var()
			switch flags, at := a.seen[v], s.assignments[v].level; {
			case at == level && flags&shrinking == 0:
				a.seen[v] |= shrinking
				a.minimized = append(a.minimized, v)
				open++
			case at == level || at == 0 || flags&(analyzed|removable) != 0:
			case flags&poisoned != 0 || !s.isImplied(v, 1):
				return noLit
			}
		}
	}
}
