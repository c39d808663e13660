package invariant

import (
	"slices"

	"github.com/bitcraig/bitcraig/internal/word/term"
)

// Each path of a clause has its own proofs, but those are far easier, as its sums cancel. A clause is split into so
// many at most. Under an assumption they tend to be the commands of a protocol, two for each, and there may be more.
const maxPaths, maxCommands = 16, 64

// findAssumptions gives each place the first flag that is a conjunct of its own next value in all its loops.
func (g *graph) findAssumptions() {
	for _, p := range g.places {
		loops := slices.DeleteFunc(slices.Clone(g.clauses), func(r *rule) bool { return r.head != p || !r.isLoop() })
		for i, x := range p.params {
			keeps := func(r *rule) bool { return r.args[i] == x }
			maySet := func(r *rule) bool { return !slices.Contains(g.Store.Conjuncts(r.args[i]), x) }
			if p.assumed == term.None && g.Store.Width(x) == 0 && !slices.ContainsFunc(loops, maySet) && len(slices.DeleteFunc(slices.Clone(loops), keeps)) > 0 {
				p.assumed = x
			}
		}
	}
}

// split returns rules that together are r. Where the assumption of its head fails, the branches do not matter.
func (g *graph) split(r *rule) (rules []*rule) {
	i := slices.Index(r.head.params, r.head.assumed)
	if i < 0 {
		return g.paths(r, maxPaths)
	}
	cases := g.onEitherSide(r, r.args[i])
	if cases[0] != nil && r.isLoop() {
		rules, cases = g.paths(cases[0], maxCommands), cases[1:]
	}
	return append(rules, slices.DeleteFunc(cases, func(r *rule) bool { return r == nil })...)
}

// onEitherSide returns r where a condition holds, and where it fails. Either may be nil.
func (g *graph) onEitherSide(r *rule, condition term.ID) (cases []*rule) {
	for _, outcome := range [][2]term.ID{{term.True, condition}, {term.False, g.Store.Not(condition)}} {
		settle := term.NewMapper(g.Store, g.Store)
		if g.Store.Op(condition) != term.Const {
			settle.Replace(condition, outcome[0])
		}
		cases = append(cases, g.solved(r, append(mapped(r.guard, settle), outcome[1]), mapped(r.args, settle)))
	}
	return cases
}

// paths splits a rule where it branches, or returns it whole if it does so too often.
func (g *graph) paths(whole *rule, most int) (paths []*rule) {
	s := g.Store
	for todo := []*rule{whole}; len(todo) > 0; todo = todo[1:] {
		if len(paths)+len(todo) > most || g.Spent() {
			return []*rule{whole}
		}
		r := todo[0]
		var cases []*rule
		if i := slices.IndexFunc(r.guard, func(c term.ID) bool { return defines(s, c, r.locals) }); i >= 0 {
			for _, d := range s.Disjuncts(r.guard[i]) {
				cases = append(cases, g.solved(r, slices.Replace(slices.Clone(r.guard), i, i+1, d), r.args))
			}
		} else if condition := choice(s, r); condition != term.None {
			cases = g.onEitherSide(r, condition)
		} else {
			paths = append(paths, r)
		}
		todo = append(todo, slices.DeleteFunc(cases, func(r *rule) bool { return r == nil })...)
	}
	return paths
}

// defines reports whether a conjunct is a disjunction with an equation for one of some symbols.
func defines(s *term.Store, conjunct term.ID, symbols []term.ID) bool {
	isEquation := func(t term.ID) bool { return s.Op(t) == term.Eq }
	if cases := s.Disjuncts(conjunct); len(cases) == 2 && slices.ContainsFunc(cases, isEquation) && (isEquation(s.Not(cases[0])) || isEquation(s.Not(cases[1]))) {
		return false // it says that equal indices have equal cells, or the like
	} else if len(symbols) > 0 && len(cases) > 1 {
		for t := range s.Walk(conjunct) {
			if s.Op(t) == term.Eq && slices.ContainsFunc(s.Args(t), func(x term.ID) bool { return slices.Contains(symbols, x) }) {
				return true
			}
		}
	}
	return false
}

// choice returns the condition of an outermost choice between words that a rule's head depends on, or term.None.
func choice(s *term.Store, r *rule) (condition term.ID) {
	for t := range s.Walk(r.args...) {
		if s.Op(t) == term.Ite && s.Width(t) > 1 {
			condition = s.Arg(t, 0)
		}
	}
	return condition
}
