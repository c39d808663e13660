package transform

import (
	"slices"

	"github.com/bitcraig/bitcraig/internal/program/system"
	"github.com/bitcraig/bitcraig/internal/word/term"
)

// maxKeptBits is how many bits of a moved constraint the rest may read. Engines have to learn again what it said of those.
const maxKeptBits = 2

// Anticipate replaces a constraint on states by the same constraint on their next values, if some of those states
// then drop out of the system. A clocked assumption of Verilog is the usual case: a register records whether it
// held, and the constraint on that register ends the run one frame after it was broken.
func Anticipate(s *system.System, p *Simplifier) Step {
	if system.ID(s.Constraint) == term.True {
		return Unchanged(s)
	}
	store := s.Store()
	var symbols, inits, nexts []term.ID
	for _, state := range s.States {
		symbols, inits, nexts = append(symbols, system.ID(state.Symbol)), append(inits, system.ID(state.Init)), append(nexts, system.ID(state.Next))
	}
	first, later := p.under(symbols, inits), p.under(symbols, nexts)
	isState, isRead := setOf(symbols), setOf(store.Symbols(slices.Concat(nexts, []term.ID{system.ID(s.Bad)})...))
	constraint, moved := term.True, term.True
	for _, conjunct := range store.Conjuncts(system.ID(s.Constraint)) {
		if isRecord(store, conjunct, isState, isRead) && first(conjunct) == term.True {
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

// isRecord reports whether a constraint is about states that nothing else reads, and hardly any others.
func isRecord(store *term.Store, constraint term.ID, isState, isRead map[term.ID]bool) (freesOne bool) {
	kept := 0
	for _, symbol := range store.Symbols(constraint) {
		switch {
		case !isState[symbol] || !store.Sort(symbol).IsWord():
			return false
		case isRead[symbol]:
			kept += max(store.Width(symbol), 1)
		default:
			freesOne = true
		}
	}
	return freesOne && kept <= maxKeptBits
}

func setOf(terms []term.ID) map[term.ID]bool {
	set := make(map[term.ID]bool, len(terms))
	for _, t := range terms {
		set[t] = true
	}
	return set
}
