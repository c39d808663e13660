package term_test

import (
	"math/rand/v2"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/bitcraig/bitcraig/internal/testutil/termtest"
	"github.com/bitcraig/bitcraig/internal/word/term"
)

func TestSearchesAgreeWithTheListOfSymbols(t *testing.T) {
	scope := termtest.NewScope(3)
	s, x := scope.Store, scope.Term("x")
	var finder term.Finder
	for _, u := range termtest.Random(s, rand.New(rand.NewPCG(1, 0)), scope.Terms("x y z p?"), 200) {
		symbols := s.Symbols(u)
		hasX := len(symbols) > 0 && symbols[0] == x
		require.Equal(t, hasX, finder.Finds(s, u, func(v term.ID) bool { return v == x }))
		require.Equal(t, !hasX, s.IsOver(func(v term.ID) bool { return v != x }, u))
	}
}

func TestFoldedSizesAgreeWithValues(t *testing.T) {
	s, v := term.NewStore(), term.Uint(0b1010, 4)
	for width := 1; width < 8; width++ {
		require.Equal(t, s.Const(v.Resize(width)), s.Folded(s.Resize(term.ZeroExtend, s.Const(v), width)))
		require.Equal(t, s.Const(v.SignExtend(8).Resize(width)), s.Folded(s.Resize(term.SignExtend, s.Const(v), width)))
	}
}
