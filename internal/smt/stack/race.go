package stack

import (
	"context"

	"github.com/bitcraig/bitcraig/internal/sat"
	"github.com/bitcraig/bitcraig/internal/smt/decide"
	"github.com/bitcraig/bitcraig/internal/word/linear"
	"github.com/bitcraig/bitcraig/internal/word/term"
)

// The search has a head start, in ticks, that dwarfs the cost of finding normal forms.
const (
	headStart        = 100_000
	headStartPerTerm = 2000
)

// isMuchSmaller reports whether a normal form has lost a third of the terms. With less, its solver only repeats the search.
func isMuchSmaller(normal, size int) bool { return 3*normal <= 2*size }

// Decide lets the solver race the normalising solvers, which work on easier forms of the formulas.
// Those forms mix all assertions and leave no proof, so they can only tell that there is one.
func (s *Search) Decide(ctx context.Context) (sat.Result, error) {
	e := s.Env
	e.Log.Report("encoding")
	if !e.Opts.Normalize {
		return s.Run(ctx, 0)
	}
	if result, err := s.Run(ctx, headStart); result != sat.Unknown || err != nil {
		return result, err
	}
	size := e.Store.Size(s.Formulas...)
	if result, err := s.Run(ctx, headStartPerTerm*int64(size)+1); result != sat.Unknown || err != nil {
		return result, err
	}
	solvers := s.normalSolvers(ctx, size)
	// Each turn is half as long again as the last, and a normalising solver gets half of what the search does.
	for budget := s.ticks; len(solvers) > 0; budget += budget / 2 {
		var undecided []*decide.Solver
		for _, solver := range solvers {
			if result, err := solver.Check(ctx, nil, budget/2); result == sat.Unsat {
				s.failAll(len(s.assumptions))
				return sat.Unsat, nil
			} else if result == sat.Unknown && err == nil {
				undecided = append(undecided, solver)
			}
		}
		if result, err := s.Run(ctx, budget); result != sat.Unknown || err != nil {
			return result, err
		}
		solvers = undecided
	}
	return s.Run(ctx, 0)
}

// normalSolvers returns solvers whose unsat holds for the formulas: for their normal
// form if that is much smaller, and for a model of it over fewer bits.
func (s *Search) normalSolvers(ctx context.Context, size int) (solvers []*decide.Solver) {
	e := s.Env
	normal := linear.Simplify(ctx, e.Store, e.Store.Conjuncts(s.Formulas...))
	forms := [][]term.ID{linear.Narrow(e.Store, normal), nil}
	if isMuchSmaller(e.Store.Size(normal...), size) {
		forms[1] = normal
	}
	for _, formulas := range forms {
		if formulas != nil {
			solvers = append(solvers, e.solverFor(formulas, decide.Config{}))
		}
	}
	return solvers
}
