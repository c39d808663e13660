// Package systemtest builds small systems for tests, and runs engines on them.
package systemtest

import (
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/bitcraig/bitcraig/bv"
	"github.com/bitcraig/bitcraig/internal/mc/system"
)

// A Builder is a system that is being written down.
type Builder struct{ *system.System }

// New returns a system without states or constraint.
func New() Builder {
	m := bv.NewManager()
	return Builder{&system.System{Terms: m, Constraint: m.Bool(true), Bad: m.Bool(false)}}
}

// Input adds an input.
func (b Builder) Input(name string, width int) bv.Term {
	b.Inputs = append(b.Inputs, b.Terms.Symbol(name, width))
	return b.Inputs[len(b.Inputs)-1]
}

// State adds a state that keeps its first value, until Next says otherwise.
func (b Builder) State(name string, first bv.Term) bv.Term {
	symbol := b.Terms.Declare(name, first.Sort())
	b.States = append(b.States, system.State{Symbol: symbol, Init: first, Next: symbol})
	return symbol
}

// Next sets the next value of a state.
func (b Builder) Next(symbol, next bv.Term) {
	for i := range b.States {
		if b.States[i].Symbol == symbol {
			b.States[i].Next = next
		}
	}
}

// Run deepens an engine for s up to the bound. It returns the verdict, if any, once it has checked
// an invariant or a trace, and the depth at which it came.
func Run(tb testing.TB, s *system.System, e system.Engine, bound int) (verdict system.Verdict, depth int) {
	tb.Helper()
	for depth = range bound + 1 {
		var err error
		verdict, err = e.Deepen(tb.Context(), depth)
		require.NoError(tb, err)
		if verdict != nil {
			break
		}
	}
	u, solver := s.Unroll(), system.NewSession(s.Terms)
	switch v := verdict.(type) {
	case system.Invariant:
		require.False(tb, solver.Sat(tb.Context(), s.Initial(), v.Formula.Not()), "initiation")
		require.False(tb, solver.Sat(tb.Context(), v.Formula, u.Step(0), u.At(1, v.Formula).Not()), "consecution")
		require.False(tb, solver.Sat(tb.Context(), v.Formula, u.Failure(0)), "safety")
	case system.Trace:
		fails := s.Terms.Bool(false)
		for k := len(v) - 1; k >= 0; k-- {
			fails = u.Failure(k).Or(u.Step(k).And(fails))
			for _, symbol := range s.Variables() {
				if value, given := v[k][symbol]; given {
					solver.Assert(u.At(k, symbol).Eq(value))
				}
			}
		}
		require.True(tb, solver.Sat(tb.Context(), s.Initial(), fails), "a bad run has the values of the trace")
	}
	require.NoError(tb, solver.Err())
	return verdict, depth
}
