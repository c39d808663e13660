// Package loop interpolates by the invariants of the loops that a query goes round.
//
// It reads the query as a path, has package fold find the program of that path, and package invariant solve it. The
// solution is an outline of the answer, with a formula at most cuts. Each step between two of those is then proved, and
// the cuts in between are interpolated. So a wrong reading costs only time.
package loop

import (
	"context"
	"fmt"
	"math"
	"slices"

	"github.com/bitcraig/bitcraig/internal/base/meter"
	"github.com/bitcraig/bitcraig/internal/base/option"
	"github.com/bitcraig/bitcraig/internal/itp"
	"github.com/bitcraig/bitcraig/internal/program"
	"github.com/bitcraig/bitcraig/internal/program/fold"
	"github.com/bitcraig/bitcraig/internal/program/invariant"
	"github.com/bitcraig/bitcraig/internal/word/term"
)

// A Place tells where a cut lies in the program that its query was folded into.
type Place struct {
	Relation, Relations int    // its index, and how many there are
	IsHead              bool   // the path comes to that relation more than once
	Engine              string // that solved the program
	IsRepeated          bool   // an earlier query has used that solution
}

// An Outline has formulas for some cuts of a reading of a query.
type Outline struct {
	Places []Place // by cut of the query
	reading
	formulas []term.ID // by part of the reading; None where there is none, and false at the root
}

// Memory holds the searches for the programs of the latest queries. A verifier that comes back with a longer path brings
// the same program, whose search then goes on, or is over. The zero Memory is empty.
type Memory struct{ searches []*search }

// maxSearches is several times the number of foldings of one query.
const maxSearches = 32

type search struct {
	*invariant.Search
	text       string
	program    *program.Program
	result     invariant.Result
	isRepeated bool
}

// Outline returns nil unless it finds a loop in p, and solves its program within the limit of work.
func (m *Memory) Outline(work *meter.Meter, s *term.Store, opts *option.Set, p itp.Problem) *Outline {
	if len(p.Parts) < 2 || !s.SizeIsAtMost(maxFolded, slices.Concat(p.Parts...)) {
		return nil
	}
	var tried []*search
	for _, way := range readings {
		if tried != nil && way.isFiner {
			continue
		}
		r, isNew := way.read(s, p)
		if !isNew {
			continue
		}
		for f := range fold.Foldings(work, s, r.Parts, r.Parent, way.leastContext) {
			x := m.searchFor(f.Program, opts)
			if slices.Contains(tried, x) {
				continue
			}
			if tried = append(tried, x); x.result.Solution != nil {
				x.isRepeated = true
			} else if x.IsOpen() {
				work.Within(work.Left()*2/3, func() { x.result = x.Run(work) }) // it may be folded too much to be safe
			}
			if x.result.Solution != nil {
				return r.outline(work.Context, s, f, x)
			}
		}
	}
	return nil
}

func (m *Memory) searchFor(p *program.Program, opts *option.Set) *search {
	x := &search{text: describe(p), program: p}
	if i := slices.IndexFunc(m.searches, func(known *search) bool { return known.text == x.text }); i >= 0 {
		x = m.searches[i]
		m.searches = slices.Delete(m.searches, i, i+1)
	} else {
		x.Search = invariant.New(p, opts, nil)
	}
	m.searches = append(m.searches[max(len(m.searches)+1-maxSearches, 0):], x)
	return x
}

// describe returns a text that equal programs share, in whatever stores they are.
func describe(p *program.Program) string {
	var text []byte
	for _, c := range p.Clauses {
		for _, a := range append(slices.Clip(c.Body), c.Head) {
			text = fmt.Append(text, a.Relation, "(", len(a.Args), ")")
		}
		for _, t := range c.Terms() {
			text = append(new(term.Printer).Append(text, p.Store, t), ' ')
		}
	}
	return string(text)
}

// outline takes the solution that x has found to the cuts of the reading.
func (r reading) outline(ctx context.Context, s *term.Store, f *fold.Folding, x *search) *Outline {
	cuts := r.whole.Cuts(ctx, s, math.MaxInt64)
	if cuts == nil {
		return nil
	}
	o, visits := &Outline{reading: r}, map[int]int{}
	for v, cut := range cuts[:len(cuts)-1] {
		o.formulas = append(o.formulas, f.Unfold(x.program, x.result.Solution, v, s, cut.Shared))
		visits[f.Relation(v)]++
	}
	if !slices.ContainsFunc(o.formulas, func(t term.ID) bool { return t != term.None }) {
		return nil
	}
	o.formulas = append(o.formulas, term.False)
	for _, v := range r.asked {
		o.Places = append(o.Places, Place{f.Relation(v), len(f.Program.Relations), visits[f.Relation(v)] > 1, x.result.Engine, x.isRepeated})
	}
	return o
}
