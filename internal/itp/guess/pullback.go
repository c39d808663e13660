package guess

import (
	"slices"

	"github.com/bitcraig/bitcraig/internal/base/meter"
	"github.com/bitcraig/bitcraig/internal/base/table"
	"github.com/bitcraig/bitcraig/internal/candidate/region"
	"github.com/bitcraig/bitcraig/internal/itp"
	"github.com/bitcraig/bitcraig/internal/word/term"
)

// maxOffsets limits the words of a cut that only get bounds.
const maxOffsets = 56

// pullBack teaches the children of n the terms that the goal and the part have
// over the inputs, once each choice between words is settled. It reports whether any were new.
//
// The choices go as in model. Without one they go to the older branch, which in
// a transition system tends to be the state as it was: the goal then comes out renamed.
func (g *guesser) pullBack(n *node, goal term.ID, model point) (news bool) {
	if n.Terms > itp.SmallPart || len(n.below) == 0 {
		return false
	}
	s := g.Store
	roots := append([]term.ID{n.step.Apply(goal)}, n.step.Conjuncts()...)
	var settled table.Table[term.ID, term.ID]
	for t := range s.Walk(roots...) {
		g.Ticks += meter.TicksPerTerm
		if model != nil {
			g.value(model, t) // in this order, so that evaluation stays shallow
		}
		if s.Op(t) != term.Ite || s.Width(t) == 0 {
			settled.Set(t, s.Over(t, settled.Get))
			continue
		}
		yes, no := settled.Get(s.Arg(t, 1)), settled.Get(s.Arg(t, 2))
		first := s.Op(no) == term.Const || s.Op(yes) != term.Const && yes < no
		if model != nil {
			first = g.holds(model, s.Arg(t, 0))
		}
		settled.Set(t, s.Choose(s.Const(term.Bool(first)), yes, no))
		roots = append(roots, s.Arg(t, 0))
	}
	for _, t := range roots {
		roots = append(roots, n.step.Apply(settled.Get(t)))
	}
	for _, child := range n.below {
		atoms, words := g.harvest(child, roots)
		if model != nil {
			words = nil
		}
		news = g.extendVocabulary(child, atoms, words) || news
	}
	return news
}

// extendVocabulary adds new atoms, and words that only get bounds. It reports whether there were any.
func (g *guesser) extendVocabulary(n *node, atoms, words []term.ID) bool {
	old := slices.Concat(slices.Concat(n.words...), n.offsets)
	words = slices.DeleteFunc(words, func(x term.ID) bool { return len(n.offsets) >= maxOffsets || slices.Contains(old, x) })
	n.atoms, n.offsets = append(n.atoms, atoms...), append(n.offsets, words...)
	if len(atoms)+len(words) == 0 {
		return false
	}
	g.speakOf(n, &region.Vocabulary{Measures: words}, atoms)
	return true
}
