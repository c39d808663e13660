package project

import (
	"fmt"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/bitcraig/bitcraig/internal/itp"
	"github.com/bitcraig/bitcraig/internal/itp/itptest"
	"github.com/bitcraig/bitcraig/internal/testutil/termtest"
	"github.com/bitcraig/bitcraig/internal/word/term"
)

const testBudget = 40_000_000

func TestEliminate(t *testing.T) {
	for name, c := range map[string]struct{ parts, want []string }{
		"offsets": {
			[]string{"(= y (bvadd l 5)) (= x (bvadd l 2))", "(bvult (bvadd x 3) m) (bvule m y)"},
			[]string{"(= x (bvadd y #b101))"},
		},
		"odd coefficient": {
			[]string{"(= x (bvmul l 3)) (= y (bvmul l 6))", "(bvult (bvadd x x) m) (bvule m y)"},
			[]string{"(= y (bvshl x #b001))"},
		},
		"from the B side": {
			[]string{"(bvult a l) (bvult l b)", "(= m b) (bvule m a)"},
			[]string{"(bvult a b)"},
		},
		"the smaller side": {
			[]string{"(= x 1) (= y 2)", "(bvule y x)"},
			[]string{"(bvult x y)"},
		},
		"strong and then weak": {
			[]string{"(= l x) (bvult l y)", "(bvule y k) (bvule k z)", "(= m z) (bvule m x)"},
			[]string{"(bvult x y)", "(bvult x z)"},
		},
		"locals on both sides": {[]string{"(bvult a l) (bvult l b)", "(bvule b m) (bvule m a)"}, nil},
	} {
		t.Run(name, func(t *testing.T) {
			scope := termtest.NewScope(3)
			p := itptest.ParsePath(scope, c.parts...)
			interpolants, _ := Eliminate(t.Context(), scope.Store, p, testBudget)
			assert.Equal(t, c.want, itptest.Formatted(scope.Store, interpolants))
			if interpolants != nil {
				itptest.RequireValid(t, scope.Store, p, interpolants)
			}
		})
	}
}

func TestByDefinitionsSubstitutesArrays(t *testing.T) {
	s := term.NewStore()
	sort, err := s.ArraySort(1, 1)
	require.NoError(t, err)
	a, b, c, i, l := s.Symbol("a", sort), s.Symbol("b", sort), s.Symbol("c", sort), s.Var("i", 1), s.Var("l", 1)
	cell := func(array term.ID) term.ID { return s.Make(term.Select, array, i) }
	copies := func(from, to term.ID) term.ID {
		return s.Make(term.Eq, to, s.Make(term.Write, from, s.Make(term.BVNot, i), cell(from)))
	}
	first := []term.ID{s.Make(term.ULt, l, cell(a))}
	p := itp.Problem{Parts: [][]term.ID{first, {copies(a, b)}, {copies(b, c), s.Make(term.Eq, cell(c), s.Uint(0, 1))}}, Parent: []int{1, 2, -1}}
	found := ByDefinitions(t.Context(), s, p)
	require.Len(t, found, 2)
	assert.ElementsMatch(t, []term.ID{a, i}, s.Symbols(found[0]))
	assert.ElementsMatch(t, []term.ID{b, i}, s.Symbols(found[1]))
	for v, step := range []term.ID{s.Not(found[0]), s.And(found[0], s.Not(found[1])), found[1]} {
		assert.False(t, termtest.HasModel(s, s.And(step, s.And(p.Parts[v]...))))
	}
	p.Parts[1] = []term.ID{s.Make(term.Eq, b, s.Make(term.Write, b, i, cell(a)))}
	assert.Nil(t, ByDefinitions(t.Context(), s, p), "an equation with the symbol on both sides defines nothing")
}

func TestEliminateGivesUpWhereProjectionsKeepGrowing(t *testing.T) {
	scope := termtest.NewScope(8)
	parts := []string{"(bvult x0 l) (bvult l y0)"}
	for i := range 300 {
		parts = append(parts, fmt.Sprintf("(= x%d (ite (= x%d y%[2]d) (bvadd x%[2]d 1) y%[2]d)) (= y%[1]d (ite (bvult x%[2]d y%[2]d) (bvadd y%[2]d 1) x%[2]d))", i+1, i))
	}
	p := itptest.ParsePath(scope, append(parts, "(bvult y300 x300)")...)
	interpolants, _ := Eliminate(t.Context(), scope.Store, p, 1_000_000)
	assert.Nil(t, interpolants)
	assert.Less(t, scope.Store.Len(), 200_000)
}
