package engine

import (
	"context"

	"github.com/bitcraig/bitcraig/internal/itp/portfolio"
	"github.com/bitcraig/bitcraig/internal/itp/separate"
	"github.com/bitcraig/bitcraig/internal/itp/tree"
	"github.com/bitcraig/bitcraig/internal/smt/stack"
	"github.com/bitcraig/bitcraig/internal/word/term"
)

// separately lends the portfolio to package separate, and gives its answers the methods and stages that they came from.
func (e *Engine) separately(interpolate func(separate.Words) ([]term.ID, error)) ([]Interpolant, error) {
	var results []Interpolant
	terms, err := interpolate(func(ctx context.Context, search *stack.Search, words *tree.Tree, fallback []term.ID) (_ []term.ID, err error) {
		results, err = e.portfolio.InterpolateOr(ctx, search, words, fallback)
		return portfolio.Terms(results), err
	})
	if err != nil {
		return nil, err
	}
	for v, t := range terms {
		if v == len(results) { // the portfolio was not asked, as a part of the query, renamed, is the answer
			results = append(results, Interpolant{Method: portfolio.BySubstitution})
		}
		results[v].Term = t
	}
	return results, nil
}
