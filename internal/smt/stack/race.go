package stack

import (
	"context"
	"slices"

	"github.com/bitcraig/bitcraig/internal/sat"
	"github.com/bitcraig/bitcraig/internal/word/term"
)

// The search has a head start, in ticks, that dwarfs the cost of finding normal forms.
const (
	headStart        = 100_000
	headStartPerTerm = 500
	// provingHeadStart is how many times as long it is if a proof is wanted, which no racer gives.
	provingHeadStart = 4
)

// A racer is another way to decide the formulas. It mixes all assertions and leaves no proof,
// so its unsat only tells that there is one.
type racer struct {
	name string
	// run takes a turn, at which the solver has done spent ticks, and is about to do turn more.
	run func(ctx context.Context, spent, turn int64) (result sat.Result, again bool)
	// value gives a symbol's, after sat.
	value func(symbol term.ID) term.Value
}

// Decide lets the solver race other methods, which start once it is clear that the search is not soon over.
func (s *Search) Decide(ctx context.Context) (sat.Result, error) {
	e := s.Env
	var at entry
	if result := s.tryBeforeEncoding(ctx, &at); result != sat.Unknown {
		return result, nil
	}
	e.Log.Report("encoding")
	if result, err := s.Run(ctx, headStart); result != sat.Unknown || err != nil {
		return result, err
	}
	size := e.Store.Size(s.Formulas...)
	lead := headStartPerTerm*int64(size) + 1
	if s.isProving() {
		lead *= provingHeadStart
	}
	if result, err := s.Run(ctx, lead); result != sat.Unknown || err != nil {
		return result, err
	}
	racers := s.racers(ctx, &at, size)
	for turn := s.ticks; len(racers) > 0; turn += turn / 2 {
		var won sat.Result
		racers = slices.DeleteFunc(racers, func(r racer) bool {
			again := false
			if won == sat.Unknown {
				won, again = s.takeTurn(ctx, r, turn)
			}
			return !again
		})
		if won != sat.Unknown {
			return won, nil
		}
		if result, err := s.Run(ctx, turn); result != sat.Unknown || err != nil {
			return result, err
		}
	}
	return s.Run(ctx, 0)
}

// takeTurn runs a racer, and takes over its verdict. A model counts only if the formulas, as written, hold in it.
func (s *Search) takeTurn(ctx context.Context, r racer, turn int64) (result sat.Result, again bool) {
	defer s.Env.Log.Time(r.name)()
	switch result, again = r.run(ctx, s.ticks, turn); result {
	case sat.Unknown:
		return result, again
	case sat.Unsat:
		s.failAll(len(s.assumptions))
	case sat.Sat:
		model := term.NewEvaluator(s.Env.Store, r.value)
		if slices.ContainsFunc(s.Formulas, func(t term.ID) bool { return !model.Value(t).Bit(0) }) {
			return sat.Unknown, false
		}
		s.model = model
	}
	s.Env.Log.Add("checks by "+r.name, 1)
	return result, false
}
