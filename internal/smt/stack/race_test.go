package stack

import (
	"math/rand/v2"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/bitcraig/bitcraig/internal/base/option"
	"github.com/bitcraig/bitcraig/internal/base/stats"
	"github.com/bitcraig/bitcraig/internal/sat"
	"github.com/bitcraig/bitcraig/internal/smt/decide"
	"github.com/bitcraig/bitcraig/internal/testutil/termtest"
	"github.com/bitcraig/bitcraig/internal/word/term"
)

var allRacers = []Racer{
	{"local search", LocalSearch, true}, {"narrowing", Narrowing, false}, {"normal form", NormalForm, false}, {"simulation", Simulation, false},
}

func TestRacersDecideWhatTheSolverDoesNot(t *testing.T) {
	for _, c := range []struct {
		racer      string
		width      int
		assertions string
		want       sat.Result
	}{
		{"local search", 1024, "(= q (bvudiv (bvmul a b) (bvudiv c d))) (= (bvadd q 1) r) (bvugt r 12345) (bvugt d 5)", sat.Sat},
		{"local search", 30000, "(bvuge a b) (bvule (bvadd a 1) b)", sat.Sat},
		{"normal form", 32, "(= s (bvadd a b)) (distinct (bvmul s s s) (bvadd (bvmul a a a) (bvmul 3 a b s) (bvmul b b b)))", sat.Unsat},
		{"simulation", 11, "(distinct (bvmul x y) (bvadd (bvmul (bvand x y) (bvor x y)) (bvmul (bvand x (bvnot y)) (bvand (bvnot x) y))))", sat.Unsat},
		{"simulation", 22, "(= y (bvmul x x)) (= (bvxor (bvmul (bvlshr y 7) x) (bvmul (bvlshr x 9) y)) " +
			"(bvxor (bvmul (bvlshr (bvmul 3141592 3141592) 7) 3141592) (bvmul (bvlshr 3141592 9) 3141592 3141592)))", sat.Sat},
	} {
		scope, opts, log := termtest.NewScope(c.width), option.Default(), new(stats.Log)
		opts.LocalSearch = c.racer == "local search"
		k := New(scope.Store, &opts, log, allRacers)
		for _, f := range scope.Terms(c.assertions) {
			k.Assert(f)
		}
		s, result, err := k.Check(t.Context(), nil, nil)
		require.NoError(t, err)
		require.Equal(t, c.want, result, c.assertions)
		require.EqualValues(t, 1, log.Count("checks by "+c.racer), "%s: %v", c.assertions, log.Stats())
		if result == sat.Sat {
			require.True(t, s.Value(scope.Store.And(s.Formulas...)).Bit(0), c.assertions)
		}
	}
}

// The SAT solver would not find a proof for this.
func TestTheRacerThatRefutesAlsoGivesTheCore(t *testing.T) {
	scope, opts := termtest.NewScope(32), option.Default()
	k := New(scope.Store, &opts, new(stats.Log), allRacers)
	for _, f := range scope.Terms(`(bvult a 100) (= s (bvadd a b)) (bvult c b) (distinct d 5)
		(distinct (bvmul s s s) (bvadd (bvmul a a a) (bvmul 3 a b s) (bvmul b b b)))`) {
		k.Assert(f)
	}
	s, result, err := k.Check(t.Context(), nil, nil)
	require.NoError(t, err)
	require.Equal(t, sat.Unsat, result)
	require.Equal(t, []int{1, 3, 4}, s.CoreWithoutProof(t.Context(), func(position int) bool { return position != 3 }))
}

// Small formulas never get as far as the race, so each racer is run on its own.
func TestEachRacerAgreesWithEnumeration(t *testing.T) {
	verdicts := map[string]int{}
	for seed := range uint64(400) {
		scope, opts := termtest.NewScope(3), option.Default()
		store := scope.Store
		var formulas []term.ID
		for _, f := range termtest.Random(store, rand.New(rand.NewPCG(seed, 0)), scope.Terms("x y z p?"), 24)[14:] {
			if store.Width(f) == 0 {
				formulas = append(formulas, f)
			} else if store.Width(f) == 3 && len(formulas) == 0 {
				formulas = append(formulas, store.Make(term.Eq, scope.Term("w"), f), scope.Term("(bvult y w)"))
			}
		}
		s := NewEnv(store, &opts, new(stats.Log)).NewSearch(formulas, decide.Config{})
		want := termtest.Satisfiable(store, formulas...)
		for _, r := range allRacers {
			attempt := r.Start(t.Context(), s)
			if attempt == nil {
				continue
			}
			result, _ := attempt.Turn(t.Context(), 1_000_000, 50_000)
			if result != sat.Unknown {
				verdicts[r.Name+" "+result.String()]++
				require.Equal(t, want, result == sat.Sat, "%s, seed %d", r.Name, seed)
			}
			if result == sat.Sat {
				require.True(t, term.NewEvaluator(store, attempt.Value).Value(store.And(formulas...)).Bit(0), "%s, seed %d", r.Name, seed)
			}
		}
	}
	for _, verdict := range []string{"local search sat", "normal form sat", "normal form unsat", "simulation sat", "simulation unsat"} {
		require.Greater(t, verdicts[verdict], 20, verdict)
	}
}
