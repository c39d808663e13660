package word

import (
	"cmp"
	"context"
	"errors"

	"github.com/bitcraig/bitcraig/bv"
	"github.com/bitcraig/bitcraig/internal/base/table"
	"github.com/bitcraig/bitcraig/internal/mc/session"
	"github.com/bitcraig/bitcraig/internal/program/ic3"
	"github.com/bitcraig/bitcraig/internal/program/system"
)

// NewIC3IA returns IC3 with implicit predicate abstraction, after Cimatti,
// Griggio, Mover and Tonetta. When no real run follows an abstract path, the
// atoms of that path's interpolants become predicates, and the frames stay.
func NewIC3IA(s *system.System, options system.Options) system.Engine {
	return s.WithBadState(func(flagged *system.System) system.Engine {
		u := flagged.Unroll()
		a := newAbstraction(u, options)
		a.addAtoms(flagged.Bad)
		a.addAtoms(s.Bad)
		return &predicateIC3{u, a, ic3.New(a), session.New(flagged.Terms, options, session.Interpolating)}
	})
}

// A predicateIC3 is IC3 whose literals are formulas over the states.
type predicateIC3 struct {
	*system.Unrolling
	abstraction *abstraction
	prover      *ic3.Prover
	paths       *session.Session
}

func (e *predicateIC3) Deepen(ctx context.Context, depth int) (system.Verdict, error) {
	for {
		path, err := e.prover.Exclude(ctx, depth)
		if err != nil {
			return nil, err
		} else if path == nil {
			break
		}
		if verdict, err := e.refine(ctx, path); verdict != nil || err != nil {
			return verdict, err
		}
	}
	cubes, proved, err := e.prover.Advance(ctx)
	if !proved {
		return nil, err
	}
	clauses := table.Map(cubes, func(cube ic3.Cube) bv.Term { return e.abstraction.formula(cube).Not() })
	return system.Invariant{Formula: e.Terms.And(clauses...)}, nil
}

// refine returns a run along the path, or else adds predicates that rule it out.
func (e *predicateIC3) refine(ctx context.Context, path []ic3.Step) (system.Verdict, error) {
	last := len(path) - 1
	defer e.paths.Scope(e.At(last, e.abstraction.formula(path[last].States)))()
	parts := make([][]bv.Term, last)
	for k := range parts {
		parts[k] = append(pathPart(e.Unrolling, k), e.At(k, e.abstraction.formula(path[k].States)))
		e.paths.Assert(parts[k]...)
	}
	if e.paths.Sat(ctx) {
		return e.paths.Trace(e.Unrolling, last), e.paths.Err()
	}
	before := len(e.abstraction.predicates)
	for k, interpolant := range e.paths.Sequence(ctx, parts...) {
		e.abstraction.addAtoms(e.From(k+1, interpolant))
	}
	if len(e.abstraction.predicates) == before {
		// Then the path starts in a cube that is only partly initial.
		e.abstraction.addAtoms(e.Initial())
	}
	if len(e.abstraction.predicates) == before {
		return nil, cmp.Or(e.paths.Err(), errors.New("a spurious path gave no new predicate"))
	}
	return nil, nil
}
