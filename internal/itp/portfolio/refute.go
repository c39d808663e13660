package portfolio

import (
	"context"

	"github.com/bitcraig/bitcraig/internal/itp"
	"github.com/bitcraig/bitcraig/internal/itp/enumerate"
	"github.com/bitcraig/bitcraig/internal/itp/guess"
	"github.com/bitcraig/bitcraig/internal/smt/stack"
	"github.com/bitcraig/bitcraig/internal/word/term"
)

// leastToRefute is the turn of the search from which it is clear that the problem is hard, and enough for an attempt.
const leastToRefute = 4_000_000

// Refute reports whether it finds word-level interpolants for formulas, read in their order as a sequence. Those prove
// them unsatisfiable step by step, where a SAT solver may founder on the whole of a loop's unrolling.
func Refute(ctx context.Context, env *stack.Env, formulas []term.ID, budget int64) bool {
	opts := env.Opts
	if !opts.ProduceInterpolants || !opts.Normalize || opts.Effort == 0 || budget < leastToRefute || len(formulas) < 2 || env.Store.Size(formulas...) > mediumProblem {
		return false
	}
	defer env.Log.Time("word-level steps")()
	var p itp.Problem
	for v, f := range formulas {
		p.Parts, p.Parent = append(p.Parts, env.Store.Conjuncts(f)), append(p.Parent, v+1)
	}
	p.Parent[len(formulas)-1] = -1
	var found []term.ID
	if opts.Guess {
		found, _ = guess.Interpolants(ctx, env.Circuit, opts, p, budget/2)
	}
	if found == nil && opts.Enumerate {
		found, _ = enumerate.Interpolants(ctx, env.Store, enumerate.Request{Problem: p, Options: opts, MaxSize: anySize, Budget: budget / 2})
	}
	return found != nil
}
