package sat

import "github.com/bitcraig/bitcraig/internal/sat/proof"

// This file turns the implication graph into LRUP chains. Nothing here may
// count ticks or reorder clauses: search is the same with and without a tracer.

// hint appends to the chain of the next derived clause.
func (s *Solver) hint(id proof.ID) {
	if s.tracer != nil {
		s.chain = append(s.chain, id)
	}
}

// derive names a new clause and reports it with the chain collected so far.
func (s *Solver) derive(lits []lit) proof.ID {
	s.lastID++
	if s.tracer != nil {
		s.tracer.Derive(s.lastID, lits, s.chain)
	}
	return s.lastID
}

// deriveShort derives a clause from the given chain. It overwrites s.lits.
func (s *Solver) deriveShort(lits []lit, chain ...proof.ID) proof.ID {
	s.lits, s.chain = append(s.lits[:0], lits...), append(s.chain[:0], chain...)
	s.ticks += 2
	return s.derive(s.lits)
}

func (s *Solver) forget(id proof.ID) {
	if s.tracer != nil {
		s.tracer.Delete(id)
	}
}

// hintUnitsOf starts a chain that strips c of its literals that are false at
// the root, but for one.
func (s *Solver) hintUnitsOf(c clauseRef, except lit) {
	if s.tracer == nil {
		return
	}
	s.chain = s.chain[:0]
	for _, l := range s.arena.lits(c) {
		if l != except && s.values[l] == isFalse {
			s.hint(s.unitID(l.Var()))
		}
	}
	s.hint(s.arena.header(c).id)
}

// A frame is a clause whose literals from the given one on are still to be explained.
type frame struct {
	clause clauseRef
	next   uint32
}

// deriveFromTrail derives a clause whose negation makes the conflict false
// through the reasons on the trail.
func (s *Solver) deriveFromTrail(lits []lit, conflict clauseRef) proof.ID {
	if s.tracer == nil {
		return s.derive(lits)
	}
	a := &s.analysis
	seen, assignments, arena := uncheck(a.seen), uncheck(s.assignments), uncheck(s.arena)
	visited, stack, chain := a.chained[:0], a.frames[:0], s.chain[:0]
	for _, l := range lits {
		*seen.at(uint32(l.Var())) |= chained
		visited = append(visited, l.Var())
	}
	// A reason is listed after those of its literals, so it is unit in its turn.
	for top := (frame{conflict, 0}); ; {
		h := headerAt(arena, top.clause)
		if top.next == h.size {
			chain = append(chain, h.id)
			if len(stack) == 0 {
				break
			}
			top, stack = stack[len(stack)-1], stack[:len(stack)-1]
			continue
		}
		v := h.lits().at(top.next).Var()
		top.next++
		if *seen.at(uint32(v))&chained != 0 {
			continue
		}
		*seen.at(uint32(v)) |= chained
		visited = append(visited, v)
		if why := assignments.at(uint32(v)); why.level == 0 {
			chain = append(chain, proof.ID(why.reason))
		} else {
			stack = append(stack, top)
			top = frame{why.reason, 0}
		}
	}
	for _, v := range visited {
		*seen.at(uint32(v)) &^= chained
	}
	a.chained, a.frames, s.chain = visited, stack, chain
	return s.derive(lits)
}
