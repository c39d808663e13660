package sample

import (
	"slices"

	"github.com/bitcraig/bitcraig/internal/base/meter"
	"github.com/bitcraig/bitcraig/internal/sat"
	"github.com/bitcraig/bitcraig/internal/word/linear"
	"github.com/bitcraig/bitcraig/internal/word/term"
)

// maxCaseDepth bounds the recursion. A chain of guarded commands takes one level for each.
const maxCaseDepth = 32

// RefutesByCases splits on the conditions that choose between words, and normalises each case. That a sum of
// counters is kept by every guarded command then follows by cancelling, where the SAT solver would reorder adders bit by bit.
func (s *Sampler) RefutesByCases(conjuncts []term.ID) bool { return s.refutedByCases(conjuncts, 0) }

func (s *Sampler) refutedByCases(conjuncts []term.ID, depth int) bool {
	store := s.Store
	solution := linear.Solve(s.Context, store, conjuncts, func(term.ID) bool { return false })
	s.Ticks += solution.Ticks + meter.TicksPerSetup
	if conjuncts = solution.Conjuncts; slices.Contains(conjuncts, term.False) {
		return true
	}
	condition := summedChoice(store, conjuncts)
	switch {
	case s.Spent() || depth == maxCaseDepth:
		return false
	case condition == term.None:
		if _, result := s.asIntegers(conjuncts, s.Left()); result != sat.Unknown {
			return result == sat.Unsat
		}
		return depth > 0 && s.ask(s.newSolver(conjuncts), nil, s.Left()) == sat.Unsat
	}
	for _, holds := range []bool{true, false} {
		assumed := store.NotIf(condition, !holds)
		if !s.refutedByCases([]term.ID{assumed, store.Replaced(store.And(conjuncts...), condition, store.Const(term.Bool(holds)))}, depth+1) {
			return false
		}
	}
	return true
}

// summedChoice returns the condition of an if-then-else that is a summand, the last that a walk meets, or term.None.
func summedChoice(s *term.Store, conjuncts []term.ID) (condition term.ID) {
	for t := range s.Walk(conjuncts...) {
		if op := s.Op(t); op != term.Add && op != term.Sub {
			continue
		}
		for _, arg := range s.Args(t) {
			if s.Op(arg) == term.Ite {
				condition = s.Arg(arg, 0)
			}
		}
	}
	return condition
}
