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

	lemmas    stack.Lemmas[Lemma]
	candidate *Candidate
	holders   map[term.ID]int // by conjunct: the first formula that has it
}

// HasLemmas reports whether the search has more than the formulas.
func (v *Verdict) HasLemmas() bool { return len(v.lemmas) > 0 }

// Origin returns the position of the formula that the search has at a position. For
// a lemma it is that of a formula with its premise, or -1 if it has none.
func (v *Verdict) Origin(position int) (origin int, isLemma bool) {
	l, origin := v.lemmas.At(position)
	if l == nil || l.Premise == term.None {
		return origin, l != nil
	}
	if v.holders == nil {
		v.holders = map[term.ID]int{}
		for position, f := range slices.Backward(v.Search.Formulas) {
			if l, origin := v.lemmas.At(position); l == nil && v.HasProxy(f) {
				for _, conjunct := range v.store.Conjuncts(f) {
					v.holders[conjunct] = origin
				}
			}
		}
	}
	return v.holders[l.Premise], true
}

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
		origin, _ := v.Origin(c.Position)
		if l, _ := v.lemmas.At(c.Position); l == nil {
			core = append(core, decide.Conjunct{Term: c.Term, Position: origin})
		} else if l.Premise != term.None && !premises[l.Premise] {
			premises[l.Premise] = true
			core = append(core, decide.Conjunct{Term: l.Premise, Position: origin})
		}
	}
	slices.SortStableFunc(core, func(x, y decide.Conjunct) int { return cmp.Compare(x.Position, y.Position) })
	return core, nil
}
