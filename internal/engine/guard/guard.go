// Package guard checks answers before they are given.
package guard

import (
	"context"
	"fmt"

	"github.com/bitcraig/bitcraig/internal/base/fault"
	"github.com/bitcraig/bitcraig/internal/base/option"
	"github.com/bitcraig/bitcraig/internal/itp/tree"
	"github.com/bitcraig/bitcraig/internal/sat"
	"github.com/bitcraig/bitcraig/internal/smt/stack"
	"github.com/bitcraig/bitcraig/internal/word/term"
)

// A Decider decides formulas on a solver of their own.
type Decider func(ctx context.Context, store *term.Store, opts option.Set, formulas []term.ID) (sat.Result, error)

// A Guard checks answers about the terms of Store, which it only reads.
type Guard struct {
	Store  *term.Store
	Opts   option.Set // of the run that gave the answers
	Decide Decider
}

// Symbols checks that each interpolant reads only the symbols that its cut shares.
func (g Guard) Symbols(t *tree.Tree, interpolants []term.ID) error {
	for v, interpolant := range interpolants {
		shared := t.Shared(v)
		for _, symbol := range g.Store.Symbols(interpolant) {
			if !shared(symbol) {
				return fault.Errorf("interpolant %d uses %s, which is not shared", v+1, g.Store.Name(symbol))
			}
		}
	}
	return nil
}

// Interpolants proves each step of the tree against the formulas as written.
func (g Guard) Interpolants(ctx context.Context, t *tree.Tree, interpolants []term.ID) error {
	// The checker has its own copy of everything, and so cannot change later answers.
	for v, part := range t.Parts {
		store := term.NewStore()
		copier := term.NewMapper(g.Store, store)
		var step []term.ID
		for _, f := range part {
			step = append(step, copier.Map(f))
		}
		for _, child := range t.Children[v] {
			step = append(step, copier.Map(interpolants[child]))
		}
		if v < len(interpolants) {
			step = append(step, store.Not(copier.Map(interpolants[v])))
		}
		opts := g.Opts
		opts.SATCommand = ""
		if err := stack.MustRefute(g.Decide(ctx, store, opts, step)); err != nil {
			return fmt.Errorf("checking interpolant %d: %w", min(v+1, len(interpolants)), err)
		}
	}
	return nil
}
