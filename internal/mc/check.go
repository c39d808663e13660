// Package mc decides whether a model can reach a bad state, and backs each verdict with checked evidence.
//
// The model is simplified (package transform), likely invariants are proved (conjecture), and
// engines race on the result, taking turns on the cores (turns). None of that is trusted: a
// verdict stands once its trace is simulated, or its certificate refuted, on the model as it was read.
package mc

import (
	"context"
	"errors"
	"fmt"
	"math"

	"github.com/bitcraig/bitcraig/internal/base/fault"
	"github.com/bitcraig/bitcraig/internal/mc/btor2"
)

// A Config says what to check and how.
type Config struct {
	Properties  []int    // indices of bad properties, any of which makes the model unsafe
	Engines     []string // to run with equal shares, or nil for the portfolio
	Cores       int      // on which the engines take turns; 0 is one for each
	MemoryLimit int      // megabytes, near which the largest engine is ended; 0 is no limit
	Bound       int      // the most steps to rule out, or Unbounded
	Options     map[string]string

	NoGuess       bool // guess no invariants, before the engines start or beside them
	NoSimplePaths bool // give no proof that needs one

	// Progress, if set, hears of each depth that an engine finishes.
	Progress func(engine string, depth int)
	// Warn, if set, hears of a failure, or of rejected evidence, that does not end the check.
	Warn func(error)
}

// Unbounded is the Bound that never stops an engine.
const Unbounded = math.MaxInt

// ErrBound says that no run within the bound is bad, and that no engine has proved more.
var ErrBound = errors.New("the bound was reached")

// A Result has either a Trace or a Certificate.
type Result struct {
	Engine      string
	Trace       *btor2.Trace
	Certificate *Certificate
}

// Check returns the first verdict of any engine whose evidence holds for the model as it was read.
// It adds terms to the model's store, so calls on one model must not overlap.
func Check(ctx context.Context, model *btor2.Model, c Config) (result Result, err error) {
	defer fault.Recover(&err)
	options, err := parseOptions(c.Options)
	if err != nil {
		return Result{}, err
	}
	whole := newOriginal(model, c.Properties)
	whole.NoSimplePaths = c.NoSimplePaths
	prepared, err := prepare(ctx, whole.System, options)
	if err != nil {
		return Result{}, err
	}
	if !c.NoGuess {
		if helped, err := guess(ctx, prepared, options); err == nil {
			prepared = helped
		} else if c.Warn != nil && ctx.Err() == nil {
			c.Warn(fmt.Errorf("guessing invariants: %w", err))
		}
	}
	r := &race{Config: c, options: options, whole: whole, prepared: prepared}
	return r.run(ctx)
}
