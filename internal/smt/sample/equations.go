package sample

import (
	"github.com/bitcraig/bitcraig/internal/base/meter"
	"github.com/bitcraig/bitcraig/internal/sat"
	"github.com/bitcraig/bitcraig/internal/word/linear"
	"github.com/bitcraig/bitcraig/internal/word/term"
)

// RefutesByEquations hides equations of long sums from the SAT solver, and answers each of its models with a lemma from
// Gaussian elimination, as in lazy SMT. That a sum of counters is kept by every guarded command then follows by
// cancelling, where the solver would reorder adders bit by bit. It ends at the first model that has no such lemma.
func (s *Sampler) RefutesByEquations(conjuncts []term.ID) bool {
	theory, hide := linear.NewEquations(s.Meter, s.Store, conjuncts), term.NewMapper(s.Store, s.Store)
	if len(theory.Long) == 0 {
		return false
	}
	for _, atom := range theory.Long {
		hide.Replace(atom, s.Store.Var("equation", 0))
	}
	solver, size := s.newSolver(nil), int64(s.Store.Size(conjuncts...))
	for lemma := s.Store.And(conjuncts...); lemma != term.None; {
		solver.Assert(hide.Map(lemma))
		if result := s.ask(solver, nil, s.Left()); result != sat.Sat {
			return result == sat.Unsat
		}
		lemma = theory.Lemma(func(t term.ID) bool { return solver.Value(hide.Map(t)).Bit(0) })
		s.Ticks += size * meter.TicksPerValue
	}
	return false
}
