package mc

import (
	"context"

	"github.com/bitcraig/bitcraig/internal/base/option"
	"github.com/bitcraig/bitcraig/internal/mc/system"
	"github.com/bitcraig/bitcraig/internal/mc/transform"
)

// prepare returns the system that the engines get.
func prepare(ctx context.Context, whole *system.System, options option.Set, c Config) (transform.Step, error) {
	simplifier := transform.NewSimplifier(whole.Store(), options.RewriteLevel)
	step := transform.Functional(ctx, whole.Cone(), simplifier)
	step.System = step.Cone()
	expanded, err := transform.Expand(ctx, step.System)
	if err != nil {
		return step, err
	}
	reduced, err := transform.Reduce(ctx, expanded.System, simplifier)
	return step.Then(expanded).Then(reduced), err
}
