package word

import (
	"context"

	"github.com/bitcraig/bitcraig/bv"
	"github.com/bitcraig/bitcraig/internal/mc/session"
	"github.com/bitcraig/bitcraig/internal/program/system"
)

// A cone computes approximate images: sets that include all states one step from
// a given set, and none from which the goal is near. Forward, a traversal starts in the
// initial states and its goal is a failure. Backward, it starts in the bad states, takes
// steps in reverse, and its goal is an initial state. Frame d is d steps from the given set.
type cone struct {
	*system.Unrolling
	backward bool
	solver   *session.Session

	unrolled        int     // forward: the frames that the solver can compute
	from, aim       bv.Term // of the last query
	endFrom, endAim func()
}

// A lemma gives a set that may be assumed to hold the state so many steps into a cone.
type lemma func(distance int) bv.Term

// newCone needs Bad to be a set of states if it goes backward.
func newCone(s *system.System, backward bool, options system.Options) *cone {
	c := &cone{
		Unrolling: s.Unroll(), backward: backward, solver: session.New(s.Terms, options, session.Interpolating),
		unrolled: 1, endFrom: func() {}, endAim: func() {},
	}
	c.solver.Assert(c.step(0))
	return c
}

// origin returns the states where a traversal starts.
func (c *cone) origin() bv.Term {
	if c.backward {
		return c.Bad
	}
	return c.Initial()
}

// invariant returns the evidence of a set that has the origin, is closed under images and avoids the goal.
func (c *cone) invariant(closed bv.Term) system.Invariant {
	if c.backward {
		closed = closed.Not()
	}
	return system.Invariant{Formula: closed}
}

// step returns the formula that links frame d to frame d+1.
func (c *cone) step(d int) bv.Term {
	if c.backward {
		return c.Terms.And(c.At(d+1, c.Constraint), c.Leads(d+1, d))
	}
	return c.Step(d)
}

// hits reports whether the goal is from 1 to bound steps away from the set, along states that satisfy
// known, which may be nil. After a hit, trace gives the run. After a miss, image gives the interpolant.
func (c *cone) hits(ctx context.Context, from bv.Term, bound int, known lemma) bool {
	c.endFrom()
	// Most queries differ from the last only in their start, so the rest has a scope of its own.
	if aim := c.arrives(bound, known); aim != c.aim {
		c.endAim()
		for ; !c.backward && c.unrolled < bound; c.unrolled++ {
			c.solver.Assert(c.Update(c.unrolled))
		}
		c.aim, c.endAim = aim, c.solver.Scope(aim)
	}
	c.from, c.endFrom = from, c.solver.Scope(from)
	return c.solver.Sat(ctx)
}

// arrives returns the formula that one of the frames from 1 to bound is in the goal. Nothing is asked of those after it.
func (c *cone) arrives(bound int, known lemma) bv.Term {
	later := c.Terms.Bool(false)
	for d := bound; d >= 1; d-- {
		if c.backward {
			later = c.At(d, c.Initial()).Or(c.step(d).And(later))
		} else {
			later = c.At(d, c.Constraint).And(c.At(d, c.Bad).Or(later))
		}
		if known != nil {
			later = later.And(c.At(d, known(d)))
		}
	}
	return later
}

// image returns the approximate image after a miss.
func (c *cone) image(ctx context.Context) bv.Term {
	return c.From(1, c.solver.Sequence(ctx, []bv.Term{c.from, c.step(0)})[0])
}

// trace returns the bad run after a hit from the origin.
func (c *cone) trace(bound int) system.Trace {
	if !c.backward {
		return c.solver.Trace(c.Unrolling, bound)
	}
	first := 1
	for first < bound && !c.solver.Holds(c.At(first, c.Initial())) {
		first++
	}
	return c.solver.TraceBack(c.Unrolling, first)
}

// failsAtOnce returns a trace if an initial state is bad.
func failsAtOnce(ctx context.Context, u *system.Unrolling, s *session.Session) (system.Verdict, error) {
	if s.Sat(ctx, u.Initial(), u.Failure(0)) {
		return s.Trace(u, 0), s.Err()
	}
	return nil, s.Err()
}
