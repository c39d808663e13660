package separate

import (
	"cmp"
	"slices"

	"github.com/bitcraig/bitcraig/internal/word/term"
)

// Where one side reads at an index that the other cannot name, the other must speak of all
// cells at once. All that it can know of them is that an array is like another but for a few cells:
// a = store(b, t, a[t]). If it cannot name those either, t is (@diff a b), as in Hoenicke and
// Schindler's "Efficient Interpolation for the Theory of Arrays".

// A pair is two shared arrays that a part finds weakly equivalent. The second may be a constant array.
type pair struct {
	array, other term.ID
	prover       int
}

// A likeness is how far the claim about a pair has been weakened.
type likeness struct {
	patched    term.ID // the other array, with the first one's cells at the exceptions
	exceptions []term.ID
	diffs      int
}

// eachPair calls visit for the pairs with the subject of a gap, and the indices of the stores between the two.
func (r *round) eachPair(g gap, visit func(p pair, stores []term.ID)) {
	s := r.store
	if g.subject == term.None || !s.IsArray(s.Sort(g.subject)) {
		return
	}
	sort := s.Sort(g.subject)
	for _, prover := range []int{g.node, r.tree.Parent[g.node]} {
		family := r.locals[prover].FamilyOf(g.subject)
		if stores, isMember := family.Path(cmp.Or(family.Constant, g.subject)); isMember && family.Constant != term.None {
			element := r.derive(g, s.Arg(family.Constant, 0))
			if element == term.None {
				element = r.anyCell(g)
			}
			if element != term.None {
				visit(pair{g.subject, s.Fill(sort, element), prover}, stores)
			}
		}
		for _, other := range slices.Clone(g.sharedTerms()) {
			if other == g.subject || s.Sort(other) != sort || s.Op(other) != term.Var {
				continue
			}
			if stores, isMember := family.Path(other); isMember {
				visit(pair{max(g.subject, other), min(g.subject, other), prover}, stores)
			}
		}
	}
}

// anyCell returns a shared read of the subject of a gap, of a cell that is seldom written, or None.
func (r *round) anyCell(g gap) term.ID {
	s, sort := r.store, r.store.Index(r.store.Sort(g.subject))
	if sort.IsWord() {
		return r.Read(g.subject, s.Const(term.Ones(int(sort))))
	}
	if i := slices.IndexFunc(g.sharedTerms(), func(t term.ID) bool { return s.Sort(t) == sort }); i >= 0 {
		return r.Read(g.subject, g.sharedTerms()[i])
	}
	if r.env.Opts.Diff { // of equal arrays, which is some index
		return r.Read(g.subject, r.Apply(term.None, []term.ID{g.subject, g.subject}))
	}
	return term.None
}

// linkByLikeness claims that a pair is equal and, if that fails, that it is but for the stores at shared indices.
func (r *round) linkByLikeness(g gap) {
	r.eachPair(g, func(p pair, stores []term.ID) {
		l := g.likenesses[p]
		if l == nil {
			// Once one side claims it, the other finds the two alike as well, but has nothing to add.
			if g.likenesses[pair{p.array, p.other, g.node + r.tree.Parent[g.node] - p.prover}] == nil {
				g.likenesses[p] = &likeness{patched: p.other}
				r.offer(g.cut, r.Equal(p.array, p.other), p.prover, byLikeness)
			}
			return
		}
		if r.isSettled(g, p) {
			return
		}
		for _, index := range stores {
			if t := r.derive(g, index); t != term.None && !slices.Contains(l.exceptions, t) {
				r.except(p, l, t)
			}
		}
		r.offer(g.cut, r.Equal(p.array, l.patched), p.prover, byLikeness)
	})
}

// linkByDiff makes an exception of a cell in which a pair still differs.
func (r *round) linkByDiff(g gap) {
	if !r.env.Opts.Diff {
		return
	}
	r.eachPair(g, func(p pair, stores []term.ID) {
		l := g.likenesses[p]
		if l == nil || r.isSettled(g, p) || l.diffs >= len(stores) {
			return
		}
		diff := r.Apply(term.None, []term.ID{l.patched, p.array})
		r.except(p, l, diff)
		l.diffs++
		g.share(diff)
		r.offer(g.cut, r.Equal(p.array, l.patched), p.prover, byDiff)
		r.access(g.cut, p.array, []term.ID{diff}, byDiff)
		if r.store.Op(p.other) == term.Var {
			r.access(g.cut, p.other, []term.ID{diff}, byDiff)
		}
	})
}

// isSettled reports whether the last claim about a pair holds in the model, or is too new for the model to know.
func (r *round) isSettled(g gap, p pair) bool {
	claim := r.Equal(p.array, g.likenesses[p].patched)
	return slices.ContainsFunc(r.links, func(l link) bool { return l.term == claim }) || r.whole.Holds(claim)
}

func (r *round) except(p pair, l *likeness, index term.ID) {
	l.patched, l.exceptions = r.Write(l.patched, index, r.Read(p.array, index)), append(l.exceptions, index)
}
