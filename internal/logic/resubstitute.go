package logic

import (
	"slices"

	"github.com/bitcraig/bitcraig/aig"
	"github.com/bitcraig/bitcraig/internal/sat"
)

// A cell gets a few guesses at any new definition. Later ones are cautious: they only drop arguments, and there are enough to test each.
const (
	freeGuesses = 2
	maxGuesses  = freeGuesses + maxMembers + 2
)

// resubstitute makes the edits that keep the formula's function, from the root down.
func (e *editor) resubstitute() {
	e.addRandomRows()
	p := newProposer(e)
	for v := node(len(e.cells) - 1); v >= e.firstGate && !e.Spent(); v-- {
		if e.cells[v].uses > 0 {
			p.improve(v)
		}
	}
}

func (p *proposer) improve(v node) {
	windows := p.windows(v)
	care := p.care(windows)
	var conditions []aig.Lit
	for guess := range maxGuesses {
		change, found := p.propose(v, care[:], guess >= freeGuesses)
		if !found {
			return
		}
		if conditions == nil {
			conditions = p.conditions(windows)
		}
		proposed := p.express(&cell{definition: change.definition, inverted: change.inverted}, p.meaning)
		switch p.prover.satisfy(append(slices.Clip(conditions), p.circuit.Graph.Xor(p.cells[v].meaning, proposed))) {
		case sat.Unsat:
			p.apply(change)
			return
		case sat.Unknown:
			return
		}
		index := p.addCounterexample()
		care[index] = p.observed(windows, index)
	}
}
