package conjecture

import (
	"context"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/bitcraig/bitcraig/bv"
	"github.com/bitcraig/bitcraig/internal/base/option"
	"github.com/bitcraig/bitcraig/internal/program/system"
	"github.com/bitcraig/bitcraig/internal/program/systemtest"
	"github.com/bitcraig/bitcraig/internal/word/term"
)

// ring sets token and copy to any one value, and then passes the token round nine stations, each of which adds the
// square of its number. It fails if the token comes back other than so much above the copy. Nothing has a first value.
func ring(gain int64) *system.System {
	b := systemtest.New()
	n := func(value int64) bv.Term { return b.Terms.Int(value, 32) }
	running := b.State("running", b.Terms.Bool(false))
	station, token, copied := b.State("station", n(0)), b.State("token", n(0)), b.State("copy", n(0))
	for i := range b.States[1:] {
		b.States[1+i].Init = b.States[1+i].Symbol
	}
	value, square := b.Input("value", 32), n(0)
	for i := range int64(9) {
		square = station.Eq(n(i)).Ite(n(i*i), square)
	}
	b.Next(running, running.Not().Or(station.Eq(n(9)).Not()))
	b.Next(station, running.Ite(station.Add(n(1)), n(0)))
	b.Next(token, running.Ite(token.Add(square), value))
	b.Next(copied, running.Ite(copied, value))
	b.Bad = b.Terms.And(running, station.Eq(n(9)), token.Eq(copied.Add(n(gain))).Not())
	return b.System
}

func TestExploreRelatesDataForEachValueOfControl(t *testing.T) {
	s := ring(204)
	u := s.Unroll()
	assert.True(t, hasModel(t, s, s.Term(Invariant(t.Context(), s, option.Default())), s.Bad), "one region is too coarse")

	verdict, err := Explore(t.Context(), s, option.Default())
	require.NoError(t, err)
	require.IsType(t, system.Invariant{}, verdict)
	invariant := verdict.(system.Invariant).Formula
	assert.False(t, hasModel(t, s, s.Initial(), invariant.Not()))
	assert.False(t, hasModel(t, s, invariant, u.Step(0), u.At(1, invariant).Not()))
	assert.False(t, hasModel(t, s, invariant, s.Bad))
}

func TestExploreMissesNoFailureThatSimulationDoes(t *testing.T) {
	s := ring(204)
	running, token := s.States[0].Symbol, s.States[2].Symbol
	s.Bad = running.And(token.Mul(token).Eq(s.Terms.Int(54321*54321, 32)))
	verdict, err := Explore(t.Context(), s, option.Default())
	require.NoError(t, err)
	assert.Nil(t, verdict)
}

func TestExploreStopsWithItsContext(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	verdict, err := Explore(ctx, ring(204), option.Default())
	require.ErrorIs(t, err, context.Canceled)
	assert.Nil(t, verdict)
}

func TestCoarseningGivesUpWhatMultipliesTheCells(t *testing.T) {
	b := systemtest.New()
	for range 3 {
		b.State("word", b.Terms.Int(0, 8))
	}
	l := newLocation(newShapes(b.System, map[int][]term.Value{}), term.True, nil)
	for n := range uint64(24) {
		l.add(sample{term.Uint(n/4, 8), term.Uint(n%4, 8), term.Uint(n/4*3, 8)}, false)
	}
	require.Len(t, l.cells, 24)
	l.coarsen()
	require.Len(t, l.cells, 6, "the first word has more values, but they follow from the last")
	for _, c := range l.cells {
		assert.Equal(t, 4, c.Samples)
	}
}
