package mc

import (
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/bitcraig/bitcraig/internal/base/option"
	"github.com/bitcraig/bitcraig/internal/mc/word"
	"github.com/bitcraig/bitcraig/internal/program/system"
	"github.com/bitcraig/bitcraig/internal/program/transform"
)

func TestAbstractionsGoBeforeAnyEngine(t *testing.T) {
	for _, engine := range []string{"local:kind", "local:imc", "local:pdr-words", "relation:kind", "relation:ic3ia", "local:relation:pdr-lazy"} {
		t.Run(engine, func(t *testing.T) {
			t.Parallel()
			decided := uint64(0)
			for seed := range *toys / 2 {
				m := randomToy(seed)
				depth, result := m.shortestBadRun(), checkBounded(t, m.String(), engine)
				if result.Trace != nil || result.Certificate != nil {
					decided++
					require.Equal(t, depth >= 0, result.Trace != nil, "seed %d:\n%s", seed, m)
				} else {
					require.True(t, depth < 0 || depth > 8, "seed %d:\n%s", seed, m)
				}
			}
			assert.Greater(t, decided, *toys/4)
		})
	}
}

func TestBadEngineNames(t *testing.T) {
	for _, name := range []string{"", "local", "local:", ":pdr", "pdr:local", "pdr:pdr", "local:local:pdr", "Local:pdr"} {
		assert.ErrorContains(t, CheckEngine(name), "unknown engine", name)
	}
}

func TestStepCasesCatchUpWithBaseCasesByDoubling(t *testing.T) {
	var steps stepCases
	steps.bases.Store(20)
	var depths []int
	for depth := 0; depth < 23; depth = steps.after(depth) {
		depths = append(depths, depth)
	}
	assert.Equal(t, []int{0, 1, 2, 4, 8, 16, 20, 21, 22}, depths)
}

// delayLine passes a zero through three registers.
const delayLine = `
1 sort bitvec 1
2 zero 1
3 state 1
4 state 1
5 state 1
6 init 1 3 2
7 init 1 4 2
8 init 1 5 2
9 next 1 3 2
10 next 1 4 3
11 next 1 5 4
12 bad 5
`

func TestAStepCaseHoldsThoughDepthsWereLeftOut(t *testing.T) {
	whole := systemOf(read(t, delayLine))
	engine := word.NewInductionStep(whole, nil)
	verdict, err := engine.Deepen(t.Context(), 0)
	require.NoError(t, err)
	require.Nil(t, verdict)
	verdict, err = engine.Deepen(t.Context(), 4)
	require.NoError(t, err)
	require.IsType(t, system.Induction{}, verdict)
	proof := transform.Proof{Invariant: whole.Terms.Bool(true), Induction: verdict.(system.Induction), Compared: whole.Symbols()}
	obligations, err := certify(whole, proof).obligations()
	require.NoError(t, err)
	for _, o := range obligations {
		assert.NoError(t, o.discharge(t.Context(), option.Default()))
	}
}
