package termtest

import (
	"math/rand/v2"

	"github.com/bitcraig/bitcraig/internal/word/term"
)

// Random draws count terms over the given ones, which must include a word.
// Later terms are built of earlier ones, and often repeat their arguments.
// Operators come from ops, or from the whole logic if there are none.
func Random(s *term.Store, rng *rand.Rand, leaves []term.ID, count int, ops ...term.Op) []term.ID {
	d := drawing{s, rng, append([]term.ID{}, leaves...)}
	for len(d.pool) < len(leaves)+count {
		op := term.Not + term.Op(rng.IntN(int(term.SignExtend-term.Not)+1))
		if len(ops) > 0 {
			op = ops[rng.IntN(len(ops))]
		}
		if t := d.apply(op); s.Width(t) <= 8 {
			d.pool = append(d.pool, t)
		}
	}
	return d.pool[len(leaves):]
}

type drawing struct {
	store *term.Store
	rng   *rand.Rand
	pool  []term.ID
}

func (d *drawing) any() term.ID {
	return d.pool[max(d.rng.IntN(len(d.pool)), d.rng.IntN(len(d.pool)+3)-3)]
}

func (d *drawing) word() term.ID {
	for {
		if t := d.any(); d.store.Width(t) > 0 {
			return t
		}
	}
}

// of returns a term of a width, which is a constant if the pool gives none soon.
func (d *drawing) of(width int) term.ID {
	for range 6 * d.rng.IntN(4) {
		if t := d.any(); d.store.Width(t) == width {
			return t
		}
	}
	return d.store.Uint([]uint64{0, 1, ^uint64(0), d.rng.Uint64(), d.rng.Uint64()}[d.rng.IntN(5)], width)
}

func (d *drawing) apply(op term.Op) term.ID {
	s, x := d.store, d.word()
	switch op {
	case term.Not, term.And, term.Or, term.Xor:
		x = d.of(0)
	case term.Eq:
		x = d.any()
	case term.Ite:
		width := s.Width(d.any())
		return s.Make(op, d.of(0), d.of(width), d.of(width))
	case term.Concat:
		return s.Make(op, d.of(s.Width(d.word())), d.of(s.Width(x)))
	case term.Extract:
		high := d.rng.IntN(s.Width(x))
		return s.Extract(x, high, d.rng.IntN(high+1))
	case term.ZeroExtend, term.SignExtend:
		return s.Extend(op, x, d.rng.IntN(3))
	}
	if op.Arity() == 1 {
		return s.Make(op, x)
	}
	if d.rng.IntN(2) == 0 {
		return s.Make(op, d.of(s.Width(x)), x)
	}
	return s.Make(op, x, d.of(s.Width(x)))
}
