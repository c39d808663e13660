package wordlift

import (
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/bitcraig/bitcraig/internal/term"
)

const ample = 10_000_000

func TestShrinkKeepsTheMeaning(t *testing.T) {
	for seed := range *seeds {
		g := newGenerator(seed)
		s, before := g.store, g.formula()
		after := Shrink(t.Context(), s, before, nil, nil, pick(g, ample, g.Int64N(100_000)))
		require.LessOrEqual(t, s.Size(after), s.Size(before))
		requireValid(t, s, s.Make(term.Eq, before, after), seed)
	}
}

func TestShrinkKeepsTheSidesApart(t *testing.T) {
	for seed := range *seeds {
		g := newGenerator(seed)
		s, before := g.store, g.formula()
		a, b := []term.ID{before, g.formula()}, []term.ID{g.formula(), s.Not(before)}
		after := Shrink(t.Context(), s, before, a, b, pick(g, ample, g.Int64N(200_000)))
		require.LessOrEqual(t, s.Size(after), s.Size(before))
		requireValid(t, s, s.Make(term.Ite, after, s.Not(s.And(b...)), s.Not(s.And(a...))), seed)
	}
}
