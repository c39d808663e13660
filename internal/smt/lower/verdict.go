package lower

import (
	"context"
	"slices"

	"github.com/bitcraig/bitcraig/internal/base/meter"
	"github.com/bitcraig/bitcraig/internal/base/table"
	"github.com/bitcraig/bitcraig/internal/smt/float"
	"github.com/bitcraig/bitcraig/internal/smt/float/numeric"
	"github.com/bitcraig/bitcraig/internal/smt/stack"
	"github.com/bitcraig/bitcraig/internal/smt/theory"
	"github.com/bitcraig/bitcraig/internal/word/term"
)

// A Verdict is what a check found, in terms of the formulas as they were given. It lasts until the stack changes.
type Verdict struct {
	// Verdict is that of the pass after floats. It is about Formulas only without HasFloats.
	*theory.Verdict
	Formulas  []term.ID // by position
	HasFloats bool
	Ticks     int64 // of all passes, with HasFloats

	store  *term.Store
	floats *float.Lowering
	lemmas stack.Lemmas[float.Lemma]
	model  *term.Model

	// These are set if ranges have refuted the formulas, which leaves no proof.
	refuted     []term.ID
	refutedIn   int64 // ticks
	assumptions int
}

// A core of such formulas may cost so many refutations, and so many ticks more.
const coreRefutations, coreTicks = 16, 4_000_000

// Model returns the values of all terms, after a check that ended with sat.
func (v *Verdict) Model() *term.Model {
	if !v.store.HasFloats() {
		return v.Verdict.Model()
	}
	if v.model == nil {
		v.model = v.floats.Model(v.Formulas, v.Verdict.Model())
	}
	return v.model
}

// Word returns the value of a scalar term in that model.
func (v *Verdict) Word(t term.ID) term.Value {
	if !v.store.HasFloats() {
		return v.Verdict.Word(t)
	}
	return v.Model().Word(t)
}

// Constant returns the value of a term of any sort in that model, as term.Model writes it.
func (v *Verdict) Constant(t term.ID) term.ID {
	if v.store.Sort(t).IsWord() {
		return v.store.Const(v.Word(t))
	}
	return v.Model().Value(t)
}

// Core returns, in order, the positions of formulas that are unsatisfiable together, after a check that ended with unsat.
func (v *Verdict) Core(ctx context.Context) ([]int, error) {
	if v.refuted != nil {
		return numeric.Core(&meter.Meter{Context: ctx, Limit: coreTicks + coreRefutations*v.refutedIn}, v.store, v.refuted, v.refutedIn), nil
	}
	core, err := v.Verdict.Core(ctx)
	positions := []int{}
	for _, c := range core {
		if l, origin := v.lemmas.At(c.Position); l == nil {
			positions = append(positions, origin)
		}
	}
	return slices.Compact(positions), err
}

// Failed returns the indices of assumptions that, with the assertions, are unsatisfiable.
func (v *Verdict) Failed() []int {
	if v.refuted == nil {
		return v.Search.Failed()
	}
	return table.Range(0, v.assumptions)
}
