package engine

import (
	"context"

	"github.com/bitcraig/bitcraig/internal/base/option"
	"github.com/bitcraig/bitcraig/internal/base/table"
	"github.com/bitcraig/bitcraig/internal/engine/guard"
	"github.com/bitcraig/bitcraig/internal/itp/portfolio"
	"github.com/bitcraig/bitcraig/internal/itp/tree"
	"github.com/bitcraig/bitcraig/internal/sat"
	"github.com/bitcraig/bitcraig/internal/word/term"
)

// verifyVerdict checks the model or the failed assumptions of the last check, if asked to.
func (e *Engine) verifyVerdict(ctx context.Context) error {
	v := e.verdict
	switch {
	case v.result == sat.Sat && e.opts.CheckModel:
		defer e.log.Time("check model")()
		return e.guard().Model(v.Formulas, e.Constant)
	case v.result == sat.Unsat && e.opts.CheckUnsatCore:
		asserted := len(e.Assertions())
		positions := table.Range(0, asserted)
		for _, i := range v.Failed() {
			positions = append(positions, asserted+i)
		}
		return e.verifyCore(ctx, positions)
	}
	return nil
}

// verifyCore proves, if asked to, that the formulas at the positions are unsatisfiable.
func (e *Engine) verifyCore(ctx context.Context, positions []int) error {
	if !e.opts.CheckUnsatCore {
		return nil
	}
	defer e.log.Time("check unsat core")()
	e.log.Report("checking the unsat core")
	return e.guard().Unsatisfiable(ctx, table.Map(positions, func(position int) term.ID { return e.verdict.Formulas[position] }))
}

// verifyInterpolants checks the symbols of each interpolant and, if asked to, proves it against the formulas as written.
func (e *Engine) verifyInterpolants(ctx context.Context, t *tree.Tree, results []Interpolant) error {
	g, terms := e.guard(), portfolio.Terms(results)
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
