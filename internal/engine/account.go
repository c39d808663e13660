package engine

import (
	"cmp"
	"context"
	"errors"
	"slices"

	"github.com/bitcraig/bitcraig/internal/base/option"
	"github.com/bitcraig/bitcraig/internal/base/stats"
	"github.com/bitcraig/bitcraig/internal/itp/portfolio"
	"github.com/bitcraig/bitcraig/internal/itp/separate"
	"github.com/bitcraig/bitcraig/internal/itp/tree"
	"github.com/bitcraig/bitcraig/internal/smt/float"
	"github.com/bitcraig/bitcraig/internal/smt/stack"
	"github.com/bitcraig/bitcraig/internal/smt/theory"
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
type Trace struct {
	*portfolio.Trace
	// Restore returns the read, the application or the equality that a symbol of the circuit stands for, or else that symbol.
	Restore func(term.ID) term.ID
}

// Retrace refutes formulas anew and cuts the proof, as portfolio.Retrace does. With arrays or
// functions, the proof is that of their words and of lemmas that each lie in one part, and it has no Core.
func Retrace(ctx context.Context, store *term.Store, opts option.Set, formulas []term.ID, q Query, budget int64, lift func(cut, gates int) bool) (*Trace, error) {
	if float.Occurs(store, formulas...) {
		return nil, errors.New("the query has floats")
	}
	a := theory.NewAbstraction(store)
	hasTheories := slices.ContainsFunc(formulas, func(f term.ID) bool { return a.Abstract(f) != f })
	if hasTheories {
		t, err := tree.New(store, formulas, q)
		if err != nil {
			return nil, err
		}
		deciding := opts
		deciding.ProduceInterpolants, deciding.ProduceUnsatCores, deciding.SATCommand = false, false, ""
		words, positions, err := separate.Refute(ctx, stack.NewEnv(store, &deciding, new(stats.Log)), a, t, budget)
		if words == nil {
			return nil, cmp.Or(err, ErrBudget)
		}
		formulas, q = words, Query{Parts: positions[:t.Root()], Parents: t.Parent[:t.Root()]}
	}
	trace, err := portfolio.Retrace(ctx, store, opts, formulas, q, budget, lift)
	if err != nil {
		return nil, err
	}
	if hasTheories {
		trace.Core = nil // a lemma may rest on an equation of its part that the proof does not use
	}
	return &Trace{trace, a.Restore}, nil
}

// CoreAnew refutes formulas once more, and returns the positions that it needs. It adds to store, as Retrace does.
func CoreAnew(ctx context.Context, store *term.Store, opts option.Set, formulas []term.ID) ([]int, error) {
	opts.ProduceInterpolants, opts.ProduceUnsatCores, opts.SATCommand = false, true, ""
	e := New(store, &opts)
	for _, f := range formulas {
		e.Assert(f)
	}
	if _, err := e.Check(ctx, nil); err != nil {
		return nil, err
	}
	return e.Core(ctx)
}
