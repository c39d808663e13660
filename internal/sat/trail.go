package sat

import "github.com/bitcraig/bitcraig/internal/sat/proof"

// A level is a decision with all that it implies. Level 0 is the root.
type level struct {
	start uint32 // position of the decision on the trail

	// For conflict analysis: how many literals of the learned clause are on
	// this level, and the position of the first.
	count, earliest uint32
	stamp           uint32 // for counting levels
}

func (s *Solver) level() uint32 { return uint32(len(s.levels) - 1) }

func (s *Solver) openLevel() { s.levels = append(s.levels, level{start: uint32(len(s.trail))}) }

func (s *Solver) assign(l lit, reason clauseRef) {
	position := len(s.trail)
	s.values[l], s.values[l^1] = isTrue, isFalse
	s.assignments[l>>1] = assignment{uint32(len(s.levels) - 1), uint32(position), reason}
	s.trail = s.trail[:position+1]
	s.trail[position] = l
}

// assume makes l the decision of a new level.
func (s *Solver) assume(l lit) {
	s.openLevel()
	s.assign(l, noClause)
}

// assignUnit fixes l at the root level, given the ID of its unit clause.
func (s *Solver) assignUnit(l lit, id proof.ID) { s.assign(l, clauseRef(id)) }

// unitID returns the unit clause that fixes v.
func (s *Solver) unitID(v variable) proof.ID { return proof.ID(s.assignments[v].reason) }

// backtrack undoes the levels above the given one and saves their phases.
func (s *Solver) backtrack(to uint32) {
	if to >= s.level() {
		return
	}
	phases := uncheck(s.phases)
	for _, l := range s.trail[s.levels[to+1].start:] {
		phases.at(uint32(l.Var())).saved = phaseOf(l)
	}
	s.undo(to)
}

// undo is backtrack without saving phases.
func (s *Solver) undo(to uint32) {
	if to >= s.level() {
		return
	}
	start := int(s.levels[to+1].start)
	undone := s.trail[start:]
	values := uncheck(s.values)
	for _, l := range undone {
		*values.at(uint32(l)), *values.at(uint32(l.Not())) = unset, unset
	}
	s.offerForDecision(undone)
	s.trail, s.levels = s.trail[:start], s.levels[:to+1]
	s.propagated = min(s.propagated, start)
}
