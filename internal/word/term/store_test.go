package term

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

func TestEqualTermsAreOneAsTheStoreGrows(t *testing.T) {
	s := NewStore()
	x := s.Var("x", 100)
	build := func() (terms []ID) {
		for n := range uint64(1000) {
			terms = append(terms, s.Make(Add, x, s.Uint(n, 100)))
		}
		return terms
	}
	first := build()
	assert.Equal(t, first, build())
	assert.Len(t, slices.Compact(first), 1000)
	assert.NotEqual(t, x, s.Var("x", 100))
	assert.NotEqual(t, s.Uint(1, 100), s.Uint(1, 101))
}

func TestWalkYieldsArgumentsFirstAndOnce(t *testing.T) {
	s := NewStore()
	x, y := s.Var("x", 4), s.Var("y", 4)
	sum := s.Make(Add, y, x)
	inverse := s.Make(BVNot, sum)
	root := s.Make(Mul, inverse, sum)
	assert.Equal(t, []ID{y, x, sum, inverse, root}, slices.Collect(s.Walk(root, sum)))
	assert.Equal(t, []ID{x, y}, s.Symbols(root))
	assert.Equal(t, 2, s.Size(root))
}

func TestMapperReplacesAndMoves(t *testing.T) {
	s, other := NewStore(), NewStore()
	x, y := s.Var("x", 70), s.Var("y", 70)
	root := s.Make(Sub, x, s.Make(Mul, y, s.Const(Ones(70))))
	swap := NewMapper(s, s)
	swap.Replace(x, y)
	swap.Replace(y, x)
	assert.Equal(t, s.Make(Sub, y, s.Make(Mul, x, s.Const(Ones(70)))), swap.Map(root))
	assert.Equal(t, Format(s, root), Format(other, NewMapper(s, other).Map(root)))
}

func TestConjunctsKeepTheMeaning(t *testing.T) {
	random := rand.New(rand.NewPCG(3, 4))
	pick := func(from []ID) ID { return from[len(from)-1-random.IntN(min(len(from), 6))] }
	for range 300 {
		s := NewStore()
		formulas, bits := []ID{True, False, s.Var("p", 0), s.Var("q", 0)}, []ID{s.Uint(0, 1), s.Uint(1, 1), s.Var("a", 1), s.Var("b", 1)}
		symbols := slices.Concat(formulas[2:], bits[2:])
		for range 5 {
			f, g, a, b, c := pick(formulas), pick(formulas), pick(bits), pick(bits), random.IntN(2)
			formulas = append(formulas, []ID{s.Make(And, f, g), s.Make(Or, f, g), s.Make(Not, f), s.Make(Eq, a, bits[c]), s.Make(Eq, formulas[c], f)}[random.IntN(5)])
			bits = append(bits, []ID{s.Make(BVAnd, a, b), s.Make(BVOr, a, b), s.Make(BVNot, a), s.Make(Ite, f, bits[c], bits[1-c])}[random.IntN(4)])
		}
		whole := pick(formulas)
		split := s.And(s.Conjuncts(whole)...)
		for assignment := range uint64(16) {
			e := NewEvaluator(s, func(x ID) Value { return Uint(assignment>>slices.Index(symbols, x), s.Width(x)) })
			require.Equal(t, e.Value(whole), e.Value(split), Format(s, whole))
		}
	}
}
