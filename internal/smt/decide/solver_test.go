package decide

import (
	"fmt"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/bitcraig/bitcraig/internal/base/option"
	"github.com/bitcraig/bitcraig/internal/sat"
	"github.com/bitcraig/bitcraig/internal/testutil/termtest"
	"github.com/bitcraig/bitcraig/internal/word/term"
)

type rig struct {
	*Solver
	*termtest.Scope
	t *testing.T
}

func newRig(t *testing.T, width int, assertions string) rig {
	scope := termtest.NewScope(width)
	r := rig{NewCircuit(scope.Store, option.Default()).NewSolver(Config{Proof: true}), scope, t}
	for _, f := range scope.Terms(assertions) {
		r.Assert(f)
	}
	return r
}

func (r rig) check() sat.Result {
	result, err := r.Check(r.t.Context(), nil, 0)
	require.NoError(r.t, err)
	return result
}

// round checks one more assertion on a level of its own.
func (r rig) round(text string) (result sat.Result, ticks int64) {
	before := r.Ticks()
	r.Push()
	defer r.Pop()
	r.Assert(r.Term(text))
	return r.check(), r.Ticks() - before
}

func TestDefinitionsThatNothingReachesAreNotEncoded(t *testing.T) {
	r := newRig(t, 64, "(= x 3) (= y (bvmul x x x)) (= z (bvudiv y w)) (= w 2)")
	require.Equal(t, sat.Sat, r.check())
	assert.Zero(t, r.Variables())
	assert.True(t, r.Value(r.Term("z")).Is(13))
}

func TestCircularDefinitionsAreConstraints(t *testing.T) {
	assert.Equal(t, sat.Unsat, newRig(t, 8, "(= x (bvadd y 1)) (= y (bvadd z 1)) (= z x)").check())
	assert.Equal(t, sat.Unsat, newRig(t, 8, "(= p? (not p?))").check())

	r := newRig(t, 8, "(= y (bvadd x 1))")
	require.Equal(t, sat.Sat, r.check())
	r.Assert(r.Term("(= x y)"))
	assert.Equal(t, sat.Unsat, r.check(), "a cycle through an earlier check")
}

func TestManyCyclesThroughOneDeepTerm(t *testing.T) {
	const n = 300
	r := newRig(t, 2, "")
	sum := r.Term("1")
	for i := range n {
		sum = r.Store.Make(term.BVOr, sum, r.Term(fmt.Sprint("x", i)))
	}
	for i := range n {
		r.Assert(r.Store.Make(term.Eq, r.Term(fmt.Sprint("x", i)), r.Store.Make(term.BVNot, sum)))
	}
	assert.Equal(t, sat.Unsat, r.check())
}

func TestWideArithmeticIsRefinedUntilTheModelHolds(t *testing.T) {
	const assertions = "(= (bvmul x y) 391) (bvugt x 1) (bvult x y) (bvult y 100) (= (bvurem z x) 5) (bvugt z 1000)"
	r := newRig(t, 32, assertions)
	require.Equal(t, sat.Sat, r.check())
	assert.Positive(t, r.encoding.standIns.Len())
	assert.True(t, r.Value(r.Store.And(r.Terms(assertions)...)).Bit(0))
	assert.True(t, r.Value(r.Term("x")).Is(17))
}

func TestLemmasGoWithTheirLevel(t *testing.T) {
	r := newRig(t, 32, "(bvugt y 1)")
	for _, factor := range []int{3, 5, 7, 9} {
		result, _ := r.round(fmt.Sprintf("(and (= x %d) (bvult y 1000) (= (bvmul x y) 315))", factor))
		assert.Equal(t, sat.Sat, result, factor)
	}
}

func TestPopKeepsWhatWasLearned(t *testing.T) {
	r := newRig(t, 6, "(= s (bvxor (bvadd (bvxor a b) (bvshl (bvand a b) 1) c) (bvadd a (bvadd b c))))")
	require.Equal(t, sat.Sat, r.check())
	r.round("true") // after which the base is known to last
	_, first := r.round("(bvugt s 0)")
	result, again := r.round("(bvugt s 0)")
	assert.Equal(t, sat.Unsat, result)
	assert.Less(t, 5*again, first)
}

func TestManyRoundsDoNotGrowTheSolver(t *testing.T) {
	r := newRig(t, 16, "(bvult x y)")
	for i := range 1500 {
		result, _ := r.round(strings.ReplaceAll("(and (bvult y N) (bvugt x N))", "N", fmt.Sprint(i*41)))
		require.Equal(t, sat.Unsat, result)
		require.Less(t, r.Variables(), 2*deadAllowance)
	}
}

func TestCoreLeavesOutUnusedConjuncts(t *testing.T) {
	r := newRig(t, 8, "(and (= x 1) (= u 2)) (and (= y (bvadd x 1)) (bvult u w)) (bvugt y 5)")
	require.Equal(t, sat.Unsat, r.check())
	refutation, err := r.Refutation(t.Context())
	require.NoError(t, err)
	want := r.Terms("(= x 1) (= y (bvadd x 1)) (bvugt y 5)")
	assert.Equal(t, []Conjunct{{want[0], 0}, {want[1], 1}, {want[2], 2}}, refutation.Core())
}
