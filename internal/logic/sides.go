package logic

import (
	"slices"

	"github.com/bitcraig/bitcraig/aig"
	"github.com/bitcraig/bitcraig/internal/sat"
	"github.com/bitcraig/bitcraig/internal/smt/decide"
	"github.com/bitcraig/bitcraig/internal/word/term"
)

const (
	ticksPerSideBit = 12     // to rewrite, blast and encode
	firstTurn       = 50_000 // ticks that a side searches before the other has its turn
)

// A side is A or B.
type side struct {
	*decide.Solver
	value bool // of the formula in each of its models
}

// loadSides reports whether the budget affords solvers for a and b, and makes them if so.
func (s *shrinker) loadSides(a, b []term.ID) bool {
	cost := 0
	for t := range s.store.Walk(slices.Concat(a, b)...) {
		if cost += ticksPerSideBit * (2 + s.store.Width(t)); !s.Spend(1) || int64(cost) > s.Left()/3*2 {
			return false
		}
	}
	for i, formulas := range [][]term.ID{a, b} {
		s.sides[i] = side{s.circuit.NewSolver(decide.Config{Light: true, Lasting: true}, formulas...), i == 0}
	}
	return s.Spend(cost / 2)
}

// refute looks for a model of a side on which a formula is wrong. After Sat, that side is the first.
// The formula known is right, which often makes one side's answer trivial.
// The sides take turns, since a proof for one is wasted if the other objects.
func (s *shrinker) refute(formula, known aig.Lit) sat.Result {
	for open, turn := len(s.sides), int64(firstTurn); open > 0 && s.Spend(questionTicks); turn += turn / 2 {
		first := s.sides[0]
		wrong := []aig.Lit{formula.NotIf(first.value), known.NotIf(!first.value)}
		if turn = min(turn, s.Left()); open == 1 {
			turn = s.Left()
		}
		before := first.Ticks()
		result, err := first.CheckCube(s.Context, wrong, min(turn+ticksPerVariable*int64(first.Variables()), s.Left()))
		s.Spend(int(first.Ticks() - before))
		switch {
		case err != nil:
			s.Halt()
		case result == sat.Sat:
			return sat.Sat
		case result == sat.Unsat:
			if open--; open == 0 {
				return sat.Unsat
			}
		}
		s.sides[0], s.sides[1] = s.sides[1], first
	}
	return sat.Unknown
}

// addModel adds the model that refute found to the samples.
func (e *editor) addModel() {
	s := e.sides[0]
	index, column := e.samples.reserve(1)
	for _, input := range e.inputs {
		e.samples.rows[index].set(input, column, spread(s.Holds(e.Context, input.Lit())))
	}
	e.Spend(2 * len(e.inputs))
	e.simulate(index)
}
