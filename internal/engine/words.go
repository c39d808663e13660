package engine

import (
	"context"
	"time"

	"github.com/bitcraig/bitcraig/internal/itp"
	"github.com/bitcraig/bitcraig/internal/itp/guess"
	"github.com/bitcraig/bitcraig/internal/itp/project"
	"github.com/bitcraig/bitcraig/internal/word/term"
)

const (
	// Guessing gets more on a small problem, and when the alternative is a search for a proof.
	smallProblem = 500 // terms
	guessFactor  = 20
	// maxPolished is the size above which an exact projection is unlikely to win.
	maxPolished = 2000
)

func (j *job) isSmall() bool { return j.store.Size(j.search.formulas...) <= smallProblem }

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
			return project.Eliminate(ctx, j.store, itp.Problem{Parts: j.core.Parts, Parent: j.core.Parent}, j.budget(substitutionShare))
		})
	}
	if j.opts.Guess && (best == nil || j.size(best) > len(best)) {
		budget := j.budget(guessShare)
		if !j.search.hasProof() || j.streak == 0 && j.isSmall() {
			budget *= guessFactor
		}
		try(ByGuess, func() []term.ID {
			terms, _ := guess.Interpolants(ctx, j.circuit, itp.Problem{Parts: j.core.Parts, Parent: j.core.Parent}, budget)
			return terms
		})
	}
	return best
}
