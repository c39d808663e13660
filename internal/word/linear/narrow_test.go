package linear

import (
	"math/rand/v2"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/bitcraig/bitcraig/internal/base/option"
	"github.com/bitcraig/bitcraig/internal/sat"
	"github.com/bitcraig/bitcraig/internal/smt/decide"
	"github.com/bitcraig/bitcraig/internal/testutil/termtest"
	"github.com/bitcraig/bitcraig/internal/word/term"
)

func decided(t *testing.T, s *term.Store, conjuncts []term.ID) sat.Result {
	result, err := decide.NewCircuit(s, option.Default()).NewSolver(decide.Config{}).Check(t.Context(), conjuncts, 0)
	require.NoError(t, err)
	return result
}

// Every comparison that holds at a point near the corners must survive, all at once.
func TestNarrowingKeepsModels(t *testing.T) {
	const width = 20
	for seed := range 300 {
		scope := termtest.NewScope(width)
		s, rng := scope.Store, rand.New(rand.NewPCG(uint64(seed), 5))
		corner := func() term.Value {
			return term.Uint([]uint64{0, 1 << (width - 1), 77777}[rng.IntN(3)]+rng.Uint64N(7)-3, width)
		}
		point := term.NewEvaluator(s, func(term.ID) term.Value { return corner() })
		words := append(scope.Terms("x y z"), s.Const(corner()), s.Const(corner()))
		word := func() term.ID { return words[rng.IntN(len(words))] }
		comparison := func() term.ID {
			return s.Make([]term.Op{term.Eq, term.ULt, term.ULe, term.SLt, term.SLe}[rng.IntN(5)], word(), word())
		}
		for range 2 {
			words = append(words, s.Make(term.Add+term.Op(rng.IntN(2)), word(), s.Uint(rng.Uint64N(9)-4, width)))
			words = append(words, s.Make(term.Ite, comparison(), word(), word()))
			words = append(words, s.Make([]term.Op{term.BVAnd, term.BVOr, term.LShr, term.UDiv, term.URem, term.Add}[rng.IntN(6)], word(), word()))
		}
		conjuncts := []term.ID{s.Bit(word(), 0)}
		for range 60 {
			conjuncts = append(conjuncts, comparison())
		}
		for i, c := range conjuncts {
			if !point.Value(c).Bit(0) {
				conjuncts[i] = s.Not(c)
			}
		}
		if narrowed := Narrow(s, conjuncts); narrowed != nil {
			require.Equal(t, sat.Sat, decided(t, s, narrowed), "seed %d", seed)
		}
	}
}

func TestRebasingKeepsTheMeaning(t *testing.T) {
	changed := 0
	for seed := range 400 {
		scope := termtest.NewScope(3)
		s, rng := scope.Store, rand.New(rand.NewPCG(uint64(seed), 6))
		leaves := scope.Terms("x y p? (bvsub x y) (ite p? (bvadd x 1) x) (ite (= x y) y (bvsub y 2)) (bvule (bvsub x y) 3)")
		inputs := append(termtest.Random(s, rng, leaves, 20, arithmetic...), leaves...)
		outputs := rebased(s, inputs)
		changed += s.Size(append(outputs, inputs...)...) - s.Size(inputs...)
		for value := range termtest.Assignments(s, append(outputs, inputs...)...) {
			for i, input := range inputs {
				if !value(input).Equal(value(outputs[i])) {
					t.Fatalf("seed %d: %s became %s", seed, term.Format(s, input), term.Format(s, outputs[i]))
				}
			}
		}
	}
	assert.Greater(t, changed, 2000)
}

func TestNarrowingKeepsContradictionsOfOrder(t *testing.T) {
	for _, text := range []string{
		"(bvslt x y) (bvsle y z) (bvslt z x)",
		"(bvult i n) (bvugt (ite go? (bvadd i 1) i) n)",
		"(bvsle 0 x) (bvslt x n) (bvule n x)",
		"(bvule x 100) (bvugt (bvadd x 7) 107)",
		"(bvule (bvsub w r) 8) (bvugt (bvsub (ite (= w (bvadd r 8)) w (bvadd w 1)) r) 8)",
		"(bvule x 100) (bvugt (ite (bvule (bvadd d x) 100) (bvadd d x) x) 100)",
		"(bvugt n 0) (bvule n m) (bvule m (bvurem l n))",
	} {
		scope := termtest.NewScope(4096)
		narrowed := Narrow(scope.Store, scope.Terms(text))
		for _, x := range scope.Store.Symbols(narrowed...) {
			assert.Less(t, scope.Store.Width(x), 14, text)
		}
		assert.Equal(t, sat.Unsat, decided(t, scope.Store, narrowed), text)
	}
}
