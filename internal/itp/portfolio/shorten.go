package portfolio

import (
	"context"
	"slices"
	"time"

	"github.com/bitcraig/bitcraig/internal/itp"
	"github.com/bitcraig/bitcraig/internal/itp/enumerate"
	"github.com/bitcraig/bitcraig/internal/word/term"
)

// Effort follows the answer that it would replace.
const (
	// operatorsPerSymbol is what control logic takes: an atom and a connective. Only what is beyond that is excess.
	operatorsPerSymbol = 2
	// poorExcess is that of a cover which has taken words apart into bits.
	poorExcess = 16
	// maxShortening is the most that one query's answer is worth: a few seconds.
	maxShortening = 150_000_000
	// cutsPerSearch is how many cuts cost as much as one, since most repeat the answer of their neighbour.
	cutsPerSearch = 32
	// Each failure in a row halves the budget, but only so often: earlier queries must not make an answer far worse.
	maxHalvings = 5
	// maxShortened is the number of symbols in an interpolant above which enumeration finds nothing.
	maxShortened = 16
)

// largeShare bounds shortening on a large problem, where samples are dear and short answers rare.
var largeShare = share{6_000_000, 30}

// excess returns the operators of an interpolant that word-level methods may hope to save.
func (j *job) excess(t term.ID) int {
	s := j.env.Store
	symbols := s.Symbols(t)
	if !slices.ContainsFunc(symbols, func(x term.ID) bool { return s.Width(x) > 1 }) {
		return 0
	}
	return max(s.Size(t)-operatorsPerSymbol*len(symbols), 0)
}

// spare is a kinder measure than excess, for a problem that is known to be arithmetic: the size, less what joins a third symbol and more.
func (j *job) spare(t term.ID) int {
	return j.env.Store.Size(t) - max(len(j.env.Store.Symbols(t))-2, 0)
}

// isPoor reports whether an answer of the proof calls for the word-level methods, however often they have lost.
func (j *job) isPoor(r Interpolant) bool {
	return r.Method == ByProof || j.excess(r.Term) >= poorExcess
}

// enumerable is excess, for an interpolant with few enough symbols.
func (j *job) enumerable(t term.ID) int {
	if len(j.env.Store.Symbols(t)) > maxShortened {
		return 0
	}
	return j.excess(t)
}

// worth returns the budget for improving on results, by some measure of their size.
func (j *job) worth(results []Interpolant, measure func(term.ID) int) int64 {
	largest := 0
	for _, r := range results {
		largest = max(largest, measure(r.Term))
	}
	ticks := min(enumerate.Worth(largest)*int64(cutsPerSearch-1+len(results))/cutsPerSearch, maxShortening)
	return j.budget(share{ticks: ticks})
}

// shorten looks for a smaller answer by enumeration, with a budget that follows the excess of this one.
func (j *job) shorten(ctx context.Context, results []Interpolant) []Interpolant {
	failures, before := &j.portfolio.failuresToShorten, j.size(results)
	budget := j.worth(results, j.enumerable) >> min(*failures, maxHalvings)
	if !j.env.Opts.Enumerate || budget <= j.searched {
		return results
	}
	if j.isSmall() {
		if len(results) > 1 {
			budget /= 2 // cut by cut may still succeed where the whole does not
		}
		if shorter := j.run(ctx, ByEnumeration, func() []term.ID { return j.enumerate(ctx, enumerate.Interpolants, results, before-1, budget) }); shorter != nil {
			results = shorter
		}
	} else {
		budget = min(budget, j.budget(largeShare))
	}
	if j.size(results) == before && (len(results) > 1 || !j.isSmall()) {
		j.shortenCuts(ctx, results, budget)
	}
	if *failures++; 2*j.size(results) <= before {
		*failures = 0
	}
	return results
}

// shortenCuts changes each interpolant within the room that its neighbours leave.
func (j *job) shortenCuts(ctx context.Context, results []Interpolant, budget int64) {
	s := j.env.Store
	j.results = results
	total := 0
	for _, r := range results {
		total += j.enumerable(r.Term)
	}
	for v, r := range slices.Backward(results) {
		excess, parent := j.enumerable(r.Term), j.tree.Parent[v]
		if excess == 0 {
			continue
		}
		above := j.premises(parent, j.tree.Siblings(v))
		if parent != j.tree.Root() {
			above = append(above, s.Not(results[parent].Term))
		}
		start := time.Now()
		shorter, _ := enumerate.Interpolants(ctx, s, enumerate.Request{
			Problem: itp.Problem{Parts: [][]term.ID{j.premises(v, j.tree.Children[v]), above}, Parent: []int{1, -1}},
			Options: j.env.Opts, Known: []term.ID{r.Term}, MaxSize: s.Size(r.Term) - 1, Budget: budget * int64(excess) / int64(total),
		})
		if shorter == nil {
			j.env.Log.AddTime(ByEnumeration, time.Since(start))
			continue
		}
		results[v].Term, results[v].Method = shorter[0], ByEnumeration
		j.record(v, ByEnumeration, s.Size(shorter[0]), start)
	}
}

// enumerate runs a search of that package on all conjuncts: the core may lack the guard that makes a short formula true.
func (j *job) enumerate(ctx context.Context, search enumerate.Search, known []Interpolant, maxSize int, budget int64) []term.ID {
	r := enumerate.Request{Problem: j.tree.Problem, Options: j.env.Opts, Known: terms(known), MaxSize: maxSize, Budget: budget}
	found, _ := search(ctx, j.env.Store, r)
	return found
}

// isArithmetic reports whether the problem is small, and has words but few single bits.
func (j *job) isArithmetic() bool {
	if !j.isSmall() {
		return false
	}
	words, symbols := 0, j.env.Store.Symbols(j.search.Formulas...)
	for _, x := range symbols {
		if j.env.Store.Width(x) > 1 {
			words++
		}
	}
	return 4*words > len(symbols)
}
