package engine

import (
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/bitcraig/bitcraig/internal/base/fault"
	"github.com/bitcraig/bitcraig/internal/base/option"
	"github.com/bitcraig/bitcraig/internal/sat"
	"github.com/bitcraig/bitcraig/internal/word/term"
)

// Each test plants a fault behind a guard, and sees it pass while the guard is off and caught while it is on.

// misread makes the solver behind r hold one formula, while r takes another for the assertion. It does so through
// the slice of Assertions, after a first check has handed the formula on.
func (r *rig) misread(held, written string) {
	position := r.Assert(r.Term(held))
	r.check()
	r.Assertions()[position] = r.Term(written)
}

func TestAWrongModelIsCaught(t *testing.T) {
	r := newRig(t, 8)
	r.assert("(bvult x y)")
	r.misread("(= y 3)", "(= y 4)")
	require.Equal(t, sat.Sat, r.check())
	r.opts.CheckModel = true
	result, err := r.Check(t.Context(), nil)
	require.ErrorIs(t, err, fault.ErrInternal)
	require.ErrorContains(t, err, "assertion 2")
	require.Equal(t, sat.Unknown, result)
	_, err = r.Value(r.Term("x"))
	require.ErrorIs(t, err, ErrNotSat)
}

func TestAWrongUnsatAndAWrongCoreAreCaught(t *testing.T) {
	r := newRig(t, 8)
	r.assert("(bvule x y)")
	r.misread("(bvult y x)", "(bvule y x)")
	require.Equal(t, sat.Unsat, r.check())
	_, err := r.Core(t.Context())
	require.NoError(t, err)

	r.opts.CheckUnsatCore = true
	_, err = r.Core(t.Context())
	require.ErrorIs(t, err, fault.ErrInternal)
	result, err := r.Check(t.Context(), nil)
	require.ErrorIs(t, err, fault.ErrInternal)
	require.Equal(t, sat.Unknown, result)
}

func TestTooFewFailedAssumptionsAreCaught(t *testing.T) {
	r := newRig(t, 8, func(o *option.Set) { o.CheckUnsatCore = true })
	r.assert("(not (and p? q?))")
	require.Equal(t, sat.Unsat, r.check(r.Terms("p? q? r?")...))
	failed, err := r.FailedAssumptions()
	require.NoError(t, err)
	failed[0] = 2
	require.ErrorIs(t, r.verifyVerdict(t.Context()), fault.ErrInternal)
}

func TestAWrongInterpolantIsCaught(t *testing.T) {
	for planted, isAlwaysCaught := range map[string]bool{"(bvult x 2)": false, "(bvult x 6)": false, "(bvult x l)": true, "x": true} {
		r := newRig(t, 3)
		r.assert("(and (bvult x l) (bvult l 4)) (bvugt x 4)")
		require.Equal(t, sat.Unsat, r.check())
		q := Query{Parts: [][]int{{0}}}
		r.ask(q)
		r.verdict.answers[0].Term = r.Term(planted)
		_, err := r.Interpolate(t.Context(), q)
		require.Equal(t, isAlwaysCaught, err != nil, planted)
		r.opts.Check = true
		_, err = r.Interpolate(t.Context(), q)
		require.ErrorIs(t, err, fault.ErrInternal, planted)
	}
}

// No SAT solver refutes this, and the checker may not use the normal forms that did.
func TestTheNormalisingSolverWinsAndIsChecked(t *testing.T) {
	r := newRig(t, 32, func(o *option.Set) { o.Check, o.CheckUnsatCore = true, true })
	r.assert("(and (= l (bvadd y z)) (= p (bvmul x l))) (and (= m (bvmul x y)) (distinct p (bvadd m (bvmul z x))))")
	require.Equal(t, sat.Unsat, r.check())
	require.False(t, r.verdict.Search.HasProof())
	require.Subset(t, r.Terms("p x y z"), r.store.Symbols(r.ask(Query{Parts: [][]int{{0}}})...))
	require.Zero(t, r.stat("proof steps"))
}

// On narrowed words the product is an unknown, so they have models that the formulas lack. That must not end the search.
func TestTheNormalisingSolverGivesNoSat(t *testing.T) {
	r := newRig(t, 24, func(o *option.Set) { o.Abstraction = false })
	r.assert("(bvult 1 x) (bvult x 1000) (bvult 1 y) (bvult y 1000) (= (bvmul x y) 65521)")
	require.Equal(t, sat.Unsat, r.check())
	require.True(t, r.verdict.Search.HasProof())
	require.Greater(t, r.stat("solve ticks"), int64(200_000), "the search ended before the race began")
}

func TestWithoutReuseAnAnswerIsIndependentOfEarlierQueries(t *testing.T) {
	compared := 0
	eachRun(t, *runs, func(o *option.Set) { o.Reuse = false }, func(r *run) {
		r.Push(1)
		r.check(r.contradiction()...)
		r.checkInterpolants()
		require.NoError(r.t, r.Pop(1))

		require.Equal(r.t, sat.Unsat, r.check(r.contradiction()...))
		r.ask(r.tree(3))
		q := r.tree(1 + r.IntN(3))
		after := r.ask(q)

		alone := newRig(r.t, 2, func(o *option.Set) { *o = *r.opts })
		copier := term.NewMapper(r.store, alone.store)
		for _, f := range r.formulas {
			alone.Assert(copier.Map(f))
		}
		require.Equal(r.t, sat.Unsat, alone.check())
		for v, interpolant := range alone.ask(q) {
			require.Equal(r.t, alone.text(interpolant), r.text(after[v]))
			compared += min(1, r.store.Size(after[v]))
		}
	})
	require.Greater(t, compared, *runs/4)
}
