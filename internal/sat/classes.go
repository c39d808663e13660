package sat

import "github.com/bitcraig/bitcraig/internal/sat/proof"

// classes is a union-find structure of equivalent literals, in which every
// link is backed by two derived binary clauses. The representative of a class
// is its lowest variable, which keeps a circuit in topological order.
type classes struct {
	s           *Solver
	parent      []lit      // by literal
	implication []proof.ID // by literal: the clause that it implies its parent
	merged      []variable // that have a parent
	path        []lit
}

// mergeVariables substitutes the variables that are equivalent to another and
// reports whether they were so many that it may pay to look again.
func (s *Solver) mergeVariables() bool {
	c := &classes{s: s, parent: make([]lit, len(s.values)), implication: make([]proof.ID, len(s.values))}
	for l := range c.parent {
		c.parent[l] = lit(l)
	}
	s.listOccurrences(true)
	if s.enabled(Equivalences) {
		c.mergeCycles()
	}
	if s.enabled(Congruence) {
		c.mergeGates()
	}
	for _, v := range c.merged {
		c.find(v.Lit())
	}
	words := len(s.arena)
	if len(c.merged) > 0 || s.propagated < len(s.trail) {
		s.tidy(c)
	}
	return len(s.arena) < words-words/progressShare
}

// link makes the representative child a member of the class of parent, given
// the clauses that it implies parent and that parent implies it.
func (c *classes) link(child, parent lit, forward, backward proof.ID) {
	c.parent[child], c.parent[child.Not()] = parent, parent.Not()
	c.implication[child], c.implication[child.Not()] = forward, backward
	c.merged = append(c.merged, child.Var())
}

// find returns the representative of l and makes it the parent of l.
func (c *classes) find(l lit) lit {
	if p := c.parent[l]; c.parent[p] == p {
		return p
	}
	c.path = c.path[:0]
	for ; c.parent[c.parent[l]] != c.parent[l]; l = c.parent[l] {
		c.path = append(c.path, l)
	}
	for i := len(c.path) - 1; i >= 0; i-- {
		c.skipParent(c.path[i])
		c.skipParent(c.path[i].Not())
	}
	return c.parent[l]
}

func (c *classes) skipParent(l lit) {
	s, old, parent := c.s, c.implication[l], c.parent[l]
	c.parent[l] = c.parent[parent]
	c.implication[l] = s.deriveShort([]lit{l.Not(), c.parent[l]}, old, c.implication[parent])
	s.forget(old)
}

// retire removes the merged variables once no clause mentions them. One that
// has to stay keeps the two clauses that tie it to its representative.
func (c *classes) retire() {
	s := c.s
	for _, v := range c.merged {
		substitute := s.flags[v]&frozen == 0 && s.active(v) && s.active(c.parent[v.Lit()].Var())
		if substitute {
			s.stats.Substituted++
			s.remove(v)
		}
		for _, l := range [...]lit{v.Lit(), v.Lit().Not()} {
			s.lits = append(s.lits[:0], l.Not(), c.parent[l])
			if substitute {
				s.weaken(c.implication[l], s.lits)
			} else {
				s.insert(c.implication[l], s.lits)
			}
		}
	}
}
