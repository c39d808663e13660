package explain

import (
	"context"
	"fmt"
	"slices"

	"github.com/bitcraig/bitcraig/internal/engine"
	"github.com/bitcraig/bitcraig/internal/sat"
	"github.com/bitcraig/bitcraig/internal/smt/decide"
	"github.com/bitcraig/bitcraig/internal/smt/float"
	"github.com/bitcraig/bitcraig/internal/smt/theory"
	"github.com/bitcraig/bitcraig/internal/word/infix"
	"github.com/bitcraig/bitcraig/internal/word/term"
)

const (
	// B's model should equal A's on many symbols, and each such equation is a wish. When the wishes conflict,
	// the first rounds drop one of the conflict, later ones all of it, and after the last any model will do.
	patientRounds = 6
	maxRounds     = 12
	// ticksPerVariable is charged for encoding, which each cut does anew.
	ticksPerVariable = 10
	// One cut may spend this many times an equal share of the remaining budget, since most need far less than theirs.
	fairShares = 4
)

// sample finds a model of each side of each cut. B's is like A's where it can
// be, so that the symbols in which they differ show what the interpolant separates.
func (s *study) sample(ctx context.Context) {
	circuit, abstraction, left := decide.NewCircuit(s.Store, s.Options), theory.NewAbstraction(s.Store), s.budget
	floats := float.NewLowering(s.Store)
	for v, c := range s.Cuts {
		allowance := min(left, fairShares*left/int64(len(s.Cuts)-v)) / 2
		find := func(side string, formulas, wishes []term.ID) sample {
			solver := newSideSolver(circuit, abstraction, floats, formulas)
			found, err := s.findSample(ctx, solver, c, wishes, allowance)
			if left -= solver.Ticks() + ticksPerVariable*int64(solver.Variables()); err != nil {
				c.Notes = append(c.Notes, fmt.Sprintf("The sample of %s is left out: %s", side, reason(ctx, err)))
			} else if found.model == nil {
				c.Notes = append(c.Notes, side+" has no model: it is contradictory by itself.")
			}
			return found
		}
		c.SampleA = find("A", s.formulasOf(c.First, v+1), nil)
		var alike []term.ID
		for _, shared := range c.Shared {
			if m := c.SampleA.model; m != nil && s.Store.IsScalar(s.Store.Sort(shared.term)) {
				alike = append(alike, floats.Lower(s.Store.Make(term.Eq, shared.term, m.Value(shared.term))))
			}
		}
		c.SampleB = find("B", append(s.formulasOf(0, c.First), s.formulasOf(v+1, len(s.sides.Parts))...), alike)
		for i, shared := range c.Shared {
			c.Shared[i].A, c.Shared[i].B = c.SampleA.spell(s.Store, shared.term), c.SampleB.spell(s.Store, shared.term)
		}
	}
}

// findSample returns a model of the solver's assertions, with as many of the wishes as come easily.
func (s *study) findSample(ctx context.Context, solver *sideSolver, c *cut, wishes []term.ID, budget int64) (sample, error) {
	if budget <= 0 {
		return sample{Result: sat.Unknown.String()}, engine.ErrBudget
	}
	result, err := solver.check(ctx, nil, budget)
	if result != sat.Sat {
		if result == sat.Unknown && err == nil {
			err = engine.ErrBudget
		}
		return sample{Result: result.String()}, err
	}
	found := s.readSample(solver, c)
	for round := 0; round < maxRounds && len(wishes) > 0 && solver.Ticks() < budget; round++ {
		result, _ := solver.check(ctx, wishes, budget) // whatever stops it, the first model will do
		if result == sat.Sat {
			return s.readSample(solver, c), nil
		} else if result == sat.Unknown {
			break
		}
		failed := solver.Failed()
		if round < patientRounds {
			failed = failed[max(0, len(failed)-1):]
		}
		wishes = slices.DeleteFunc(wishes, func(wish term.ID) bool { return slices.Contains(failed, wish) })
	}
	return found, nil
}

// readSample copies what the interpolant depends on from the solver's model, which the next check ends.
func (s *study) readSample(solver *sideSolver, c *cut) sample {
	values := map[term.ID]term.ID{}
	for _, shared := range c.Shared {
		values[shared.term] = solver.model.Value(shared.term)
	}
	model := term.NewModel(s.Store, func(u term.ID) term.ID { return values[u] })
	// Where the logic leaves a result open, the model keeps what the solver chose.
	model.Choose = solver.model.Value
	for t := range s.Store.Walk(c.term) {
		if op := s.Store.Op(t); op == term.Diff || op.OnFloats() && op != term.FFactors {
			model.Value(t)
		}
	}
	model.Choose = nil
	return sample{Result: sat.Sat.String(), Interpolant: new(model.Holds(c.term)), model: model}
}

// spell returns the value of a term over the shared symbols, or nothing if there is no model.
func (m sample) spell(store *term.Store, t term.ID) string {
	if m.model == nil {
		return ""
	}
	return infix.Value(store, m.model.Value(t))
}

// A sideSolver finds models of the formulas of one side. Unlike an engine it works within a budget.
type sideSolver struct {
	*decide.Solver
	problem  *theory.Problem
	floats   *float.Lowering
	formulas []term.ID
	model    *term.Model // after sat
}

func newSideSolver(circuit *decide.Circuit, abstraction *theory.Abstraction, floats *float.Lowering, formulas []term.ID) *sideSolver {
	s := &sideSolver{Solver: circuit.NewSolver(decide.Config{Light: true}), problem: abstraction.NewProblem(theory.WholeProblem), floats: floats, formulas: formulas}
	for _, f := range formulas {
		pure := abstraction.Abstract(floats.Formula(f))
		s.Assert(pure)
		s.problem.Assert(pure)
	}
	return s
}

// check adds lemmas until a model respects the theories, or all checks together have taken the budget.
// The assumptions are over words.
func (s *sideSolver) check(ctx context.Context, assumptions []term.ID, budget int64) (sat.Result, error) {
	for s.Ticks() < budget {
		for _, l := range s.problem.Lemmas() {
			s.Assert(l.Formula)
		}
		if result, err := s.Check(ctx, assumptions, budget-s.Ticks()); result != sat.Sat {
			return result, err
		}
		candidate, isModel, err := s.problem.Check(s.Value)
		if err != nil {
			return sat.Unknown, err
		} else if isModel {
			s.model = s.floats.Model(s.formulas, candidate.Model)
			return sat.Sat, nil
		}
	}
	return sat.Unknown, nil
}
