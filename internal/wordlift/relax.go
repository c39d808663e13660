package wordlift

import (
	"slices"

	"github.com/bitcraig/bitcraig/internal/aig"
	"github.com/bitcraig/bitcraig/internal/decide"
	"github.com/bitcraig/bitcraig/internal/sat"
	"github.com/bitcraig/bitcraig/internal/term"
)

// Relaxing uses the freedom between the two sides: only their models count as samples, and an
// edit stands if no model of A falsifies the formula and none of B satisfies it.

const (
	ticksPerSideBit = 12 // to rewrite, blast and encode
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
		if cost += ticksPerSideBit * (2 + s.store.Width(t)); !s.spend(1) || int64(cost) > s.left/2 {
			return false
		}
	}
	for i, formulas := range [][]term.ID{a, b} {
		s.sides[i] = side{s.circuit.NewSolver(decide.Config{Light: true, Lasting: true}), i == 0}
		for _, t := range formulas {
			s.sides[i].Assert(t)
		}
	}
	return s.spend(cost / 2)
}

// relax edits from the root down. Questions are costly, so it asks about more edits at once while they stand.
func (e *editor) relax() {
	p := newProposer(e)
	guesses := make([]uint8, len(e.cells))
	for next, batch := node(len(e.cells)-1), 1; next >= e.firstGate && !e.stopped; {
		before := e.meaning(e.root)
		var undo []edit
		for ; next >= e.firstGate && len(undo) < batch && !e.stopped; next-- {
			if e.cells[next].uses == 0 || guesses[next] >= maxGuesses {
				continue
			}
			var care [maxRows]uint64
			passages := e.passages(next)
			for i := range e.values {
				care[i] = e.observed(passages, i)
			}
			if change, found := p.propose(next, care[:], guesses[next] >= freeGuesses); found {
				undo = append(undo, e.apply(change))
			}
		}
		result, witness := e.separates(before)
		if result == sat.Unsat {
			batch *= 2
			continue
		}
		for _, change := range slices.Backward(undo) {
			e.apply(change)
		}
		if result == sat.Unknown {
			e.halt()
			return
		}
		e.addModel(witness)
		if next, batch = undo[0].cell, max(batch/2, 1); len(undo) == 1 {
			guesses[next]++
		}
	}
}

// separates looks for a model of a side on which the formula is wrong, given a meaning that was right.
func (e *editor) separates(before aig.Lit) (sat.Result, side) {
	after := e.meaning(e.root)
	for range e.sides {
		s := e.sides[0]
		wrong := []aig.Lit{after.NotIf(s.value), before.NotIf(!s.value)}
		if e.prover.satisfy(wrong) != sat.Unsat {
			if e.stopped {
				return sat.Unknown, s
			}
			ticks := s.Ticks()
			result, _ := s.CheckCube(e.ctx, wrong, e.left) // an error comes with Unknown
			if e.spend(int(s.Ticks() - ticks)); result != sat.Unsat {
				return result, s
			}
		}
		e.sides[0], e.sides[1] = e.sides[1], s // the side that objected last goes first
	}
	return sat.Unsat, side{}
}

func (e *editor) addModel(s side) {
	index, column := e.samples.reserve(1)
	for _, input := range e.inputs {
		holds := s.Holds(e.ctx, input.Lit()) // a wrong sample only wastes a guess
		e.samples.rows[index].set(input, column, spread(holds))
	}
	e.spend(2 * len(e.inputs))
	e.simulate(index)
}
