package portfolio

import (
	"context"
	"slices"

	"github.com/bitcraig/bitcraig/internal/itp"
	"github.com/bitcraig/bitcraig/internal/itp/enumerate"
	"github.com/bitcraig/bitcraig/internal/word/term"
)

// Effort follows the answer that it would replace.
const (
	// operatorsPerSymbol is what control logic takes: an atom and a connective. Only what is beyond that is excess.
	operatorsPerSymbol = 2
	// poorExcess is that of an answer which has taken words apart into bits.
	poorExcess = 24
	// maxShortening is the most that one query's answer is worth: about two seconds.
	maxShortening = 100_000_000
	// cutsPerSearch is how many cuts cost as much as one, since most repeat the answer of their neighbour.
	cutsPerSearch = 32
	// Each failure in a row halves the budget, but only so often: earlier queries must not make an answer far worse.
	maxHalvings = 5
	// maxShortened is the number of symbols in an interpolant above which enumeration finds nothing.
	maxShortened = 16
)

// mediumShare bounds shortening on a problem of medium size, where samples are dear and short answers rare.
var mediumShare = share{4_000_000, 8}

// excess returns the operators of an interpolant that word-level methods may hope to save.
func (j *job) excess(t term.ID) int {
	s := j.env.Store
	if !hasWords(s, t) {
		return 0
	}
	return max(s.Size(t)-operatorsPerSymbol*len(s.Symbols(t)), 0)
}

// spare is a kinder measure than excess, for a problem that is known to be arithmetic: the size, less what joins a third symbol and more.
func (j *job) spare(t term.ID) int {
	return j.env.Store.Size(t) - max(len(j.env.Store.Symbols(t))-2, 0)
}

func (j *job) isPoor(r Interpolant) bool { return j.excess(r.Term) >= poorExcess }

// rescue gives the word-level methods their full budgets if the proof's answer to an arithmetic problem
// is poor, however often they have lost before. Only failures of this kind make it rarer.
func (j *job) rescue(ctx context.Context) {
	b, s := &j.portfolio.rescues, j.env.Store
	core := slices.Concat(j.core.Parts...)
	if j.isBoosted || j.words.results != nil && !slices.ContainsFunc(j.words.results, j.isPoor) ||
		!slices.ContainsFunc(j.results, j.isPoor) || !j.isMedium() || !hasWords(s, core...) {
		return
	}
	if b.isDue() {
		j.isRescue, j.words.isTried = true, false
		j.tryWords(ctx)
	}
	if j.words.results != nil && j.words.size < j.size(j.results) {
		b.win()
	} else {
		b.lose()
	}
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
	budget := j.worth(results, j.enumerable)
	if !j.isSmall() {
		budget = min(budget, j.budget(mediumShare))
	}
	if budget >>= min(*failures, maxHalvings); !j.env.Opts.Enumerate || budget <= j.searched || !j.isMedium() {
		return results
	}
	if j.isSmall() {
		if len(results) > 1 {
			budget /= 2 // cut by cut may still succeed where the whole does not
		}
		if shorter := j.run(ctx, ByEnumeration, func() []term.ID { return j.enumerate(ctx, enumerate.Interpolants, results, before-1, budget) }); shorter != nil {
			results = shorter
		}
	}
	if j.size(results) == before && (len(results) > 1 || !j.isSmall()) {
		j.shortenCuts(ctx, results, budget)
	}
	if *failures++; 2*j.size(results) <= before {
		*failures = 0
	}
	return results
}

// shortenCuts shares a budget among the cuts by their excess.
func (j *job) shortenCuts(ctx context.Context, results []Interpolant, budget int64) {
	j.results = results
	total := 0
	for _, r := range results {
		total += j.enumerable(r.Term)
	}
	for v, r := range slices.Backward(results) {
		if excess := j.enumerable(r.Term); excess > 0 {
			j.replace(ctx, v, ByEnumeration, func(p itp.Problem) []term.ID {
				found, _ := enumerate.Interpolants(ctx, j.env.Store, enumerate.Request{
					Problem: p, Options: j.env.Opts, Known: []term.ID{r.Term}, MaxSize: j.env.Store.Size(r.Term) - 1, Budget: budget * int64(excess) / int64(total),
				})
				return found
			})
		}
	}
}

// repairCuts tries the quick methods on each poor interpolant of a sequence by itself, as one hard cut is enough to defeat them on the whole.
func (j *job) repairCuts(ctx context.Context) {
	if len(j.results) < 2 || j.env.Opts.Effort == 0 || !j.isMedium() {
		return
	}
	for v := range j.results {
		for _, m := range methods {
			if r := j.results[v]; m.isQuick && m.isOn(j.env.Opts) && (j.isPoor(r) || r.Method == ByProof && j.excess(r.Term) > 0) {
				j.replace(ctx, v, m.name, func(p itp.Problem) []term.ID { return m.find(ctx, j, p, j.budget(m.share)) })
			}
		}
	}
}

// replace takes what find makes of cut v within the room that its neighbours leave, if that is smaller.
func (j *job) replace(ctx context.Context, v int, method string, find func(itp.Problem) []term.ID) {
	s, parent := j.env.Store, j.tree.Parent[v]
	above := j.premises(parent, j.tree.Siblings(v))
	if parent != j.tree.Root() {
		above = append(above, s.Not(j.results[parent].Term))
	}
	p := itp.Problem{Parts: [][]term.ID{j.premises(v, j.tree.Children[v]), above}, Parent: []int{1, -1}}
	if found := j.run(ctx, method, func() []term.ID { return find(p) }); found != nil && j.size(found) < s.Size(j.results[v].Term) {
		found[0].Stages = append(j.results[v].Stages, found[0].Stages...)
		j.results[v] = found[0]
	}
}

// enumerate runs a search of that package on all conjuncts of a small problem: the core may lack the guard that makes a short formula true.
func (j *job) enumerate(ctx context.Context, search enumerate.Search, known []Interpolant, maxSize int, budget int64) []term.ID {
	r := enumerate.Request{Problem: j.tree.Problem, Options: j.env.Opts, Known: terms(known), MaxSize: maxSize, Budget: budget}
	if !j.isSmall() {
		r.Problem = j.core.Problem
	}
	found, _ := search(ctx, j.env.Store, r)
	return found
}

// isArithmetic reports whether the problem is worth a search through formulas.
func (j *job) isArithmetic() bool {
	return j.isRescue || j.isSmall() && hasWords(j.env.Store, j.search.Formulas...)
}

// leastData is the width from which a word is likelier data than the state of a controller.
const leastData = 8

// hasWords reports whether formulas are arithmetic rather than control logic: a quarter
// of their symbols are data, or two thirds are words of any width.
func hasWords(s *term.Store, formulas ...term.ID) bool {
	words, data, symbols := 0, 0, s.Symbols(formulas...)
	for _, x := range symbols {
		if s.Width(x) > 1 {
			words++
		}
		if s.Width(x) >= leastData {
			data++
		}
	}
	return words > 0 && (4*data >= len(symbols) || 3*words >= 2*len(symbols))
}
