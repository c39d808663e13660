package project

import (
	"fmt"
	"testing"

	"github.com/stretchr/testify/assert"

	"github.com/bitcraig/bitcraig/internal/itp/itptest"
	"github.com/bitcraig/bitcraig/internal/testutil/termtest"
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
			interpolants := Eliminate(t.Context(), scope.Store, p, testBudget)
			assert.Equal(t, c.want, itptest.Formatted(scope.Store, interpolants))
			if interpolants != nil {
				itptest.RequireValid(t, scope.Store, p, interpolants)
			}
		})
	}
}

func TestEliminateGivesUpWhereProjectionsKeepGrowing(t *testing.T) {
	scope := termtest.NewScope(8)
	parts := []string{"(bvult x0 l) (bvult l y0)"}
	for i := range 300 {
		parts = append(parts, fmt.Sprintf("(= x%d (ite (= x%d y%[2]d) (bvadd x%[2]d 1) y%[2]d)) (= y%[1]d (ite (bvult x%[2]d y%[2]d) (bvadd y%[2]d 1) x%[2]d))", i+1, i))
	}
	p := itptest.ParsePath(scope, append(parts, "(bvult y300 x300)")...)
	assert.Nil(t, Eliminate(t.Context(), scope.Store, p, 1_000_000))
	assert.Less(t, scope.Store.Len(), 200_000)
}
