package logic

import (
	"slices"

	"github.com/bitcraig/bitcraig/internal/sat"
)

// An interpolant may take any value on an assignment that satisfies neither A nor B. Relaxing uses those
// don't-cares: only models of A and of B count as samples, and an edit is kept if no model of A
// falsifies the formula and none of B satisfies it.

const (
	firstBatch  = 16 // edits in the first question; it doubles while they stand, and halves when not
	rootGuesses = 6  // more free guesses for the whole formula, where a hit gains most
)

// relax edits from the root down. Questions are costly, so it asks about more edits at once while they stand.
func (e *editor) relax() {
	p := newProposer(e)
	guesses := make([]int8, len(e.cells))
	if len(e.spares) > 0 {
		guesses[e.root.Node()] = -rootGuesses
	}
	for next, batch := node(len(e.cells)-1), firstBatch; next >= e.firstGate && !e.Spent(); {
		before := e.meaning(e.root)
		var undo []edit
		for ; next >= e.firstGate && len(undo) < batch && !e.Spent(); next-- {
			if guesses[next] >= maxGuesses {
				continue
			}
			if change, found := p.guess(next, guesses[next] >= freeGuesses); found {
				undo = append(undo, e.apply(change))
			}
		}
		if len(undo) == 0 {
			return
		}
		result := e.refute(e.meaning(e.root), before)
		if result == sat.Unsat {
			batch *= 2
			continue
		}
		for _, change := range slices.Backward(undo) {
			e.apply(change)
		}
		if result == sat.Unknown {
			return
		}
		e.addModel()
		if next, batch = undo[0].cell, max(batch/2, 1); len(undo) == 1 {
			guesses[next]++
		}
	}
}

// guess proposes an edit of v that is right on the samples, if v is live.
func (p *proposer) guess(v node, cautious bool) (edit, bool) {
	if p.cells[v].uses == 0 {
		return edit{}, false
	}
	care := p.care(p.windows(v))
	return p.propose(v, care[:], cautious)
}
