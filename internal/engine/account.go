package engine

import (
	"context"
	"slices"

	"github.com/bitcraig/bitcraig/internal/base/option"
	"github.com/bitcraig/bitcraig/internal/itp/portfolio"
	"github.com/bitcraig/bitcraig/internal/itp/tree"
	"github.com/bitcraig/bitcraig/internal/word/term"
)

// ErrBudget is the error of a Retrace that found no proof in time.
var ErrBudget = portfolio.ErrBudget

// An Account tells how the last check went.
type Account struct {
	Options option.Set
	Ticks   int64
	Core    []int // the positions that the proof uses; nil if nothing has asked for a proof
}

// Account describes the last check, which was unsat. Unlike Core it does no work, and so cannot change later answers.
func (e *Engine) Account() Account {
	s := e.verdict.Search
	account := Account{Options: *e.opts, Ticks: s.Ticks()}
	if s.Core() != nil {
		account.Core, _ = e.Core(context.Background()) // which has its proof, and so cannot fail
	}
	return account
}

// Sides says how a query divides its formulas.
type Sides struct {
	Parts  [][]int     // the positions at each node, and last at the root
	Parent []int       // -1 at the root
	First  []int       // by cut: side A of cut v is the parts from First[v] to v
	Shared [][]term.ID // by cut
}

// Divide returns the sides of each cut of q.
func Divide(store *term.Store, formulas []term.ID, q Query) (Sides, error) {
	t, err := tree.New(store, formulas, q)
	if err != nil {
		return Sides{}, err
	}
	sides := Sides{Parts: make([][]int, len(t.Parts)), Parent: t.Parent}
	for position, v := range t.PartOf {
		sides.Parts[v] = append(sides.Parts[v], position)
	}
	symbols := store.Symbols(formulas...)
	for v := range t.Root() {
		shared := t.Shared(v)
		sides.First = append(sides.First, int(t.Subtrees[v].First))
		sides.Shared = append(sides.Shared, slices.DeleteFunc(slices.Clone(symbols), func(s term.ID) bool { return !shared(s) }))
	}
	return sides, nil
}

// A Trace is the way from a bit-level proof to its interpolants, without any word-level search.
type Trace = portfolio.Trace

// Retrace refutes formulas anew and cuts the proof, as portfolio.Retrace does.
func Retrace(ctx context.Context, store *term.Store, opts option.Set, formulas []term.ID, q Query, budget int64, lift func(cut, gates int) bool) (*Trace, error) {
	return portfolio.Retrace(ctx, store, opts, formulas, q, budget, lift)
}
