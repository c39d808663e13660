package sat

import "slices"

// Bounded variable elimination replaces the clauses of a variable by their
// resolvents, if those are not many more (Eén and Biere, Effective
// Preprocessing in SAT). The proof gets each resolvent, and hears that the old
// clauses are weakened.

const (
	maxGrowth      = 8   // clauses that one elimination may add, in the end
	maxOccurrences = 100 // of either literal
	maxResolvent   = 30  // literals
	maxPruned      = 32  // length of an occurrence list that is pruned rather than moved
	garbageShare   = 5   // the part of a full arena that is worth collecting rather than growing it
)

type eliminator struct {
	s       *Solver
	finder  gateFinder
	garbage int            // words of the arena
	sides   [2][]clauseRef // with the positive and the negative literal
	pairs   [][2]clauseRef // whose resolvents are needed
}

// eliminate tries the variables whose clauses have changed, cheapest first,
// and reports whether so many went that it may pay to try again.
func (s *Solver) eliminate() bool {
	s.listOccurrences(false)
	var candidates []uint64
	active := 0
	for v := range variable(s.NumVars()) {
		if !s.active(v) {
			continue
		}
		active++
		if s.flags[v]&(mayEliminate|frozen) == mayEliminate {
			positive, negative := uint64(s.watches.lists[v.Lit()].size), uint64(s.watches.lists[v.Lit().Not()].size)
			candidates = append(candidates, min(positive*negative+positive+negative, 1<<31)<<32|uint64(v))
		}
	}
	slices.Sort(candidates)
	s.ticks += 4 * int64(len(candidates))
	e := eliminator{s: s, finder: gateFinder{s: s}}
	if len(s.removals.clauses) == 0 {
		s.removals.clauses = reserve(s.removals.clauses, len(s.arena))
	}
	before := s.stats.Eliminated
	for _, key := range candidates {
		if v := variable(key); s.active(v) && s.mayGoOn() {
			if e.plan(v) {
				e.apply(v)
			}
			s.flags[v] &^= mayEliminate
		}
	}
	if s.stats.Eliminated > before {
		s.tidy(nil)
	}
	return s.stats.Eliminated-before > int64(active)/progressShare
}

// allowGrowth lets eliminations add more clauses, and so gives every variable a new chance.
func (s *Solver) allowGrowth() {
	p := &s.simplification
	if p.growth >= maxGrowth {
		return
	}
	p.growth = max(1, 2*p.growth)
	for v := range s.flags {
		s.flags[v] |= mayEliminate
	}
}

// plan lists the resolvents on v and reports whether they are within bounds.
func (e *eliminator) plan(v variable) bool {
	s := e.s
	longest := uint32(0)
	for i := range e.sides {
		e.sides[i] = e.sides[i][:0]
		for _, w := range s.occurrences(v.Lit() ^ lit(i)) {
			e.sides[i] = append(e.sides[i], w.clause())
			longest = max(longest, s.arena.header(w.clause()).size)
		}
	}
	positive, negative := len(e.sides[0]), len(e.sides[1])
	if min(positive, negative) > 0 && (max(positive, negative) > maxOccurrences || longest > maxResolvent+1) {
		return false
	}
	// Given a gate, the resolvents of its clauses with the others imply the rest.
	var definition []clauseRef
	e.finder.each(v, func(g *gate) bool {
		definition = g.clauses
		return false
	})
	e.toggle(definition)
	defer e.toggle(definition)

	e.pairs = e.pairs[:0]
	for _, c := range e.sides[0] {
		if !e.planClause(v, c, definition != nil) || len(e.pairs) > positive+negative+s.simplification.growth {
			return false
		}
	}
	return true
}

// toggle flips the defining flag of the clauses.
func (e *eliminator) toggle(definition []clauseRef) {
	for _, c := range definition {
		e.s.arena.header(c).flags ^= defining
	}
}

// planClause lists the resolvents of c, unless one is too long.
func (e *eliminator) planClause(v variable, c clauseRef, gated bool) bool {
	s, lits := e.s, e.s.arena.lits(c)
	s.mark(lits, 1)
	s.marks[v.Lit()] = 0
	longest, inGate := 0, s.arena.header(c).is(defining)
partners:
	for _, d := range e.sides[1] {
		if gated && inGate == s.arena.header(d).is(defining) {
			continue
		}
		s.ticks++
		size := len(lits) - 2
		for _, l := range s.arena.lits(d) {
			if s.marks[l.Not()] != 0 {
				continue partners
			}
			size += int(1 - s.marks[l])
		}
		longest = max(longest, size)
		e.pairs = append(e.pairs, [2]clauseRef{c, d})
	}
	s.mark(lits, 0)
	return longest <= maxResolvent
}

func (e *eliminator) apply(v variable) {
	s := e.s
	end := s.arena.end()
	for _, pair := range e.pairs {
		e.resolve(v, pair[0], pair[1])
	}
	s.stats.Eliminated++
	s.remove(v)
	for _, side := range e.sides {
		for _, c := range side {
			h := s.arena.header(c)
			h.flags |= garbage
			s.touch(s.arena.lits(c), mayEliminate)
			s.weaken(h.id, s.arena.lits(c))
			s.ticks += 2
			e.garbage += headerWords + int(h.size)
		}
	}
	e.list(end)
}

// list enters the resolvents from first on in the occurrence lists. It reuses
// the room of removed clauses, or else elimination would set the peak of memory.
func (e *eliminator) list(first clauseRef) {
	s := e.s
	for c := first; c < s.arena.end(); c = s.arena.next(c) {
		for _, l := range s.arena.lits(c) {
			if list := s.watches.lists[l]; list.size == list.room && list.size <= maxPruned {
				s.occurrences(l)
			}
		}
		s.listClause(c)
	}
	if e.garbage > len(s.arena)/garbageShare && isNearlyFull(s.arena) || isNearlyFull(s.watches.pool) {
		s.compact(0)
		s.listOccurrences(false)
		e.garbage = 0
	}
}

func (e *eliminator) resolve(v variable, c, d clauseRef) {
	s := e.s
	s.lits = s.lits[:0]
	for _, parent := range [...]clauseRef{c, d} {
		for _, l := range s.arena.lits(parent) {
			if l.Var() != v {
				s.lits = append(s.lits, l)
			}
		}
	}
	resolvent, satisfied := s.normalize(s.lits)
	if satisfied {
		return
	}
	s.hint(s.arena.header(c).id)
	s.hint(s.arena.header(d).id)
	s.keep(s.derive(resolvent), resolvent)
}
