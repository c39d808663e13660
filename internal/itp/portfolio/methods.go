package portfolio

import (
	"context"
	"time"

	"github.com/bitcraig/bitcraig/internal/base/option"
	"github.com/bitcraig/bitcraig/internal/itp"
	"github.com/bitcraig/bitcraig/internal/itp/guess"
	"github.com/bitcraig/bitcraig/internal/itp/project"
	"github.com/bitcraig/bitcraig/internal/word/term"
)

// The methods that give an interpolant.
const (
	ByProof        = "proof"
	BySubstitution = "substitution"
	ByGuess        = "guess"
	ByClauses      = "clause cover"
	ByCubes        = "cube cover"
)

// A method finds the interpolants of a whole tree at the word level, without the proof.
type method struct {
	name  string
	isOn  func(*option.Set) bool
	share share
	// boost multiplies the budget on a small problem, and when the alternative is a search for a proof.
	boost int64
	// goodEnough is the mean size of an answer that is not worth comparing with the proof's.
	goodEnough int
	// find returns an interpolant for each part of j.core but the root, or nil.
	find func(ctx context.Context, j *job, budget int64) []term.ID
}

// methods lists the word-level methods, the cheapest first. Substitution gives exact
// images, with which a model checker counts up for ever, so few of them are good enough.
var methods = []method{
	{BySubstitution, func(o *option.Set) bool { return o.Subst }, share{2_000_000, 20}, 1, 1, bySubstitution},
	{ByGuess, func(o *option.Set) bool { return o.Guess }, share{2_000_000, 20}, 20, 6, byGuess},
}

func bySubstitution(ctx context.Context, j *job, budget int64) []term.ID {
	return project.Eliminate(ctx, j.env.Store, j.core.Problem, budget)
}

func byGuess(ctx context.Context, j *job, budget int64) []term.ID {
	terms, _ := guess.Interpolants(ctx, j.env.Circuit, j.core.Problem, budget)
	return terms
}

// maxPolished is the size above which a word-level answer is unlikely to win, even if polished.
const maxPolished = 2000

// A wordAnswer is the best that the methods have found.
type wordAnswer struct {
	results []Interpolant // nil if there is none
	size    int
	method  *method
	isTried bool
}

func (w *wordAnswer) isGoodEnough() bool { return w.size <= w.method.goodEnough*len(w.results) }

// tryWords runs the methods in turn, unless it has before, until one operator for each cut is left.
func (j *job) tryWords(ctx context.Context) {
	w := &j.words
	if w.isTried || j.env.Opts.Effort == 0 {
		return
	}
	w.isTried = true
	for i := range methods {
		m := &methods[i]
		if !m.isOn(j.env.Opts) || w.results != nil && w.size <= len(w.results) {
			continue
		}
		if results := j.try(ctx, m); results != nil && (w.results == nil || j.size(results) < w.size) {
			w.results, w.size, w.method = results, j.size(results), m
		}
	}
}

// try returns the polished answer of one method, or nil.
func (j *job) try(ctx context.Context, m *method) []Interpolant {
	budget := j.budget(m.share)
	if m.boost > 1 && (!j.search.HasProof() || j.portfolio.backoff.isWinning() && j.isSmall()) {
		budget *= m.boost
	}
	start := time.Now()
	terms := m.find(ctx, j, budget)
	if terms == nil {
		j.env.Log.AddTime(m.name, time.Since(start))
		return nil
	}
	results := make([]Interpolant, len(terms))
	each := time.Since(start) / time.Duration(len(terms))
	for v, t := range terms {
		size := j.env.Store.Size(t)
		results[v] = Interpolant{t, m.name, []Stage{{Name: m.name, Size: size, Time: each}}}
		if size <= maxPolished {
			j.polish(ctx, j.env.Store, &results[v])
		}
	}
	return results
}

func (j *job) isSmall() bool { return j.env.Store.Size(j.search.Formulas...) <= itp.SmallPart }
