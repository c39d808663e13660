package engine

import (
	"context"

	"github.com/bitcraig/bitcraig/internal/itp/separate"
	"github.com/bitcraig/bitcraig/internal/itp/tree"
	"github.com/bitcraig/bitcraig/internal/word/term"
)

// The portfolio knows words only. These methods give it those, and put reads and applications back into its answers.

// interpolateVerdict interpolates a tree of the formulas of the last check.
func (e *Engine) interpolateVerdict(ctx context.Context, t *tree.Tree, q Query) ([]Interpolant, error) {
	v := e.verdict
	switch {
	case e.store.OnlyWords():
		return e.portfolio.Interpolate(ctx, v.Search, t)
	case v.IsPure():
		pure, err := tree.New(e.store, v.Search.Formulas, q)
		if err != nil {
			return nil, err
		}
		return e.portfolio.Interpolate(ctx, v.Search, pure)
	case !e.opts.Core || !v.Search.HasStoredProof():
		return e.interpolateSeparated(ctx, t, e.abstract(t))
	}
	core, err := v.Core(ctx)
	if err != nil {
		return nil, err
	}
	parts := make([][]term.ID, len(t.Parts))
	for _, c := range core {
		parts[t.PartOf[c.Position]] = append(parts[t.PartOf[c.Position]], c.Term)
	}
	return e.interpolateSeparated(ctx, t, parts)
}

// interpolateAfresh interpolates other formulas, which must be unsatisfiable.
func (e *Engine) interpolateAfresh(ctx context.Context, formulas []term.ID, q Query) ([]Interpolant, error) {
	if e.store.OnlyWords() {
		return e.portfolio.InterpolateAfresh(ctx, e.verdict.Search.Env, formulas, q)
	}
	t, err := tree.New(e.store, formulas, q)
	if err != nil {
		return nil, err
	}
	return e.interpolateSeparated(ctx, t, e.abstract(t))
}

func (e *Engine) abstract(t *tree.Tree) (parts [][]term.ID) {
	parts = make([][]term.ID, len(t.Parts))
	for v, part := range t.Parts {
		for _, f := range part {
			parts[v] = append(parts[v], e.verdict.Abstract(f))
		}
	}
	return parts
}

func (e *Engine) interpolateSeparated(ctx context.Context, t *tree.Tree, parts [][]term.ID) ([]Interpolant, error) {
	if t.Root() == 0 {
		return nil, nil
	}
	search, words, err := separate.Refute(ctx, e.verdict.Search.Env, e.verdict.Abstraction, t, parts)
	if err != nil {
		return nil, err
	}
	results, err := e.portfolio.Interpolate(ctx, search, words)
	if err != nil {
		return nil, err
	}
	for i := range results {
		results[i].Term = e.verdict.Restore(results[i].Term)
	}
	return results, nil
}
