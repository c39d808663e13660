package explain

import (
	"context"
	"fmt"
	"slices"

	"github.com/bitcraig/bitcraig/internal/engine"
	"github.com/bitcraig/bitcraig/internal/sat"
	"github.com/bitcraig/bitcraig/internal/smt/decide"
	"github.com/bitcraig/bitcraig/internal/word/term"
)

const (
	// A model gives up its wishes one at a time at first, then by the conflict, and at last all.
	patientRounds = 6
	maxRounds     = 12
	// ticksPerVariable is charged for encoding, which each cut does anew.
	ticksPerVariable = 10
)

// sample finds a model of each side of each cut. B's is like A's where it can
// be, so that the symbols in which they differ show what the interpolant separates.
func (s *study) sample(ctx context.Context) {
	circuit, left := decide.NewCircuit(s.Store, s.Options), s.budget
	for v, c := range s.Cuts {
		allowance := min(left, 4*left/int64(len(s.Cuts)-v)) / 2
		find := func(side string, formulas, wishes []term.ID) sample {
			solver := circuit.NewSolver(decide.Config{Light: true})
			for _, f := range formulas {
				solver.Assert(f)
			}
			found, err := s.findSample(ctx, solver, c, wishes, allowance)
			if left -= solver.Ticks() + ticksPerVariable*int64(solver.Variables()); err != nil {
				c.Notes = append(c.Notes, fmt.Sprintf("The sample of %s is left out: %s", side, reason(ctx, err)))
			} else if found.values == nil {
				c.Notes = append(c.Notes, side+" has no model: it is contradictory by itself.")
			}
			return found
		}
		c.SampleA = find("A", s.formulasOf(c.First, v+1), nil)
		var alike []term.ID
		for _, shared := range c.Shared {
			if value, known := c.SampleA.values[shared.term]; known {
				alike = append(alike, s.Store.Make(term.Eq, shared.term, s.Store.Const(value)))
			}
		}
		c.SampleB = find("B", append(s.formulasOf(0, c.First), s.formulasOf(v+1, len(s.sides.Parts))...), alike)
		for i, shared := range c.Shared {
			c.Shared[i].A, c.Shared[i].B = c.SampleA.spell(shared.term), c.SampleB.spell(shared.term)
		}
	}
}

// findSample returns a model of the solver's assertions, with as many of the wishes as come easily.
func (s *study) findSample(ctx context.Context, solver *decide.Solver, c *cut, wishes []term.ID, budget int64) (sample, error) {
	if budget <= 0 {
		return sample{Result: sat.Unknown.String()}, engine.ErrBudget
	}
	result, err := solver.Check(ctx, nil, budget)
	if result != sat.Sat {
		if result == sat.Unknown && err == nil {
			err = engine.ErrBudget
		}
		return sample{Result: result.String()}, err
	}
	found := s.readSample(solver, c)
	for round := 0; round < maxRounds && len(wishes) > 0 && solver.Ticks() < budget; round++ {
		result, _ := solver.Check(ctx, wishes, budget-solver.Ticks()) // whatever stops it, the first model will do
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

func (s *study) readSample(solver *decide.Solver, c *cut) sample {
	found := sample{Result: sat.Sat.String(), values: map[term.ID]term.Value{}}
	for _, shared := range c.Shared {
		found.values[shared.term] = solver.Value(shared.term)
	}
	found.Interpolant = new(found.evaluator(s.Store).Value(c.term).Bit(0))
	return found
}

func (m sample) evaluator(store *term.Store) *term.Evaluator {
	return term.NewEvaluator(store, func(u term.ID) term.Value { return m.values[u] })
}

// spell returns the value of a shared symbol, or nothing if there is no model.
func (m sample) spell(u term.ID) string {
	if value, known := m.values[u]; known {
		return spellNumber(value, false)
	}
	return ""
}
