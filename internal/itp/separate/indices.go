package separate

import (
	"cmp"
	"slices"

	"github.com/bitcraig/bitcraig/internal/word/term"
)

// These remedies read the subject at a shared term that has the value of the conflict's index.

const (
	// smallArray is the most cells for which a link to each beats a search for something better.
	smallArray = 32
	// fewConstants is how many values of a wide index are tried before it is taken to have too many.
	fewConstants = 3
)

// linkIndex links an index made of what derives for each argument at one end of the conflict, or else at
// the other, or else of what the fallback finds for it. It reports whether there was something for each.
func (r *round) linkIndex(g gap, end int, k kind, fallback func(g gap, arg term.ID) term.ID) bool {
	index := make([]term.ID, len(g.indices[end]))
	for i, arg := range g.indices[end] {
		if index[i] = cmp.Or(r.derive(g, arg), r.derive(g, g.indices[len(g.indices)-1-end][i])); index[i] == term.None {
			index[i] = fallback(g, arg)
		}
	}
	if slices.Contains(index, term.None) {
		return false
	}
	r.access(g.cut, g.subject, index, k)
	return true
}

// linkByEquation tries both ends, since either may be the one that serves for many conflicts.
func (r *round) linkByEquation(g gap) {
	for end := range g.indices {
		r.linkIndex(g, end, byEquation, func(g gap, arg term.ID) term.ID {
			if r.store.IsDeclared(r.store.Sort(arg)) { // these are never equal by chance
				return r.withValue(g, arg)
			}
			return term.None
		})
	}
}

// linkByValue finds what inequalities or both sides together make equal to the index.
func (r *round) linkByValue(g gap) {
	r.linkIndex(g, 0, byValue, func(g gap, arg term.ID) term.ID {
		suspects, isKnown := g.suspects[arg]
		if !isKnown {
			suspects = slices.Clone(g.sharedTerms())
		}
		suspects = slices.DeleteFunc(suspects, func(t term.ID) bool { return !r.agree(t, arg) })
		if g.suspects[arg] = suspects; len(suspects) == 0 {
			return term.None
		}
		return suspects[0]
	})
}

// withValue returns the cheapest shared term that has the value of arg, or None.
func (r *round) withValue(g gap, arg term.ID) term.ID {
	if i := slices.IndexFunc(g.sharedTerms(), func(t term.ID) bool { return r.agree(t, arg) }); i >= 0 {
		return g.sharedTerms()[i]
	}
	return term.None
}

// constant returns the value of arg, unless that has an element of a declared sort, which cannot be written.
func (r *round) constant(g gap, arg term.ID) term.ID {
	value := r.whole.Value(arg)
	for t := range r.store.Walk(value) {
		if r.store.Op(t) == term.Element {
			return r.withValue(g, arg)
		}
	}
	return r.Abstract(value)
}

func (r *round) linkSmallArray(g gap) {
	s := r.store
	if sort := s.Sort(g.indices[0][0]); len(g.indices[0]) == 1 && sort.IsWord() && s.Cardinality(sort) <= smallArray {
		for n := range s.Cardinality(sort) {
			r.access(g.cut, g.subject, []term.ID{s.Nth(sort, n)}, byConstant)
		}
	}
}

func (r *round) linkFewConstants(g gap) {
	if g.constants[g.subject] < fewConstants && r.linkIndex(g, 0, byConstant, r.constant) {
		g.constants[g.subject]++
	}
}

// linkByAnyMeans always makes progress. A derived term may not: it can read what no model has settled yet.
func (r *round) linkByAnyMeans(g gap) {
	r.linkIndex(g, 0, byValue, r.withValue)
	index := make([]term.ID, len(g.indices[0]))
	for i, arg := range g.indices[0] {
		index[i] = r.constant(g, arg)
	}
	if !slices.Contains(index, term.None) {
		r.access(g.cut, g.subject, index, byConstant)
	}
}
