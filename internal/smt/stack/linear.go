package stack

import (
	"context"

	"github.com/bitcraig/bitcraig/internal/base/meter"
	"github.com/bitcraig/bitcraig/internal/sat"
	"github.com/bitcraig/bitcraig/internal/smt/integer"
	"github.com/bitcraig/bitcraig/internal/smt/sample"
	"github.com/bitcraig/bitcraig/internal/word/term"
)

// integerLimit is the most ticks of one turn of these racers. What they have not decided by then they hardly ever do.
const integerLimit = 4_000_000

// Integers decides a small normal form as linear arithmetic. Each turn starts afresh.
func Integers(ctx context.Context, s *Search) *Attempt {
	store, f := s.Env.Store, s.form(ctx)
	if f.solution == nil || !integer.Suits(store, f.conjuncts) {
		return nil
	}
	var model map[term.ID]term.Value
	return &Attempt{func(ctx context.Context, _, turn int64) (result sat.Result, again bool) {
		work := &meter.Meter{Context: ctx, Limit: turn / 2}
		model, result = integer.Decide(work, store, f.conjuncts)
		return result, work.Spent() && work.Limit < integerLimit
	}, f.extend(store, func(symbol term.ID) term.Value {
		if v, isSet := model[symbol]; isSet {
			return v
		}
		return term.Uint(0, store.Width(symbol))
	})}
}

// Equations refutes formulas by cancelling in long sums. Each turn starts afresh.
func Equations(_ context.Context, s *Search) *Attempt {
	if !s.Env.Opts.Normalize {
		return nil
	}
	return &Attempt{Turn: func(ctx context.Context, _, turn int64) (sat.Result, bool) {
		work := &meter.Meter{Context: ctx, Limit: turn / 2}
		if sample.NewSampler(work, s.Env.Circuit, s.Env.Opts).RefutesByEquations(s.Formulas) {
			return sat.Unsat, false
		}
		return sat.Unknown, work.Spent() && work.Limit < integerLimit
	}}
}
