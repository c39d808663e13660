package stack

import (
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/bitcraig/bitcraig/internal/base/option"
	"github.com/bitcraig/bitcraig/internal/base/stats"
	"github.com/bitcraig/bitcraig/internal/sat"
	"github.com/bitcraig/bitcraig/internal/testutil/termtest"
)

func TestRacersDecideWhatTheSolverDoesNot(t *testing.T) {
	for _, c := range []struct {
		racer      string
		width      int
		assertions string
		want       sat.Result
	}{
		{"local search", 1024, "(= q (bvudiv (bvmul a b) (bvudiv c d))) (= (bvadd q 1) r) (bvugt r 12345) (bvugt d 5)", sat.Sat},
		{"normal form", 32, "(= s (bvadd a b)) (distinct (bvmul s s s) (bvadd (bvmul a a a) (bvmul 3 a b s) (bvmul b b b)))", sat.Unsat},
		{"simulation", 11, "(distinct (bvmul x y) (bvadd (bvmul (bvand x y) (bvor x y)) (bvmul (bvand x (bvnot y)) (bvand (bvnot x) y))))", sat.Unsat},
		{"simulation", 22, "(= y (bvmul x x)) (= (bvxor (bvmul (bvlshr y 7) x) (bvmul (bvlshr x 9) y)) " +
			"(bvxor (bvmul (bvlshr (bvmul 3141592 3141592) 7) 3141592) (bvmul (bvlshr 3141592 9) 3141592 3141592)))", sat.Sat},
	} {
		scope, opts, log := termtest.NewScope(c.width), option.Default(), new(stats.Log)
		k := New(scope.Store, &opts, log)
		for _, f := range scope.Terms(c.assertions) {
			k.Assert(f)
		}
		s, result, err := k.Check(t.Context(), nil, nil)
		require.NoError(t, err)
		require.Equal(t, c.want, result, c.assertions)
		require.False(t, s.refuted, c.assertions)
		if result == sat.Sat {
			require.NotNil(t, s.model, "%s did not win", c.racer)
			require.True(t, s.Value(scope.Store.And(s.Formulas...)).Bit(0), c.assertions)
		}
	}
}
