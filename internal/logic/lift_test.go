package logic

import (
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/bitcraig/bitcraig/aig"
	"github.com/bitcraig/bitcraig/bitblast"
	"github.com/bitcraig/bitcraig/internal/word/term"
)

// A cut has the circuit of a formula as its interpolant.
type cut struct {
	*Lifter
	t    *testing.T
	root aig.Lit
}

func newCut(t *testing.T, s *term.Store, formula term.ID, standInWidth int) cut {
	graph := aig.New()
	blaster := bitblast.New(s, graph, standInWidth)
	bits, err := blaster.Bits(t.Context(), formula)
	require.NoError(t, err)
	return cut{NewLifter(s, graph, blaster, []term.ID{formula}), t, bits[0]}
}

func (c cut) lift(shared func(term.ID) bool, mapGates bool) term.ID {
	lifted, err := c.Lift(c.t.Context(), c.root, shared, mapGates)
	require.NoError(c.t, err)
	return lifted
}

func TestLiftKeepsTheMeaning(t *testing.T) {
	for seed := range *seeds {
		g := newGenerator(seed)
		before := g.formula()
		after := newCut(t, g.store, before, pick(g, 0, 2)).lift(func(term.ID) bool { return true }, g.IntN(4) > 0)
		requireValid(t, g.store, g.store.Make(term.Eq, before, after), seed)
	}
}

func TestLiftMapsGatesAndStandIns(t *testing.T) {
	const text = "(and p (bvult (bvmul x y) z))"
	v := newVocabulary(t)
	c, all := newCut(t, v.store, v.parse(text), 8), func(term.ID) bool { return true }
	require.Equal(t, text, term.Format(v.store, c.lift(all, true)))
	require.Contains(t, term.Format(v.store, c.lift(all, false)), "(bvmul x y)")
}

func TestLiftKeepsLocalSymbolsOut(t *testing.T) {
	v := newVocabulary(t)
	c := newCut(t, v.store, v.parse("(bvult (bvor u (bvand w #b0000)) v)"), 0)
	without := func(name byte) func(term.ID) bool {
		return func(symbol term.ID) bool { return symbol != v.symbols[name] }
	}
	require.Equal(t, []term.ID{v.symbols['u'], v.symbols['v']}, v.store.Symbols(c.lift(without('w'), true)))
	_, err := c.Lift(t.Context(), c.root, without('u'), true)
	require.ErrorIs(t, err, errLocalInput)
}
