package theory

import "github.com/bitcraig/bitcraig/internal/word/term"

// A route is the way of a fact from where it began to where it ended.
type route struct {
	equalities []term.ID // and aliases
	junctions  []Junction
	conditions []term.ID // the branches taken
	stores     int       // that it passed
	part       int       // of its last atom
	start, end term.ID   // a store or a base; start is None for a read
}

// descend follows an array of a part down to the source of a cell, and returns the part that it is in there.
func (c *Candidate) descend(r *route, array, key term.ID, part int) (source term.ID, last int) {
	s := c.store
	for source = c.source(array, key); array != source; array = c.below(array) {
		for c.isTable(array) { // one lemma takes a read through all of it
			table := c.runs.Get(array)
			r.equalities, r.stores = append(r.equalities, array), r.stores+table.stores
			if array = table.below; array == source || c.source(array, key) != source {
				return source, part
			}
		}
		switch d := c.definitions.Get(array); {
		case s.Op(array) == term.Write:
			r.stores++
		case s.Op(array) == term.Ite:
			r.conditions = append(r.conditions, s.NotIf(s.Arg(array, 0), !c.Holds(s.Arg(array, 0))))
		case d.proxy == array:
			r.equalities = append(r.equalities, array)
		default:
			r.equalities, r.conditions = append(r.equalities, d.proxy), append(r.conditions, d.proxy)
			r.junctions, part = append(r.junctions, Junction{array, [2]int{part, d.part}}), d.part
		}
	}
	return source, part
}

func (c *Candidate) routeOf(f *fact) *route {
	r := new(route)
	for r.end, r.part = c.descend(r, f.array, f.key, f.part); f != nil && f.over != nil; f = f.before {
		r.equalities, r.conditions = append(r.equalities, f.over.proxy), append(r.conditions, f.over.proxy)
		source, leaving := c.descend(r, f.over.from, f.key, f.part)
		if f.before == nil {
			r.start = source
		} else {
			_, arriving := c.descend(r, f.before.array, f.key, f.before.part)
			r.junctions = append(r.junctions, Junction{source, [2]int{arriving, leaving}})
		}
	}
	return r
}

// compare notes a conflict if f disagrees with what its cell holds. That has no array if a store or a constant array put it there.
func (c *Candidate) compare(f, held *fact) {
	needsLemma, isReal := c.clash(f.element, held.element)
	if !needsLemma {
		return
	}
	mine, theirs := c.routeOf(f), new(route)
	conflict := Conflict{Indices: [][]term.ID{{f.index}}, Junctions: mine.junctions, isReal: isReal}
	if held.index != term.None {
		conflict.Indices = append(conflict.Indices, []term.ID{held.index})
	}
	if held.array != term.None {
		theirs = c.routeOf(held)
		conflict.Junctions = append(append(conflict.Junctions, theirs.junctions...), Junction{mine.end, [2]int{mine.part, theirs.part}})
	}
	conflict.refute = func(p *Problem) (isNew bool) {
		for _, equality := range mine.equalities {
			isNew = p.instantiate(equality, f.index) || isNew
		}
		for _, equality := range theirs.equalities {
			isNew = p.instantiate(equality, held.index) || isNew
		}
		if held.array != term.None {
			isNew = p.congruence(mine.end, []term.ID{f.index}, []term.ID{held.index}) || isNew
			p.miss(c, mine.end, f.index, held.index)
			p.miss(c, mine.end, held.index, f.index)
		}
		return p.equateRests(mine, theirs) || isNew
	}
	c.Conflicts = append(c.Conflicts, conflict)
}

// equateRests says that two constant arrays have the same element if a way between them has too few
// stores to hide every cell. Naming one open cell after another would leave the counting to the SAT solver.
func (p *Problem) equateRests(mine, theirs *route) bool {
	s, other := p.store, mine.end
	if theirs.end != term.None {
		other = theirs.start
	}
	if s.Op(mine.start) != term.ConstArray || s.Op(other) != term.ConstArray || mine.stores+theirs.stores >= s.Cardinality(s.Index(s.Sort(other))) {
		return false
	}
	x, y := s.Arg(mine.start, 0), s.Arg(other, 0)
	way := s.And(s.And(mine.conditions...), s.And(theirs.conditions...))
	return p.learn(Lemma{Formula: s.Or(s.Not(way), p.Equal(x, y)), Checked: !p.areWords(x)})
}
