package conjecture

import (
	"math/rand/v2"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/bitcraig/bitcraig/bv"
	"github.com/bitcraig/bitcraig/internal/base/option"
	"github.com/bitcraig/bitcraig/internal/program/system"
	"github.com/bitcraig/bitcraig/internal/program/systemtest"
	"github.com/bitcraig/bitcraig/internal/word/term"
)

// gated compares two pipelines that cube a word. One clears its register when no word comes, and the other keeps it.
// The second takes what variant makes of the word.
func gated(width int, variant func(word bv.Term) bv.Term) *system.System {
	b := systemtest.New()
	zero, word, comes := b.Terms.Int(0, width), b.Input("word", width), b.Input("comes", bv.Bool)
	valid, cleared, kept := b.State("valid", b.Terms.Bool(false)), b.State("cleared", zero), b.State("kept", zero)
	b.Next(valid, comes)
	b.Next(cleared, comes.Ite(word, zero))
	b.Next(kept, comes.Ite(variant(word), kept))
	cube := func(register bv.Term) bv.Term {
		x, result := valid.Ite(register, zero), b.State("result", zero)
		b.Next(result, x.Mul(x).Mul(x))
		return result
	}
	b.Bad = cube(cleared).Eq(cube(kept)).Not()
	return b.System
}

func TestCorrespondJoinsRegistersThatDifferWhileUnread(t *testing.T) {
	merged, invariant := Correspond(t.Context(), gated(32, func(word bv.Term) bv.Term { return word }), option.Default())
	require.NotNil(t, merged)
	assert.Equal(t, term.False, system.ID(merged.Bad))
	assert.NotEqual(t, term.True, invariant)
}

func TestCorrespondIsNotMisledByItsSamples(t *testing.T) {
	s := gated(32, func(word bv.Term) bv.Term {
		return word.Mul(word.Manager().Int(77777, 32)).Eq(word.Manager().Int(123456789, 32)).Ite(word.Not(), word)
	})
	merged, _ := Correspond(t.Context(), s, option.Default())
	assert.True(t, merged == nil || system.ID(merged.Bad) != term.False)
}

func TestAMergedSystemHasTheSameStepsUnderAnInductiveInvariant(t *testing.T) {
	const width = 6
	merges := 0
	for seed := range uint64(60) {
		rng := rand.New(rand.NewPCG(seed, 0))
		s := gated(width, func(word bv.Term) bv.Term {
			number := func() bv.Term { return word.Manager().Int(rng.Int64N(1<<width), width) }
			return word.And(number()).Eq(number()).Ite(number(), word)
		})
		s.Bad = s.Bad.And(s.States[3].Symbol.Eq(s.Terms.Int(rng.Int64N(1<<width), width)))
		merged, id := Correspond(t.Context(), s, option.Default())
		if merged == nil {
			continue
		}
		merges++
		invariant := s.Term(id)
		assert.False(t, hasModel(t, s, s.Initial(), invariant.Not()), "seed %d", seed)
		assert.False(t, hasModel(t, s, invariant, s.Bad.Not(), s.Term(s.Later().Map(id)).Not()), "seed %d", seed)
		same := merged.Bad.Eq(s.Bad)
		for _, state := range merged.States {
			same = same.And(state.Next.Eq(s.Term(s.Later().Map(system.ID(state.Symbol)))))
		}
		assert.False(t, hasModel(t, s, invariant, same.Not()), "seed %d", seed)
	}
	assert.Greater(t, merges, 20)
}
