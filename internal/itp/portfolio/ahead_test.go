package portfolio

import (
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/bitcraig/bitcraig/internal/base/option"
	"github.com/bitcraig/bitcraig/internal/itp/itptest"
)

var oddSum = []string{"(= x (bvadd y l l 1))", "(= x (bvadd y m m))"}

func onThreads(t *testing.T, threads int, parts ...string) *job {
	t.Helper()
	opts := option.Default()
	opts.Threads = threads
	return refuted(t, new(Portfolio), opts, 8, parts...)
}

func TestSpareThreadsStartLaterSearchesForTheSameRequestOnly(t *testing.T) {
	rows := []row{
		{whole(guessing), always, effort{ticks: million}, never},
		{whole(enumeration), always, effort{ticks: million}, never},
		{whole(inequalities), always, effort{ticks: million}, never},
		{step: cutting, when: always},
		{whole(enumeration), always, effort{ticks: 2 * million}, never},
	}
	for threads, want := range map[int]int{1: 0, 2: 1, 3: 2, 4: 2} {
		j := onThreads(t, threads, oddSum...)
		terms := j.env.Store.Len()
		j.lookAhead(t.Context(), rows)
		require.Len(t, j.ahead.started, want)
		assert.Nil(t, j.ahead.take(enumeration, j.wholeRequest(enumeration, million+1)))
		assert.Equal(t, want > 0, j.ahead.take(enumeration, j.wholeRequest(enumeration, million)) != nil)
		j.ahead.stop()
		assert.Equal(t, terms, j.env.Store.Len(), "a new term would change the order of later ones")
	}
}

func TestRowsOnSeveralThreadsAnswerAsOnOne(t *testing.T) {
	for _, parts := range [][]string{order, oddSum, {"(= x (bvshl 1 k))", "(bvult u v) (bvult v 8) (= x (bvor (bvshl 1 u) (bvshl 1 v)))"}} {
		one, three := onThreads(t, 1, parts...), onThreads(t, 3, parts...)
		require.NoError(t, one.follow(t.Context(), interpolationRows))
		require.NoError(t, three.follow(t.Context(), interpolationRows))
		assert.Equal(t, itptest.Formatted(one.env.Store, Terms(one.best)), itptest.Formatted(three.env.Store, Terms(three.best)))
		assert.Equal(t, one.tries, three.tries)
	}
}
