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

	// costlyGates is the size of a term's circuit, on average, from which local search is far cheaper than encoding.
	costlyGates = 40
	// The turn before any encoding is about what that would take, and some milliseconds at most.
	earlyPerGate = 16
	earlyLimit   = 2_000_000
)

// A Racer is another way to decide the formulas of a search. It mixes all assertions and leaves no proof,
// so its unsat only tells that there is one.
type Racer struct {
	Name string
	// Start returns nil if the racer does not suit the formulas.
	Start func(context.Context, *Search) *Attempt
	// Early gives it a short turn before formulas with few terms and large circuits are encoded.
	Early bool
}

// An Attempt is a racer at work on one search.
type Attempt struct {
	// Turn goes on for a while. The solver has done spent ticks, and is about to do turn more.
	Turn func(ctx context.Context, spent, turn int64) (result sat.Result, again bool)
	// Value gives a symbol's, after sat.
	Value func(symbol term.ID) term.Value
}

// A race has the attempts of one search, by the rows of their racers.
type race struct {
	*Search
	attempts map[int]*Attempt // nil for a racer that has dropped out
}

// Decide lets the solver take turns with the racers, which start once it is clear that the search is not soon over.
func (s *Search) Decide(ctx context.Context) (sat.Result, error) {
	r := race{s, map[int]*Attempt{}}
	if result := r.beforeEncoding(ctx); result != sat.Unknown {
		return result, nil
	}
	s.Env.Log.Report("encoding")
	if result, err := s.Run(ctx, headStart); result != sat.Unknown || err != nil {
		return result, err
	}
	lead := headStartPerTerm*int64(s.Env.Store.Size(s.Formulas...)) + 1
	if s.isProving() {
		lead *= provingHeadStart
	}
	result, err := s.Run(ctx, lead)
	for turn := s.ticks; result == sat.Unknown && err == nil; turn += turn / 2 {
		for row := range s.Env.racers {
			if result := r.takeTurn(ctx, row, turn); result != sat.Unknown {
				return result, nil
			}
		}
		result, err = s.Run(ctx, turn)
	}
	return result, err
}

// beforeEncoding gives the early racers their turn.
// Whoever keeps a proof expects no model, and a solver that has run before has most of the circuits.
func (r race) beforeEncoding(ctx context.Context) sat.Result {
	e := r.Env
	if r.isProving() || r.Solver.Ticks() > 0 || e.localFailures > 0 {
		return sat.Unknown
	}
	circuits := e.Store.Gates(r.Formulas)
	if circuits < costlyGates*int64(e.Store.Size(r.Formulas...)) {
		return sat.Unknown
	}
	for row, racer := range e.racers {
		if !racer.Early {
			continue
		}
		if result := r.takeTurn(ctx, row, min(earlyPerGate*circuits, earlyLimit)); result != sat.Unknown {
			return result
		}
	}
	return sat.Unknown
}

// takeTurn runs a racer, and takes over its verdict. A model counts only if the formulas, as written, hold in it.
func (r race) takeTurn(ctx context.Context, row int, turn int64) sat.Result {
	racer := r.Env.racers[row]
	attempt, isStarted := r.attempts[row]
	if !isStarted {
		attempt = racer.Start(ctx, r.Search)
	}
	if r.attempts[row] = attempt; attempt == nil {
		return sat.Unknown
	}
	defer r.Env.Log.Time(racer.Name)()
	result, again := attempt.Turn(ctx, r.ticks, turn)
	if !again {
		r.attempts[row] = nil
	}
	switch result {
	case sat.Unknown:
		return result
	case sat.Unsat:
		r.failAll(len(r.assumptions))
		r.winner = func(ctx context.Context, other *Search) (result sat.Result) {
			if attempt := racer.Start(ctx, other); attempt != nil {
				result, _ = attempt.Turn(ctx, r.ticks, r.ticks+turn)
			}
			return result
		}
	case sat.Sat:
		model := term.NewEvaluator(r.Env.Store, attempt.Value)
		if slices.ContainsFunc(r.Formulas, func(t term.ID) bool { return !model.Value(t).Bit(0) }) {
			return sat.Unknown
		}
		r.model = model
	}
	r.Env.Log.Add("checks by "+racer.Name, 1)
	return result
}
