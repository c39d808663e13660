package guard

import (
	"context"
	"slices"
	"time"

	"github.com/bitcraig/bitcraig/internal/base/option"
	"github.com/bitcraig/bitcraig/internal/sat"
	"github.com/bitcraig/bitcraig/internal/word/term"
)

// A Solver goes on deciding its formulas each time that it is called, until ctx ends.
type Solver func(ctx context.Context) (sat.Result, error)

// A NewSolver returns a solver for formulas that shares nothing with any other.
type NewSolver func(store *term.Store, opts option.Set, formulas []term.ID) Solver

const (
	// firstTurn is ample for the plain route on a query of a few words.
	// Turns go by the clock, which decides only who answers, and never what.
	firstTurn = 20 * time.Millisecond
	// plainSize is the size above which bit-blasting alone outlasts the first turn.
	plainSize = 2000
)

// decide takes the plainest route that answers in time:
//
//  1. For one turn, bit-blasting and search, and nothing else.
//  2. The same with propagation, stand-ins and the SAT solver's simplifications.
//  3. That again, after multiplying out sums and products by the code of algebra.go.
//
// The last two take turns, each twice as long as the one before. None
// uses the rewriter, package linear, an outside solver or any method of interpolation.
func (g Guard) decide(ctx context.Context, store *term.Store, formulas []term.ID) (result sat.Result, err error) {
	if store.Size(formulas...) <= plainSize {
		if result, _ = takeTurn(ctx, g.NewSolver(store, g.Opts.Plain(), formulas), firstTurn); result != sat.Unknown {
			return result, nil
		}
	}
	solvers := []Solver{g.NewSolver(store, g.Opts.BitLevel(), formulas)}
	if expanded := multiplyOut(store, formulas); expanded != nil {
		solvers = append(solvers, g.NewSolver(store, g.Opts.BitLevel(), expanded))
	}
	for turn := firstTurn; len(solvers) > 1; turn *= 2 {
		for i, solver := range solvers {
			if result, err = takeTurn(ctx, solver, turn); result != sat.Unknown || ctx.Err() != nil {
				return result, err
			}
			if err != nil { // such as a circuit that is too large
				solvers = slices.Delete(solvers, i, i+1)
				break
			}
		}
	}
	return solvers[0](ctx)
}

// takeTurn returns Unknown without an error if the turn was too short.
func takeTurn(ctx context.Context, solver Solver, length time.Duration) (sat.Result, error) {
	turn, cancel := context.WithTimeout(ctx, length)
	defer cancel()
	result, err := solver(turn)
	switch {
	case result != sat.Unknown:
		return result, nil
	case turn.Err() != nil:
		return result, context.Cause(ctx)
	}
	return result, err
}
