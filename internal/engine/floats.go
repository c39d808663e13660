package engine

import (
	"context"
	"slices"

	"github.com/bitcraig/bitcraig/internal/base/meter"
	"github.com/bitcraig/bitcraig/internal/base/table"
	"github.com/bitcraig/bitcraig/internal/itp"
	"github.com/bitcraig/bitcraig/internal/itp/floats"
	"github.com/bitcraig/bitcraig/internal/itp/portfolio"
	"github.com/bitcraig/bitcraig/internal/itp/tree"
	"github.com/bitcraig/bitcraig/internal/smt/float"
	"github.com/bitcraig/bitcraig/internal/smt/lower"
	"github.com/bitcraig/bitcraig/internal/smt/stack"
	"github.com/bitcraig/bitcraig/internal/word/term"
)

// conjunctsPerPart is the mean above which a query is likely to have more than its refutation needs.
const conjunctsPerPart = 3

// interpolateFloats interpolates a tree of formulas with floats, which must be unsatisfiable: on the numbers, and else on their bits.
func (e *Engine) interpolateFloats(ctx context.Context, t *tree.Tree) ([]Interpolant, error) {
	if t.Root() == 0 {
		return nil, nil
	}
	p, err := e.core(ctx, t.Problem)
	if err != nil {
		return nil, err
	}
	if !e.opts.FloatRanges || e.opts.Effort == 0 || !float.Occurs(e.store, slices.Concat(p.Parts...)...) {
		return e.interpolateBits(ctx, p)
	}
	defer e.log.Time(floats.Method)()
	others := map[term.ID]Interpolant{}
	terms, err := floats.Interpolants(&meter.Meter{Context: ctx}, e.store, *e.opts, p, e.verdict.Ticks, func(p itp.Problem) (terms []term.ID, err error) {
		results, err := e.interpolateBits(ctx, p)
		for _, result := range results {
			terms, others[result.Term] = append(terms, result.Term), result
		}
		return terms, err
	})
	if err != nil {
		return nil, err
	}
	results := make([]Interpolant, len(terms))
	for v, t := range terms {
		if results[v] = others[t]; results[v].Term == term.None {
			results[v] = Interpolant{Term: t, Method: floats.Method}
		}
	}
	return results, nil
}

// core splits the parts into conjuncts and, if there are many, keeps those that a refutation uses.
func (e *Engine) core(ctx context.Context, p itp.Problem) (itp.Problem, error) {
	parts, partOf := make([][]term.ID, len(p.Parts)), []int{}
	for v, part := range p.Parts {
		parts[v] = e.store.Conjuncts(part...)
		partOf = append(partOf, slices.Repeat([]int{v}, len(parts[v]))...)
	}
	if p.Parts = parts; !e.opts.Core || len(partOf) <= conjunctsPerPart*len(parts) {
		return p, nil
	}
	conjuncts, k := slices.Concat(parts...), lower.NewStack(e.store, e.opts, e.log, racers)
	for _, c := range conjuncts {
		k.Assert(c)
	}
	v, result, err := k.Check(ctx, nil, nil)
	if err := stack.MustRefute(result, err); err != nil {
		return p, err
	}
	positions, err := v.Core(ctx)
	clear(parts)
	for _, position := range positions {
		parts[partOf[position]] = append(parts[partOf[position]], conjuncts[position])
	}
	return p, err
}

// interpolateBits gives the later passes the bits of the floats, and says of numbers what they answer.
func (e *Engine) interpolateBits(ctx context.Context, p itp.Problem) ([]Interpolant, error) {
	formulas, q := slices.Concat(p.Parts...), queryOf(p.Parts, p.Parent)
	if !float.Occurs(e.store, formulas...) {
		return e.interpolateAfresh(ctx, formulas, q)
	}
	opts := *e.opts
	opts.ProduceInterpolants, opts.ProduceUnsatCores = false, false
	parts, restore, err := lower.NewStack(e.store, &opts, e.log, racers).WithoutFloats(ctx, p.Parts)
	if err != nil {
		return nil, err
	}
	results, err := e.interpolateAfresh(ctx, slices.Concat(parts...), queryOf(parts, p.Parent))
	if err != nil {
		return nil, err
	}
	for v := range results {
		results[v].Term = restore(results[v].Term)
	}
	if !float.InTables(e.store, formulas) {
		return results, nil
	}
	t, err := tree.New(e.store, formulas, q) // The way back is not always exact for these.
	if err != nil {
		return nil, err
	}
	return results, e.guard().Interpolants(ctx, t, portfolio.Terms(results))
}

// queryOf returns the query for parts whose formulas are listed one after the other.
func queryOf(parts [][]term.ID, parents []int) Query {
	root, position := len(parts)-1, 0
	q := Query{Parts: make([][]int, root), Parents: parents[:root]}
	for v, part := range parts[:root] {
		q.Parts[v], position = table.Range(position, position+len(part)), position+len(part)
	}
	return q
}
