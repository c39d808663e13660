package mc

import (
	"context"

	"github.com/bitcraig/bitcraig/internal/base/fault"
	"github.com/bitcraig/bitcraig/internal/base/option"
	"github.com/bitcraig/bitcraig/internal/mc/arrays"
	"github.com/bitcraig/bitcraig/internal/program/conjecture"
	"github.com/bitcraig/bitcraig/internal/program/system"
	"github.com/bitcraig/bitcraig/internal/program/transform"
	"github.com/bitcraig/bitcraig/internal/word/term"
)

// prepare returns the system that the engines get.
func prepare(ctx context.Context, whole *system.System, options option.Set) (transform.Step, error) {
	return prepareWith(ctx, whole, options, arrays.Expand)
}

// prepareWithArrays is prepare for an engine that wants even small arrays as they are.
func prepareWithArrays(ctx context.Context, whole *system.System, options option.Set) (transform.Step, error) {
	return prepareWith(ctx, whole, options, func(_ context.Context, s *system.System) (transform.Step, error) { return transform.Unchanged(s), nil })
}

func prepareWith(ctx context.Context, whole *system.System, options option.Set, expand func(context.Context, *system.System) (transform.Step, error)) (transform.Step, error) {
	simplifier := transform.NewSimplifier(whole.Store(), options.RewriteLevel)
	step := transform.Functional(ctx, whole.Cone(), simplifier)
	step.System = step.Cone()
	expanded, err := expand(ctx, step.System)
	if err != nil {
		return step, err
	}
	reduced, err := transform.Reduce(ctx, expanded.System, simplifier)
	if err != nil {
		return step, err
	}
	return step.Then(expanded).Then(reduced).Then(transform.Anticipate(reduced.System, simplifier)), nil
}

// guess adds to the prepared system the invariants that the guesser proves of its words.
func guess(ctx context.Context, prepared transform.Step, options option.Set) (_ transform.Step, err error) {
	defer fault.Recover(&err)
	words := prepared.System
	if words.HasArrays() {
		if words, err = arrays.Without(ctx, words); err != nil {
			return prepared, err
		}
	}
	if invariant := conjecture.Invariant(ctx, words, options); invariant != term.True {
		prepared = prepared.Then(transform.Assume(prepared.System, prepared.Term(invariant)))
	}
	return prepared, ctx.Err()
}
