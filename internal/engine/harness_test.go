package engine

import (
	"slices"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/bitcraig/bitcraig/internal/base/option"
	"github.com/bitcraig/bitcraig/internal/sat"
	"github.com/bitcraig/bitcraig/internal/testutil/termtest"
	"github.com/bitcraig/bitcraig/internal/word/term"
)

// A rig drives an engine with terms written as text.
type rig struct {
	*Engine
	*termtest.Scope
	t        *testing.T
	formulas []term.ID // of the last check
}

func newRig(t *testing.T, width int, change ...func(*option.Set)) *rig {
	opts := option.Default()
	opts.ProduceInterpolants = true
	for _, f := range change {
		f(&opts)
	}
	scope := termtest.NewScope(width)
	return &rig{Engine: New(scope.Store, &opts), Scope: scope, t: t}
}

func proofAlone(o *option.Set) { o.Effort = 0 }

func (r *rig) assert(text string) {
	for _, f := range r.Terms(text) {
		r.Assert(f)
	}
}

func (r *rig) check(assumptions ...term.ID) sat.Result {
	r.t.Helper()
	result, err := r.Check(r.t.Context(), assumptions)
	require.NoError(r.t, err)
	r.formulas = slices.Concat(r.Assertions(), assumptions)
	return result
}

func (r *rig) ask(q Query) []term.ID {
	r.t.Helper()
	results, err := r.Interpolate(r.t.Context(), q)
	require.NoError(r.t, err)
	require.Len(r.t, results, len(q.Parts))
	terms := make([]term.ID, len(results))
	for i, result := range results {
		terms[i] = result.Term
	}
	return terms
}

// sequence asks for the interpolants of a sequence, and checks them.
func (r *rig) sequence(parts ...[]int) []term.ID {
	r.t.Helper()
	q := Query{Parts: parts}
	terms := r.ask(q)
	r.requireValid(q, terms)
	return terms
}

func (r *rig) text(t term.ID) string { return term.Format(r.store, t) }

func (r *rig) stat(name string) int64 { return r.log.Count(name) }

func parent(q Query, v int) int {
	if q.Parents == nil {
		return v + 1
	}
	return q.Parents[v]
}

// subtree returns the positions at v and below it. The parts must not overlap.
func subtree(q Query, v int) []int {
	positions := slices.Clone(q.Parts[v])
	for child := range v {
		if parent(q, child) == v {
			positions = append(positions, subtree(q, child)...)
		}
	}
	return positions
}

func (r *rig) split(positions []int) (inside, outside []term.ID) {
	for position, f := range r.formulas {
		if slices.Contains(positions, position) {
			inside = append(inside, f)
		} else {
			outside = append(outside, f)
		}
	}
	return inside, outside
}

// requireValid checks the definition of a tree interpolant by enumeration.
func (r *rig) requireValid(q Query, terms []term.ID) {
	r.t.Helper()
	s := r.store
	for v := range len(terms) + 1 {
		_, step := r.split(slices.Concat(q.Parts...))
		if v < len(terms) {
			step, _ = r.split(q.Parts[v])
			step = append(step, s.Not(terms[v]))
			inside, outside := r.split(subtree(q, v))
			require.Subset(r.t, s.Symbols(inside...), s.Symbols(terms[v]), "node %d: %s", v, r.text(terms[v]))
			require.Subset(r.t, s.Symbols(outside...), s.Symbols(terms[v]), "node %d: %s", v, r.text(terms[v]))
		}
		for child := range v {
			if parent(q, child) == v {
				step = append(step, terms[child])
			}
		}
		require.False(r.t, termtest.Satisfiable(s, step...), "the step at node %d does not follow", v)
	}
}
