package word

import (
	"cmp"
	"context"

	"github.com/bitcraig/bitcraig/bv"
	"github.com/bitcraig/bitcraig/internal/mc/system"
)

// NewIMC returns the engine of McMillan, "Interpolation and SAT-based Model
// Checking". An interpolant is an approximate image, from which no bad state is near.
func NewIMC(s *system.System, options system.Options) system.Engine {
	return &imc{Unrolling: s.Unroll(), images: system.NewSession(s.Terms, options, system.Interpolating), sets: system.NewSession(s.Terms, options)}
}

type imc struct {
	*system.Unrolling
	images *system.Session
	sets   *system.Session // compares sets of states

	bound             int    // how far an image keeps from bad states
	endRound          func() // drops that demand
	reached, frontier bv.Term
}

// Deepen computes one more image. If that comes too near a bad state, it starts a new round that looks ahead to depth.
func (e *imc) Deepen(ctx context.Context, depth int) (system.Verdict, error) {
	if depth == 0 {
		e.images.Assert(e.Step(0))
		e.bound, e.endRound = 1, func() {}
		return failsAtOnce(ctx, e.Unrolling, e.sets)
	}
	if depth == 1 || e.advance(ctx) != nil {
		e.startRound(depth)
		if trace := e.advance(ctx); trace != nil {
			return trace, e.images.Err()
		}
	}
	if !e.sets.Sat(ctx, e.frontier, e.reached.Not()) {
		return system.Invariant{Formula: e.reached}, cmp.Or(e.images.Err(), e.sets.Err())
	}
	e.reached = e.reached.Or(e.frontier)
	return nil, nil
}

func (e *imc) startRound(bound int) {
	e.endRound()
	for ; e.bound < bound; e.bound++ {
		e.images.Assert(e.Update(e.bound))
	}
	e.endRound = e.images.Scope(e.failsWithin(bound))
	e.reached, e.frontier = e.Initial(), e.Initial()
}

// advance replaces the frontier by its image, or else returns a run from it to a bad state.
func (e *imc) advance(ctx context.Context) system.Trace {
	defer e.images.Scope(e.frontier)()
	if e.images.Sat(ctx) {
		return e.images.Trace(e.Unrolling, e.bound)
	}
	e.frontier = e.From(1, e.images.Sequence(ctx, []bv.Term{e.frontier, e.Step(0)})[0])
	return nil
}

// failsWithin returns the formula that one of the frames from 1 to last is bad, with the constraint holding up to it.
func (e *imc) failsWithin(last int) bv.Term {
	fails := e.Failure(last)
	for k := last - 1; k >= 1; k-- {
		fails = e.At(k, e.Constraint).And(e.At(k, e.Bad).Or(fails))
	}
	return fails
}

// failsAtOnce returns a trace if an initial state is bad.
func failsAtOnce(ctx context.Context, u *system.Unrolling, s *system.Session) (system.Verdict, error) {
	if s.Sat(ctx, u.Initial(), u.Failure(0)) {
		return s.Trace(u, 0), s.Err()
	}
	return nil, s.Err()
}
