package logic

import (
	"math/rand/v2"
	"testing"

	"github.com/bitcraig/bitcraig/internal/testutil/termtest"
	"github.com/bitcraig/bitcraig/internal/word/term"
)

// A generator draws formulas over symbols that are few enough to enumerate.
type generator struct {
	*rand.Rand
	store   *term.Store
	symbols []term.ID
	words   []term.ID
}

func newGenerator(seed uint64) *generator {
	g := &generator{Rand: rand.New(rand.NewPCG(seed, 1)), store: term.NewStore()}
	for _, width := range [][]int{{3, 3, 1, 1, 0}, {4, 4}, {0, 0, 0, 1, 1, 1}, {5, 2, 1}, {2, 2, 2, 0}}[seed%5] {
		x := g.store.Var(string(rune('a'+len(g.symbols))), width)
		if g.symbols = append(g.symbols, x); width > 0 {
			g.words = append(g.words, x)
		}
	}
	return g
}

func pick[T any](g *generator, items ...T) T { return items[g.IntN(len(items))] }

func (g *generator) word(width, depth int) term.ID {
	s, x := g.store, pick(g, g.words...)
	switch choice := g.IntN(12); {
	case choice < 3:
		return s.Uint(g.Uint64(), width)
	case choice == 3 && depth > 0:
		op := pick(g, term.BVAnd, term.BVOr, term.BVXor, term.Add, term.Sub, term.Mul, term.UDiv, term.LShr)
		return s.Make(op, g.word(width, depth-1), g.word(width, depth-1))
	case choice == 4 && depth > 0:
		return s.Make(pick(g, term.BVNot, term.Neg), g.word(width, depth-1))
	case choice == 5 && depth > 0 && width > 1:
		low := 1 + g.IntN(width-1)
		return s.Make(term.Concat, g.word(width-low, depth-1), g.word(low, depth-1))
	case choice == 6 && depth > 0:
		return s.Make(term.Ite, g.atom(), g.word(width, depth-1), g.word(width, depth-1))
	case s.Width(x) < width:
		return s.Extend(pick(g, term.ZeroExtend, term.SignExtend), x, width-s.Width(x))
	case s.Width(x) > width:
		low := g.IntN(s.Width(x) - width + 1)
		return s.Extract(x, low+width-1, low)
	}
	return x
}

func (g *generator) bit() term.ID {
	x := pick(g, g.symbols...)
	return g.store.Bit(x, g.IntN(max(g.store.Width(x), 1)))
}

func (g *generator) atom() term.ID {
	switch g.IntN(8) {
	case 0:
		width := g.store.Width(pick(g, g.words...))
		return g.store.Make(pick(g, term.Eq, term.Eq, term.ULt, term.ULe, term.SLt, term.SLe), g.word(width, 2), g.word(width, 2))
	case 1:
		return g.store.Make(term.Xor, g.bit(), g.bit())
	}
	return g.bit()
}

func (g *generator) signed(t term.ID) term.ID { return notIf(g.store, t, g.IntN(2) == 0) }

// formula returns a circuit with much sharing, or a set of clauses, or the negation of one.
func (g *generator) formula() term.ID {
	s := g.store
	junction := func(member func() term.ID, most int) term.ID {
		members := make([]term.ID, 2+g.IntN(most))
		for i := range members {
			members[i] = member()
		}
		return s.And(members...)
	}
	if g.IntN(3) == 0 {
		literal := func() term.ID { return g.signed(g.atom()) }
		return g.signed(junction(func() term.ID { return s.Not(junction(literal, 4)) }, 16))
	}
	pool := []term.ID{g.atom()}
	member := func() term.ID {
		if g.IntN(3) == 0 {
			return g.signed(g.atom())
		}
		return g.signed(pool[len(pool)-1-g.IntN(min(len(pool), 6))])
	}
	for range 1 + g.IntN(30) {
		switch g.IntN(8) {
		case 0:
			pool = append(pool, s.Make(pick(g, term.Xor, term.Eq), member(), member()))
		case 1, 2:
			pool = append(pool, s.Make(term.Ite, member(), member(), member()))
		default:
			pool = append(pool, junction(member, 2))
		}
	}
	return member()
}

// requireValid fails unless the formula holds for all values of its symbols.
func requireValid(t *testing.T, s *term.Store, formula term.ID, seed uint64) {
	t.Helper()
	if termtest.Satisfiable(s, s.Not(formula)) {
		t.Fatalf("seed %d: %s can be false", seed, term.Format(s, formula))
	}
}
