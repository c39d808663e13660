package solver_test

import (
	"context"
	"fmt"
	"math/rand/v2"
	"slices"
	"sync"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/bitcraig/bitcraig/bv"
	"github.com/bitcraig/bitcraig/solver"
)

var interpolating = solver.Options{"produce-interpolants": "true"}

func TestScopesCoresAndAssumptions(t *testing.T) {
	ctx, m := t.Context(), bv.NewManager()
	x, y := m.Symbol("x", 8), m.Symbol("y", 8)
	small, large, idle := x.ULt(m.Int(3, 8)), m.Int(9, 8).ULt(x), y.Eq(m.Int(7, 8))
	s := must(solver.New(m, interpolating))
	require.NoError(t, s.Assert(small))

	s.Push()
	require.NoError(t, s.Assert(idle, large, small))
	require.Equal(t, solver.Unsat, must(s.Check(ctx)))
	assert.ElementsMatch(t, []bv.Term{small, large}, must(s.Core(ctx)))
	require.NoError(t, s.Pop())

	require.Equal(t, solver.Sat, must(s.Check(ctx, idle)))
	assert.Equal(t, m.Bool(true), must(s.Value(small.And(idle))))

	require.Equal(t, solver.Unsat, must(s.Check(ctx, idle, large)))
	assert.Equal(t, []bv.Term{large}, must(s.FailedAssumptions()))
	assert.Equal(t, []bv.Term{small, large}, must(s.Core(ctx)))
	for _, a := range []bv.Term{small, large} {
		interpolant := must(s.Interpolant(ctx, a))
		assert.Equal(t, m.Bool(a == small), interpolant.Eval(map[bv.Term]bv.Term{x: m.Int(2, 8)}))
	}
}

func TestAPartTakesEveryCopyOfItsFormulas(t *testing.T) {
	ctx, m := t.Context(), bv.NewManager()
	x, y := m.Symbol("x", 1), m.Symbol("y", 1)
	one := m.Int(1, 1)
	a, b := x.And(y).Eq(one), x.Eq(one).Not()
	for name, copies := range map[string]struct{ asserted, assumed []bv.Term }{
		"asserted twice":       {asserted: []bv.Term{a, a}},
		"assumed twice":        {assumed: []bv.Term{a, a}},
		"asserted and assumed": {asserted: []bv.Term{a}, assumed: []bv.Term{a}},
	} {
		s := must(solver.New(m, interpolating))
		require.NoError(t, s.Assert(b))
		require.NoError(t, s.Assert(copies.asserted...))
		require.Equal(t, solver.Unsat, must(s.Check(ctx, copies.assumed...)))
		interpolant := must(s.Interpolant(ctx, a))
		for n := range int64(2) {
			assert.Equal(t, m.Bool(n == 1), interpolant.Eval(map[bv.Term]bv.Term{x: m.Int(n, 1)}), name)
		}
	}
}

func TestPartitionFixedBeforeSolving(t *testing.T) {
	ctx, m := t.Context(), bv.NewManager()
	x, y := m.Symbol("x", 4), m.Symbol("y", 4)
	a, b := x.Eq(y.Add(y)), x.Mul(x).Eq(m.Int(9, 4))
	s := must(solver.New(m, solver.Options{"produce-interpolants": "true", "interpolants-on-the-fly": "true"}))
	partition := solver.Partition{Parts: [][]bv.Term{{a}}}
	require.ErrorContains(t, s.Expect(partition), "neither asserted")
	require.NoError(t, s.Assert(a, b))
	require.NoError(t, s.Expect(partition))
	require.Equal(t, solver.Unsat, must(s.Check(ctx)))
	interpolant := must(s.Interpolant(ctx, a))
	for n := range int64(16) {
		if even := n%2 == 0; even || n*n%16 == 9 {
			assert.Equal(t, m.Bool(even), interpolant.Eval(map[bv.Term]bv.Term{x: m.Int(n, 4)}), n)
		}
	}
}

