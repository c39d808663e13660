package loop

import (
	"slices"

	"github.com/bitcraig/bitcraig/internal/itp"
	"github.com/bitcraig/bitcraig/internal/program/fold"
	"github.com/bitcraig/bitcraig/internal/word/term"
)

// maxFolded is the size of the largest query that is folded. Larger ones unroll hardware, and are left to an Unrolling.
const maxFolded = 20_000

// A reading divides a query into statements. Its parts are lists of conjuncts, and follow from those of the query.
type reading struct {
	itp.Problem
	whole itp.Problem // with the conjuncts that the reading drops, which still decide what a cut shares
	asked []int       // the part that ends at each cut of the query
}

// readings are tried in order, since it must not matter how a client groups its statements.
var readings = []struct {
	// read reports false if it has nothing to add to the readings before it.
	read         func(*term.Store, itp.Problem) (reading, bool)
	leastContext int  // single conjuncts look alike by chance
	isFiner      bool // it is needless if an earlier reading has a loop
}{
	{byTransition, 1, false},
	{byPart, 1, false},
	{byAssertion, 1, true},
	{byCommonConjuncts, 1, false},
	{byConjunct, 2, true},
}

func byPart(s *term.Store, p itp.Problem) (reading, bool) {
	return divided(s, p, func(part []term.ID) [][]term.ID { return [][]term.ID{part} }), true
}

// byAssertion is for the client that asks for one cut at a time.
func byAssertion(s *term.Store, p itp.Problem) (reading, bool) {
	r := divided(s, p, singly)
	return r, len(r.Parts) > len(p.Parts)
}

// byConjunct is for the client that has joined many statements in one formula.
func byConjunct(s *term.Store, p itp.Problem) (reading, bool) {
	if !s.SizeIsAtMost(itp.SmallPart, slices.Concat(p.Parts...)) {
		return reading{}, false
	}
	r := divided(s, p, func(part []term.ID) [][]term.ID { return singly(s.Conjuncts(part...)) })
	return r, len(r.Parts) > len(p.Parts)
}

func singly(formulas []term.ID) [][]term.ID {
	if len(formulas) == 0 {
		return [][]term.ID{nil}
	}
	return slices.Collect(slices.Chunk(formulas, 1))
}

// divided puts a sequence in the place of each part.
func divided(s *term.Store, p itp.Problem, divide func([]term.ID) [][]term.ID) (r reading) {
	var first []int
	for _, part := range p.Parts {
		first = append(first, len(r.Parts))
		for _, piece := range divide(part) {
			r.Parts, r.Parent = append(r.Parts, s.Conjuncts(piece...)), append(r.Parent, len(r.Parts)+1)
		}
		r.asked = append(r.asked, len(r.Parts)-1)
	}
	for v, parent := range p.Parent {
		if r.Parent[r.asked[v]] = -1; parent >= 0 {
			r.Parent[r.asked[v]] = first[parent]
		}
	}
	r.asked, r.whole = r.asked[:len(r.asked)-1], itp.Problem{Parts: slices.Clone(r.Parts), Parent: r.Parent}
	return r
}

// ends returns the first and the last part that say something. A client that lists all parts leaves the root empty.
func (r reading) ends() (start, end int) {
	for end = len(r.Parts) - 1; end > 0 && len(r.Parts[end]) == 0; {
		end--
	}
	for start < end && len(r.Parts[start]) == 0 {
		start++
	}
	return start, end
}

// byCommonConjuncts keeps of the inner parts of a sequence what all of them say.
func byCommonConjuncts(s *term.Store, p itp.Problem) (reading, bool) {
	r, _ := byPart(s, p)
	start, end := r.ends()
	if end-start < 3 || !p.IsPath() {
		return r, false
	}
	inner, before := r.Parts[start+1:end], len(slices.Concat(r.Parts...))
	for range 2 { // forwards, and then backwards
		for v := 1; v < len(inner); v++ {
			if inner[v] = fold.Repeat(s, inner[v], inner[v-1]).Repeated; len(inner[v]) == 0 {
				return r, false
			}
		}
		slices.Reverse(inner)
	}
	return r, len(slices.Concat(r.Parts...)) < before
}

// byTransition is for a model checker that refines an abstraction. It gives each step of the system together with an abstract
// state, and the failure with another. Those states bound the path, even where they agree, so this reading drops all that
// speaks only of the state before a step. Of the failure it keeps what contradicts that: the negation of the property.
func byTransition(s *term.Store, p itp.Problem) (reading, bool) {
	r, isNew := byCommonConjuncts(s, p)
	if !isNew {
		return r, false
	}
	start, end := r.ends()
	next, guards := fold.Repeat(s, r.Parts[end-2], r.Parts[end-1]).Next, []term.ID(nil)
	for v := start + 1; v < end; v++ {
		before, step := itp.Symbols(s.Symbols(p.Parts[v-1]...)), []term.ID(nil)
		for _, c := range r.Parts[v] {
			if !s.IsOver(before.Has, c) {
				step = append(step, c)
			} else if v == end-1 {
				guards = append(guards, itp.Renamed(s, c, func(x term.ID) term.ID { return next[x] }))
			}
		}
		r.Parts[v] = step
	}
	if failure := slices.DeleteFunc(slices.Clone(r.Parts[end]), func(c term.ID) bool { return !slices.Contains(guards, s.Not(c)) }); len(failure) > 0 {
		r.Parts[end] = failure
	}
	return r, true
}
