package linear

import (
	"math/rand/v2"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/bitcraig/bitcraig/internal/base/meter"
	"github.com/bitcraig/bitcraig/internal/testutil/termtest"
	"github.com/bitcraig/bitcraig/internal/word/term"
)

func TestLemmasOfEquationsAreValid(t *testing.T) {
	lemmas := 0
	for seed := range uint64(600) {
		scope, rng := termtest.NewScope(2), rand.New(rand.NewPCG(seed, 3))
		s, words := scope.Store, scope.Terms("a b c d (ite p? a b) (ite (bvult c d) (bvadd a 1) c) (bvmul a b) (bvadd d d) 1")
		side := func() term.ID {
			sum := words[rng.IntN(len(words))]
			for range rng.IntN(3) {
				sum = s.Make([]term.Op{term.Add, term.Sub}[rng.IntN(2)], sum, words[rng.IntN(len(words))])
			}
			return sum
		}
		var atoms []term.ID
		for range 8 {
			atoms = append(atoms, s.Make(term.Eq, side(), side()))
		}
		lemma := NewEquations(&meter.Meter{Context: t.Context(), Limit: 500 << rng.IntN(10)}, s, atoms).Lemma(func(term.ID) bool { return rng.IntN(4) > 0 })
		if lemma != term.None {
			lemmas++
			require.False(t, termtest.Satisfiable(s, s.Not(lemma)), "seed %d: %s", seed, term.Format(s, lemma))
		}
	}
	require.Greater(t, lemmas, 100)
}

func TestALemmaStopsWhenTheWorkIsSpent(t *testing.T) {
	s := term.NewStore()
	step, total := s.Var("x", 16), s.Var("total", 16)
	var atoms []term.ID
	for range 300 {
		step = s.Make(term.Ite, s.Var("c", 0), s.Make(term.Add, step, s.Uint(1, 16)), s.Make(term.Add, step, s.Uint(2, 16)))
		total = s.Make(term.Add, total, step)
		atoms = append(atoms, s.Make(term.Eq, total, s.Uint(7, 16)))
	}
	work := &meter.Meter{Context: t.Context(), Limit: 1_000_000}
	theory := NewEquations(work, s, atoms)
	require.NotEmpty(t, theory.Long)
	require.Equal(t, term.None, theory.Lemma(func(term.ID) bool { return false }))
	require.Less(t, work.Ticks, 2*work.Limit)
}
