// Package horn solves constrained Horn clauses, and backs each verdict with checked evidence.
//
// Engines race, taking turns on the cores. Each simplifies a copy of the clauses into the view that suits it. None of
// that is trusted: a verdict stands once its derivation is replayed, or its model proved, on the clauses as they were read.
package horn

import (
	"cmp"
	"context"
	"errors"
	"maps"
	"slices"

	"github.com/bitcraig/bitcraig/internal/base/option"
	"github.com/bitcraig/bitcraig/internal/base/table"
	"github.com/bitcraig/bitcraig/internal/program"
	"github.com/bitcraig/bitcraig/internal/word/term"
)

// A Config says how to solve.
type Config struct {
	Options option.Set // its threads are the cores on which the engines take turns
	Engines []string   // to run, or nil for the portfolio

	// Progress, if set, hears of each depth or refinement that an engine finishes.
	Progress func(engine string, depth int)
	// Warn, if set, hears of a failure, or of rejected evidence, that does not end the search.
	Warn func(error)
}

// A Result has either a Solution or a Derivation.
type Result struct {
	Engine     string
	Solution   program.Solution // holds for all values of the symbols that are no parameters
	Derivation program.Derivation
	Heads      [][]term.ID // the values of the arguments of each step's head
}

// ErrGaveUp says that an engine, or every engine, has ended without a verdict.
var ErrGaveUp = errors.New("the engines gave up")

// Solve returns the first verdict of any engine whose evidence holds for the clauses of p. It adds terms to their store.
// It returns as soon as ctx ends, and calls no hook after that.
func Solve(ctx context.Context, p *Problem, c Config) (Result, error) {
	ctx, cancel := context.WithCancel(ctx)
	defer cancel()
	r := newRace(ctx, c)
	defer r.silence()
	outcomes, running := make(chan outcome, len(portfolio)), 0
	for _, m := range portfolio {
		if c.has(m) && m.applies(p.Program) && ctx.Err() == nil {
			own, forth := p.Isolate()
			e := &entrant{r, m, &Problem{own, p.Sources}}
			running++
			go func() {
				result, err := e.run(ctx)
				outcomes <- outcome{result, forth, err}
			}()
		}
	}
	for ; running > 0 && ctx.Err() == nil; running-- {
		select {
		case <-ctx.Done():
		case o := <-outcomes:
			if o.err == nil {
				return o.mapped(o.forth.Inverse()), nil
			} else if !errors.Is(o.err, ErrGaveUp) && ctx.Err() == nil {
				r.warn(o.err)
			}
		}
	}
	return Result{}, cmp.Or(ctx.Err(), ErrGaveUp)
}

// An outcome is how an engine ended, in its own store.
type outcome struct {
	Result
	forth *term.Mapper // into that store
	err   error
}

// mapped returns the result in another store.
func (r Result) mapped(m *term.Mapper) Result {
	all := func(terms []term.ID) []term.ID { return table.Map(terms, m.Map) }
	image := Result{Engine: r.Engine, Solution: all(r.Solution)}
	for _, step := range r.Derivation {
		values := make(map[term.ID]term.ID, len(step.Values))
		for _, symbol := range slices.Sorted(maps.Keys(step.Values)) {
			values[m.Map(symbol)] = m.Map(step.Values[symbol])
		}
		image.Derivation = append(image.Derivation, program.Step{Clause: step.Clause, Premises: step.Premises, Values: values})
	}
	image.Heads = table.Map(r.Heads, all)
	return image
}
