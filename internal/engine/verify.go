package engine

import (
	"context"

	"github.com/bitcraig/bitcraig/internal/base/option"
	"github.com/bitcraig/bitcraig/internal/engine/guard"
	"github.com/bitcraig/bitcraig/internal/itp/tree"
	"github.com/bitcraig/bitcraig/internal/sat"
	"github.com/bitcraig/bitcraig/internal/word/term"
)

// verify checks the symbols of each interpolant and, if asked to, proves it against the formulas as written.
func (e *Engine) verify(ctx context.Context, t *tree.Tree, results []Interpolant) error {
	terms := make([]term.ID, len(results))
	for v, result := range results {
		terms[v] = result.Term
	}
	g := e.guard()
	if err := g.Symbols(t, terms); err != nil || !e.opts.Check {
		return err
	}
	defer e.log.Time("check interpolant")()
	e.log.Report("checking the interpolants")
	return g.Interpolants(ctx, t, terms)
}

func (e *Engine) guard() guard.Guard {
	return guard.Guard{Store: e.store, Opts: e.opts, NewSolver: newChecker}
}

// newChecker is the guard.NewSolver: an engine of its own.
func newChecker(store *term.Store, opts option.Set, formulas []term.ID) guard.Solver {
	e := New(store, &opts)
	for _, f := range formulas {
		e.Assert(f)
	}
	return func(ctx context.Context) (sat.Result, error) { return e.Check(ctx, nil) }
}
