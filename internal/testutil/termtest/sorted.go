package termtest

import (
	"math/rand/v2"
	"slices"

	"github.com/bitcraig/bitcraig/internal/word/term"
)

// Sorted draws terms of any sort over some symbols, from the top down.
type Sorted struct {
	Store   *term.Store
	Random  *rand.Rand
	Symbols []term.ID // must have each declared sort that an array or a function uses
}

func choose[T any](random *rand.Rand, from []T) T { return from[random.IntN(len(from))] }

// Term returns a term of about the given depth.
func (d Sorted) Term(sort term.Sort, depth int) term.ID {
	s := d.Store
	var ways []func() term.ID
	way := func(weight int, build func() term.ID) {
		ways = append(ways, slices.Repeat([]func() term.ID{build}, weight)...)
	}
	below := func(sort term.Sort) term.ID { return d.Term(sort, depth-1-d.Random.IntN(2)) }
	for _, symbol := range d.Symbols {
		if s.Sort(symbol) == sort {
			way(2, func() term.ID { return symbol })
		}
		if depth > 0 && d.reaches(s.Sort(symbol), sort) {
			way(4, func() term.ID {
				t := symbol
				if s.IsArray(s.Sort(t)) {
					t = below(s.Sort(t))
				}
				for s.Sort(t) != sort {
					op := term.Select
					if s.IsFunction(s.Sort(t)) {
						op = term.Call
					}
					t = s.Make(op, t, below(s.Index(s.Sort(t))))
				}
				return t
			})
		}
	}
	if sort.IsWord() {
		way(1, func() term.ID { return s.Uint(d.Random.Uint64N(4), int(sort)) })
	} else if s.IsArray(sort) {
		way(1, func() term.ID { return s.Fill(sort, below(s.Result(sort))) })
	}
	if depth <= 0 {
		return choose(d.Random, ways)()
	}
	way(1, func() term.ID { return s.Make(term.Ite, below(term.BoolSort), below(sort), below(sort)) })
	switch {
	case s.IsArray(sort):
		way(6, func() term.ID {
			return s.Make(term.Write, d.Term(sort, depth-1), below(s.Index(sort)), below(s.Result(sort)))
		})
	case sort == term.BoolSort:
		way(8, func() term.ID { return d.Literal(depth - 1) })
		way(2, func() term.ID {
			return s.Make(choose(d.Random, []term.Op{term.And, term.Or}), below(sort), below(sort))
		})
	case sort.IsWord():
		way(2, func() term.ID {
			return s.Make(choose(d.Random, []term.Op{term.Add, term.BVAnd}), below(sort), below(sort))
		})
	}
	return choose(d.Random, ways)()
}

// reaches reports whether reading or applying one sort, once or more, gives another.
func (d Sorted) reaches(from, to term.Sort) bool {
	s := d.Store
	return (s.IsArray(from) || s.IsFunction(from)) && (s.Result(from) == to || d.reaches(s.Result(from), to))
}

// Literal returns a comparison or its negation.
func (d Sorted) Literal(depth int) term.ID {
	s := d.Store
	_, sort := s.Signature(s.Sort(choose(d.Random, d.Symbols)))
	for s.IsArray(sort) && d.Random.IntN(2) == 0 {
		sort = s.Result(sort)
	}
	op := term.Eq
	if sort > term.BoolSort && d.Random.IntN(4) == 0 {
		op = term.ULe
	}
	t := s.Make(op, d.Term(sort, depth), d.Term(sort, d.Random.IntN(depth+1)))
	if d.Random.IntN(5) < 2 {
		return s.Not(t)
	}
	return t
}
