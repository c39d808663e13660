package portfolio

import (
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/bitcraig/bitcraig/internal/base/option"
	"github.com/bitcraig/bitcraig/internal/itp/itptest"
)

// unrolled returns the job for some steps over words of 3 bits, with only covers to improve on the proof.
func unrolled(t *testing.T, steps int, start, step, bad string) *job {
	t.Helper()
	opts := option.Default()
	opts.Subst, opts.Guess, opts.Invert, opts.Enumerate, opts.Inequalities, opts.Invariant = false, false, false, false, false, false
	var parts []string
	for i := range steps {
		parts, start = append(parts, itptest.AtStep(i, start+step)), ""
	}
	return refuted(t, new(Portfolio), opts, 3, append(parts, itptest.AtStep(steps, bad))...)
}

const (
	evenStart = "(= x@ 0) "
	evenStep  = "(= x' (ite go@? (bvadd x@ 2) x@))"
	evenBad   = "(= (bvand x@ 1) 1)"
)

func TestALongSequenceRepeatsItsCover(t *testing.T) {
	steps := followed(t, unrolled(t, longSequence, evenStart, evenStep, evenBad))
	assert.Contains(t, steps, repeatedCover.name)
	assert.NotContains(t, steps, cutting.name)
}

func TestACoverThatOnlyHoldsLateIsNotRepeated(t *testing.T) {
	steps := followed(t, unrolled(t, longSequence, "(= x@ 7) ", "(= x' (ite (bvult x@ 2) (bvand y@ 1) (bvsub x@ 1)))", "(bvugt x@ 1)"))
	assert.Subset(t, steps, []string{repeatedCover.name, cutting.name})
}

func TestPrefixesAreCoveredWhereTheProofIsLarge(t *testing.T) {
	j := unrolled(t, 5, evenStart+"(= y@ 0) ", "(= x' (bvadd x@ d@)) (= y' (bvadd d@ y@ 1))", "(= x@ y@)")
	require.NoError(t, j.cutFrom(t.Context(), 0))
	require.False(t, hasHugeCut(j))
	j.draft[1].Stages[0].Size = hugeCut
	assert.Contains(t, followed(t, j), prefixCover.name)
	assert.Equal(t, won, j.outcomes[longCovers])
}
