package loop

import (
	"context"
	"fmt"
	"slices"

	"github.com/bitcraig/bitcraig/internal/base/table"
	"github.com/bitcraig/bitcraig/internal/itp/tree"
	"github.com/bitcraig/bitcraig/internal/program/fold"
	"github.com/bitcraig/bitcraig/internal/word/term"
)

// An Interpolator answers a query by other methods, once it has refuted the formulas. The query may have no cut.
type Interpolator func(context.Context, []term.ID, tree.Query) ([]term.ID, error)

// A stretch is the parts between some formulas of an outline and the next, as a query. Its last formula is the root.
type stretch struct {
	formulas []term.ID
	tree.Query
	parts []int // of the reading, by node
}

// Complete returns the interpolants of the query. It proves each formula of the outline from those before it, and
// interpolates the cuts in between. Stretches that differ only in their symbols, as the turns of a loop do, are solved once.
func (o *Outline) Complete(ctx context.Context, s *term.Store, solve Interpolator) (interpolants []term.ID, err error) {
	names, solved, formulas := fold.NewNames(s), map[string][]term.ID{}, slices.Clone(o.formulas)
	for top, goal := range o.formulas {
		if goal == term.None {
			continue
		}
		x := o.stretch(s, top)
		there, back := names.Renaming(x.formulas...)
		x.formulas = table.Map(x.formulas, there.Map)
		key := fmt.Sprint(x.formulas, x.Parents)
		if _, isSolved := solved[key]; !isSolved {
			if solved[key], err = solve(ctx, x.formulas, x.Query); err != nil {
				return nil, err
			}
		}
		for i, t := range solved[key] {
			formulas[x.parts[i]] = back.Map(t)
		}
	}
	for _, v := range o.asked {
		interpolants = append(interpolants, formulas[v])
	}
	return interpolants, nil
}

// stretch returns the one that ends at a part with a formula. A part whose cut was not asked for joins its parent.
func (o *Outline) stretch(s *term.Store, top int) (x stretch) {
	host := map[int]int{top: top} // of each part of the stretch: the part whose node it lies in
	for v := top - 1; v >= 0; v-- {
		if above, isInside := host[o.Parent[v]]; isInside && o.formulas[v] == term.None {
			if host[v] = above; slices.Contains(o.asked, v) {
				host[v], x.parts = v, append(x.parts, v)
			}
		}
	}
	slices.Reverse(x.parts)
	nodes := append(slices.Clip(x.parts), top)
	x.formulas = slices.Repeat([]term.ID{term.True}, len(nodes))
	add := func(v int, formulas ...term.ID) {
		if at, isInside := host[v]; isInside {
			node := &x.formulas[slices.Index(nodes, at)]
			*node = s.And(*node, s.And(formulas...))
		}
	}
	for v := range top + 1 {
		if add(v, o.Parts[v]...); v < top && o.formulas[v] != term.None {
			add(o.Parent[v], o.formulas[v])
		}
	}
	add(top, s.Not(o.formulas[top]))
	for i, v := range x.parts {
		x.Parts, x.Parents = append(x.Parts, []int{i}), append(x.Parents, slices.Index(nodes, host[o.Parent[v]]))
	}
	return x
}
