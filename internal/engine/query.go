package engine

import (
	"context"
	"fmt"

	"github.com/bitcraig/bitcraig/internal/logic"
	"github.com/bitcraig/bitcraig/internal/sat"
	"github.com/bitcraig/bitcraig/internal/word/term"
)

// A Query arranges the formulas of the last check in a tree.
type Query struct {
	// Parts holds the positions at each node but the root, in post-order. The
	// root has all the rest. A position that is listed twice stays in its first part.
	Parts [][]int
	// Parents holds each node's parent, where len(Parts) is the root. Nil makes a sequence.
	Parents []int
}

// Copies holds the positions of each formula, for queries that name formulas by their terms.
type Copies map[term.ID][]int

// NewCopies indexes formulas, which are in the order of their positions.
func NewCopies(formulas []term.ID) Copies {
	c := Copies{}
	for position, f := range formulas {
		c[f] = append(c[f], position)
	}
	return c
}

// Take gives every copy of t to the first part that asks. That suits whichever was meant: the other
// parts only lose a formula, while a copy left behind would lend them the formula and its symbols.
func (c Copies) Take(t term.ID) (positions []int, found bool) {
	if positions, found = c[t]; found {
		c[t] = nil
	}
	return positions, found
}

// A Stage is the size of an interpolant after one step, and the time of that step.
type Stage = logic.Stage

// An Interpolant is the answer for one node.
type Interpolant struct {
	Term   term.ID
	Method string
	Stages []Stage
}

// The methods that give an interpolant.
const (
	ByProof        = "proof"
	BySubstitution = "substitution"
	ByGuess        = "guess"
	ByClauses      = "clause cover"
	ByCubes        = "cube cover"
)

// Interpolate returns an interpolant for each of q.Parts: one that follows from
// the node's formulas and its children's interpolants, while at the root these
// are contradictory. If ctx ends, it returns the best that it has, or an error.
func (e *Engine) Interpolate(ctx context.Context, q Query) ([]Interpolant, error) {
	switch {
	case !e.opts.ProduceInterpolants:
		return nil, ErrNoInterpolants
	case e.verdict.result != sat.Unsat:
		return nil, ErrNotUnsat
	}
	defer e.stats.time("interpolate")()
	e.report("interpolating")
	s := e.verdict.search
	t, err := newTree(e.store, s.formulas, q)
	if err != nil {
		return nil, err
	}
	var results []Interpolant
	if len(q.Parts) == 1 {
		results, err = e.interpolateInSeries(ctx, t)
	} else {
		results, err = e.interpolate(ctx, s, t)
	}
	if err != nil {
		return nil, err
	}
	if err := e.verify(ctx, t, results); err != nil {
		return nil, err
	}
	for _, result := range results {
		e.stats.list(result, e.store.Size(result.Term))
	}
	return results, nil
}

// verify checks the symbols of each interpolant and, if asked to, proves it against the formulas as written.
func (e *Engine) verify(ctx context.Context, t *tree, results []Interpolant) error {
	for v, result := range results {
		shared := t.shared(v)
		for _, symbol := range e.store.Symbols(result.Term) {
			if !shared(symbol) {
				return fmt.Errorf("internal fault: interpolant %d uses %s, which is not shared", v+1, e.store.Name(symbol))
			}
		}
	}
	if !e.opts.Check {
		return nil
	}
	defer e.stats.time("check interpolant")()
	e.report("checking the interpolants")
	// The checker has its own copy of everything, and so cannot change later answers.
	for v, part := range t.Parts {
		opts := *e.opts
		opts.SATCommand = ""
		checker := New(term.NewStore(), &opts)
		copier := term.NewMapper(e.store, checker.store)
		for _, f := range part {
			checker.Assert(copier.Map(f))
		}
		for _, child := range t.children[v] {
			checker.Assert(copier.Map(results[child].Term))
		}
		if v < len(results) {
			checker.Assert(checker.store.Not(copier.Map(results[v].Term)))
		}
		if err := mustRefute(checker.Check(ctx, nil)); err != nil {
			return fmt.Errorf("checking interpolant %d: %w", min(v+1, len(results)), err)
		}
	}
	return nil
}
