package sat

import (
	"github.com/bitcraig/bitcraig/internal/sat/proof"
)

// An arena holds all clauses of two or more literals, each a header followed
// by its literals. The first two literals are the watched ones.
type arena []lit

// A clauseRef is an offset into the arena. It survives growth, which a subslice
// does not. Compaction changes it, so the proof names clauses by ID instead.
type clauseRef uint32

const noClause = ^clauseRef(0)

type header struct {
	id     proof.ID
	size   uint32
	flags  clauseFlags
	glue   uint8
	used   uint8 // reductions left until the clause counts as idle
	resume uint8 // where the last search for a watch ended, scaled to fit
}

const headerWords = 3

type clauseFlags uint8

const (
	redundant clauseFlags = 1 << iota // learned, so it may be dropped
	garbage
	vivified
	defining // part of the gate of the variable being eliminated
)

func (h *header) is(f clauseFlags) bool { return h.flags&f != 0 }

func (a *arena) add(id proof.ID, lits []lit) clauseRef {
	c := a.end()
	*a = reserve(*a, headerWords+len(lits))
	*a = append(append(*a, 0, 0, 0), lits...)
	*a.header(c) = header{id: id, size: uint32(len(lits))}
	return c
}

// reserve makes room for n more elements, and for as many again as there are.
// Unlike slices.Grow it does not write to that room, which so takes no memory yet.
func reserve[S ~[]T, T any](s S, n int) S {
	if len(s)+n <= cap(s) {
		return s
	}
	return withCapacity(s, max(2*len(s)+n, 64))
}

func isNearlyFull[S ~[]T, T any](s S) bool { return cap(s)-len(s) < cap(s)/8 }

func withCapacity[S ~[]T, T any](s S, n int) S { return append(make(S, 0, n), s...) }

func (a arena) end() clauseRef { return clauseRef(len(a)) }

// next skips c and the zeros that shortening it left. No header starts with one.
func (a arena) next(c clauseRef) clauseRef {
	c += headerWords + clauseRef(a.header(c).size)
	for c < a.end() && a[c] == 0 {
		c++
	}
	return c
}

func (a arena) lits(c clauseRef) []lit { return a[c+headerWords:][:a.header(c).size] }

// discard deletes a clause. Its watches and its space remain until collect.
func (s *Solver) discard(c clauseRef) {
	h := s.arena.header(c)
	h.flags |= garbage
	s.forget(h.id)
}

// compact closes the gaps that garbage leaves from the given clause on, and
// keeps reasons, though not watches, in step.
func (s *Solver) compact(from clauseRef) {
	to := from
	firstLearned := &s.schedule.firstLearned
	if *firstLearned >= from {
		*firstLearned = noClause
	}
	for c := from; c < s.arena.end(); {
		next := s.arena.next(c)
		if h := s.arena.header(c); !h.is(garbage) {
			if h.is(redundant) {
				*firstLearned = min(*firstLearned, to)
			}
			if v := s.impliedBy(c); v != noVar {
				s.assignments[v].reason = to
			}
			to += clauseRef(copy(s.arena[to:], s.arena[c:][:headerWords+h.size]))
		}
		c = next
		s.ticks++
	}
	s.arena = s.arena[:to]
}

// impliedBy returns the variable whose reason is c, or noVar.
func (s *Solver) impliedBy(c clauseRef) variable {
	if s.level() == 0 {
		return noVar
	}
	for _, l := range s.arena.lits(c)[:2] {
		if a := &s.assignments[l.Var()]; s.values[l] == isTrue && a.reason == c && a.level > 0 {
			return l.Var()
		}
	}
	return noVar
}

// collect frees the garbage from the given clause on. Its cost is in
// proportion to that part of the arena, which mostly holds learned clauses.
func (s *Solver) collect(from clauseRef) {
	if s.watches.isSparse() {
		s.compact(from)
		s.watchAll()
		return
	}
	s.unwatchFrom(from)
	s.compact(from)
	s.watchPending()
}
