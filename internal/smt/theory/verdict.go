package theory

import (
	"cmp"
	"context"
	"slices"

	"github.com/bitcraig/bitcraig/internal/smt/decide"
	"github.com/bitcraig/bitcraig/internal/smt/stack"
	"github.com/bitcraig/bitcraig/internal/word/term"
)

// A Verdict is what a check found. It lasts until the stack changes.
type Verdict struct {
	*Abstraction
	Formulas []term.ID     // as they were given, by position
	Search   *stack.Search // on their pure forms, with the lemmas among them

	hasProxies bool
	lemmas     []placedLemma
	candidate  *Candidate
}

// IsPure reports whether the search has just the formulas, each at its own position, and they need no lemma.
func (v *Verdict) IsPure() bool { return !v.hasProxies && len(v.lemmas) == 0 }

// Model returns the values of all terms, after a check that ended with sat.
func (v *Verdict) Model() *term.Model {
	if v.candidate == nil {
		v.candidate = v.extend(v.Search.Value, nil)
	}
	return v.candidate.Model
}

// Word returns the value of a formula or a bit-vector in that model.
func (v *Verdict) Word(t term.ID) term.Value {
	if v.store.OnlyWords() {
		return v.Search.Value(t)
	}
	return v.Model().Word(t)
}

// Core returns, in order, pure conjuncts that the theories refute, after a check that ended with unsat.
func (v *Verdict) Core(ctx context.Context) ([]decide.Conjunct, error) {
	r, err := v.Search.Refutation(ctx)
	if err != nil {
		return nil, err
	}
	var core []decide.Conjunct
	premises := map[term.ID]bool{}
	for _, c := range r.Core() {
		before, isLemma := slices.BinarySearchFunc(v.lemmas, c.Position, func(l placedLemma, position int) int { return l.position - position })
		if !isLemma {
			core = append(core, decide.Conjunct{Term: c.Term, Position: c.Position - before})
		} else if premise := v.lemmas[before].Premise; premise != term.None {
			premises[premise] = true
		}
	}
	for position := 0; len(premises) > 0; position++ {
		for _, t := range v.store.Conjuncts(v.Abstract(v.Formulas[position])) {
			if premises[t] {
				delete(premises, t)
				core = append(core, decide.Conjunct{Term: t, Position: position})
			}
		}
	}
	slices.SortStableFunc(core, func(x, y decide.Conjunct) int { return cmp.Compare(x.Position, y.Position) })
	return core, nil
}
