package rewrite

import (
	"math/rand/v2"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/bitcraig/bitcraig/internal/testutil/termtest"
	"github.com/bitcraig/bitcraig/internal/word/term"
)

func TestRandomTermsKeepTheirMeaning(t *testing.T) {
	mixes := [][]term.Op{
		nil,
		{term.Concat, term.Extract, term.ZeroExtend, term.SignExtend, term.Eq, term.ULt, term.ULe, term.Shl, term.LShr, term.BVAnd},
		{term.Add, term.Sub, term.Neg, term.BVNot, term.Eq, term.Mul, term.BVXor},
		{term.Not, term.And, term.Or, term.Xor, term.Ite, term.Eq, term.BVAnd, term.BVOr, term.BVNot, term.SLt},
	}
	for seed := range 4000 {
		scope := termtest.NewScope(1 + seed%3)
		s, rng := scope.Store, rand.New(rand.NewPCG(uint64(seed), 0))
		inputs := termtest.Random(s, rng, scope.Terms("x y b:1 p?"), 25, mixes[seed%len(mixes)]...)
		r := New(s, 1+min(seed%5, 2))
		var outputs []term.ID
		for _, input := range inputs {
			outputs = append(outputs, r.Rewrite(input))
		}
		for value := range termtest.Assignments(s, append(outputs, inputs...)...) {
			for i, input := range inputs {
				if s.Width(input) != s.Width(outputs[i]) || !value(input).Equal(value(outputs[i])) {
					t.Fatalf("seed %d: %s became %s", seed, term.Format(s, input), term.Format(s, outputs[i]))
				}
			}
		}
	}
}

func TestResultsAreReadable(t *testing.T) {
	for input, want := range map[string]string{
		"(not (= #b00 x:2))": "(not (= x #b00))",
		"(= #b1 (bvand (ite (bvult x y) #b1 #b0) (bvnot (ite (= x z) #b1 #b0))))": "(and (bvult x y) (not (= x z)))",
		"(= (bvurem x 4) 0)":                   "(= ((_ extract 1 0) x) #b00)",
		"(bvsub (bvadd (bvmul x 1) y) y)":      "x",
		"(concat #b0 (concat #b0 (bvor x 0)))": "((_ zero_extend 2) x)",
	} {
		scope := termtest.NewScope(4)
		assert.Equal(t, want, term.Format(scope.Store, New(scope.Store, 2).Rewrite(scope.Term(input))))
	}
}

func TestLevelZeroChangesNothing(t *testing.T) {
	scope := termtest.NewScope(4)
	input := scope.Term("(bvadd 1 2)")
	assert.Equal(t, input, New(scope.Store, 0).Rewrite(input))
}

func TestDeepTermsGrowTheStoreLinearly(t *testing.T) {
	const depth = 100_000
	s := term.NewStore()
	chain := s.Var("b", 1)
	for i := range depth {
		chain = s.Make([]term.Op{term.BVAnd, term.BVOr, term.BVXor}[i%3], s.Var("b", 1), s.Make(term.BVNot, chain))
	}
	input := s.Bit(chain, 0)
	before := s.Len()
	output := New(s, 2).Rewrite(input)
	require.Less(t, s.Len(), 3*before)
	assert.LessOrEqual(t, s.Size(output), s.Size(input)+fuelPerTerm)
}
