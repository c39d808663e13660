package stack

import (
	"context"

	"github.com/bitcraig/bitcraig/internal/base/meter"
	"github.com/bitcraig/bitcraig/internal/sat"
	"github.com/bitcraig/bitcraig/internal/smt/integer"
	"github.com/bitcraig/bitcraig/internal/smt/sample"
	"github.com/bitcraig/bitcraig/internal/word/term"
)

// What these racers have not decided after so many ticks they hardly ever do. The hard steps of a cache protocol take Integers about 5 million.
const integerLimit, equationLimit = 64_000_000, 4_000_000

// Integers decides a normal form of modest size as linear arithmetic.
func Integers(ctx context.Context, s *Search) *Attempt {
	store, f, work := s.Env.Store, s.form(ctx), &meter.Meter{Context: ctx}
	if f.solution == nil {
		return nil
	}
	search := integer.New(work, store, f.conjuncts)
	if search == nil {
		return nil
	}
	var model map[term.ID]term.Value
	return &Attempt{func(ctx context.Context, _, turn int64) (result sat.Result, again bool) {
		work.Context, work.Limit = ctx, work.Ticks+turn/2
		model, result = search.Run()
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
		return sat.Unknown, work.Spent() && work.Limit < equationLimit
	}}
}
