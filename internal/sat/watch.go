package sat

// A watch tells a literal of a clause that watches it. While the blocker is
// true the clause need not be read; a binary clause never needs to be.
type watch struct {
	blocker lit
	tagged  uint32 // twice the clauseRef, plus one if binary
}

func (w watch) clause() clauseRef { return clauseRef(w.tagged >> 1) }
func (w watch) binary() bool      { return w.tagged&1 != 0 }

// A span is the place of one list in a pool that many share.
type span struct{ start, size, room uint32 }

// A watchTable holds a list per literal in one pointer-free pool. A list that
// outgrows its room moves to the end of the pool.
type watchTable struct {
	lists []span
	pool  []watch
}

// of returns the list of l, until the next push.
func (t *watchTable) of(l lit) []watch {
	list := t.lists[l]
	return t.pool[list.start : list.start+list.size]
}

func (t *watchTable) push(l lit, x watch) {
	list := &t.lists[l]
	if list.size == list.room {
		t.enlarge(list)
	}
	t.pool[list.start+list.size] = x
	list.size++
}

func (t *watchTable) enlarge(list *span) {
	start, room := len(t.pool), max(4, 2*int(list.size))
	t.pool = reserve(t.pool, room)[:start+room]
	copy(t.pool[start:], t.pool[list.start:list.start+list.size])
	list.start, list.room = uint32(start), uint32(room)
}

// isSparse reports whether the pool is about to grow, though lists that moved have left most of it unused.
func (t *watchTable) isSparse() bool {
	if !isNearlyFull(t.pool) {
		return false
	}
	used := 0
	for _, list := range t.lists {
		used += int(list.size)
	}
	return 3*used < len(t.pool)
}

// layOut places the lists, which must be empty, side by side with the room
// that each asks for.
func (t *watchTable) layOut() {
	total := uint32(0)
	for i := range t.lists {
		t.lists[i].start = total
		total += t.lists[i].room
	}
	if 3*int(total) > 2*cap(t.pool) { // lists need room to move
		t.pool = make([]watch, total, 3*int(total))
	}
	t.pool = t.pool[:total]
}

func (s *Solver) watchClause(c clauseRef) {
	lits := s.arena.lits(c)
	tagged := uint32(c) << 1
	if len(lits) == 2 {
		tagged++
	}
	s.watches.push(lits[0], watch{lits[1], tagged})
	s.watches.push(lits[1], watch{lits[0], tagged})
}

func (s *Solver) unwatchClause(c clauseRef) {
	for _, l := range s.arena.lits(c)[:2] {
		s.unwatch(l, c, c+1)
	}
}

// unwatch drops the watches of l on a range of clauses.
func (s *Solver) unwatch(l lit, from, to clauseRef) {
	list := s.watches.of(l)
	kept := 0
	for _, w := range list {
		if w.clause()-from >= to-from {
			list[kept] = w
			kept++
		}
	}
	s.watches.lists[l].size = uint32(kept)
	s.ticks += 1 + int64(len(list))/8
}

// watchPending watches the clauses that wait for it. Waiting lets a bulk load
// size every list once.
func (s *Solver) watchPending() {
	if s.watched <= s.arena.end()/4 && int(s.arena.end()) > s.NumVars() {
		s.watchAll()
		return
	}
	for c := s.watched; c < s.arena.end(); c = s.arena.next(c) {
		s.watchClause(c)
		s.ticks += 2
	}
	s.watched = s.arena.end()
}

// watchAll builds all watch lists anew, with the binary clauses in front.
func (s *Solver) watchAll() {
	lists := s.watches.lists
	clear(lists)
	for c := clauseRef(0); c < s.arena.end(); c = s.arena.next(c) {
		lists[s.arena[c+headerWords]].room++
		lists[s.arena[c+headerWords+1]].room++
		s.ticks += 2
	}
	s.watches.layOut()
	for _, binary := range [...]bool{true, false} {
		for c := clauseRef(0); c < s.arena.end(); c = s.arena.next(c) {
			if binary == (s.arena.header(c).size == 2) {
				s.watchClause(c)
			}
		}
	}
	s.watched = s.arena.end()
	s.ticks += int64(s.NumVars()) / 2
}

// unwatchFrom makes the clauses from the given one on wait for watches again.
func (s *Solver) unwatchFrom(from clauseRef) {
	s.lits = s.lits[:0]
	for c := from; c < s.watched; c = s.arena.next(c) {
		for _, l := range s.arena.lits(c)[:2] {
			if s.marks[l] == 0 {
				s.marks[l] = 1
				s.lits = append(s.lits, l)
			}
		}
	}
	for _, l := range s.lits {
		s.marks[l] = 0
		s.unwatch(l, from, s.watched)
	}
	s.watched = min(s.watched, from)
}