func TestMisuseIsAnErrorAndLeavesTheSolverUsable(t *testing.T) {
	ctx, m := t.Context(), bv.NewManager()
	p, x := m.Symbol("p", bv.Bool), m.Symbol("x", 8)
	fails := func(_ any, err error) string { return fmt.Sprint(err) }
	assert.Contains(t, fails(solver.New(nil, nil)), "nil")
	assert.Contains(t, fails(solver.New(m, solver.Options{"produce": "true"})), "unknown option")
	assert.Contains(t, fails(solver.New(m, solver.Options{"seed": "x"})), "seed")
	assert.Contains(t, fails(solver.New(m, solver.Options{"time-limit": "5"})), "context")

	var unmade solver.Solver
	unmade.Push()
	for _, message := range []string{
		fails(nil, unmade.Assert(p)), fails(nil, unmade.Pop()), fails(unmade.Check(ctx)), fails(unmade.Value(p)),
		fails(unmade.Core(ctx)), fails(unmade.FailedAssumptions()), fails(unmade.Interpolant(ctx)),
	} {
		assert.Contains(t, message, "not made by New")
	}

	s := must(solver.New(m, interpolating))
	assert.ErrorContains(t, s.Assert(p.Not(), x), "expected a formula")
	assert.ErrorContains(t, s.Assert(x.Eq(p)), "argument 2 of =")
	assert.ErrorContains(t, s.Assert(bv.Term{}), "zero Term")
	assert.ErrorContains(t, s.Assert(bv.NewManager().Bool(true)), "another manager")
	assert.ErrorContains(t, s.Pop(), "cannot pop")
	assert.Contains(t, fails(s.Check(ctx, x)), "expected a formula")
	assert.Contains(t, fails(s.Value(x)), "no model")
	require.NoError(t, s.Assert(p))
	require.Equal(t, solver.Sat, must(s.Check(ctx)))
	assert.Contains(t, fails(s.Core(ctx)), "no refutation")
	assert.Contains(t, fails(s.Interpolant(ctx, p)), "no refutation")

	require.Equal(t, solver.Unsat, must(s.Check(ctx, p.Not())))
	assert.Contains(t, fails(s.Interpolant(ctx, x.Eq(x))), "neither asserted nor assumed")
	for _, parents := range [][]int{{0}, {-1}, {2}, {1, 1}} {
		_, err := s.Tree(ctx, solver.Partition{Parts: [][]bv.Term{{p}}, Parents: parents})
		assert.Error(t, err, "%v", parents)
	}
	assert.Equal(t, p, must(s.Interpolant(ctx, p)))

	plain := must(solver.New(m, nil))
	require.Equal(t, solver.Unsat, must(plain.Check(ctx, p, p.Not())))
	assert.Contains(t, fails(plain.Interpolant(ctx, p)), "produce-interpolants")
}

func TestLimitsGiveUnknown(t *testing.T) {
	m := bv.NewManager()
	factor := func() bv.Term { return m.Symbol("f", 64).ZeroExtend(64) }
	mersenne := m.Int(-1, 127).ZeroExtend(1)
	hard := factor().Mul(factor()).Eq(mersenne)
	s := must(solver.New(m, solver.Options{"time-limit-per": "20"}))
	result, err := s.Check(t.Context(), hard)
	assert.Equal(t, solver.Unknown, result)
	assert.ErrorContains(t, err, "time limit")

	s = must(solver.New(m, nil))
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	result, err = s.Check(ctx, hard)
	assert.Equal(t, solver.Unknown, result)
	assert.ErrorIs(t, err, context.Canceled)
	assert.Equal(t, solver.Sat, must(s.Check(t.Context())))
}

// A puzzle is an unsatisfiable tree of random formulas over three 2-bit symbols, some asserted twice.
type puzzle struct {
	solver.Partition
	symbols, root []bv.Term
	solver        *solver.Solver
}

func newPuzzle(ctx context.Context, seed uint64) *puzzle {
	r, m := rand.New(rand.NewPCG(seed, 0)), bv.NewManager()
	p := &puzzle{symbols: []bv.Term{m.Symbol("x", 2), m.Symbol("y", 2), m.Symbol("z", 2)}, solver: must(solver.New(m, interpolating))}
	p.Parents = [][]int{{1, 2, 3}, {2, 2, 3}, {3, 3, 3}, {1, 3, 3}}[r.IntN(4)]
	nodes := make([][]bv.Term, 4)
	for must(p.solver.Check(ctx)) == solver.Sat {
		node := r.IntN(4)
		word := func() bv.Term { return p.symbols[(node+r.IntN(2))%3].Add(m.Int(r.Int64N(4), 2)) }
		formula := word().ULe(word().Xor(word())).Or(word().Eq(word().Mul(word())))
		if !slices.Contains(slices.Concat(nodes...), formula) {
			check(p.solver.Assert(slices.Repeat([]bv.Term{formula}, 1+r.IntN(2))...))
			nodes[node] = append(nodes[node], formula)
		}
	}
	p.Parts, p.root = nodes[:3], nodes[3]
	return p
}

func TestTreesByEnumeration(t *testing.T) {
	for seed := range uint64(40) {
		p := newPuzzle(t.Context(), seed)
		m := p.symbols[0].Manager()
		interpolants := append(must(p.solver.Tree(t.Context(), p.Partition)), m.Bool(false))
		for node, formulas := range append(slices.Clip(p.Parts), p.root) {
			premise := m.And(formulas...)
			for child, parent := range p.Parents {
				if parent == node {
					premise = premise.And(interpolants[child])
				}
			}
			for bits := range int64(64) {
				values := map[bv.Term]bv.Term{}
				for i, symbol := range p.symbols {
					values[symbol] = m.Int(bits>>(2*i), 2)
				}
				require.Equal(t, m.Bool(true), premise.Implies(interpolants[node]).Eval(values), "seed %d, node %d", seed, node)
			}
		}
	}
}

// Under the race detector, this shows that solvers of different managers share nothing.
func TestParallelSolversAnswerAsEachDoesAlone(t *testing.T) {
	answer := func(seed int) string {
		p := newPuzzle(t.Context(), uint64(seed))
		return fmt.Sprint(must(p.solver.Tree(t.Context(), p.Partition)), must(p.solver.Core(t.Context())))
	}
	answers := make([]string, 8)
	var running sync.WaitGroup
	for i := range answers {
		running.Go(func() { answers[i] = answer(i / 2) })
	}
	running.Wait()
	for i, parallel := range answers {
		assert.Equal(t, answer(i/2), parallel)
	}
}
