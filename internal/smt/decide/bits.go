package decide

import (
	"context"

	"github.com/bitcraig/bitcraig/aig"
	"github.com/bitcraig/bitcraig/internal/sat"
	"github.com/bitcraig/bitcraig/internal/smt/cnf"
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
	facts, err := s.cubeFacts(ctx, cube)
	if err != nil {
		return sat.Unknown, err
	}
	return s.encoding.solve(ctx, facts, budget)
}

// ProbeCube is CheckCube without new lemmas, so its Sat may be wrong about wide arithmetic.
func (s *Solver) ProbeCube(ctx context.Context, cube []aig.Lit, budget int64) (sat.Result, error) {
	facts, err := s.cubeFacts(ctx, cube)
	if err != nil {
		return sat.Unknown, err
	}
	return s.encoding.search(ctx, facts, budget)
}

func (s *Solver) cubeFacts(ctx context.Context, cube []aig.Lit) ([]cnf.Fact, error) {
	if err := s.load(ctx); err != nil {
		return nil, err
	}
	e := s.encoding
	e.firstAssumption, e.assumed = int32(len(e.conjuncts)), e.assumed[:0]
	facts := make([]cnf.Fact, len(cube))
	for i, l := range cube {
		facts[i] = cnf.Fact{Lit: l, Owner: e.firstAssumption + int32(i)}
	}
	return facts, nil
}

// Holds guesses the value of l in the model of the last check. The guess is
// right unless ctx has ended, or l reads a stand-in that did not matter to the check.
func (s *Solver) Holds(ctx context.Context, l aig.Lit) bool {
	value, _ := s.encoding.encoder.Value(ctx, cnf.Fact{Lit: l})
	return value
}

// Support returns bits of symbols, as the last model has them, that alone make the assertions true.
func (s *Solver) Support(ctx context.Context) ([]aig.Lit, error) {
	model := &satModel{encoding: s.encoding, ctx: ctx}
	support := model.justify(s.encoding.roots)
	return support, model.err
}
