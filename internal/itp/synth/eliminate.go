package synth

import (
	"context"
	"math"
	"slices"

	"github.com/bitcraig/bitcraig/internal/word/linear"
	"github.com/bitcraig/bitcraig/internal/word/term"
)

// smallPart is the number of terms up to which a part is worked on without thought for the cost.
const smallPart = 500

// Eliminate returns interpolants that are exact projections: the strongest
// from the A side or, on a path, the weakest from the B side, whichever are
// smaller. It only substitutes and solves linear equations, and returns nil if
// that leaves local symbols. Beyond work that is linear in the problem, each side may take about budget ticks.
func Eliminate(ctx context.Context, store *term.Store, problem Problem, budget int64) []term.ID {
	count := len(problem.Parts) - 1
	strongest := project(ctx, store, problem, budget)
	var weakest []term.ID
	if problem.isPath() {
		weakest = mirrored(store, project(ctx, store, problem.reversed(), budget))
	}
	// Strong interpolants may go before weak ones, but not after. Each turn moves the seam by one cut.
	seam := count - len(weakest)
	if seam > len(strongest) || ctx.Err() != nil {
		return nil
	}
	for i, saving, best := seam, 0, 0; i < len(strongest); i++ {
		if saving += store.Size(weakest[i-count+len(weakest)]) - store.Size(strongest[i]); saving >= best {
			seam, best = i+1, saving
		}
	}
	return append(strongest[:seam], weakest[len(weakest)-count+seam:]...)
}

// project returns the strongest interpolants of the parts before the first one that keeps a local symbol.
// It stops too when the budget is spent, as it is where they grow from cut to cut.
func project(ctx context.Context, s *term.Store, problem Problem, budget int64) []term.ID {
	cuts := problem.cuts(ctx, s, math.MaxInt64)
	var interpolants []term.ID
	for i := 0; i < len(cuts)-1 && budget > 0; i++ {
		conjuncts := slices.Clone(problem.Parts[i])
		for _, child := range cuts[i].children {
			conjuncts = append(conjuncts, interpolants[child])
		}
		projection, ticks := withoutLocals(ctx, s, s.Conjuncts(conjuncts...), cuts[i])
		if projection == term.None {
			break
		}
		interpolants = append(interpolants, projection)
		budget += leastTicksPerTerm*int64(cuts[i].terms) - ticks
	}
	return interpolants
}

func withoutLocals(ctx context.Context, s *term.Store, conjuncts []term.ID, c cut) (projection term.ID, ticks int64) {
	// A conjunct defines one symbol at most, and few symbols vanish by themselves.
	if c.terms > smallPart && len(c.scope)-len(c.shared) > len(conjuncts) {
		return term.None, 0
	}
	solution := linear.Solve(ctx, s, conjuncts, c.shared.has)
	rest := solution.Conjuncts
	if len(rest) <= smallPart && s.Size(rest...) <= smallPart {
		for i, t := range rest {
			rest[i] = shortened(s, t)
		}
	}
	if slices.ContainsFunc(s.Symbols(rest...), func(x term.ID) bool { return !c.shared.has(x) }) {
		return term.None, solution.Ticks
	}
	return s.And(rest...), solution.Ticks
}

// shortened is linear.Shorten, under a negation too.
func shortened(s *term.Store, literal term.ID) term.ID {
	if s.Op(literal) == term.Not {
		return s.Not(linear.Shorten(s, s.Arg(literal, 0)))
	}
	return linear.Shorten(s, literal)
}
