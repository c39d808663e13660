package linear

import (
	"math/rand/v2"
	"testing"

	"github.com/stretchr/testify/require"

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
		lemma := NewEquations(s, atoms).Lemma(func(term.ID) bool { return rng.IntN(4) > 0 })
		if lemma != term.None {
			lemmas++
			require.False(t, termtest.Satisfiable(s, s.Not(lemma)), "seed %d: %s", seed, term.Format(s, lemma))
		}
	}
	require.Greater(t, lemmas, 100)
}
