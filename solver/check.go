package solver

import (
	"context"
	"slices"

	"github.com/bitcraig/bitcraig/bv"
	"github.com/bitcraig/bitcraig/internal/handle"
	"github.com/bitcraig/bitcraig/internal/sat"
	"github.com/bitcraig/bitcraig/internal/word/term"
)

// A Result is the answer of a check.
type Result int

// The results.
const (
	Unknown = Result(sat.Unknown)
	Sat     = Result(sat.Sat)
	Unsat   = Result(sat.Unsat)
)

// String returns "sat", "unsat" or "unknown".
func (r Result) String() string {
	if r != Sat && r != Unsat {
		r = Unknown
	}
	return sat.Result(r).String()
}

// Check decides whether the assertions and the assumptions can hold together.
// The result is Unknown exactly when there is an error, such as the end of ctx.
// Its model or refutation lasts until the next Assert, Push, Pop or Check.
func (s *Solver) Check(ctx context.Context, assumptions ...bv.Term) (Result, error) {
	ids, err := s.open(assumptions)
	if err != nil {
		return Unknown, err
	}
	return limited(ctx, s, func(ctx context.Context) (Result, error) {
		s.assumptions = ids
		result, err := s.engine.Check(ctx, ids)
		return Result(result), err
	})
}

// Value returns, after Sat, the constant that t is in the model. That of an array or a function is stores
// over a constant array; one of several parameters takes them one at a time.
func (s *Solver) Value(t bv.Term) (bv.Term, error) {
	if !s.made() {
		return bv.Term{}, errNotMade
	}
	id, err := s.terms.Open(handle.Term(t))
	if err != nil {
		return bv.Term{}, err
	}
	value, err := s.engine.Constant(id)
	if err != nil {
		return bv.Term{}, err
	}
	return s.term(value), nil
}

// Core returns, after Unsat, assertions and assumptions that cannot hold
// together. Without the option produce-unsat-cores it has to solve again.
func (s *Solver) Core(ctx context.Context) ([]bv.Term, error) {
	return limited(ctx, s, func(ctx context.Context) ([]bv.Term, error) {
		positions, err := s.engine.Core(ctx)
		return s.pick(slices.Concat(s.engine.Assertions(), s.assumptions), positions), err
	})
}

// FailedAssumptions returns, after Unsat, assumptions that cannot hold together with the assertions.
func (s *Solver) FailedAssumptions() ([]bv.Term, error) {
	if !s.made() {
		return nil, errNotMade
	}
	indices, err := s.engine.FailedAssumptions()
	return s.pick(s.assumptions, indices), err
}

func (s *Solver) pick(ids []term.ID, indices []int) (picked []bv.Term) {
	for _, i := range indices {
		picked = append(picked, s.term(ids[i]))
	}
	return picked
}
