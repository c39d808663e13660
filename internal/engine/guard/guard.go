// Package guard checks answers before they are given, by other means than those that found them.
//
// A model is evaluated. What must be unsatisfiable is copied to a store of its own and decided
// there by the routes of routes.go, so such a check shares no state with the run and cannot change later answers.
package guard

import (
	"cmp"
	"context"
	"fmt"
	"slices"

	"github.com/bitcraig/bitcraig/internal/base/fault"
	"github.com/bitcraig/bitcraig/internal/base/option"
	"github.com/bitcraig/bitcraig/internal/base/table"
	"github.com/bitcraig/bitcraig/internal/itp/tree"
	"github.com/bitcraig/bitcraig/internal/sat"
	"github.com/bitcraig/bitcraig/internal/word/term"
)

// A Guard checks answers about the terms of Store.
type Guard struct {
	Store     *term.Store
	Opts      *option.Set // of the run that gave the answers
	NewSolver NewSolver
}

// Symbols checks that each interpolant is a formula, and reads only the symbols that its cut shares.
func (g Guard) Symbols(t *tree.Tree, interpolants []term.ID) error {
	if len(interpolants) != t.Root() {
		return fault.Errorf("there are %d interpolants for %d cuts", len(interpolants), t.Root())
	}
	for v, interpolant := range interpolants {
		if interpolant == term.None || g.Store.Sort(interpolant) != term.BoolSort {
			return fault.Errorf("interpolant %d is no formula", v+1)
		}
		shared := t.Shared(v)
		for _, symbol := range g.Store.Symbols(interpolant) {
			if !shared(symbol) {
				return fault.Errorf("interpolant %d uses %s, which is not shared", v+1, g.Store.Name(symbol))
			}
		}
	}
	return nil
}

// Interpolants proves each step of the tree against the formulas as written.
func (g Guard) Interpolants(ctx context.Context, t *tree.Tree, interpolants []term.ID) error {
	for v, part := range t.Parts {
		premises, goal, claim := slices.Clone(part), term.False, "the interpolants do not contradict the last part"
		for _, child := range t.Children[v] {
			premises = append(premises, interpolants[child])
		}
		if v < t.Root() {
			goal, claim = interpolants[v], fmt.Sprintf("interpolant %d does not follow from its part", v+1)
		}
		switch follows, err := g.Implies(ctx, premises, goal); {
		case err != nil:
			return fmt.Errorf("checking interpolant %d: %w", min(v+1, len(interpolants)), err)
		case !follows:
			return fault.Errorf("%s", claim)
		}
	}
	return nil
}

// Unsatisfiable proves that formulas, which the run has called so, contradict each other.
func (g Guard) Unsatisfiable(ctx context.Context, formulas []term.ID) error {
	switch follows, err := g.Implies(ctx, formulas, term.False); {
	case err != nil:
		return fmt.Errorf("checking the unsat core: %w", err)
	case !follows:
		return fault.Errorf("the unsat core is satisfiable")
	}
	return nil
}

// Implies reports whether goal follows from the premises.
func (g Guard) Implies(ctx context.Context, premises []term.ID, goal term.ID) (bool, error) {
	store := term.NewStore()
	copier := term.NewMapper(g.Store, store)
	result, err := g.decide(ctx, store, append(table.Map(premises, copier.Map), store.Not(copier.Map(goal))))
	return result == sat.Unsat, err
}

// Model checks that every formula, as written, is true when each term that
// the formulas leave open has the constant that value gives it. Those are the symbols,
// the uses of @diff, and the unspecified results of floats.
func (g Guard) Model(formulas []term.ID, value func(term.ID) (term.ID, error)) error {
	s, constants := g.Store, map[term.ID]term.ID{}
	model := term.NewModel(s, func(symbol term.ID) term.ID { return constants[symbol] })
	var unspecified error
	model.Choose = func(application term.ID) term.ID {
		constant, err := value(application)
		if err != nil || !isAllowed(s, application, constant) {
			unspecified = cmp.Or(err, fault.Errorf("the model has a result that %v cannot have", s.Op(application)))
			return s.Nth(s.Sort(application), 0)
		}
		return constant
	}
	for t := range s.Walk(formulas...) {
		if op := s.Op(t); op != term.Var && op != term.Diff {
			continue
		}
		constant, err := value(t)
		if err != nil {
			return fmt.Errorf("checking the model: %w", err)
		}
		if constants[t] = constant; s.Op(t) == term.Diff && !defineDiff(s, model, t, constant) {
			return fault.Errorf("the model has a @diff at which its arrays agree")
		}
	}
	for position, f := range formulas {
		if !model.Holds(f) {
			return fault.Errorf("the model makes assertion %d false", position+1)
		}
	}
	return unspecified
}

// isAllowed reports whether an operator whose result on its constants is unspecified may have the given one.
func isAllowed(s *term.Store, application, result term.ID) bool {
	switch s.Op(application) {
	case term.FMin, term.FMax:
		return s.Float(result).IsZero()
	case term.FToBits:
		return s.Scalar(s.Sort(s.Arg(application, 0)), s.Value(result)) == s.Arg(application, 0)
	}
	return true
}

// defineDiff gives diff a value, and reports whether its arrays differ there or are equal.
func defineDiff(s *term.Store, model *term.Model, diff, index term.ID) bool {
	a, b := s.Arg(diff, 0), s.Arg(diff, 1)
	model.DefineDiff(a, b, index)
	return model.Value(a) == model.Value(b) || model.Value(s.Make(term.Select, a, index)) != model.Value(s.Make(term.Select, b, index))
}
