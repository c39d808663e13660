package portfolio

import (
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/bitcraig/bitcraig/internal/itp/tree"
	"github.com/bitcraig/bitcraig/internal/testutil/termtest"
	"github.com/bitcraig/bitcraig/internal/word/term"
)

func TestStepsOfOneShapeShareStateVariables(t *testing.T) {
	r := termtest.NewScope(4)
	steps := r.Terms("(= x1 (bvadd x0 i0)) (= x2 (bvadd x1 i1)) (= x3 (bvadd x2 i2)) (bvult x3 y)")
	unrolling, err := tree.New(r.Store, steps, tree.Query{Parts: [][]int{{0}, {1}, {2}}})
	require.NoError(t, err)
	atSecondCut := findStateVariables(r.Store, unrolling).counterpart(unrolling.Shared(1))
	for symbol, want := range map[string]term.ID{
		"x1": r.Term("x2"), "x2": r.Term("x2"), "x3": r.Term("x2"), "i0": term.None, "y": term.None,
	} {
		assert.Equal(t, want, atSecondCut(r.Term(symbol)), symbol)
	}
}

func TestOnlySymbolsMayDifferInARenaming(t *testing.T) {
	r := termtest.NewScope(4)
	step := r.Terms("(bvult a 3)")
	assert.Equal(t, [][2]term.ID{{r.Term("a"), r.Term("b")}}, renaming(r.Store, step, r.Terms("(bvult b 3)")))
	for _, other := range []string{"(bvult b 4)", "(bvslt b 3)", "(bvult b 3) (bvult c 3)", "(bvult (bvnot b) 3)"} {
		assert.Empty(t, renaming(r.Store, step, r.Terms(other)), other)
	}
}
