package separate

import (
	"cmp"
	"slices"

	"github.com/bitcraig/bitcraig/internal/base/table"
	"github.com/bitcraig/bitcraig/internal/word/term"
)

// These remedies read the subject at a shared term that has the value of the conflict's index.

const (
	// smallArray is the most cells for which a link to each beats a search for something better.
	smallArray = 32
	// fewConstants is how many values of a wide index are tried before it is taken to have too many.
	fewConstants = 3
	// manyConstants is how many are listed at the default effort before the query is given up, which takes about a second.
	// An index of up to narrowIndex bits is listed whole.
	manyConstants, narrowIndex = 128, 8
	// maxShift is the greatest k for which an index is taken to be a shared word over 2^k, as the number of an element is.
	maxShift = 3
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
		r.observeOffsets(g, arg)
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

// offsets are sums of a shared term and a constant that an index has been equal to in every model.
type offsets struct {
	sums   []term.ID
	values []term.ID // that the index has had
}

func (r *round) observeOffsets(g gap, arg term.ID) {
	s, o := r.store, g.offsets[arg]
	if s.Width(arg) <= 1 {
		return
	}
	if o == nil {
		o = new(offsets)
		for shift := range min(maxShift+1, s.Width(arg)) {
			for _, t := range g.sharedTerms() {
				if s.Sort(t) != s.Sort(arg) {
					continue
				}
				if shift > 0 {
					t = s.Make(term.LShr, t, s.Uint(uint64(shift), s.Width(t)))
				}
				distance := s.Value(r.whole.Value(arg)).Sub(s.Value(r.whole.Value(t)))
				o.sums = append(o.sums, r.Normalize(s.Make(term.Add, t, s.Const(distance))))
			}
		}
	}
	if g.offsets[arg] = o; !slices.Contains(o.values, r.whole.Value(arg)) {
		o.values = append(o.values, r.whole.Value(arg))
	}
	o.sums = slices.DeleteFunc(o.sums, func(t term.ID) bool { return !r.agree(t, arg) })
}

// linkByOffset finds an index that inequalities fix, as i < n <= i + 1 does. It waits until the index has had several values.
func (r *round) linkByOffset(g gap) {
	r.linkIndex(g, 0, byValue, func(g gap, arg term.ID) term.ID {
		if o := g.offsets[arg]; o != nil && len(o.values) >= fewConstants && len(o.sums) > 0 {
			return o.sums[0]
		}
		return term.None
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

// linkByAnyMeans makes progress until too many cells are listed. A derived term may make none: it can read what no model has settled yet.
func (r *round) linkByAnyMeans(g gap) {
	isWide := func(arg term.ID) bool { return r.store.Width(arg) > narrowIndex }
	if len(g.accesses[g.subject]) >= manyConstants*max(r.env.Opts.Effort, 2)/2 && slices.ContainsFunc(g.indices[0], isWide) {
		r.hasListedEnough = true
		return
	}
	r.linkIndex(g, 0, byValue, r.withValue)
	index := table.Map(g.indices[0], func(arg term.ID) term.ID { return r.constant(g, arg) })
	if !slices.Contains(index, term.None) {
		r.access(g.cut, g.subject, index, byConstant)
	}
}
