package sat

import (
	"slices"

	"github.com/bitcraig/bitcraig/internal/sat/proof"
)

// Literals on a cycle of binary clauses are equivalent. Tarjan's algorithm
// finds the cycles, and the proof gets two binary clauses for each member.

// mergeCycles links each strongly connected component of the implication graph.
func (c *classes) mergeCycles() {
	const done = ^uint32(0)
	type visit struct {
		l          lit
		next, rank uint32
	}
	var (
		s       = c.s
		low     = make([]uint32, len(c.parent)) // lowest rank reached; 0 until visited
		visits  []visit
		pending []lit
		ranks   uint32
	)
	enter := func(l lit) {
		ranks++
		low[l] = ranks
		visits, pending = append(visits, visit{l, 0, ranks}), append(pending, l)
		s.ticks += 2
	}
	for root := range lit(len(low)) {
		if low[root] == 0 && s.watches.lists[root.Not()].size > 0 && s.mayGoOn() {
			enter(root)
		}
		for len(visits) > 0 {
			top := &visits[len(visits)-1]
			edges := s.watches.of(top.l.Not())
			for ; int(top.next) < len(edges); top.next++ {
				if w := edges[top.next]; w.binary() {
					if low[w.blocker] == 0 {
						break
					}
					low[top.l] = min(low[top.l], low[w.blocker])
				}
			}
			if int(top.next) < len(edges) {
				enter(edges[top.next].blocker)
				continue
			}
			visits = visits[:len(visits)-1]
			if low[top.l] != top.rank {
				continue
			}
			first := len(pending) - 1
			for pending[first] != top.l {
				first--
			}
			for _, l := range pending[first:] {
				low[l] = done
			}
			c.mergeComponent(pending[first:])
			pending = pending[:first]
		}
	}
}

// mergeComponent links literals that imply each other. Components come in
// mirrored pairs, of which the one with a positive representative is used.
func (c *classes) mergeComponent(members []lit) {
	s, root := c.s, slices.Min(members)
	if len(members) == 1 || root.Negated() || s.emptyID != 0 {
		return
	}
	if slices.Contains(members, root.Not()) {
		negative := c.deriveImplied(root, members, 0)
		s.emptyID = s.deriveShort(nil, negative, c.deriveImplied(root.Not(), members, 0))
		return
	}
	c.deriveImplied(root, members, 0)
	c.deriveImplied(root.Not(), members, 1)
	for _, l := range members {
		if l != root {
			c.link(l, root, c.implication[l], c.implication[l.Not()])
		}
	}
}

// deriveImplied derives that root implies each of the members, negated if sign
// is 1. It returns the unit clause that refutes root, if it comes upon that.
func (c *classes) deriveImplied(root lit, members []lit, sign lit) (unit proof.ID) {
	s := c.s
	for _, l := range members {
		s.marks[l^sign] = 1
	}
	s.marks[root] = 0
	c.path = append(c.path[:0], root)
	for i := 0; i < len(c.path); i++ {
		from := c.path[i]
		s.ticks += 4
		for _, w := range s.watches.of(from.Not()) {
			if !w.binary() || s.marks[w.blocker] == 0 {
				continue
			}
			to, edge := w.blocker, s.arena.header(w.clause()).id
			s.marks[to] = 0
			chain := []proof.ID{c.implication[from.Not()], edge}
			if from == root {
				chain = chain[1:]
			}
			if to == root.Not() {
				s.mark(members, 0)
				return s.deriveShort([]lit{to}, chain...)
			}
			c.implication[to.Not()] = s.deriveShort([]lit{root.Not(), to}, chain...)
			c.path = append(c.path, to)
		}
	}
	return 0
}
