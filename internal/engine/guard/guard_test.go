package guard

import (
	"context"
	"errors"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/bitcraig/bitcraig/internal/base/fault"
	"github.com/bitcraig/bitcraig/internal/base/option"
	"github.com/bitcraig/bitcraig/internal/itp/tree"
	"github.com/bitcraig/bitcraig/internal/sat"
	"github.com/bitcraig/bitcraig/internal/testutil/termtest"
	"github.com/bitcraig/bitcraig/internal/word/term"
)

func byEnumeration(store *term.Store, _ option.Set, formulas []term.ID) Solver {
	return func(context.Context) (sat.Result, error) {
		if termtest.Satisfiable(store, formulas...) {
			return sat.Sat, nil
		}
		return sat.Unsat, nil
	}
}

func newGuard(scope *termtest.Scope, newSolver NewSolver) Guard {
	return Guard{Store: scope.Store, Opts: new(option.Default()), NewSolver: newSolver}
}

func TestEachStepOfATreeIsChecked(t *testing.T) {
	scope := termtest.NewScope(2)
	g := newGuard(scope, byEnumeration)
	leaves, err := tree.New(scope.Store, scope.Terms("(= x 0) (= y 3) (bvult y x)"), tree.Query{Parts: [][]int{{0}, {1}}, Parents: []int{2, 2}})
	require.NoError(t, err)
	check := func(text string) error {
		return errors.Join(g.Symbols(leaves, scope.Terms(text)), g.Interpolants(t.Context(), leaves, scope.Terms(text)))
	}
	require.NoError(t, check("(bvule x 1) (bvule 1 y)"))
	require.ErrorContains(t, check("(= x 1) (= y 3)"), "interpolant 1 does not follow")
	require.ErrorContains(t, check("(= x 0) (= y 2)"), "interpolant 2 does not follow")
	require.ErrorContains(t, check("(bvule x 2) (bvule 1 y)"), "do not contradict")
	require.ErrorContains(t, check("(bvule x y) true"), "uses y, which is not shared")
	require.ErrorIs(t, g.Symbols(leaves, scope.Terms("true")), fault.ErrInternal)
}

func TestModelsOfArrays(t *testing.T) {
	s := term.NewStore()
	sort, err := s.ArraySort(2, 2)
	require.NoError(t, err)
	a, b, zero, one := s.Symbol("a", sort), s.Symbol("b", sort), s.Uint(0, 2), s.Uint(1, 2)
	diff, zeros := s.Make(term.Diff, a, b), s.Fill(sort, zero)
	check := func(valueOfB, valueOfDiff term.ID) error {
		values := map[term.ID]term.ID{a: zeros, b: valueOfB, diff: valueOfDiff}
		formulas := []term.ID{s.Not(s.Make(term.Eq, a, b)), s.Make(term.Eq, diff, one)}
		return Guard{Store: s}.Model(formulas, func(t term.ID) (term.ID, error) { return values[t], nil })
	}
	require.NoError(t, check(s.Fill(sort, one), one))
	require.ErrorContains(t, check(zeros, one), "assertion 1")
	require.ErrorContains(t, check(s.Fill(sort, one), zero), "assertion 2")
	require.ErrorContains(t, check(s.Make(term.Write, zeros, zero, one), one), "@diff")
}

// The first route fails, the second never answers, and so the third must.
func TestRoutesRunFromThePlainestAndAvoidTheMethods(t *testing.T) {
	scope := termtest.NewScope(2)
	var routes []option.Set
	g := newGuard(scope, func(store *term.Store, opts option.Set, formulas []term.ID) Solver {
		require.NotSame(t, scope.Store, store)
		routes = append(routes, opts)
		return []Solver{
			func(context.Context) (sat.Result, error) { return sat.Unknown, errors.New("too large") },
			func(ctx context.Context) (sat.Result, error) { <-ctx.Done(); return sat.Unknown, ctx.Err() },
			byEnumeration(store, opts, formulas),
		}[len(routes)-1]
	})
	g.Opts.SATCommand, g.Opts.Seed, g.Opts.SATProbing, g.Opts.CheckUnsatCore = "outside", 7, false, true
	require.NoError(t, g.Unsatisfiable(t.Context(), scope.Terms("(distinct (bvmul x y) (bvmul y x))")))
	require.Len(t, routes, 3)
	for i, o := range routes {
		require.False(t, o.Normalize || o.RewriteLevel > 0 || o.SATCommand != "" || o.SATProbing || o.CheckUnsatCore, "route %d", i)
		require.Equal(t, []bool{i > 0, i > 0, i > 0}, []bool{o.Propagate, o.Abstraction, o.SATElimination}, "route %d", i)
		require.Equal(t, 7, o.Seed)
	}
}

func TestACheckThatDoesNotEndIsNoConfirmation(t *testing.T) {
	scope, cause := termtest.NewScope(2), errors.New("stopped")
	ctx, cancel := context.WithCancelCause(t.Context())
	g := newGuard(scope, func(*term.Store, option.Set, []term.ID) Solver {
		return func(ctx context.Context) (sat.Result, error) {
			cancel(cause)
			return sat.Unknown, context.Cause(ctx)
		}
	})
	require.ErrorIs(t, g.Unsatisfiable(ctx, scope.Terms("(distinct (bvmul x y) (bvmul y x))")), cause)
}

func TestMultiplyingOutKeepsTheModels(t *testing.T) {
	changed := 0
	for seed := range uint64(1500) {
		scope, rng := termtest.NewScope(2), rand.New(rand.NewPCG(seed, 3))
		s, symbols := scope.Store, scope.Terms("x y z")
		ops := []term.Op{term.Add, term.Sub, term.Mul, term.Mul, term.Neg, term.BVNot, term.Shl, term.BVAnd}
		words := slices.DeleteFunc(append(termtest.Random(s, rng, symbols, 12, ops...), symbols...), func(t term.ID) bool { return s.Width(t) != 2 })
		word := func() term.ID { return words[rng.IntN(len(words))] }
		formulas := []term.ID{s.Make([]term.Op{term.Eq, term.ULe}[rng.IntN(2)], word(), word())}
		for range rng.IntN(4) { // definitions, which may well be circular
			formulas = append(formulas, s.Make(term.Eq, symbols[rng.IntN(3)], word()))
		}
		if expanded := multiplyOut(s, formulas); expanded != nil {
			changed++
			require.True(t, termtest.Equivalent(s, s.And(formulas...), s.And(expanded...)), "seed %d", seed)
		}
	}
	require.Greater(t, changed, 750)
}

func TestMultiplyingOutSeesTheLawsOfARing(t *testing.T) {
	scope := termtest.NewScope(64)
	formulas := scope.Terms("(distinct p (bvsub (bvmul x x) (bvmul y y))) (= p (bvmul l (bvadd x (bvneg y)))) (= (bvadd y x) l)")
	require.Contains(t, scope.Store.Conjuncts(multiplyOut(scope.Store, formulas)...), term.False)
}
