package word

import (
	"context"
	"slices"

	"github.com/bitcraig/bitcraig/bv"
	"github.com/bitcraig/bitcraig/internal/mc/system"
)

// NewInduction returns the engine for k-induction. It asks for a simple path
// only between frames in which it has seen a state repeat.
func NewInduction(s *system.System, options system.Options) system.Engine {
	u := s.Unroll()
	return &induction{Unrolling: u, base: bmc{u, s.NewSession(options)}, step: s.NewSession(options)}
}

type induction struct {
	*system.Unrolling
	base     bmc
	step     *system.Session
	distinct [][2]int
}

func (e *induction) Deepen(ctx context.Context, depth int) (system.Verdict, error) {
	if verdict, err := e.base.Deepen(ctx, depth); verdict != nil || err != nil {
		return verdict, err
	}
	e.step.Assert(e.At(depth, e.Bad).Not(), e.Step(depth))
	for e.step.Sat(ctx, e.Failure(depth+1)) {
		pair, found := e.repetition(depth)
		if !found {
			return nil, e.step.Err()
		}
		e.distinct = append(e.distinct, pair)
		e.step.Assert(e.Same(pair[0], pair[1], e.Symbols()).Not())
	}
	return system.Induction{Depth: depth + 1, Distinct: e.distinct}, e.step.Err()
}

// repetition finds two frames, up to the one after last, that have the same state in the model.
func (e *induction) repetition(last int) (pair [2]int, found bool) {
	var states [][]bv.Term
	for k := range last + 2 {
		state := e.Symbols()
		for i, symbol := range state {
			state[i] = e.step.Value(e.At(k, symbol))
		}
		if j := slices.IndexFunc(states, func(s []bv.Term) bool { return slices.Equal(s, state) }); j >= 0 {
			return [2]int{j, k}, true
		}
		states = append(states, state)
	}
	return pair, false
}
