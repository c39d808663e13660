package pdr

import (
	"context"
	"errors"

	"github.com/bitcraig/bitcraig/bv"
	"github.com/bitcraig/bitcraig/internal/mc/system"
)

// NewAvy returns the engine of Vizel and Gurfinkel, "Interpolating Property
// Directed Reachability". It refutes an unrolling within the frames, and lets
// PDR turn each member of the interpolation sequence into clauses.
func NewAvy(s *system.System, options system.Options) system.Engine {
	return s.WithConstantInits(func(s *system.System) system.Engine {
		return &avy{pdr: pdr{system: s}, unrolling: s.Unroll(), bmc: system.NewSession(s.Terms, options, system.Interpolating), known: map[bv.Term]bool{}}
	})
}

type avy struct {
	pdr
	unrolling *system.Unrolling
	bmc       *system.Session
	parts     [][]bv.Term // the lemmas of each frame and the step from it
	known     map[bv.Term]bool
}

func (e *avy) Deepen(ctx context.Context, depth int) (system.Verdict, error) {
	if depth == 0 {
		if err := e.start(ctx); err != nil {
			return nil, err
		}
		return e.finishFrame(ctx, 0)
	}
	e.extend(depth)
	u := e.unrolling
	end := e.bmc.Scope(u.At(depth, e.frame(depth)), u.Failure(depth))
	if e.bmc.Sat(ctx) {
		return e.bmc.Trace(u, depth), e.bmc.Err()
	}
	sequence := e.bmc.Sequence(ctx, e.parts...)
	if end(); e.bmc.Err() != nil {
		return nil, e.bmc.Err()
	}
	for k, interpolant := range sequence {
		if err := e.strengthen(ctx, k+1, u.From(k+1, interpolant).Or(e.frame(k))); err != nil {
			return nil, err
		}
	}
	return e.finishFrame(ctx, depth)
}

// extend adds the step to frame depth, and the lemmas that earlier frames have gained.
func (e *avy) extend(depth int) {
	e.parts = append(e.parts, nil)
	e.assert(depth-1, e.unrolling.Step(depth-1))
	e.assert(0, e.system.Initial())
	for k := 1; k < depth; k++ {
		for _, cube := range e.prover.Lemmas(k) {
			e.assert(k, e.unrolling.At(k, e.oracle.outside(cube)))
		}
	}
}

func (e *avy) assert(part int, formula bv.Term) {
	if !e.known[formula] {
		e.known[formula], e.parts[part] = true, append(e.parts[part], formula)
		e.bmc.Assert(formula)
	}
}

func (e *avy) frame(k int) bv.Term {
	if k == 0 {
		return e.system.Initial()
	}
	return e.oracle.outside(e.prover.Lemmas(k)...)
}

// strengthen adds lemmas until the frame implies a formula that holds in all states reachable within so many steps.
func (e *avy) strengthen(ctx context.Context, frame int, formula bv.Term) error {
	root, err := e.oracle.blast(ctx, formula)
	if err != nil {
		return err
	}
	e.oracle.target = e.oracle.define(root...)[0].Not()
	path, err := e.prover.Exclude(ctx, frame)
	if err == nil && path != nil {
		return errors.New("an interpolant excludes a reachable state")
	}
	return err
}
