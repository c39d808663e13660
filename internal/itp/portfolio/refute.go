package portfolio

import (
	"context"

	"github.com/bitcraig/bitcraig/internal/base/table"
	"github.com/bitcraig/bitcraig/internal/itp"
	"github.com/bitcraig/bitcraig/internal/itp/enumerate"
	"github.com/bitcraig/bitcraig/internal/itp/guess"
	"github.com/bitcraig/bitcraig/internal/sat"
	"github.com/bitcraig/bitcraig/internal/smt/stack"
	"github.com/bitcraig/bitcraig/internal/word/term"
)

// leastToRefute is the turn of the search from which it is clear that the problem is hard, and enough for an attempt.
const leastToRefute = 4_000_000

// WordLevelSteps is the racer that refutes formulas by the methods of interpolation.
func WordLevelSteps(_ context.Context, s *stack.Search) *stack.Attempt {
	if o := s.Env.Opts; !o.Normalize || !o.ProduceInterpolants || o.Effort == 0 || len(s.Formulas) < 2 || !s.Env.Store.SizeIsAtMost(mediumProblem, s.Formulas) {
		return nil
	}
	return &stack.Attempt{Turn: func(ctx context.Context, _, turn int64) (sat.Result, bool) {
		if turn >= leastToRefute && refute(ctx, s.Env, s.Formulas, turn) {
			return sat.Unsat, false
		}
		return sat.Unknown, true
	}}
}

// refute reports whether it shows formulas unsatisfiable by interpolants for them, read in their order as a
// sequence. Those prove it step by step, where a SAT solver may founder on the whole of a loop's unrolling.
func refute(ctx context.Context, env *stack.Env, formulas []term.ID, budget int64) bool {
	opts := env.Opts
	p := itp.Path(table.Map(formulas, func(f term.ID) []term.ID { return env.Store.Conjuncts(f) })...)
	var found []term.ID
	if opts.Guess {
		found, _ = guess.Interpolants(ctx, env.Circuit, opts, p, budget/2)
	}
	if found == nil && opts.Enumerate {
		found, _ = enumerate.Interpolants(ctx, env.Store, enumerate.Request{Problem: p, Options: opts, MaxSize: anySize, Budget: budget / 4}).Answer()
	}
	return found != nil
}
