// Package exhaust decides formulas over a few bits by simulating their gates on every assignment.
//
// Two circuits for one product share no inner signal, so a SAT solver ends up
// trying the assignments one by one, at thousands of times the cost. Here a machine
// word tries 64 at once, and a gate is computed again only when an input under it changes.
package exhaust

import (
	"context"
	"slices"

	"github.com/bitcraig/bitcraig/aig"
	"github.com/bitcraig/bitcraig/internal/sat"
)

// maxCases bounds the disjuncts that are planned for, each of which walks the graph.
const maxCases = 64

// A Search is a simulation for each of some cases, of which a model has to satisfy one.
type Search struct{ cases []*simulation }

// New plans the search for a model of conjuncts, or returns nil if they have too many inputs.
// The disjuncts of a conjunct, such as the outputs of a miter, are taken one by one if that is less work.
func New(g *aig.Graph, conjuncts []aig.Lit) *Search {
	best := planCases(g, nil, conjuncts, []aig.Lit{aig.True})
	if len(conjuncts) == 0 {
		return best
	}
	last := slices.Max(conjuncts)
	others := slices.DeleteFunc(slices.Clone(conjuncts), func(l aig.Lit) bool { return l == last })
	return planCases(g, best, others, disjuncts(g, last))
}

// planCases returns the search for conjuncts under each of the cases, unless that is no better than the best so far.
func planCases(g *aig.Graph, best *Search, conjuncts, cases []aig.Lit) *Search {
	s := &Search{}
	for _, c := range cases {
		next := plan(g, append(slices.Clip(conjuncts), c))
		if s.cases = append(s.cases, next); next == nil || best != nil && s.Ticks() >= best.Ticks() {
			return best
		}
	}
	return s
}

func disjuncts(g *aig.Graph, l aig.Lit) []aig.Lit {
	all := []aig.Lit{l}
	for i := 0; i < len(all) && len(all) < maxCases; {
		n := all[i].Node()
		if _, _, _, isIte := g.AsIte(n); isIte || !g.IsAnd(n) || !all[i].Inverted() {
			i++
			continue
		}
		a, b := g.Args(n)
		all[i] = a.Not()
		all = append(all, b.Not())
	}
	return all
}

// Ticks returns the most work that Run may take.
func (s *Search) Ticks() (ticks int64) {
	for _, c := range s.cases {
		ticks += c.ticks()
	}
	return ticks
}

// Run simulates until it finds a model or has tried all. It gives Unknown only if ctx ends.
func (s *Search) Run(ctx context.Context) sat.Result {
	for ; len(s.cases) > 0; s.cases[0], s.cases = nil, s.cases[1:] {
		if result := s.cases[0].run(ctx); result != sat.Unsat {
			return result
		}
	}
	return sat.Unsat
}

// Holds returns the value of an input in the model that Run found.
func (s *Search) Holds(input aig.Node) bool { return s.cases[0].holds(input) }
