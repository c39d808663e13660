package invariant

import (
	"slices"

	"github.com/bitcraig/bitcraig/internal/program"
	"github.com/bitcraig/bitcraig/internal/program/simplify"
	"github.com/bitcraig/bitcraig/internal/sat"
	"github.com/bitcraig/bitcraig/internal/word/term"
)

// unrolled solves a graph whose loops all have small constant bounds. The solution lists the turns, each with an interpolant.
func (g *graph) unrolled() (solution program.Solution, isOpen bool) {
	if g.interpolate == nil {
		return nil, false
	}
	if g.loopless == nil {
		terms := g.Store.Len()
		step, found := simplify.Unroll(g.Context, g.words)
		if found {
			step = simplify.Finish(g.Context, step)
		}
		g.Ticks += int64(g.Store.Len()-terms) * ticksToSimplify
		if !found || slices.ContainsFunc(step.Clauses, func(c program.Clause) bool { return len(c.Body) > 0 }) {
			return nil, false
		}
		g.loopless = &step
	}
	fails := term.False
	for _, c := range g.loopless.Clauses {
		if c.Head.Relation == program.Failure {
			fails = g.Store.Or(fails, c.Constraint)
		}
	}
	_, result := g.NewSource([]term.ID{fails}, nil, nil).Decide(term.True, g.Left())
	if g.hasFailed = result == sat.Sat; result != sat.Unsat {
		return nil, true
	}
	solution, err := g.loopless.Solution(slices.Repeat([]term.ID{term.True}, len(g.loopless.Relations)), g.interpolate)
	if err != nil {
		return nil, false
	}
	return solution, false
}
