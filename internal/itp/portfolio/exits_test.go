package portfolio

import (
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/bitcraig/bitcraig/internal/base/fault"
	"github.com/bitcraig/bitcraig/internal/base/option"
	"github.com/bitcraig/bitcraig/internal/base/stats"
	"github.com/bitcraig/bitcraig/internal/itp/tree"
	"github.com/bitcraig/bitcraig/internal/sat"
	"github.com/bitcraig/bitcraig/internal/smt/decide"
	"github.com/bitcraig/bitcraig/internal/smt/stack"
	"github.com/bitcraig/bitcraig/internal/testutil/termtest"
)

func TestAPanicInAWorkerBecomesAnError(t *testing.T) {
	opts := option.Default()
	opts.Threads = 2
	j := &job{env: &stack.Env{Opts: &opts}}
	require.ErrorIs(t, j.parallel(indices(0, 3), func(int) error { panic("planted") }), fault.ErrInternal)
}

// The proof that two sums agree has far more gates than the equation that substitution finds has operators.
func TestAHopelessProofIsNotLifted(t *testing.T) {
	opts, scope := option.Default(), termtest.NewScope(6)
	opts.Cover, opts.Guess, opts.Normalize = false, false, false
	formulas := scope.Terms(`(and (= l (bvadd x y)) (= p (bvadd l z)))
		(and (bvule m p) (bvule p m) (bvule k y) (bvule y k) (distinct (bvsub (bvsub m z) x) k))`)
	s := stack.NewEnv(scope.Store, &opts, new(stats.Log)).NewSearch(formulas, decide.Config{Proof: true})
	result, err := s.Run(t.Context(), 0)
	require.NoError(t, err)
	require.Equal(t, sat.Unsat, result)
	cut, err := tree.New(scope.Store, formulas, tree.Query{Parts: [][]int{{0}}})
	require.NoError(t, err)

	j, err := new(Portfolio).newJob(t.Context(), s, cut)
	require.NoError(t, err)
	j.tryWords(t.Context())
	require.ErrorIs(t, j.fromProof(t.Context()), errOutdone)
	require.Greater(t, j.uncoveredGates(), hopelessFactor*j.words.size)

	results, err := new(Portfolio).Interpolate(t.Context(), s, cut)
	require.NoError(t, err)
	require.Equal(t, j.words.results[0].Term, results[0].Term)
}
