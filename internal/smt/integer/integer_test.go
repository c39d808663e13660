package integer

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/bitcraig/bitcraig/internal/base/meter"
	"github.com/bitcraig/bitcraig/internal/sat"
	"github.com/bitcraig/bitcraig/internal/testutil/termtest"
	"github.com/bitcraig/bitcraig/internal/word/term"
)

var linearOps = []term.Op{
	term.Add, term.Sub, term.Neg, term.Mul, term.Ite, term.UDiv, term.SDiv, term.SRem, term.BVAnd, term.AShr, term.Extract, term.SignExtend,
	term.ULt, term.ULe, term.SLt, term.SLe, term.Eq, term.Eq, term.Or, term.Not,
}

func decide(t *testing.T, ticks int64, s *term.Store, conjuncts []term.ID) (map[term.ID]term.Value, sat.Result) {
	if search := New(&meter.Meter{Context: t.Context(), Limit: ticks}, s, conjuncts); search != nil {
		return search.Run()
	}
	return nil, sat.Unknown
}

func TestAgreesWithEnumeration(t *testing.T) {
	answers := map[sat.Result]int{}
	for seed := range uint64(6000) {
		s, rng := term.NewStore(), rand.New(rand.NewPCG(seed, 7))
		width := 1 + rng.IntN(4)
		leaves, ops := []term.ID{s.Var("p", 0), s.Var("x", width), s.Var("y", width), s.Uint(rng.Uint64(), width)}, linearOps
		if seed%3 == 0 {
			ops = nil
		}
		var conjuncts []term.ID
		for _, u := range termtest.Random(s, rng, leaves, 6+rng.IntN(12), ops...) {
			if s.Width(u) > 0 {
				u = s.Make([]term.Op{term.Eq, term.ULe, term.SLt}[rng.IntN(3)], u, s.Uint(rng.Uint64(), s.Width(u)))
			}
			if rng.IntN(2) == 0 {
				u = s.Not(u)
			}
			if rng.IntN(4) == 0 {
				conjuncts = append(conjuncts, u)
			}
		}
		model, result := decide(t, 1e6, s, conjuncts)
		switch answers[result]++; result {
		case sat.Sat:
			require.True(t, term.NewEvaluator(s, func(x term.ID) term.Value { return model[x] }).Value(s.And(conjuncts...)).Bit(0), "seed %d", seed)
		case sat.Unsat:
			for value := range termtest.Assignments(s, conjuncts...) {
				if !slices.ContainsFunc(conjuncts, func(c term.ID) bool { return !value(c).Bit(0) }) {
					t.Fatalf("seed %d: %s has a model", seed, term.Format(s, s.And(conjuncts...)))
				}
			}
		}
	}
	assert.Greater(t, answers[sat.Sat], 600)
	assert.Greater(t, answers[sat.Unsat], 600)
}

func TestWideSumsCostLittle(t *testing.T) {
	for formula, want := range map[string]sat.Result{
		"(bvule x y) (bvule y x) (distinct (bvmul x 7) (bvmul y 7))":                                        sat.Unsat,
		"(bvult x 1000) (bvule y (bvmul x 255)) (bvule z 255) (bvugt (bvadd y z) (bvmul (bvadd x 1) 255))":  sat.Unsat,
		"(bvule y (bvmul x 255)) (bvule z 255) (bvugt (bvadd y z) (bvmul (bvadd x 1) 255))":                 sat.Sat,
		"(bvsle 0 x) (bvsle x y) (bvslt y z) (bvsle z (bvadd x (bvsdiv (bvsub y x) 2)))":                    sat.Unsat,
		"(bvule x y) (bvuge (bvsub y x) 4) (bvule z (bvsub (bvsub y x) 4)) (bvugt (bvadd z (bvadd x 4)) y)": sat.Unsat,
		"(bvult x y) (= (bvand (bvsub y x) 3) 0) (bvugt (bvadd x 4) y)":                                     sat.Unsat,
		"(= (bvurem x 3) 0) (bvult x 1000000) (distinct (bvurem (bvadd x 3) 3) 0)":                          sat.Unsat,
	} {
		scope := termtest.NewScope(64)
		_, result := decide(t, 30_000, scope.Store, scope.Terms(formula))
		assert.Equal(t, want, result, formula)
	}
}

func TestAHugeTableauIsNotMade(t *testing.T) {
	s := term.NewStore()
	first := s.Var("x", 16)
	last := first
	for i := range uint64(1400) {
		last = s.Make(term.SRem, last, s.Uint(16383-2*i, 16))
	}
	work := &meter.Meter{Context: t.Context(), Limit: 1e9}
	assert.Nil(t, New(work, s, []term.ID{s.Make(term.SLt, first, last)}))
	assert.Less(t, work.Ticks, int64(1e6))
}
