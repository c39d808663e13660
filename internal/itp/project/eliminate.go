// Package project interpolates by eliminating local symbols exactly.
package project

import (
	"context"
	"math"
	"slices"

	"github.com/bitcraig/bitcraig/internal/base/meter"
	"github.com/bitcraig/bitcraig/internal/itp"
	"github.com/bitcraig/bitcraig/internal/word/linear"
	"github.com/bitcraig/bitcraig/internal/word/term"
)

// ticksPerTerm is the work on a part that counts as linear in it, and is not charged to the budget.
// It was set by hand, well above what substitution takes.
const ticksPerTerm = 4000

// Eliminate returns interpolants that are exact projections: the strongest
// from the A side or, on a path, the weakest from the B side, whichever are
// smaller. It only substitutes and solves linear equations, and returns nil if
// that leaves local symbols. Beyond work that is linear in the problem, each side may take about budget ticks.
func Eliminate(ctx context.Context, store *term.Store, problem itp.Problem, budget int64) (interpolants []term.ID, ticks int64) {
	return fromBothSides(ctx, store, problem, budget, withoutLocals)
}

// ByInversion is Eliminate by the rules of Invert, which are for small parts.
func ByInversion(ctx context.Context, store *term.Store, problem itp.Problem, budget int64) (interpolants []term.ID, ticks int64) {
	return fromBothSides(ctx, store, problem, budget, func(ctx context.Context, s *term.Store, conjuncts []term.ID, c itp.Cut) (term.ID, int64) {
		m := &meter.Meter{Context: ctx, Limit: budget}
		if s.Size(conjuncts...) > itp.SmallPart {
			return term.None, 0
		}
		return ifShared(s, Invert(m, s, conjuncts, c.Shared.Has), c), m.Ticks
	})
}

// ByDefinitions is Eliminate for a small problem of any sorts. It only puts one side of an equation for the other.
func ByDefinitions(ctx context.Context, store *term.Store, problem itp.Problem) []term.ID {
	interpolants, _ := fromBothSides(ctx, store, problem, 1, withoutDefined)
	return interpolants
}

func withoutDefined(_ context.Context, s *term.Store, conjuncts []term.ID, c itp.Cut) (projection term.ID, ticks int64) {
	for i := 0; i < len(conjuncts); i++ {
		symbol, body := s.Equation(conjuncts[i])
		for range 2 {
			if s.Op(symbol) == term.Var && !c.Shared.Has(symbol) && !slices.Contains(s.Symbols(body), symbol) {
				conjuncts, i = s.Conjuncts(s.Replaced(s.And(slices.Delete(conjuncts, i, i+1)...), symbol, body)), -1
				break
			}
			symbol, body = body, symbol
		}
	}
	return ifShared(s, conjuncts, c), 0
}

// A projector returns conjuncts without the symbols that a cut does not share, or term.None.
type projector func(ctx context.Context, s *term.Store, conjuncts []term.ID, c itp.Cut) (projection term.ID, ticks int64)

func fromBothSides(ctx context.Context, store *term.Store, problem itp.Problem, budget int64, step projector) (interpolants []term.ID, ticks int64) {
	count := len(problem.Parts) - 1
	strongest, ticks := project(ctx, store, problem, budget, step)
	var weakest []term.ID
	if problem.IsPath() {
		reversed, more := project(ctx, store, problem.Reversed(), budget, step)
		weakest, ticks = itp.Mirrored(store, reversed), ticks+more
	}
	// Strong interpolants may go before weak ones, but not after. Each turn moves the seam by one cut.
	seam := count - len(weakest)
	if seam > len(strongest) || ctx.Err() != nil {
		return nil, ticks
	}
	for i, saving, best := seam, 0, 0; i < len(strongest); i++ {
		if saving += store.Size(weakest[i-count+len(weakest)]) - store.Size(strongest[i]); saving >= best {
			seam, best = i+1, saving
		}
	}
	return append(strongest[:seam], weakest[len(weakest)-count+seam:]...), ticks
}

// project returns the strongest interpolants of the parts before the first one that keeps a local symbol.
// It stops too when the budget is spent, as it is where they grow from cut to cut.
func project(ctx context.Context, s *term.Store, problem itp.Problem, budget int64, step projector) (interpolants []term.ID, spent int64) {
	cuts := problem.Cuts(ctx, s, math.MaxInt64)
	for i := 0; i < len(cuts)-1 && budget > 0; i++ {
		conjuncts := slices.Clone(problem.Parts[i])
		for _, child := range cuts[i].Children {
			conjuncts = append(conjuncts, interpolants[child])
		}
		projection, ticks := step(ctx, s, s.Conjuncts(conjuncts...), cuts[i])
		if spent += ticks; projection == term.None {
			break
		}
		interpolants = append(interpolants, projection)
		budget += ticksPerTerm*int64(cuts[i].Terms) - ticks
	}
	return interpolants, spent
}

func withoutLocals(ctx context.Context, s *term.Store, conjuncts []term.ID, c itp.Cut) (projection term.ID, ticks int64) {
	// A conjunct defines one symbol at most, and few symbols vanish by themselves.
	if c.Terms > itp.SmallPart && len(c.Scope)-len(c.Shared) > len(conjuncts) {
		return term.None, 0
	}
	solution := linear.Solve(ctx, s, conjuncts, c.Shared.Has)
	rest := solution.Conjuncts
	if len(rest) <= itp.SmallPart && s.Size(rest...) <= itp.SmallPart {
		for i, t := range rest {
			rest[i] = itp.Shorten(s, t)
		}
	}
	return ifShared(s, rest, c), solution.Ticks
}

func ifShared(s *term.Store, conjuncts []term.ID, c itp.Cut) term.ID {
	if !s.IsOver(c.Shared.Has, conjuncts...) {
		return term.None
	}
	return s.And(conjuncts...)
}
