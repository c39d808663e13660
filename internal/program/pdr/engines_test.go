package pdr

import (
	"math"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/bitcraig/bitcraig/bv"
	"github.com/bitcraig/bitcraig/internal/program/system"
	"github.com/bitcraig/bitcraig/internal/program/systemtest"
)

const stages = 5

// pipeline passes a fault that never occurs through some stages, each of which also waits for
// a counter. Latch 1 is the last stage, the earlier ones follow, and then come the counter's bits.
func pipeline() *system.System {
	b := systemtest.New()
	var stage []bv.Term
	for range stages {
		stage = append(stage, b.State("stage", b.Terms.Bool(false)))
	}
	count := b.State("count", b.Terms.Int(0, 8))
	b.Next(count, count.Add(b.Input("step", 8)))
	for i := range stages - 1 {
		b.Next(stage[i], stage[i+1].And(count.ULt(b.Input("limit", 8))))
	}
	p, q := b.Input("p", 4), b.Input("q", 4)
	b.Next(stage[stages-1], p.Add(q).Sub(q).ULt(p))
	b.Bad = stage[0]
	return b.System
}

func TestLazyAbstractionShowsLatchesFrameByFrame(t *testing.T) {
	s := pipeline()
	e := NewLazy(s, nil).(*lazy)
	verdict, _ := systemtest.Run(t, s, e, 2*stages)
	require.IsType(t, system.Invariant{}, verdict)
	for latch, frame := range e.abstraction.visibleFrom[1:] {
		assert.Equal(t, latch >= stages, frame == math.MaxInt, "only the counter stays hidden")
	}

	// A latch that only a later frame sees is an input to the steps before.
	e = NewLazy(s, nil).(*lazy)
	systemtest.Run(t, s, e, 0)
	secondStage := []lit{4}
	e.abstraction.visibleFrom[2] = 1
	assert.True(t, e.abstraction.Enters(t.Context(), 0, secondStage))
	e.abstraction.setConcrete(true)
	assert.False(t, e.abstraction.Enters(t.Context(), 0, secondStage))
	e.abstraction.setConcrete(false)
	e.abstraction.Add([]lit{6}, 1)
	assert.False(t, e.abstraction.Enters(t.Context(), 1, secondStage))
}

func TestKnownFactsStayOutOfCubes(t *testing.T) {
	b := systemtest.New()
	x, y := b.State("x", b.Terms.Int(0, 8)), b.State("y", b.Terms.Int(0, 8))
	b.Bad = b.State("failed", b.Terms.Bool(false))
	b.Constraint = x.Eq(y)
	for _, state := range b.Symbols() {
		b.Next(state, b.Input("any", state.Width()))
	}
	size := func() int {
		c, err := newCircuit(t.Context(), b.System)
		require.NoError(t, err)
		o := newOracle(c)
		require.True(t, o.MeetsTarget(t.Context(), 1))
		return len(o.Source(t.Context(), nil).States)
	}
	assert.Equal(t, 17, size())
	b.Known = b.Constraint
	assert.Equal(t, 1, size())
}

func TestConstantAndEqualBitsAreMerged(t *testing.T) {
	b := systemtest.New()
	n := func(value int64) bv.Term { return b.Terms.Int(value, 4) }
	x, y, data := b.State("x", n(1)), b.State("y", n(14)), b.Input("data", 4)
	b.Next(x, x.Xor(data.And(n(12))))
	b.Next(y, y.Xor(data.And(n(6))))
	b.Bad = x.Eq(y)
	e := &pdr{system: b.System}
	verdict, _ := systemtest.Run(t, b.System, e, 1)
	assert.IsType(t, system.Invariant{}, verdict)
	const no, yes, x2, x3, y1 = 0, 1, 6, 8, 12
	assert.Equal(t, []lit{no, yes, no, x2, x3, no, y1, x2 + 1, yes}, e.oracle.merged.leaders)
}

func TestAComparisonIsOneLiteralOfALemma(t *testing.T) {
	b := systemtest.New()
	low, high := b.State("low", b.Terms.Int(0, 32)), b.State("high", b.Terms.Int(1, 32))
	x, y := b.Input("x", 32), b.Input("y", 32)
	b.Next(low, x.ULt(y).Ite(x, low))
	b.Next(high, x.ULt(y).Ite(y, high))
	b.Bad = b.State("failed", b.Terms.Bool(false))
	b.Next(b.Bad, low.ULt(high).Not())
	require.Len(t, Signals(b.System), 1)
	verdict, _ := systemtest.Run(t, b.System, NewWithSignals(b.System, nil), 3)
	require.IsType(t, system.Invariant{}, verdict)
	assert.Equal(t, "(and (bvult low high) (not failed))", verdict.(system.Invariant).Formula.String())
}
