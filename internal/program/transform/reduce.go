package transform

import (
	"context"
	"slices"

	"github.com/bitcraig/bitcraig/bv"
	"github.com/bitcraig/bitcraig/internal/program/system"
	"github.com/bitcraig/bitcraig/internal/word/term"
)

// Reduce rewrites s, and drops the states that do not matter, that stay constant or that equal another.
func Reduce(ctx context.Context, s *system.System, p *Simplifier) (Step, error) {
	s = s.Mapped(s.Terms, p.Simplify).Cone()
	redundant, values, err := redundantStates(ctx, s, p)
	return substitute(s, redundant, values, p), err
}

// substitute drops states that always have the given values, which are over the other states.
func substitute(s *system.System, states, values []term.ID, p *Simplifier) Step {
	store, dropped := s.Store(), map[term.ID]bool{}
	equations := make([]term.ID, len(states))
	for i, state := range states {
		equations[i], dropped[state] = store.Make(term.Eq, state, values[i]), true
	}
	rest := *s
	rest.States = slices.DeleteFunc(slices.Clone(s.States), func(state system.State) bool { return dropped[system.ID(state.Symbol)] })
	return leaningOn(rest.Mapped(s.Terms, p.under(states, values)).Cone(), s.Term(store.And(equations...)))
}

// Assume hands the engines an invariant of s as a constraint.
func Assume(s *system.System, invariant bv.Term) Step {
	helped := *s
	helped.Known, helped.Constraint = invariant, s.Terms.And(s.Constraint, invariant)
	return leaningOn(&helped, invariant)
}

func leaningOn(s *system.System, invariant bv.Term) Step {
	step := Unchanged(s)
	step.Proof = func(p Proof) Proof {
		p.Invariant = s.Terms.And(invariant, p.Invariant)
		return p
	}
	return step
}

// A long chain of registers loses only one candidate a round, so the rounds are limited.
const (
	correspondenceVisits = 1 << 22 // of terms in all rounds
	correspondenceRounds = 8       // that even the largest model gets
)

// redundantStates finds states that always equal a constant or another state:
// the register correspondence of van Eijk and Jess, with rewriting as its prover.
// It supposes that each keeps its first value, and splits off those whose next
// values then simplify to something else, until nothing changes.
func redundantStates(ctx context.Context, s *system.System, p *Simplifier) (redundant, values []term.ID, err error) {
	store := s.Store()
	var nexts []term.ID
	for _, state := range s.States {
		if init := system.ID(state.Init); store.Op(init) == term.Const || isConstantArray(store, init) {
			redundant, values = append(redundant, system.ID(state.Symbol)), append(values, init)
			nexts = append(nexts, system.ID(state.Next))
		}
	}
	for range max(correspondenceRounds, correspondenceVisits/(1+len(nexts)+store.Size(nexts...))) {
		if err := ctx.Err(); err != nil {
			return nil, nil, err
		}
		supposing := p.under(redundant, values)
		type class struct{ value, next term.ID }
		leaders := map[class]term.ID{}
		changed := false
		for i, symbol := range redundant {
			c := class{values[i], supposing(nexts[i])}
			if store.Op(c.value) != term.Var && c.next == c.value {
				continue
			}
			if _, led := leaders[c]; !led {
				leaders[c] = symbol
			}
			changed, values[i] = changed || values[i] != leaders[c], leaders[c]
		}
		if !changed {
			n := 0
			for i := range redundant {
				if redundant[i] != values[i] {
					redundant[n], values[n] = redundant[i], values[i]
					n++
				}
			}
			return redundant[:n], values[:n], nil
		}
	}
	return nil, nil, nil
}

func isConstantArray(s *term.Store, t term.ID) bool {
	for ; s.Op(t) == term.Write; t = s.Arg(t, 0) {
		if s.Op(s.Arg(t, 1)) != term.Const || s.Op(s.Arg(t, 2)) != term.Const {
			return false
		}
	}
	return s.Op(t) == term.ConstArray && s.Op(s.Arg(t, 0)) == term.Const
}
