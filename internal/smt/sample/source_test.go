package sample

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/bitcraig/bitcraig/internal/base/meter"
	"github.com/bitcraig/bitcraig/internal/base/option"
	"github.com/bitcraig/bitcraig/internal/sat"
	"github.com/bitcraig/bitcraig/internal/smt/decide"
	"github.com/bitcraig/bitcraig/internal/testutil/termtest"
	"github.com/bitcraig/bitcraig/internal/word/term"
)

const testBudget = 20_000_000

func newTestSampler(t *testing.T, s *term.Store) *Sampler {
	t.Helper()
	opts := option.Default()
	return NewSampler(&meter.Meter{Context: t.Context(), Limit: testBudget}, decide.NewCircuit(s, opts), &opts)
}

func holds(s *term.Store, p Point, formulas ...term.ID) bool {
	return term.NewEvaluator(s, func(x term.ID) term.Value { return p[x] }).Value(s.And(formulas...)).Bit(0)
}

func TestDecideAgreesWithEnumeration(t *testing.T) {
	for seed := range uint64(300) {
		scope := termtest.NewScope(3)
		s, leaves := scope.Store, scope.Terms("a b c p?")
		formulas := slices.DeleteFunc(termtest.Random(s, rand.New(rand.NewPCG(seed, 1)), leaves, 16), func(t term.ID) bool { return s.Width(t) != 0 })
		formulas = append([]term.ID{term.True}, formulas[max(len(formulas)-3, 0):]...)
		last := len(formulas) - 1
		source := newTestSampler(t, s).NewSource(formulas[:last], s.Symbols(formulas[last]), nil)
		p, result := source.Decide(formulas[last], testBudget)
		require.Equal(t, termtest.Satisfiable(s, formulas...), result == sat.Sat, "seed %d", seed)
		require.True(t, result == sat.Unsat || holds(s, p, formulas...), "seed %d", seed)
		if p = source.Draw(); p != nil {
			require.True(t, holds(s, p, formulas[:last]...), "seed %d", seed)
		}
	}
}

func TestSearchFindsWhatChanceWouldNot(t *testing.T) {
	for _, width := range []int{32, 200} {
		for _, text := range []string{
			"(= (bvurem x 1000) 777) (bvult 5000 x)", "(= (bvand (bvlshr x 4) 4095) 1234) (= (bvudiv y 10) x)", "(bvslt x -1000) (bvslt -1003 x)",
		} {
			scope := termtest.NewScope(width)
			formulas := scope.Terms(text)
			source := newTestSampler(t, scope.Store).NewSource(nil, scope.Store.Symbols(formulas...), nil)
			var p Point
			for i := 0; i < 5 && p == nil; i++ {
				p = source.Search(scope.Store.And(formulas...))
			}
			require.NotNil(t, p, text)
			assert.True(t, holds(scope.Store, p, formulas...), text)
		}
	}
}

func TestExtendKeepsItsInputs(t *testing.T) {
	scope := termtest.NewScope(16)
	x, y := scope.Term("x"), scope.Term("y")
	source := newTestSampler(t, scope.Store).NewSource(scope.Terms("(bvult x 100) (= y (bvadd x 1))"), nil, []term.ID{x})
	assert.True(t, source.Extend(Point{x: term.Uint(7, 16)}, term.True)[y].Is(8))
	assert.Nil(t, source.Extend(Point{x: term.Uint(100, 16)}, term.True))
}

func TestEquationsShowThatGuardedCommandsKeepASum(t *testing.T) {
	for change, kept := range map[string]bool{"(bvsub c 1)": true, "(bvsub c 2)": false} {
		scope := termtest.NewScope(64)
		conjuncts := scope.Terms(`
			(= A (ite p? (bvadd a b c -1) (ite q? (ite (= b 1) (bvadd a 1) a) (ite r? (bvadd a 1) a))))
			(= B (ite p? 1 (ite q? (ite (= b 1) 0 b) b)))
			(= C (ite p? 0 (ite q? c (ite r? ` + change + ` c))))
			(distinct (bvadd C B A) (bvadd a b c))`)
		// No definition can be substituted from under a guard.
		guarded := []term.ID{scope.Term("(not idle?)"), scope.Store.Or(scope.Term("idle?"), scope.Store.And(conjuncts...))}
		assert.Equal(t, kept, newTestSampler(t, scope.Store).RefutesByEquations(guarded))
	}
}

func TestWordsRefuteNothingThatHasAModel(t *testing.T) {
	refuted := 0
	for seed := range uint64(400) {
		scope := termtest.NewScope(2)
		s, rng := scope.Store, rand.New(rand.NewPCG(seed, 2))
		terms := termtest.Random(s, rng, scope.Terms("(bvadd a (ite p? b c)) (ite (bvult a b) a 1) a c"), 14, term.Add, term.Sub, term.Ite, term.Eq, term.ULt)
		formulas := slices.DeleteFunc(terms, func(t term.ID) bool { return s.Width(t) != 0 })
		if _, result := newTestSampler(t, s).onWords(formulas); result == sat.Unsat {
			refuted++
			require.False(t, termtest.Satisfiable(s, formulas...), "seed %d", seed)
		}
	}
	assert.Greater(t, refuted, 50)
}
