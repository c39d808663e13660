package transform

import (
	"slices"

	"github.com/bitcraig/bitcraig/internal/mc/system"
	"github.com/bitcraig/bitcraig/internal/word/term"
)

// Anticipate moves constraints on states to the step before, if that makes a state needless. An assumption
// under a clock is such a one: a register holds its outcome, and ends the run a frame after the mistake.
func Anticipate(s *system.System, p *Simplifier) Step {
	store := s.Store()
	var symbols, inits, nexts []term.ID
	for _, state := range s.States {
		symbols, inits, nexts = append(symbols, system.ID(state.Symbol)), append(inits, system.ID(state.Init)), append(nexts, system.ID(state.Next))
	}
	first, later := p.under(symbols, inits), p.under(symbols, nexts)
	isState, isRead := setOf(symbols), setOf(store.Symbols(slices.Concat(nexts, []term.ID{system.ID(s.Bad)})...))
	constraint, moved := term.True, term.True
	for _, conjunct := range store.Conjuncts(system.ID(s.Constraint)) {
		if isEarly(store.Symbols(conjunct), isState, isRead) && first(conjunct) == term.True {
			// A bad frame needs no step.
			moved, conjunct = store.And(moved, conjunct), store.Or(later(conjunct), system.ID(s.Bad))
		}
		constraint = store.And(constraint, conjunct)
	}
	if moved == term.True {
		return Unchanged(s)
	}
	early := *s
	early.Constraint = s.Term(constraint)
	step := Unchanged(early.Cone())
	step.Proof = func(proof Proof) Proof {
		proof.Invariant = s.Term(moved).Implies(proof.Invariant)
		proof.Compared = append(slices.Clip(proof.Compared), s.Term(moved)) // so that they decide the constraint of s
		return proof
	}
	return step
}

// isEarly reports whether a constraint on these symbols is decided a step before, and has one that no other part needs.
func isEarly(symbols []term.ID, isState, isRead map[term.ID]bool) bool {
	return !slices.ContainsFunc(symbols, func(t term.ID) bool { return !isState[t] }) &&
		slices.ContainsFunc(symbols, func(t term.ID) bool { return !isRead[t] })
}

func setOf(terms []term.ID) map[term.ID]bool {
	set := make(map[term.ID]bool, len(terms))
	for _, t := range terms {
		set[t] = true
	}
	return set
}
