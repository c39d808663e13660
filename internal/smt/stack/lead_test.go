package stack

import (
	"context"
	"fmt"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/bitcraig/bitcraig/internal/base/option"
	"github.com/bitcraig/bitcraig/internal/base/stats"
	"github.com/bitcraig/bitcraig/internal/sat"
	"github.com/bitcraig/bitcraig/internal/testutil/termtest"
)

func TestASolverThatHasWonARaceLeadsUntilARacerWins(t *testing.T) {
	scope, opts, races := termtest.NewScope(32), option.Default(), 0
	k := New(scope.Store, &opts, new(stats.Log), []Racer{{Name: "normal form", Start: func(ctx context.Context, s *Search) *Attempt {
		races++
		if attempt := NormalForm(ctx, s); races > 1 { // it sits out the first
			return attempt
		}
		return nil
	}}})
	refute := func(formulas string) {
		_, result, err := k.Check(t.Context(), scope.Terms(formulas), nil)
		require.NoError(t, err)
		require.Equal(t, sat.Unsat, result)
	}
	for _, holes := range []int{8, 7} { // either would come to a race
		pigeons, bounds := "", ""
		for i := range holes + 1 {
			pigeons, bounds = pigeons+fmt.Sprintf(" p%d_%d", holes, i), bounds+fmt.Sprintf("(bvult p%d_%d %[1]d)", holes, i)
		}
		refute("(distinct" + pigeons + ")" + bounds)
		require.Equal(t, 1, races)
	}
	refute("(= s (bvadd x y)) (distinct (bvmul s s s) (bvadd (bvmul x x x) (bvmul 3 x y s) (bvmul y y y)))")
	require.Equal(t, 2, races)
	require.Zero(t, k.outrun)
}
