package conjecture

import (
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/bitcraig/bitcraig/bv"
	"github.com/bitcraig/bitcraig/internal/base/option"
	"github.com/bitcraig/bitcraig/internal/base/table"
	"github.com/bitcraig/bitcraig/internal/program/system"
	"github.com/bitcraig/bitcraig/internal/sat"
	"github.com/bitcraig/bitcraig/internal/smt/decide"
)

// loop counts i up to a limit when go is high, and adds 3 to sum each time. It is bad when i is at a target.
func loop(limit, target int64) (s *system.System, i, sum bv.Term) {
	m := bv.NewManager()
	number := func(n int64) bv.Term { return m.Int(n, 16) }
	i, sum = m.Symbol("i", 16), m.Symbol("sum", 16)
	input := m.Symbol("go", bv.Bool)
	moves := input.And(i.ULt(number(limit)))
	return &system.System{
		Terms: m, Inputs: []bv.Term{input}, Constraint: m.Bool(true), Bad: i.Eq(number(target)),
		States: []system.State{
			{Symbol: i, Init: number(0), Next: moves.Ite(i.Add(number(1)), i)},
			{Symbol: sum, Init: number(7), Next: moves.Ite(sum.Add(number(3)), sum)},
		},
	}, i, sum
}

func TestInvariantHasRelationsAndBoundsButNoAccidentOfTheSamples(t *testing.T) {
	s, i, sum := loop(5000, 60000) // further than any simulated run
	number := func(n int64) bv.Term { return s.Terms.Int(n, 16) }
	invariant := s.Term(Invariant(t.Context(), s, option.Default()))
	assert.False(t, hasModel(t, s, invariant, sum.Eq(i.Mul(number(3)).Add(number(7))).Not()))
	assert.False(t, hasModel(t, s, invariant, number(5000).ULt(i)))
	assert.True(t, hasModel(t, s, invariant, i.Eq(number(5000))))
}

func hasModel(t *testing.T, s *system.System, formulas ...bv.Term) bool {
	solver := decide.NewCircuit(s.Store(), option.Default()).NewSolver(decide.Config{})
	result, err := solver.Check(t.Context(), table.Map(formulas, system.ID), 0)
	require.NoError(t, err)
	return result == sat.Sat
}

func TestBadRunGoesDeepWithinTheConstraint(t *testing.T) {
	s, _, _ := loop(5000, 300)
	s.Constraint = s.Inputs[0]
	trace, err := BadRun(t.Context(), s, option.Default())
	require.NoError(t, err)
	assert.Len(t, trace, 301)
}
