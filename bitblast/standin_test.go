package bitblast

import (
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/bitcraig/bitcraig/internal/word/term"
)

func (f fixture) isStandIn(t term.ID) bool {
	origin, _, _ := f.Origin(f.bits(t)[0].Node())
	return origin == f.handle(t)
}

func TestOnlyCostlyCircuitsGetAStandIn(t *testing.T) {
	f := newFixture(t, 64, 32)
	s := f.store
	narrow := func(x term.ID) term.ID { return s.Extend(term.ZeroExtend, s.Extract(x, 7, 0), 56) }
	for _, op := range nonlinearOps {
		require.True(t, f.isStandIn(s.Make(op, f.x, f.y)), op)
		require.Equal(t, op != term.Mul, f.isStandIn(s.Make(op, f.x, s.Uint(1000, 64))), op)
		require.False(t, f.isStandIn(s.Make(op, f.x, s.Uint(1024, 64))), op)
		require.False(t, f.isStandIn(s.Make(op, narrow(f.x), narrow(f.y))), op)
	}
}

func TestExactGivesTheCircuitThatAStandInReplaced(t *testing.T) {
	for _, op := range nonlinearOps {
		f := newFixture(t, 8, 2)
		standIn := f.store.Make(op, f.x, f.y)
		low, err := f.Exact(t.Context(), f.handle(standIn), 5)
		require.NoError(t, err)
		want := make(word, 8)
		f.circuit.nonlinear(want, f.bits(f.x), f.bits(f.y), op)
		require.Equal(t, want[:5], low, op)
	}
}
