package word

import (
	"cmp"
	"context"

	"github.com/bitcraig/bitcraig/bv"
	"github.com/bitcraig/bitcraig/internal/mc/session"
	"github.com/bitcraig/bitcraig/internal/program/system"
)

// maxEnumerated is how many states that lead to the goal an image lists one by one, before it
// settles for a shorter cone. Over words there are either very few of them or far too many.
const maxEnumerated = 4

// NewApproximation returns the engine of D'Silva, Purandare and Kroening, "Approximation Refinement for
// Interpolation-Based Model Checking". It computes approximate images forwards and backwards. Unlike imc it
// goes on after an image may reach the goal, so each traversal ends in a fixed point. That set
// bounds all later traversals in its direction, and narrows the start of those in the other.
func NewApproximation(s *system.System, options system.Options) system.Engine {
	return s.WithBadState(func(flagged *system.System) system.Engine {
		s := *flagged
		s.Constraint = s.Bad.Or(s.Constraint) // a failure stands whatever comes after it
		sets := session.New(s.Terms, options)
		return &approximation{
			runs:     NewBMC(&s, options),
			forward:  &traversal{cone: newCone(&s, false, options), sets: sets, closed: s.Bad.Not()},
			backward: &traversal{cone: newCone(&s, true, options), sets: sets, closed: s.Initial().Not()},
		}
	})
}

type approximation struct {
	runs              system.Engine
	forward, backward *traversal
}

func (e *approximation) Deepen(ctx context.Context, depth int) (system.Verdict, error) {
	if verdict, err := e.runs.Deepen(ctx, depth); verdict != nil || err != nil {
		return verdict, err
	}
	if verdict, err := e.forward.advance(ctx, depth, e.backward.closed); verdict != nil || err != nil {
		return verdict, err
	}
	return e.backward.advance(ctx, depth, e.forward.closed)
}

// A traversal refines a counterexample-free approximation in one direction, round by round.
type traversal struct {
	*cone
	sets *session.Session
	// closed is that approximation. It has the origin and nothing of the goal, and a step leaves it only into the goal.
	closed bv.Term

	bound             int     // of this round, or 0 between rounds
	relevant          bv.Term // the other direction's approximation when it began: nothing outside leads to the goal
	reached, frontier bv.Term
}

// advance takes one image, if need be in a new round with that bound.
func (t *traversal) advance(ctx context.Context, bound int, opposite bv.Term) (system.Verdict, error) {
	within := t.closed
	if t.bound == 0 {
		t.bound, t.relevant, t.reached, t.frontier = bound, opposite, t.origin(), t.origin()
		within = within.And(t.relevant) // which leaves of the origin the paper's refined problem
	}
	image, informative := t.forcedImage(ctx, within)
	if t.frontier = image.And(within); informative && t.sets.Sat(ctx, t.frontier, t.reached.Not()) {
		t.reached = t.reached.Or(t.frontier)
		return nil, nil
	}
	t.bound = 0
	if informative {
		t.closed = t.closed.And(t.reached.Or(t.relevant.Not()))
	}
	if !t.hits(ctx, t.closed, 1, nil) {
		return t.invariant(t.closed), cmp.Or(t.solver.Err(), t.sets.Err())
	}
	return nil, t.sets.Err()
}

// forcedImage returns an image of the frontier in spite of hits, by both of the paper's means: it excuses
// successors that do lead to the goal, and it shortens the cone. If nothing is left of that, there is no image.
func (t *traversal) forcedImage(ctx context.Context, within bv.Term) (image bv.Term, informative bool) {
	for bound := t.bound; bound > 1; bound-- {
		unexcused := within
		known := func(distance int) bv.Term {
			if distance == 1 {
				return unexcused
			}
			return t.Terms.Bool(true)
		}
		for range maxEnumerated + 1 {
			if !t.hits(ctx, t.frontier, bound, known) {
				return t.image(ctx), true
			}
			unexcused = unexcused.And(t.successor().Not())
		}
	}
	return t.Terms.Bool(true), false
}

// successor returns the state in frame 1 of a hit.
func (t *traversal) successor() bv.Term {
	equations := t.Symbols()
	for i, state := range equations {
		equations[i] = state.Eq(t.solver.Value(t.At(1, state)))
	}
	return t.Terms.And(equations...)
}
