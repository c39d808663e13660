package engine

import (
	"context"

	"github.com/bitcraig/bitcraig/internal/sat"
	"github.com/bitcraig/bitcraig/internal/smt/decide"
	"github.com/bitcraig/bitcraig/internal/word/linear"
	"github.com/bitcraig/bitcraig/internal/word/term"
)

// The search has a head start, in ticks, that dwarfs the cost of finding it a rival.
const (
	headStart        = 100_000
	headStartPerTerm = 2000
)

// decide lets the solver race rivals on easier forms of the formulas. Those mix
// all assertions and leave no proof, so a rival can only tell that there is one.
func (s *search) decide(ctx context.Context) (sat.Result, error) {
	e := s.engine
	e.report("encoding")
	if !e.opts.Normalize {
		return s.run(ctx, 0)
	}
	if result, err := s.run(ctx, headStart); result != sat.Unknown || err != nil {
		return result, err
	}
	size := e.store.Size(s.formulas...)
	if result, err := s.run(ctx, headStartPerTerm*int64(size)+1); result != sat.Unknown || err != nil {
		return result, err
	}
	rivals := s.rivals(ctx, size)
	for budget := s.ticks; len(rivals) > 0; budget += budget / 2 {
		var undecided []*decide.Solver
		for _, rival := range rivals {
			if result, err := rival.Check(ctx, nil, budget/2); result == sat.Unsat {
				s.failed = indices(0, len(s.assumptions))
				return sat.Unsat, nil
			} else if result == sat.Unknown && err == nil {
				undecided = append(undecided, rival)
			}
		}
		if result, err := s.run(ctx, budget); result != sat.Unknown || err != nil {
			return result, err
		}
		rivals = undecided
	}
	return s.run(ctx, 0)
}

// rivals returns solvers whose unsat holds for the formulas: for their normal
// form if that is much smaller, and for a model of it over fewer bits.
func (s *search) rivals(ctx context.Context, size int) (rivals []*decide.Solver) {
	e := s.engine
	normal := linear.Simplify(ctx, e.store, e.store.Conjuncts(s.formulas...))
	forms := [][]term.ID{linear.Narrow(e.store, normal), nil}
	if 3*e.store.Size(normal...) <= 2*size {
		forms[1] = normal
	}
	for _, formulas := range forms {
		if formulas != nil {
			rivals = append(rivals, e.solverFor(formulas, decide.Config{}))
		}
	}
	return rivals
}
