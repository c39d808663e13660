package main

// #include "boundary.h"
import "C"

import (
	"context"
	"errors"
	"fmt"
	"maps"
	"slices"
	"strings"
	"sync/atomic"
	"time"

	"github.com/bitcraig/bitcraig/bitblast"
	"github.com/bitcraig/bitcraig/internal/base/limit"
	"github.com/bitcraig/bitcraig/internal/base/option"
	"github.com/bitcraig/bitcraig/solver"
)

// A session is a solver, with what stands in for the context that a Go caller would pass.
type session struct {
	*solver.Solver
	timeLimit time.Duration
	stop      atomic.Pointer[context.CancelCauseFunc] // of the call under way, if it can take long

	terminator      C.bitcraig_terminator // or nil
	terminatorState C.uintptr_t           // the caller's, which need not be a pointer
}

//export bitcraig_solver_new
func bitcraig_solver_new(h C.bitcraig_manager, n C.size_t, settings *C.const_string) C.bitcraig_solver {
	return enter(h, aManager, 0, func(m *manager) (C.uint64_t, error) {
		options, err := goOptions(n, settings)
		if err != nil {
			return 0, err
		}
		s, err := solver.New(m.terms, options)
		if err != nil {
			return 0, err
		}
		return m.keep(aSolver, &session{Solver: s})
	})
}

func goOptions(n C.size_t, first *C.const_string) (solver.Options, error) {
	settings, err := view(n, first)
	options := solver.Options{}
	for _, setting := range settings {
		text, err := goString(setting)
		if err != nil {
			return nil, err
		}
		name, value, ok := strings.Cut(text, "=")
		if !ok {
			return nil, fmt.Errorf("the option %q is not of the form name=value", text)
		}
		options[name] = value
	}
	return options, err
}

//export bitcraig_solver_free
func bitcraig_solver_free(h C.bitcraig_solver) C.int { return freeObject(h, aSolver) }

//export bitcraig_check_option
func bitcraig_check_option(name, value *C.const_char) C.int {
	return guard(C.BITCRAIG_ERROR, func() (C.int, error) {
		text, err := goString(name)
		switch {
		case err != nil:
		case value == nil:
			_, err = option.Find(text)
		default:
			err = new(option.Default()).Set(text, C.GoString(value))
		}
		return C.BITCRAIG_OK, err
	})
}

//export bitcraig_assert
func bitcraig_assert(h C.bitcraig_solver, formula C.bitcraig_term) C.int {
	return withObject(h, aSolver, C.BITCRAIG_ERROR, func(m *manager, s *session) (C.int, error) {
		return C.BITCRAIG_OK, s.Assert(m.term(formula))
	})
}

//export bitcraig_push
func bitcraig_push(h C.bitcraig_solver) C.int {
	return withObject(h, aSolver, C.BITCRAIG_ERROR, func(_ *manager, s *session) (C.int, error) {
		s.Push()
		return C.BITCRAIG_OK, nil
	})
}

//export bitcraig_pop
func bitcraig_pop(h C.bitcraig_solver) C.int {
	return withObject(h, aSolver, C.BITCRAIG_ERROR, func(_ *manager, s *session) (C.int, error) { return C.BITCRAIG_OK, s.Pop() })
}

//export bitcraig_check
func bitcraig_check(h C.bitcraig_solver, n C.size_t, first *C.const_handle) C.int {
	return solve(h, C.BITCRAIG_ERROR, func(ctx context.Context, m *manager, s *session) (C.int, error) {
		assumptions, err := m.termList(n, first)
		if err != nil {
			return 0, err
		}
		result, err := s.Check(ctx, assumptions...)
		switch err = explain(ctx, err); {
		case result == solver.Sat:
			return C.BITCRAIG_SAT, nil
		case result == solver.Unsat:
			return C.BITCRAIG_UNSAT, nil
		case isLimit(err):
			keepError(err)
			return C.BITCRAIG_UNKNOWN, nil
		}
		return 0, err
	})
}

func isLimit(err error) bool {
	return errors.Is(err, errInterrupted) || errors.Is(err, limit.ErrTime) || errors.Is(err, limit.ErrMemory) || errors.Is(err, bitblast.ErrTooLarge)
}

//export bitcraig_value
func bitcraig_value(h C.bitcraig_solver, t C.bitcraig_term) C.bitcraig_term {
	return withObject(h, aSolver, 0, func(m *manager, s *session) (C.uint64_t, error) { return m.termOr(s.Value(m.term(t))) })
}

//export bitcraig_core
func bitcraig_core(h C.bitcraig_solver) *C.bitcraig_term {
	return solve(h, nil, func(ctx context.Context, m *manager, s *session) (*C.uint64_t, error) { return m.listOr(s.Core(ctx)) })
}

//export bitcraig_failed_assumptions
func bitcraig_failed_assumptions(h C.bitcraig_solver) *C.bitcraig_term {
	return withObject(h, aSolver, nil, func(m *manager, s *session) (*C.uint64_t, error) { return m.listOr(s.FailedAssumptions()) })
}

//export bitcraig_statistics
func bitcraig_statistics(h C.bitcraig_solver) *C.char {
	return withObject(h, aSolver, nil, func(_ *manager, s *session) (*C.char, error) {
		var lines strings.Builder
		all := s.Statistics()
		for _, name := range slices.Sorted(maps.Keys(all)) {
			fmt.Fprintf(&lines, "%s: %s\n", name, all[name])
		}
		return C.CString(lines.String()), nil
	})
}
