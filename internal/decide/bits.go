package decide

import (
	"context"
	"slices"

	"github.com/bitcraig/bitcraig/internal/aig"
	"github.com/bitcraig/bitcraig/internal/cnf"
	"github.com/bitcraig/bitcraig/internal/sat"
	"github.com/bitcraig/bitcraig/internal/term"
)

// These methods take literals of the circuit in place of formulas. They are for
// a solver without a proof, whose assertions are all made and stay.

// Require asserts a literal.
func (s *Solver) Require(ctx context.Context, l aig.Lit) error {
	if err := s.load(ctx); err != nil {
		return err
	}
	return s.encoding.add(ctx, cnf.Fact{Lit: l})
}

// CheckCube is Check under literals. FailedIndices then refers to them.
func (s *Solver) CheckCube(ctx context.Context, cube []aig.Lit, budget int64) (sat.Result, error) {
	if err := s.load(ctx); err != nil {
		return sat.Unknown, err
	}
	e := s.encoding
	e.firstAssumption = int32(len(e.conjuncts))
	facts := make([]cnf.Fact, len(cube))
	for i, l := range cube {
		facts[i] = cnf.Fact{Lit: l, Owner: e.firstAssumption + int32(i)}
	}
	return e.solve(ctx, facts, budget)
}

// Holds returns the value of l in the model of the last check.
func (s *Solver) Holds(ctx context.Context, l aig.Lit) (bool, error) {
	return s.encoding.encoder.Value(ctx, cnf.Fact{Lit: l})
}

// Support returns bits of symbols, as the last model has them, that alone make the assertions true.
func (s *Solver) Support() []aig.Lit {
	e := s.encoding
	roots := slices.Clip(e.roots)
	for _, standIn := range e.standIns { // their values follow from all bits of their operands
		for _, operand := range e.Store.Args(standIn.term) {
			roots = append(roots, e.Blaster.Blasted(operand)...)
		}
	}
	return slices.DeleteFunc(e.encoder.Support(roots), func(l aig.Lit) bool {
		t, _ := e.Blaster.Source(l.Node())
		return e.Store.Op(t) != term.Var
	})
}
