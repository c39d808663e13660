package sat

import (
	"slices"

	"github.com/bitcraig/bitcraig/internal/sat/proof"
)

// removals holds the clauses of the variables that were eliminated or
// substituted. They give such a variable its value in a model, and come back
// with it when the caller names it again. The position of a removed variable's
// assignment is its index in the list.
type removals struct {
	list     []removal // oldest first; a removal mentions only later ones
	clauses  arena
	restored int  // entries of the list
	valued   bool // trueInModel is up to date
}

// A removal's clauses lie between start and end.
type removal struct {
	v          variable // noVar once restored
	start, end clauseRef
}

// remove begins the removal of v. Its clauses follow through weaken.
func (s *Solver) remove(v variable) {
	r := &s.removals
	s.flags[v] |= removed
	s.assignments[v].position = uint32(len(r.list))
	r.list = append(r.list, removal{v, r.clauses.end(), r.clauses.end()})
}

func (s *Solver) weaken(id proof.ID, lits []lit) {
	r := &s.removals
	r.clauses.add(id, lits)
	r.list[len(r.list)-1].end = r.clauses.end()
	if s.tracer != nil {
		s.tracer.Weaken(id)
	}
}

// restore brings back the removed variables among the literals, and those that
// their clauses mention in turn.
func (s *Solver) restore(lits []lit) {
	r := &s.removals
	if len(r.list) == 0 {
		return
	}
	back := s.reactivate(nil, lits)
	for i := 0; i < len(back); i++ {
		for c := back[i].start; c < back[i].end; c = r.clauses.next(c) {
			id := r.clauses.header(c).id
			back = s.reactivate(back, r.clauses.lits(c))
			if s.tracer != nil {
				s.tracer.Restore(id)
			}
			s.lits = append(s.lits[:0], r.clauses.lits(c)...)
			s.insert(id, s.lits)
		}
	}
	if r.restored += len(back); r.restored > len(r.list)/2 {
		s.compactRemovals()
	}
}

func (s *Solver) reactivate(back []removal, lits []lit) []removal {
	for _, l := range lits {
		if v := l.Var(); s.flags[v]&removed != 0 {
			s.backtrack(0)
			entry := &s.removals.list[s.assignments[v].position]
			back = append(back, *entry)
			entry.v = noVar
			s.flags[v] &^= removed
			s.enlist(v)
			s.stats.Restored++
		}
	}
	return back
}

func (s *Solver) compactRemovals() {
	r := &s.removals
	r.list = slices.DeleteFunc(r.list, func(e removal) bool { return e.v == noVar })
	end := clauseRef(0)
	for i, e := range r.list {
		r.list[i] = removal{e.v, end, end + e.end - e.start}
		end += clauseRef(copy(r.clauses[end:], r.clauses[e.start:e.end]))
		s.assignments[e.v].position = uint32(i)
	}
	r.clauses, r.restored = r.clauses[:end], 0
}

// valueRemoved completes the model, latest removal first: a variable is true
// only if one of its clauses needs it to be.
func (s *Solver) valueRemoved() {
	r := &s.removals
	r.valued = true
	for _, e := range slices.Backward(r.list) {
		if e.v == noVar {
			continue
		}
		s.flags[e.v] &^= trueInModel
		for c := e.start; c < e.end; c = r.clauses.next(c) {
			if !slices.ContainsFunc(r.clauses.lits(c), s.Value) {
				s.flags[e.v] |= trueInModel
				break
			}
		}
	}
}
