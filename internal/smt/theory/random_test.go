package theory

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/bitcraig/bitcraig/internal/base/option"
	"github.com/bitcraig/bitcraig/internal/base/stats"
	"github.com/bitcraig/bitcraig/internal/sat"
	"github.com/bitcraig/bitcraig/internal/word/term"
)

// The rules for large problems never fire on formulas that can be enumerated. So these tests draw a
// world first, and assert what holds in it: the formulas must have a model, and every lemma must hold there.

type world struct {
	*fixture
	random *rand.Rand
	width  int
	values map[term.ID]term.ID
	model  *term.Model
}

func newWorld(t *testing.T, seed uint64, width int) *world {
	w := &world{fixture: newFixture(t, term.Sort(width), term.Sort(width)), random: rand.New(rand.NewPCG(seed, 3)), width: width, values: map[term.ID]term.ID{}}
	w.model = term.NewModel(w.s, func(symbol term.ID) term.ID {
		if meaning := w.abstraction.Meaning(symbol); meaning != term.None {
			return meaning
		}
		return w.values[symbol]
	})
	return w
}

func (w *world) number(n int) term.ID { return w.s.Uint(uint64(n), w.width) }

// near returns a constant close to 0 or to the greatest signed word, where sums wrap.
func (w *world) near(spread int) term.ID {
	return w.number(w.random.IntN(2*spread) - spread + w.random.IntN(4)/3<<(w.width-1))
}

func (w *world) name(value term.ID) term.ID {
	symbol := w.s.Symbol(fmt.Sprint("x", len(w.values)), w.s.Sort(value))
	w.values[symbol] = value
	return symbol
}

// mapping returns an array or a function with random results near 0.
func (w *world) mapping(sort term.Sort) term.ID {
	value := w.s.Fill(sort, w.near(8))
	for n := -40; n < 40; n++ {
		value = w.s.Make(term.Write, value, w.number(n), w.near(8))
	}
	return w.name(value)
}

func (w *world) plus(t term.ID, n int) term.ID { return w.s.Make(term.Add, t, w.number(n)) }

// observe asserts a formula or its negation, whichever holds.
func (w *world) observe(op term.Op, x, y term.ID) {
	formula := w.s.Make(op, x, y)
	if !w.model.Holds(formula) {
		formula = w.s.Not(formula)
	}
	w.Assert(formula)
}

func (w *world) pin(t term.ID) { w.observe(term.Eq, t, w.model.Value(t)) }

// squeeze fixes a word without an equation.
func (w *world) squeeze(t term.ID) {
	w.observe(term.ULe, t, w.model.Value(t))
	w.observe(term.ULe, w.model.Value(t), t)
}

// settle checks the model and the lemmas. It returns how many lemmas there are.
func (w *world) settle() int {
	v := w.require(sat.Sat)
	model := term.NewModel(w.s, v.Model().Value)
	for _, f := range w.Assertions() {
		require.True(w.t, model.Holds(f), term.Format(w.s, f))
	}
	for _, l := range w.Lemmas {
		hasWitness := slices.ContainsFunc(w.s.Symbols(w.abstraction.Restore(l.Lemma.Formula)), func(x term.ID) bool { return w.values[x] == term.None })
		require.True(w.t, hasWitness || w.model.Holds(l.Lemma.Formula), term.Format(w.s, l.Lemma.Formula))
	}
	return len(w.Lemmas)
}

// requireFixed checks that the assertions leave a word no other value.
func (w *world) requireFixed(t term.ID) { w.require(sat.Unsat, w.differ(t, w.model.Value(t))) }

func eachWorld(t *testing.T, seeds uint64, test func(w *world)) {
	for seed := range seeds {
		t.Run(fmt.Sprint(seed), func(t *testing.T) { test(newWorld(t, seed, []int{6, 9, 12, 32, 64}[seed%5])) })
	}
}

func TestTablesAreLookedUp(t *testing.T) {
	eachWorld(t, 15, func(w *world) {
		a, base := w.mapping(w.memory), w.near(8)
		if w.random.IntN(2) == 0 {
			base = w.name(base)
			w.squeeze(base)
		}
		var cells []term.ID
		for n := -20; n < 20; n += 1 + w.random.IntN(2) {
			cells = append(cells, w.plus(base, n))
			w.pin(w.read(a, w.plus(base, n)))
		}
		i := w.name(w.model.Value(cells[w.random.IntN(len(cells))]))
		isCell := term.False
		for _, cell := range cells {
			isCell = w.s.Or(isCell, w.s.Make(term.Eq, i, cell))
		}
		w.Assert(isCell)
		w.require(sat.Unsat, w.s.Make(term.Eq, w.read(a, i), w.number(8)))
		require.Less(w.t, w.settle(), len(cells)/2)
		w.squeeze(i)
		w.requireFixed(w.read(a, i))
	})
}

func TestLongRunsOfStoresAreLookedUp(t *testing.T) {
	eachWorld(t, 15, func(w *world) {
		first, p := w.mapping(w.memory), w.name(w.near(8))
		a := first
		for _, base := range []term.ID{p, w.number(0), p}[w.random.IntN(3):] {
			for range 50 + w.random.IntN(100) {
				a = w.s.Make(term.Write, a, w.plus(base, w.random.IntN(150)-75), w.near(8))
			}
		}
		for range 3 {
			i := w.name(w.near(80))
			w.pin(w.read(a, i))
			w.settle()
		}
		j := w.name(w.near(80))
		w.squeeze(p)
		w.squeeze(j)
		w.pin(w.read(first, j))
		w.requireFixed(w.read(a, j))
		w.settle()
	})
}

