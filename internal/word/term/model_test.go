package term_test

import (
	"math/rand/v2"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/bitcraig/bitcraig/internal/testutil/termtest"
	"github.com/bitcraig/bitcraig/internal/word/term"
)

func arraySort(t *testing.T, s *term.Store, index, element term.Sort) term.Sort {
	sort, err := s.ArraySort(index, element)
	require.NoError(t, err)
	return sort
}

func TestModelsAgreeWithTablesAndGiveEachValueOneTerm(t *testing.T) {
	s, random := term.NewStore(), rand.New(rand.NewPCG(1, 2))
	tiny := arraySort(t, s, term.BoolSort, 1)
	function, err := s.FunctionSort([]term.Sort{1, tiny}, 1)
	require.NoError(t, err)
	d := termtest.Sorted{Store: s, Random: random}
	for _, sort := range []term.Sort{1, 2, tiny, arraySort(t, s, 2, 2), arraySort(t, s, 1, tiny), arraySort(t, s, tiny, 1), function} {
		d.Symbols = append(d.Symbols, s.Symbol("x", sort), s.Symbol("y", sort))
	}
	for range 500 {
		root := d.Literal(4)
		tables := termtest.NewTables(s, root)
		for _, symbol := range tables.Symbols {
			tables.Number[symbol] = random.IntN(tables.Count(s.Sort(symbol)))
		}
		tables.Evaluate()
		model := term.NewModel(s, func(symbol term.ID) term.ID { return s.Nth(s.Sort(symbol), tables.Number[symbol]) })
		for u := range s.Walk(root) {
			require.Equal(t, model.Value(s.Nth(s.Sort(u), tables.Number[u])), model.Value(u))
			require.NotEqual(t, model.Value(s.Nth(s.Sort(u), (tables.Number[u]+1)%tables.Count(s.Sort(u)))), model.Value(u))
		}
	}
}

func TestDiffFindsACellThatNoStoreNames(t *testing.T) {
	s := term.NewStore()
	sort, zero, one := arraySort(t, s, 8, 8), s.Uint(0, 8), s.Uint(1, 8)
	a, b := s.Make(term.Write, s.Fill(sort, zero), zero, one), s.Fill(sort, one)
	require.Equal(t, one, term.NewModel(s, nil).Value(s.Make(term.Diff, a, b)))
}

func TestCompoundTermsSurviveAnotherStoreAndPrint(t *testing.T) {
	s := term.NewStore()
	state := s.DeclareSort("State")
	memory := arraySort(t, s, state, 2)
	function, err := s.FunctionSort([]term.Sort{2, memory}, state)
	require.NoError(t, err)
	f, x, m := s.Symbol("f", function), s.Var("x", 2), s.Symbol("m", memory)
	first, err := s.Call(f, s.Make(term.Neg, x), m)
	require.NoError(t, err)
	second, err := s.Call(f, s.Make(term.Neg, x), s.Fill(memory, x))
	require.NoError(t, err)
	root := s.Make(term.Eq, s.Make(term.Select, m, first), s.Make(term.Select, m, second))
	const text = "(let ((_let0 (bvneg x))) (= (select m (f _let0 m)) (select m (f _let0 ((as const (Array State (_ BitVec 2))) x)))))"
	require.Equal(t, text, term.Format(s, root))
	require.Equal(t, 7, s.Size(root))

	other := term.NewStore()
	other.DeclareSort("Earlier")
	there := term.NewMapper(s, other)
	image := there.Map(root)
	require.Equal(t, text, term.Format(other, image))
	require.Equal(t, root, there.Inverse().Map(image))

	_, err = s.Call(f, x, x)
	require.EqualError(t, err, "argument 2 of f is a bit-vector of width 2, but must be an array from a value of sort State to a bit-vector of width 2")
}
