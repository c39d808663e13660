package loop

import (
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/bitcraig/bitcraig/internal/base/option"
	"github.com/bitcraig/bitcraig/internal/testutil/termtest"
)

// A checker that asks about single steps has growing sets of states for a rest, and one of their facts may look like a conjunct of the step.
func TestOnlyAStepThatComesAgainIsExplored(t *testing.T) {
	const first = "(= x0 0) (= x1 i0) (= y1 j0) (= z1 k0) (bvult i0 (bvadd x0 y0)) (bvult j0 (bvmul y0 z0)) (bvult k0 (bvxor z0 x0))"
	for rest, isStep := range map[string]bool{
		"(= x2 i1) (= y2 j1) (= z2 k1) (bvult i1 (bvadd x1 y1)) (bvult j1 (bvmul y1 z1)) (bvult k1 (bvxor z1 x1)) (= x2 9)": true,
		"(bvult x1 (bvadd y1 z1))": false,
	} {
		scope := termtest.NewScope(4)
		u := Unroll(scope.Store, new(option.Default()), scope.Terms(first), scope.Terms(rest), scope.Terms("(= x1 9)"))
		require.NotNil(t, u, rest)
		assert.Equal(t, isStep, u.IsExplorable(), rest)
	}
}
