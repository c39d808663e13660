package word

import (
	"context"
	"slices"

	"github.com/bitcraig/bitcraig/bv"
	"github.com/bitcraig/bitcraig/internal/mc/session"
	"github.com/bitcraig/bitcraig/internal/program/system"
)

// NewInduction returns the engine for k-induction (Sheeran, Singh and Stålmarck).
func NewInduction(s *system.System, options system.Options) system.Engine {
	return induction{NewBMC(s, options), NewInductionStep(s, options)}
}

type induction struct{ base, step system.Engine }

func (e induction) Deepen(ctx context.Context, depth int) (system.Verdict, error) {
	if verdict, err := e.base.Deepen(ctx, depth); verdict != nil || err != nil {
		return verdict, err
	}
	return e.step.Deepen(ctx, depth)
}

// NewInductionStep returns half an engine: it rules out no run, and its verdict
// stands only once another engine has reached the same depth. Its caller may leave depths out. It asks
// for a simple path only between frames in which it has seen a state repeat (Eén and Sörensson).
func NewInductionStep(s *system.System, options system.Options) system.Engine {
	return &inductionStep{Unrolling: s.Unroll(), solver: session.New(s.Terms, options)}
}

type inductionStep struct {
	*system.Unrolling
	solver   *session.Session
	steps    int // that the solver has
	distinct [][2]int
}

func (e *inductionStep) Deepen(ctx context.Context, depth int) (system.Verdict, error) {
	for ; e.steps <= depth; e.steps++ {
		e.solver.Assert(e.At(e.steps, e.Bad).Not(), e.Step(e.steps))
	}
	for e.solver.Sat(ctx, e.Failure(depth+1)) {
		if e.NoSimplePaths {
			return nil, e.solver.Err()
		}
		pair, found := e.repetition(depth)
		if !found {
			return nil, e.solver.Err()
		}
		e.distinct = append(e.distinct, pair)
		e.solver.Assert(e.Same(pair[0], pair[1], e.Symbols()).Not())
	}
	return system.Induction{Depth: depth + 1, Distinct: e.distinct}, e.solver.Err()
}

// repetition finds two frames, up to the one after last, that have the same state in the model.
func (e *inductionStep) repetition(last int) (pair [2]int, found bool) {
	var states [][]bv.Term
	for k := range last + 2 {
		state := e.Symbols()
		for i, symbol := range state {
			state[i] = e.solver.Value(e.At(k, symbol))
		}
		if j := slices.IndexFunc(states, func(s []bv.Term) bool { return slices.Equal(s, state) }); j >= 0 {
			return [2]int{j, k}, true
		}
		states = append(states, state)
	}
	return pair, false
}
