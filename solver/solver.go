// Package solver decides formulas over bit-vectors and computes their Craig interpolants.
//
// Solvers of one [bv.Manager] belong, like it, to one goroutine at a time.
// Solvers of different managers share nothing and may run in parallel.
//
// No call panics on misuse, and after any error the solver stays usable.
package solver

import (
	"context"
	"errors"
	"fmt"

	"github.com/bitcraig/bitcraig/bv"
	"github.com/bitcraig/bitcraig/internal/base/limit"
	"github.com/bitcraig/bitcraig/internal/base/option"
	"github.com/bitcraig/bitcraig/internal/engine"
	"github.com/bitcraig/bitcraig/internal/handle"
	"github.com/bitcraig/bitcraig/internal/word/term"
)

// Options set a solver up. Names and values are those of the command's flags,
// as in Options{"produce-interpolants": "true", "interpolants-effort": "3"}.
type Options map[string]string

// A Solver holds a stack of assertions. Use [New] to make one.
type Solver struct {
	terms   *handle.Manager
	options option.Set
	engine  *engine.Engine

	assumptions []term.ID // of the last check
}

var errNotMade = errors.New("the solver was not made by New")

// New returns a solver without assertions for the terms of m.
func New(m *bv.Manager, options Options) (*Solver, error) {
	if m == nil {
		return nil, errors.New("the manager is nil")
	}
	s := &Solver{terms: (*handle.Manager)(m), options: option.Default()}
	if err := s.options.SetAll(options); err != nil {
		return nil, err
	}
	if s.options.TimeLimit != 0 {
		return nil, errors.New("time-limit applies to a whole run of the command; use time-limit-per or a context")
	}
	s.engine = engine.New(s.terms.Store(), &s.options)
	return s, nil
}

// Assert adds formulas. After an error it has added none.
func (s *Solver) Assert(formulas ...bv.Term) error {
	ids, err := s.open(formulas)
	for _, id := range ids {
		s.engine.Assert(id)
	}
	return err
}

// Push opens a scope.
func (s *Solver) Push() {
	if s.made() {
		s.engine.Push(1)
	}
}

// Pop closes the innermost scope, and drops what was asserted in it.
func (s *Solver) Pop() error {
	if !s.made() {
		return errNotMade
	}
	return s.engine.Pop(1)
}

func (s *Solver) made() bool { return s != nil && s.engine != nil }

// open returns the IDs of formulas, if all are formulas of the solver's manager.
func (s *Solver) open(formulas []bv.Term) ([]term.ID, error) {
	if !s.made() {
		return nil, errNotMade
	}
	ids := make([]term.ID, len(formulas))
	for i, f := range formulas {
		var err error
		if ids[i], err = s.terms.Open(handle.Term(f)); err != nil {
			return nil, err
		}
		if f.Width() != bv.Bool {
			return nil, fmt.Errorf("expected a formula, found %s", s.terms.Store().Describe(s.terms.Store().Sort(ids[i])))
		}
	}
	return ids, nil
}

func (s *Solver) term(id term.ID) bv.Term { return bv.Term(s.terms.Term(id)) }

// limited runs one call of the engine under the limits of the options.
func limited[T any](ctx context.Context, s *Solver, call func(context.Context) (T, error)) (result T, err error) {
	switch {
	case !s.made():
		return result, errNotMade
	case ctx == nil:
		return result, errors.New("the context is nil")
	case s.options.TimeLimitPer == 0 && s.options.MemoryLimit == 0:
		return call(ctx)
	}
	ctx, cancel := limit.Within(ctx, s.options.TimeLimitPer, s.options.MemoryLimit)
	defer cancel()
	result, err = call(ctx)
	if cause := context.Cause(ctx); err != nil && cause != nil && !errors.Is(err, cause) {
		err = fmt.Errorf("%w: %w", cause, err)
	}
	return result, err
}
