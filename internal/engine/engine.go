// Package engine is the control layer under every front end. It takes the commands of a script or
// of the Go API, knows which questions the last check allows, and hands the work on: deciding to
// package lower, interpolating to package portfolio, and the checks of answers to package guard.
package engine

import (
	"errors"

	"github.com/bitcraig/bitcraig/internal/base/option"
	"github.com/bitcraig/bitcraig/internal/base/stats"
	"github.com/bitcraig/bitcraig/internal/itp/portfolio"
	"github.com/bitcraig/bitcraig/internal/smt/certify"
	"github.com/bitcraig/bitcraig/internal/smt/lower"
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
	log   *stats.Log

	stack     *lower.Stack
	portfolio portfolio.Portfolio
	expected  *Query // after the next check
	verdict   verdict
}

// New returns an engine without assertions. It reads opts anew at each call.
func New(store *term.Store, opts *option.Set) *Engine {
	return newEngine(store, opts, new(stats.Log))
}

func newEngine(store *term.Store, opts *option.Set, log *stats.Log) *Engine {
	return &Engine{store: store, opts: opts, log: log, stack: lower.NewStack(store, opts, log, racers)}
}

// Assert adds a formula, and returns its position.
func (e *Engine) Assert(t term.ID) (position int) {
	e.verdict = verdict{}
	return e.stack.Assert(t)
}

// Assertions returns the formulas in force, which the caller must not change.
func (e *Engine) Assertions() []term.ID { return e.stack.Assertions() }

// Push opens n levels.
func (e *Engine) Push(n int) {
	if n > 0 {
		e.verdict = verdict{}
		e.stack.Push(n)
	}
}

// Pop closes n levels, and drops their assertions.
func (e *Engine) Pop(n int) error {
	err := e.stack.Pop(n)
	if err == nil && n > 0 {
		e.verdict = verdict{}
	}
	return err
}

// Record makes every check go into files, unless that is nil. It comes before the first check.
func (e *Engine) Record(files *certify.Files) { e.stack.Record(files) }

// Wasteful reports whether Compact is due: terms or gates have piled up beyond those that were in use.
func (e *Engine) Wasteful() bool { return e.stack.Wasteful() }

// Compact moves the assertions, and the terms that keep points to, into a new
// store, which it returns. Every other term becomes invalid, as does the last verdict.
func (e *Engine) Compact(keep []*term.ID) *term.Store {
	store := term.NewStore()
	mover := term.NewMapper(e.store, store)
	for _, t := range keep {
		*t = mover.Map(*t)
	}
	e.stack.Compact(store, mover, func() { e.portfolio.Move(e.store, mover) })
	e.store, e.verdict = store, verdict{}
	return store
}

// A Stat is one line of a report.
type Stat = stats.Stat

// Stats returns the time and the size of each stage, summed over all calls, and then the method of each interpolant.
func (e *Engine) Stats() []Stat { return e.log.Stats() }

// Progress says what the engine is doing. It may be called from another goroutine.
func (e *Engine) Progress() string { return e.log.Progress() }
