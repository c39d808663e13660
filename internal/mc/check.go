// Package mc decides whether a BTOR2 model can reach a bad state, and backs each verdict with checked evidence.
package mc

import (
	"context"
	"errors"
	"fmt"
	"math"

	"github.com/bitcraig/bitcraig/internal/base/option"
	"github.com/bitcraig/bitcraig/internal/mc/btor2"
	"github.com/bitcraig/bitcraig/internal/mc/system"
)

// A Config says what to check and how.
type Config struct {
	Properties []int    // indices of bad properties, any of which makes the model unsafe
	Engines    []string // to run side by side
	Bound      int      // the most steps to rule out, or Unbounded
	Options    map[string]string
	// Progress, if set, hears of each depth that an engine finishes.
	Progress func(engine string, depth int)
}

// Unbounded is the Bound that never stops an engine.
const Unbounded = math.MaxInt

// ErrBound says that every engine reached the bound without a verdict.
var ErrBound = errors.New("the bound was reached")

// A Result has either a Trace or a Certificate.
type Result struct {
	Engine      string
	Trace       *btor2.Trace
	Certificate *Certificate
}

// Check returns the first verdict of any engine, once its evidence holds for the model as it was read.
func Check(ctx context.Context, model *btor2.Model, c Config) (Result, error) {
	whole := newOriginal(model, c.Properties)
	reduced, facts, err := reduce(ctx, whole.System, option.Default().RewriteLevel)
	if err != nil {
		return Result{}, err
	}
	engine, verdict, err := race(ctx, reduced, c)
	if err != nil {
		return Result{}, err
	}
	result := Result{Engine: engine}
	switch v := verdict.(type) {
	case system.Trace:
		result.Trace, err = whole.replay(ctx, v)
	case system.Invariant:
		result.Certificate = byInvariant(whole.System, whole.Terms.And(facts, v.Formula))
	case system.Induction:
		result.Certificate = byInduction(whole.System, facts, reduced.Symbols(), v)
	}
	if result.Certificate != nil {
		err = result.Certificate.check(ctx, c.Options)
	}
	if err != nil {
		return Result{}, fmt.Errorf("checking the evidence of %s: %w", engine, err)
	}
	return result, nil
}
