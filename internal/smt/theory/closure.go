package theory

import (
	"github.com/bitcraig/bitcraig/internal/base/table"
	"github.com/bitcraig/bitcraig/internal/word/term"
)

// A model shows only the first link of a chain of congruences, since the results that should be equal are
// not yet. Closing its equalities under congruence (Downey, Sethi and Tarjan, "Variations on the Common
// Subexpression Problem") shows the others too. The closure only chooses lemmas, which hold in any case.

// A closureSchedule tries the closure after ever more models while it finds nothing.
type closureSchedule struct{ models, due int }

// A closure is classes of terms.
type closure struct {
	*Problem
	candidate  *Candidate
	parents    table.Table[term.ID, term.ID]
	users      table.Table[term.ID, []term.ID] // by class
	signatures map[signature]term.ID
	merges     [][2]term.ID
	found      int // lemmas
}

// A signature is an operator over classes.
type signature struct {
	op   term.Op
	sort term.Sort
	args [3]term.ID
}

// closeCongruences gives the lemmas that the conflicts of a candidate will lead to.
func (p *Problem) closeCongruences(c *Candidate) {
	schedule := &p.closure
	if schedule.models++; schedule.models+p.moves.count <= max(schedule.due, patience) || len(c.Conflicts) == 0 {
		return
	}
	g := &closure{Problem: p, candidate: c, signatures: map[signature]term.ID{}}
	var isAtom table.Table[term.ID, bool]
	for _, at := range c.atoms {
		isAtom.Set(at.proxy, true)
	}
	for _, t := range p.allTerms() {
		g.add(t, isAtom.Get)
	}
	for _, conflict := range c.Conflicts {
		for i := 0; len(conflict.Indices) == 2 && i < len(conflict.Indices[0]); i++ {
			g.merges = append(g.merges, [2]term.ID{conflict.Indices[0][i], conflict.Indices[1][i]})
		}
	}
	for i := 0; i < len(g.merges); i++ {
		g.merge(g.find(g.merges[i][0]), g.find(g.merges[i][1]))
	}
	if g.found == 0 {
		schedule.due = 2 * schedule.models
	}
}

// add notes what the model makes a term equal to, or else what it is made of.
func (g *closure) add(t term.ID, isAtom func(term.ID) bool) {
	s, c := g.store, g.candidate
	args, proxy := s.Args(t), g.proxyOf.Get(t)
	switch op := s.Op(t); {
	case len(args) == 0 || s.IsArray(s.Sort(t)) || proxy != term.None && !isAtom(proxy):
	case op == term.Ite:
		g.merges = append(g.merges, [2]term.ID{t, s.Branch(t, c.Holds)})
	case op == term.Eq:
		if !s.IsArray(s.Sort(args[0])) && c.Holds(max(t, proxy)) { // a proxy is younger than its meaning
			g.merges = append(g.merges, [2]term.ID(args))
		}
	case s.Sort(t) != term.BoolSort || proxy != term.None:
		if proxy != term.None {
			g.merges = append(g.merges, [2]term.ID{t, proxy})
		}
		for _, arg := range args {
			g.users.Set(arg, append(g.users.Get(arg), t))
		}
		g.sign(t)
	}
}

func (g *closure) find(t term.ID) term.ID {
	for g.parents.Get(t) != term.None {
		if above := g.parents.Get(g.parents.Get(t)); above != term.None {
			g.parents.Set(t, above)
		}
		t = g.parents.Get(t)
	}
	return t
}

// merge joins two classes. The users of the one that has fewer get new signatures.
func (g *closure) merge(x, y term.ID) {
	if x == y {
		return
	}
	if len(g.users.Get(x)) > len(g.users.Get(y)) {
		x, y = y, x
	}
	g.parents.Set(x, y)
	for _, t := range g.users.Get(x) {
		g.sign(t)
	}
	g.users.Set(y, append(g.users.Get(y), g.users.Get(x)...))
}

// sign files a term under its signature, and equates it with the term that is there.
func (g *closure) sign(t term.ID) {
	s := g.store
	key := signature{op: s.Op(t), sort: s.Sort(t)}
	for i, arg := range s.Args(t) {
		key.args[i] = g.find(arg)
	}
	if key.op == term.Extract {
		_, low := s.Range(t)
		key.args[1] = term.ID(low)
	}
	other, isKnown := g.signatures[key]
	if !isKnown {
		g.signatures[key] = t
		return
	}
	g.merges = append(g.merges, [2]term.ID{t, other})
	if proxy, twin := g.proxyOf.Get(t), g.proxyOf.Get(other); proxy != term.None && twin != term.None {
		subject, these := g.Access(t)
		_, those := g.Access(other)
		if _, differ := g.candidate.clash(proxy, twin); differ && g.congruence(subject, these, those) {
			g.found++
		}
	}
}
