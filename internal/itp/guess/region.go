package guess

import (
	"slices"

	"github.com/bitcraig/bitcraig/internal/base/meter"
	"github.com/bitcraig/bitcraig/internal/base/table"
	"github.com/bitcraig/bitcraig/internal/candidate/region"
	"github.com/bitcraig/bitcraig/internal/word/term"
)

// A summary is what the samples of a cut have in common.
type summary struct {
	seen    []point          // all of them, also those that were not kept
	regions []*region.Region // one for each time that the vocabulary grew
	facts   []fact           // nil when out of date
}

// speakOf lets the facts of n use a vocabulary, with atoms and their negations.
func (g *guesser) speakOf(n *node, v *region.Vocabulary, atoms []term.ID) {
	v.Store, v.Orders = g.Store, g.orders
	for _, atom := range atoms {
		v.Literals = append(v.Literals, atom, g.not(atom))
	}
	r := region.New(v)
	n.regions, n.facts = append(n.regions, r), nil
	for _, p := range n.seen {
		g.include(r, p)
	}
}

// relate returns the vocabulary in which words of one width are compared, and summed.
func (g *guesser) relate(byWidth [][]term.ID) *region.Vocabulary {
	v := &region.Vocabulary{Words: slices.Concat(byWidth...)}
	for _, words := range byWidth {
		for i, x := range words {
			for _, y := range words[:i] {
				if g.areComparable(x, y) {
					v.Pairs = append(v.Pairs, [2]term.ID{y, x})
				}
			}
		}
		if independent := slices.DeleteFunc(slices.Sorted(slices.Values(words)), g.isLinear); len(independent) > 0 {
			slices.Reverse(independent) // an equation is best solved for its newest word
			v.Groups = append(v.Groups, independent)
		}
	}
	return v
}

// joinComparable gives one class to the words that formulas compare, or compute from each other, as Daikon's comparability does.
func (g *guesser) joinComparable(formulas []term.ID) {
	s := g.Store
	for t := range s.Walk(formulas...) {
		for _, arg := range s.Args(t) {
			if s.Width(arg) > 1 && s.Op(arg) != term.Const {
				g.classes.Union(t, arg)
			}
		}
	}
}

// areComparable reports whether an order between two words can be more than a coincidence, which would make a poor predicate.
func (g *guesser) areComparable(x, y term.ID) bool {
	others := table.Map(g.Store.Symbols(y), g.classes.Find)
	return !g.Store.IsOver(func(symbol term.ID) bool { return !slices.Contains(others, g.classes.Find(symbol)) }, x)
}

// isLinear reports whether a word's own definition would be an affine relation.
func (g *guesser) isLinear(word term.ID) bool {
	switch s := g.Store; s.Op(word) {
	case term.Add, term.Sub, term.Neg, term.BVNot:
		return true
	case term.Mul, term.Shl:
		return s.Op(s.Arg(word, 1)) == term.Const || s.Op(s.Arg(word, 0)) == term.Const
	}
	return false
}

// include reports whether p makes r grow.
func (g *guesser) include(r *region.Region, p point) bool {
	for _, x := range r.Words {
		g.Ticks += 8 * meter.ValueTicks(g.Store.Width(x))
	}
	return r.Add(func(t term.ID) term.Value { return g.value(p, t) }, false)
}

// describe returns facts that hold in all samples of n.
func (g *guesser) describe(n *node) []fact {
	if n.facts != nil {
		return n.facts
	}
	seen := map[term.ID]bool{term.True: true}
	for _, r := range n.regions {
		for _, f := range r.Facts() {
			if g.Ticks += meter.TicksPerTerm; f.Kind == region.Equation {
				g.Ticks += meter.TicksPerSetup / 4
			}
			if f.Bound != nil {
				n.facts = append(n.facts, fact{atom: f.Atom, rank: limited, bound: f.Bound})
			} else if !seen[f.Atom] {
				seen[f.Atom], n.facts = true, append(n.facts, fact{atom: f.Atom, rank: g.rank(f.Atom)})
			}
		}
	}
	return n.facts
}

func (g *guesser) rank(atom term.ID) rank {
	s := g.Store
	op := s.Op(atom)
	constant := op.Compares() && (s.Op(s.Arg(atom, 0)) == term.Const || s.Op(s.Arg(atom, 1)) == term.Const)
	switch {
	case constant && op == term.Eq && s.Op(s.Arg(atom, 0)) == term.Var:
		return fixed
	case constant:
		return limited
	case op == term.ULt || op == term.SLt || op == term.Not:
		return strictRelation
	}
	return relation
}
