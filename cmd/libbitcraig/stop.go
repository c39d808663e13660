package main

// #include "boundary.h"
import "C"

import (
	"context"
	"errors"
	"time"
	"unsafe"

	"github.com/bitcraig/bitcraig/internal/base/fault"
	"github.com/bitcraig/bitcraig/internal/base/limit"
)

// There are three ways to end a long call: a time limit, an interrupt from another thread, and a terminator.

var errInterrupted = errors.New("the call was interrupted")

// terminatorInterval is short to a person, and long against the cost of a call into C.
const terminatorInterval = 5 * time.Millisecond

// solve is withObject for a call that can take long.
func solve[T any](h C.bitcraig_solver, failure T, body func(context.Context, *manager, *session) (T, error)) T {
	return withObject(h, aSolver, failure, func(m *manager, s *session) (result T, err error) {
		ctx, stop := context.WithCancelCause(context.Background())
		defer stop(nil)
		if s.timeLimit > 0 {
			defer time.AfterFunc(s.timeLimit, func() { stop(limit.ErrTime) }).Stop()
		}
		s.stop.Store(&stop)
		defer s.stop.Store(nil)
		s.watch(ctx, stop, func() {
			defer fault.Recover(&err)
			result, err = body(ctx, m, s)
		})
		return result, explain(ctx, err)
	})
}

// watch does the work, and meanwhile asks the terminator, if there is one. That may need
// the caller's thread, as a Java method does, so it is the work that moves to another.
func (s *session) watch(ctx context.Context, stop context.CancelCauseFunc, work func()) {
	if s.terminator == nil {
		work()
		return
	}
	ask := func() {
		if ctx.Err() == nil && C.bitcraig_ask(s.terminator, s.terminatorState) != 0 {
			stop(errInterrupted)
		}
	}
	ask()
	done, ticker := make(chan struct{}), time.NewTicker(terminatorInterval)
	defer ticker.Stop()
	go func() {
		defer close(done)
		work()
	}()
	for {
		select {
		case <-done:
			return
		case <-ticker.C:
			ask()
		}
	}
}

// explain names the reason for which ctx has ended, if err is only that it has.
func explain(ctx context.Context, err error) error {
	if cause := context.Cause(ctx); cause != nil && errors.Is(err, context.Canceled) {
		return cause
	}
	return err
}

//export bitcraig_set_terminator
func bitcraig_set_terminator(h C.bitcraig_solver, terminator C.bitcraig_terminator, state unsafe.Pointer) C.int {
	return withObject(h, aSolver, C.BITCRAIG_ERROR, func(_ *manager, s *session) (C.int, error) {
		s.terminator, s.terminatorState = terminator, C.uintptr_t(uintptr(state))
		return C.BITCRAIG_OK, nil
	})
}

//export bitcraig_set_time_limit
func bitcraig_set_time_limit(h C.bitcraig_solver, milliseconds C.uint32_t) C.int {
	return withObject(h, aSolver, C.BITCRAIG_ERROR, func(_ *manager, s *session) (C.int, error) {
		s.timeLimit = time.Duration(milliseconds) * time.Millisecond
		return C.BITCRAIG_OK, nil
	})
}

//export bitcraig_interrupt
func bitcraig_interrupt(h C.bitcraig_solver) C.int {
	return guard(C.BITCRAIG_ERROR, func() (C.int, error) {
		m, err := ownerOf(h, aSolver)
		if err != nil {
			return 0, err
		}
		s, err := object[*session](m, h)
		if err != nil {
			return 0, err
		}
		stop := s.stop.Load()
		if stop == nil {
			return 0, nil
		}
		(*stop)(errInterrupted)
		return 1, nil
	})
}
