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
	return &imc{Unrolling: s.Unroll(), images: s.NewSession(options, system.Interpolating), sets: s.NewSession(options)}
}

type imc struct {
	*system.Unrolling
	images *system.Session
	sets   *system.Session // compares sets of states
	frames int             // that images has the updates for
	safe   int             // no run of up to so many steps is bad
}

func (e *imc) Deepen(ctx context.Context, depth int) (system.Verdict, error) {
	if depth == 0 {
		return failsAtOnce(ctx, e.Unrolling, e.sets)
	}
	if depth <= e.safe && Skip > 0 {
		return nil, nil
	}
	first := e.Step(0)
	if e.frames == 0 {
		e.images.Assert(first)
		e.frames++
	}
	for ; e.frames < depth; e.frames++ {
		e.images.Assert(e.Update(e.frames))
	}
	defer e.images.Scope(e.failsWithin(depth))()

	reached := e.Initial()
	for frontier, steps := reached, 0; ; steps++ {
		end := e.images.Scope(frontier)
		if e.images.Sat(ctx) {
			defer end()
			if steps == 0 {
				return e.images.Trace(e.Unrolling, depth), e.images.Err()
			}
			return nil, nil
		}
		frontier = e.From(1, e.images.Sequence(ctx, []bv.Term{frontier, first})[0])
		end()
		e.safe = depth + steps
		if !e.sets.Sat(ctx, frontier, reached.Not()) {
			return system.Invariant{Formula: reached}, cmp.Or(e.images.Err(), e.sets.Err())
		}
		reached = reached.Or(frontier)
	}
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
