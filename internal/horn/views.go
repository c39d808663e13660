package horn

import (
	"context"

	"github.com/bitcraig/bitcraig/internal/program"
	"github.com/bitcraig/bitcraig/internal/program/cells"
	"github.com/bitcraig/bitcraig/internal/program/simplify"
)

// A view is the problem as an engine gets it.
type view struct {
	simplify.Step
	// tracked, if set, is the source of the step. It derives more than the problem, so only its solutions count.
	tracked *cells.Tracked
}

// simplified is the view of most engines.
func simplified(ctx context.Context, p *program.Program) (view, error) {
	return view{Step: simplify.Finish(ctx, located(ctx, p))}, nil
}

// unrolled has a relation for each combination of constants that the program computes.
func unrolled(ctx context.Context, p *program.Program) (view, error) {
	step := located(ctx, p)
	next, found := simplify.Unroll(ctx, step.Program)
	if !found {
		return view{}, ErrGaveUp
	}
	return view{Step: simplify.Finish(ctx, step.Then(next))}, nil
}

// oneCell has one cell in place of each array.
func oneCell(ctx context.Context, p *program.Program) (view, error) {
	tracked := cells.Track(p)
	if tracked == nil {
		return view{}, ErrGaveUp
	}
	return view{simplify.Finish(ctx, located(ctx, tracked.Program)), tracked}, nil
}

// located recovers the control flow and the assignments of a program.
func located(ctx context.Context, p *program.Program) simplify.Step {
	step, found := simplify.Locations(ctx, p)
	if !found {
		step = simplify.Step{Program: p}
	}
	return step.Then(simplify.Functions(ctx, step.Program))
}
