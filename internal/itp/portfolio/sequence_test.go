package portfolio

import (
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/bitcraig/bitcraig/internal/base/option"
	"github.com/bitcraig/bitcraig/internal/base/stats"
	"github.com/bitcraig/bitcraig/internal/itp/itptest"
	"github.com/bitcraig/bitcraig/internal/itp/tree"
	"github.com/bitcraig/bitcraig/internal/smt/decide"
	"github.com/bitcraig/bitcraig/internal/smt/stack"
	"github.com/bitcraig/bitcraig/internal/testutil/termtest"
	"github.com/bitcraig/bitcraig/internal/word/term"
)

// cutUnrolling returns the job for some steps over words of 3 bits, once it has taken the cuts.
func cutUnrolling(t *testing.T, steps int, start, step, bad string) *job {
	t.Helper()
	opts, scope := option.Default(), termtest.NewScope(3)
	var formulas []term.ID
	var q tree.Query
	for i := range steps {
		formulas = append(formulas, scope.Store.And(scope.Terms(itptest.AtStep(i, start+step))...))
		q.Parts, start = append(q.Parts, []int{i}), ""
	}
	formulas = append(formulas, scope.Terms(itptest.AtStep(steps, bad))...)
	s := stack.NewEnv(scope.Store, &opts, new(stats.Log)).NewSearch(formulas, decide.Config{Proof: true})
	require.NoError(t, stack.MustRefute(s.Run(t.Context(), 0)))
	sequence, err := tree.New(scope.Store, formulas, q)
	require.NoError(t, err)
	j, err := new(Portfolio).newJob(t.Context(), s, sequence)
	require.NoError(t, err)
	require.NoError(t, j.takeCuts(t.Context()))
	return j
}

const (
	evenStart = "(= x@ 0) "
	evenStep  = "(= x' (ite go@? (bvadd x@ 2) x@))"
	evenBad   = "(= (bvand x@ 1) 1)"
)

func TestALongSequenceRepeatsItsCover(t *testing.T) {
	j := cutUnrolling(t, longSequence, evenStart, evenStep, evenBad)
	itptest.RequireValid(t, j.env.Store, j.tree.Problem, terms(j.results))
	assert.Len(t, j.results[0].Stages, 1, "the proof was not cut there")
}

func TestACoverThatOnlyHoldsLateIsNotRepeated(t *testing.T) {
	j := cutUnrolling(t, longSequence, "(= x@ 7) ", "(= x' (ite (bvult x@ 2) (bvand y@ 1) (bvsub x@ 1)))", "(bvugt x@ 1)")
	require.Equal(t, term.None, j.results[0].Term)
	require.NoError(t, j.fromProof(t.Context()))
	itptest.RequireValid(t, j.env.Store, j.tree.Problem, terms(j.results))
}

func TestPrefixesAreCoveredWhereTheProofIsLarge(t *testing.T) {
	j := cutUnrolling(t, 5, evenStart+"(= y@ 0) ", "(= x' (bvadd x@ d@)) (= y' (bvadd d@ y@ 1))", "(= x@ y@)")
	require.False(t, j.coverPrefixes(t.Context()))
	j.results[1].Stages[0].Size = leastForPrefixes
	require.True(t, j.coverPrefixes(t.Context()))
	itptest.RequireValid(t, j.env.Store, j.tree.Problem, terms(j.results))
}
