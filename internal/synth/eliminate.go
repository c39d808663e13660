package synth

import (
	"context"
	"math"
	"slices"

	"github.com/bitcraig/bitcraig/internal/linear"
	"github.com/bitcraig/bitcraig/internal/term"
)

// smallPart is the number of terms up to which a part is worked on without thought for the cost.
const smallPart = 500

// Eliminate returns interpolants that are exact projections: the strongest
// from the A side or, on a path, the weakest from the B side, whichever are
// smaller. It only substitutes and solves linear equations, and returns nil if
// that leaves local symbols.
func Eliminate(ctx context.Context, store *term.Store, problem Problem) []term.ID {
	count := len(problem.Parts) - 1
	strongest := project(ctx, store, problem)
	var weakest []term.ID
	if problem.isPath() {
		weakest = mirrored(store, project(ctx, store, problem.reversed()))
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
func project(ctx context.Context, s *term.Store, problem Problem) []term.ID {
	cuts := problem.cuts(ctx, s, math.MaxInt64)
	var interpolants []term.ID
	for i := 0; i < len(cuts)-1; i++ {
		conjuncts := slices.Clone(problem.Parts[i])
		for _, child := range cuts[i].children {
			conjuncts = append(conjuncts, interpolants[child])
		}
		projection := withoutLocals(ctx, s, s.Conjuncts(conjuncts...), cuts[i])
		if projection == term.None {
			break
		}
		interpolants = append(interpolants, projection)
	}
	return interpolants
}

func withoutLocals(ctx context.Context, s *term.Store, conjuncts []term.ID, c cut) term.ID {
	// A conjunct defines one symbol at most, and few symbols vanish by themselves.
	if c.terms > smallPart && len(c.scope)-len(c.shared) > len(conjuncts) {
		return term.None
	}
	rest := linear.Solve(ctx, s, conjuncts, c.shared.has).Conjuncts
	if len(rest) <= smallPart && s.Size(rest...) <= smallPart {
		for i, t := range rest {
			rest[i] = shortened(s, t)
		}
	}
	if slices.ContainsFunc(s.Symbols(rest...), func(x term.ID) bool { return !c.shared.has(x) }) {
		return term.None
	}
	return s.And(rest...)
}

// shortened is linear.Shorten, under a negation too.
func shortened(s *term.Store, literal term.ID) term.ID {
	if s.Op(literal) == term.Not {
		return s.Not(linear.Shorten(s, s.Arg(literal, 0)))
	}
	return linear.Shorten(s, literal)
}
