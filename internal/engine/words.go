package engine

import (
	"context"
	"time"

	"github.com/bitcraig/bitcraig/internal/synth"
	"github.com/bitcraig/bitcraig/internal/term"
)

// unprovedFactor multiplies the budget for guessing when the alternative is a search for a proof.
const unprovedFactor = 20

// wordLevel returns the smallest interpolants that need no proof, or nil.
func (j *job) wordLevel(ctx context.Context) (best []Interpolant) {
	if j.opts.Effort == 0 {
		return nil
	}
	try := func(method string, find func() []term.ID) {
		start := time.Now()
		terms := find()
		if terms == nil {
			j.stats.addTime(method, time.Since(start))
			return
		}
		results := make([]Interpolant, len(terms))
		each := time.Since(start) / time.Duration(len(terms))
		for v, t := range terms {
			results[v] = Interpolant{t, method, []Stage{{Name: method, Size: j.store.Size(t), Time: each}}}
			if j.store.Size(t) <= maxPolished {
				j.polish(ctx, j.store, &results[v])
			}
		}
		if best == nil || j.size(results) < j.size(best) {
			best = results
		}
	}
	if j.opts.Subst {
		try(BySubstitution, func() []term.ID {
			return synth.Eliminate(ctx, j.store, synth.Problem{Parts: j.core.Parts, Parent: j.core.Parent})
		})
	}
	if j.opts.Guess && (best == nil || j.size(best) > len(best)) {
		budget := j.budget(guessShare)
		if !j.search.hasProof() {
			budget *= unprovedFactor
		}
		try(ByGuess, func() []term.ID {
			terms, _ := synth.Guess(ctx, j.circuit, synth.Problem{Parts: j.core.Parts, Parent: j.core.Parent}, synth.Options{Budget: budget})
			return terms
		})
	}
	return best
}

const maxPolished = 2000
