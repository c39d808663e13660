package mc

import (
	"context"
	"slices"

	"github.com/bitcraig/bitcraig/bv"
	"github.com/bitcraig/bitcraig/internal/mc/system"
	"github.com/bitcraig/bitcraig/internal/word/rewrite"
	"github.com/bitcraig/bitcraig/internal/word/term"
)

// reduce returns a smaller system with the same bad runs, and an invariant of
// s under which the two agree on the states that are left.
func reduce(ctx context.Context, s *system.System, rewriteLevel int) (*system.System, bv.Term, error) {
	rewriter := rewrite.New(storeOf(s.Terms), rewriteLevel)
	simplify := func(t bv.Term) bv.Term { return termOf(s.Terms, rewriter.Rewrite(idOf(t))) }
	s = cone(s)
	s = cone(mapped(s, s.Terms, simplify))
	redundant, values, err := redundantStates(ctx, s, simplify)
	if err != nil {
		return nil, bv.Term{}, err
	}
	replace := bv.NewSubstitution(redundant, values)
	equations := make([]bv.Term, len(redundant))
	for i := range redundant {
		equations[i] = redundant[i].Eq(values[i])
	}
	s.States = slices.DeleteFunc(s.States, func(state system.State) bool { return state.Symbol.Substitute(replace) != state.Symbol })
	s = cone(mapped(s, s.Terms, func(t bv.Term) bv.Term { return simplify(t.Substitute(replace)) }))
	return s, s.Terms.And(equations...), nil
}

// cone returns the cone of influence: the part of s that can influence Bad or Constraint.
func cone(s *system.System) *system.System {
	store := storeOf(s.Terms)
	states := map[term.ID]system.State{}
	for _, state := range s.States {
		states[idOf(state.Symbol)] = state
	}
	var walker term.Walker
	for todo := []bv.Term{s.Bad, s.Constraint}; len(todo) > 0; todo = todo[1:] {
		for t := range walker.Unseen(store, idOf(todo[0])) {
			if state, isState := states[t]; isState {
				todo = append(todo, state.Init, state.Next)
			}
		}
	}
	part := *s
	part.States = slices.DeleteFunc(slices.Clone(s.States), func(state system.State) bool { return !walker.Seen(idOf(state.Symbol)) })
	part.Inputs = slices.DeleteFunc(slices.Clone(s.Inputs), func(input bv.Term) bool { return !walker.Seen(idOf(input)) })
	return &part
}

// A long chain of registers loses only one candidate a round, so the rounds are limited.
const (
	correspondenceVisits = 1 << 22 // of terms in all rounds, which takes about a second
	correspondenceRounds = 8       // that even the largest model gets
)

// redundantStates finds states that always equal a constant or another state:
// the register correspondence of van Eijk and Jess, with rewriting as its prover.
// It supposes that each keeps its first value, and splits off those whose next
// values then simplify to something else, until nothing changes.
func redundantStates(ctx context.Context, s *system.System, simplify func(bv.Term) bv.Term) (redundant, values []bv.Term, err error) {
	var candidates []system.State
	var roots []term.ID
	for _, state := range s.States {
		if state.Init.Op() == bv.OpConst {
			candidates, roots = append(candidates, state), append(roots, idOf(state.Next))
			redundant, values = append(redundant, state.Symbol), append(values, state.Init)
		}
	}
	for range max(correspondenceRounds, correspondenceVisits/(1+len(roots)+storeOf(s.Terms).Size(roots...))) {
		if err := ctx.Err(); err != nil {
			return nil, nil, err
		}
		replace := bv.NewSubstitution(redundant, values)
		type class struct{ value, next bv.Term }
		leaders := map[class]bv.Term{}
		changed := false
		for i, state := range candidates {
			c := class{values[i], simplify(state.Next.Substitute(replace))}
			if c.value.Op() == bv.OpConst && c.next == c.value {
				continue
			}
			if _, led := leaders[c]; !led {
				leaders[c] = state.Symbol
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
