// Package engine keeps the assertion stack, decides it, and chooses among the ways to interpolate it.
package engine

import (
	"errors"
	"fmt"
	"sync/atomic"

	"github.com/bitcraig/bitcraig/internal/base/option"
	"github.com/bitcraig/bitcraig/internal/itp/cover"
	"github.com/bitcraig/bitcraig/internal/smt/decide"
	"github.com/bitcraig/bitcraig/internal/word/term"
)

// The errors of a question that comes at the wrong time.
var (
	ErrNoInterpolants = errors.New("the option produce-interpolants is off")
	ErrNotSat         = errors.New("there is no model: the last check of these assertions did not answer sat")
	ErrNotUnsat       = errors.New("there is no refutation: the last check of these assertions did not answer unsat")
)

// An Engine is a solver for the terms of one store.
type Engine struct {
	store *term.Store
	opts  *option.Set

	assertions []term.ID
	levels     []level
	depth      int

	// These are made by the first check, and again when the options behind them change.
	built   option.Set
	circuit *decide.Circuit
	solver  *decide.Solver
	memory  *cover.Memory

	witness
	expected *Query // after the next check

	verdict   verdict
	streak    int // queries in a row that the word-level methods did not win
	liveTerms int // after the last compaction
	liveGates int // the most that one check has added since

	stats    statistics
	progress atomic.Pointer[string]
}

// A level stands for count pushes in a row, made when there were so many assertions.
type level struct{ assertions, count int }

// New returns an engine without assertions. It reads opts anew at each call.
func New(store *term.Store, opts *option.Set) *Engine { return &Engine{store: store, opts: opts} }

// Assert adds a formula, and returns its position.
func (e *Engine) Assert(t term.ID) (position int) {
	e.verdict = verdict{}
	e.assertions = append(e.assertions, t)
	if e.solver != nil {
		e.solver.Assert(t)
	}
	return len(e.assertions) - 1
}

// Assertions returns the formulas in force, which the caller must not change.
func (e *Engine) Assertions() []term.ID { return e.assertions }

// Depth returns the number of open levels.
func (e *Engine) Depth() int { return e.depth }

// Push opens n levels.
func (e *Engine) Push(n int) {
	if n <= 0 {
		return
	}
	e.verdict = verdict{}
	e.levels, e.depth = append(e.levels, level{len(e.assertions), n}), e.depth+n
	if e.solver != nil {
		e.solver.Push()
	}
}

// Pop closes n levels, and drops their assertions.
func (e *Engine) Pop(n int) error {
	if n < 0 || n > e.depth {
		return fmt.Errorf("cannot pop %d levels: the stack has %d", n, e.depth)
	}
	for n > 0 {
		top := e.levels[len(e.levels)-1]
		e.verdict = verdict{}
		e.assertions, e.levels = e.assertions[:top.assertions], e.levels[:len(e.levels)-1]
		e.depth, n = e.depth-top.count, n-top.count
		if e.solver != nil {
			e.solver.Pop()
		}
	}
	e.Push(-n) // what is left of a run of pushes
	return nil
}

// Progress says what the engine is doing. It may be called from another goroutine.
func (e *Engine) Progress() string {
	if text := e.progress.Load(); text != nil {
		return *text
	}
	return ""
}

func (e *Engine) report(format string, args ...any) {
	text := fmt.Sprintf(format, args...)
	e.progress.Store(&text)
}