func TestRunsOfStoresAreComparedCellByCell(t *testing.T) {
	eachWorld(t, 60, func(w *world) {
		first, p, isNamed := w.mapping(w.memory), w.name(w.near(8)), w.random.IntN(2) == 0
		var sides [2]term.ID
		elements := make([]term.ID, 12)
		for n := range elements {
			elements[n] = w.name(w.near(2))
			w.squeeze(elements[n])
			w.pin(w.read(first, w.plus(p, n)))
		}
		for side := range sides {
			sides[side] = first
			for _, n := range w.random.Perm(len(elements))[w.random.IntN(3)/2:] {
				if sides[side] = w.s.Make(term.Write, sides[side], w.plus(p, n), elements[n]); isNamed {
					definition := sides[side]
					sides[side] = w.name(definition)
					w.observe(term.Eq, sides[side], definition)
				}
			}
		}
		w.requireFixed(w.s.Make(term.Eq, sides[0], sides[1]))
		w.observe(term.Eq, sides[0], sides[1])
		w.settle()
	})
}

func TestLemmasAboutRangesHoldWherePointersWrap(t *testing.T) {
	lemmas := 0
	eachWorld(t, 200, func(w *world) {
		a, p := w.mapping(w.memory), w.name(w.near(6))
		q := w.name(w.model.Value(w.plus(p, w.random.IntN(7)-3)))
		for range 2 {
			ends := []term.ID{w.plus(p, w.random.IntN(9)-4), w.plus(q, w.random.IntN(9)-4)}
			x := w.random.IntN(2)
			w.observe([]term.Op{term.ULt, term.ULe, term.SLt, term.SLe}[w.random.IntN(4)], ends[x], ends[1-x])
			w.observe(term.ULt, w.s.Make(term.Sub, ends[x], ends[1-x]), w.near(4))
		}
		for n := range 3 {
			a = w.s.Make(term.Write, a, w.plus(q, n), w.near(8))
		}
		for n := range 3 {
			w.pin(w.read(a, w.plus(p, n)))
		}
		lemmas += w.settle()
	})
	require.Greater(t, lemmas, 2000)
}

func TestCrowdedIndicesMoveApart(t *testing.T) {
	eachWorld(t, 20, func(w *world) {
		sort, err := w.s.FunctionSort([]term.Sort{term.Sort(w.width)}, term.Sort(w.width))
		require.NoError(w.t, err)
		a, f, p := w.mapping(w.memory), w.mapping(sort), w.name(w.near(4))
		for range 60 {
			i := w.name(w.near(30))
			w.observe(term.SLt, i, w.near(30))
			w.pin(w.read(a, w.s.Make(term.Add, p, i)))
			w.pin(w.s.Make(term.Call, f, i))
		}
		w.settle()
		require.True(w.t, w.width < 9 || w.log.Count("moved models") > 0)
	})
}

func TestChainsOfCongruencesTakeFewModels(t *testing.T) {
	eachWorld(t, 10, func(w *world) {
		a, x := w.mapping(w.memory), w.name(w.near(8))
		y := w.name(w.model.Value(x))
		w.observe(term.ULe, x, y)
		w.observe(term.ULe, y, x)
		for range 20 + w.width {
			n := w.random.IntN(3)
			x, y = w.read(a, w.plus(x, n)), w.read(a, w.plus(y, n))
		}
		w.require(sat.Unsat, w.differ(x, y))
		require.True(w.t, w.width < 32 || w.log.Count("checks") < 12, w.log.Count("checks"))
		w.settle()
	})
}

func TestTheLastModelIsExtendedOnlyWhereItFits(t *testing.T) {
	s, opts, random := term.NewStore(), option.Default(), rand.New(rand.NewPCG(1, 2))
	k := &fixture{Stack: NewStack(s, &opts, new(stats.Log), nil), t: t, s: s}
	words, values := []term.ID{s.Var("x", 16)}, map[term.ID]term.Value{}
	values[words[0]] = term.Uint(7, 16)
	hidden := term.NewEvaluator(s, func(symbol term.ID) term.Value { return values[symbol] })
	for step := range 400 {
		x, y := s.Var("x", 16), words[random.IntN(len(words))]
		if values[x] = term.Uint(random.Uint64(), 16); step%5 == 0 {
			x = words[random.IntN(len(words))]
		}
		formula := s.Make([]term.Op{term.ULt, term.Eq}[random.IntN(2)], x, y)
		if words = append(words, x); !hidden.Value(formula).Bit(0) {
			formula = s.Not(formula)
		}
		if step%50 == 49 {
			k.Push(1)
			k.Assert(s.Not(k.Assertions()[random.IntN(step)]))
			k.require(sat.Unsat)
			require.NoError(t, k.Pop(1))
		}
		k.Assert(formula)
		model := term.NewEvaluator(s, k.require(sat.Sat).Word)
		require.False(t, slices.ContainsFunc(k.Assertions(), func(f term.ID) bool { return !model.Value(f).Bit(0) }), step)
	}
	require.Greater(t, k.log.Count("checks by extending a model"), int64(50))
}

func TestOldAssumptionsDoNotPileUp(t *testing.T) {
	f := newFixture(t, 1, 1)
	s := f.s
	x, y := s.Var("x", 32), s.Var("y", 32)
	f.Assert(s.Make(term.ULt, x, y))
	for n := range uint64(300) {
		assumption := s.Make(term.Eq, s.Make(term.Add, x, s.Uint(n+1, 32)), s.Make(term.BVXor, y, s.Uint(3*n, 32)))
		v := f.require(sat.Sat, assumption)
		require.True(t, v.Word(assumption).Bit(0))
		require.Less(t, v.Search.Solver.Variables(), 4000)
	}
}
