package bitblast

import (
	"context"
	"math/rand/v2"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/bitcraig/bitcraig/aig"
	"github.com/bitcraig/bitcraig/bv"
	"github.com/bitcraig/bitcraig/internal/handle"
	"github.com/bitcraig/bitcraig/internal/word/term"
)

var (
	nonlinearOps = []term.Op{term.Mul, term.UDiv, term.URem, term.SDiv, term.SRem}
	binaryOps    = append([]term.Op{
		term.Eq, term.BVAnd, term.BVOr, term.BVXor, term.Add, term.Sub, term.Shl, term.LShr, term.AShr,
		term.ULt, term.ULe, term.SLt, term.SLe, term.Concat,
	}, nonlinearOps...)
)

type fixture struct {
	*Blaster
	tb    testing.TB
	graph *aig.Graph
	x, y  term.ID
}

func newFixture(tb testing.TB, width, standInWidth int) fixture {
	s, g := term.NewStore(), aig.New()
	b := NewBlaster((*bv.Manager)(handle.NewManager(s)), g)
	b.SetStandInWidth(standInWidth)
	return fixture{b, tb, g, s.Var("x", width), s.Var("y", width)}
}

func (f fixture) handle(t term.ID) bv.Term { return bv.Term(f.terms.Term(t)) }

func valueOf(x word, value func(aig.Lit) bool) term.Value {
	return term.FromBits(len(x), func(i int) bool { return value(x[i]) })
}

func (f fixture) bits(t term.ID) word {
	bits, err := f.Blast(f.tb.Context(), f.handle(t))
	require.NoError(f.tb, err)
	return bits
}

// model evaluates the graph as it is now.
func (f fixture) model(values map[term.ID]term.Value) func(aig.Lit) bool {
	truth := make([]bool, f.graph.Len())
	value := func(l aig.Lit) bool { return truth[l.Node()] != l.Inverted() }
	for n := aig.Node(1); int(n) < len(truth); n++ {
		if f.graph.IsAnd(n) {
			a, b := f.graph.Args(n)
			truth[n] = value(a) && value(b)
		} else {
			t, bit, _ := f.Origin(n)
			truth[n] = values[handle.Term(t).ID()].Bit(bit)
		}
	}
	return value
}

func (f fixture) everyOperator(x, y term.ID) []term.ID {
	s := f.store
	p, q := s.Bit(x, 0), s.Make(term.ULt, x, y)
	terms := []term.ID{
		s.Make(term.BVNot, x), s.Make(term.Neg, x), s.Extract(x, s.Width(x)-1, s.Width(x)/2),
		s.Extend(term.ZeroExtend, x, 2), s.Extend(term.SignExtend, x, 2), s.Make(term.Ite, q, x, y),
		s.Not(p), s.Make(term.And, p, q), s.Make(term.Or, p, q), s.Make(term.Xor, p, q), s.Make(term.Eq, p, q),
	}
	for _, mixed := range []term.ID{s.Make(term.BVXor, x, y), s.Make(term.Sub, x, y), s.Make(term.Neg, y)} {
		terms = append(terms, s.Make(term.BVAnd, y, mixed), s.Make(term.BVOr, mixed, x))
	}
	for _, op := range binaryOps {
		terms = append(terms, s.Make(op, x, y))
	}
	for _, t := range terms {
		f.bits(t)
	}
	return terms
}

func (f fixture) compareWithEvaluator(terms []term.ID, x, y term.Value) {
	values := map[term.ID]term.Value{f.x: x, f.y: y}
	model, evaluator := f.model(values), term.NewEvaluator(f.store, func(t term.ID) term.Value { return values[t] })
	for _, t := range terms {
		if got, want := valueOf(f.blasted(t), model), evaluator.Value(t); got.Big().Cmp(want.Big()) != 0 {
			f.tb.Fatalf("%v with x=%v, y=%v gives %v, not %v", f.store.Op(t), x, y, got, want)
		}
	}
}

func forEachPair(width int, visit func(x, y term.Value)) {
	for n := range uint64(1) << (2 * width) {
		visit(term.Uint(n, width), term.Uint(n>>width, width))
	}
}

// randomValue favours short values and long runs.
func randomValue(r *rand.Rand, width int) term.Value {
	length, density := 1+r.IntN(width), r.IntN(9)
	v := term.FromBits(width, func(i int) bool { return i < length && r.IntN(8) < density })
	if r.IntN(4) == 0 {
		return v.Not()
	}
	return v
}

func TestOperatorsOnAllValues(t *testing.T) {
	for width := 1; width <= 5; width++ {
		f := newFixture(t, width, 0)
		terms := append(f.everyOperator(f.x, f.y), f.everyOperator(f.x, f.x)...)
		for n := range uint64(1) << width {
			c := f.store.Uint(n, width)
			terms = append(append(terms, f.everyOperator(f.x, c)...), f.everyOperator(c, f.y)...)
		}
		forEachPair(width, func(x, y term.Value) { f.compareWithEvaluator(terms, x, y) })
	}
}

func TestOperatorsOnWideAndPartlyConstantOperands(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 1))
	for _, width := range []int{6, 7, 8, 9, 13, 32, 64, 65} {
		f := newFixture(t, width, 0)
		s := f.store
		masked := func(x term.ID) term.ID {
			return s.Make([]term.Op{term.BVAnd, term.BVOr}[r.IntN(2)], x, s.Const(randomValue(r, width)))
		}
		terms := f.everyOperator(f.x, f.y)
		for range 200 / width {
			terms = append(terms, f.everyOperator(masked(f.x), masked(f.y))...)
		}
		for range 100 {
			f.compareWithEvaluator(terms, randomValue(r, width), randomValue(r, width))
		}
	}
}

func TestCommutedOperandsShareGates(t *testing.T) {
	f := newFixture(t, 8, 0)
	for _, op := range []term.Op{term.Eq, term.Add, term.Mul, term.BVXor} {
		require.Equal(t, f.bits(f.store.Make(op, f.x, f.y)), f.bits(f.store.Make(op, f.y, f.x)), op)
	}
}

func TestOrderReusesTheBorrowsOfTheDifference(t *testing.T) {
	f := newFixture(t, 32, 0)
	f.bits(f.store.Make(term.Sub, f.x, f.y))
	before := f.graph.Len()
	less := f.bits(f.store.Make(term.ULt, f.x, f.y))
	require.Equal(t, less[0].Not(), f.bits(f.store.Make(term.ULe, f.y, f.x))[0])
	require.LessOrEqual(t, f.graph.Len(), before+3)
}

func TestDeepTerm(t *testing.T) {
	f := newFixture(t, 1, 0)
	deep := f.x
	for range 1_000_000 {
		deep = f.store.Make(term.BVNot, deep)
	}
	require.Equal(t, f.bits(f.x), f.bits(deep))
}

func TestHugeCircuitsAreRefusedBeforeTheyAreBuilt(t *testing.T) {
	const width = 1 << 16
	f := newFixture(t, width, 0)
	s := f.store
	sum, copies := f.x, f.x
	for range 2000 {
		sum, copies = s.Make(term.Add, sum, f.y), s.Make(term.BVNot, copies)
	}
	for _, huge := range []term.ID{sum, copies, s.Make(term.Mul, f.x, f.y), s.Make(term.URem, f.x, f.y)} {
		_, err := f.Blast(t.Context(), f.handle(huge))
		require.ErrorIs(t, err, ErrTooLarge)
		require.Nil(t, f.blasted(huge))
	}
	require.Less(t, f.graph.Len(), 3*width)
	require.Len(t, f.bits(s.Make(term.UDiv, f.x, s.Uint(16, width))), width)
}

// An impatient context is cancelled after it has been asked a few times.
type impatient struct {
	context.Context
	patience int
}

func (c *impatient) Err() error {
	if c.patience--; c.patience < 0 {
		return context.Canceled
	}
	return nil
}

func TestBlastingResumesAfterCancellation(t *testing.T) {
	f := newFixture(t, 64, 0)
	root := f.store.Make(term.URem, f.store.Make(term.Mul, f.x, f.y), f.y)
	for patience := range 4 {
		_, err := f.Blast(&impatient{t.Context(), patience}, f.handle(root))
		require.ErrorIs(t, err, context.Canceled)
	}
	f.bits(root)
	f.compareWithEvaluator([]term.ID{root}, term.Uint(0xfedcba9876543210, 64), term.Uint(1234567, 64))
}

func BenchmarkBits(b *testing.B) {
	gates := 0
	for b.Loop() {
		f := newFixture(b, 32, 0)
		s, x, y := f.store, f.x, f.y
		for range 500 {
			x, y = s.Make(term.Ite, s.Make(term.ULt, x, y), s.Make(term.Add, x, y), y), s.Make(term.BVXor, x, y)
		}
		f.bits(s.Make(term.Mul, x, y))
		gates += f.graph.Len()
	}
	b.ReportMetric(float64(gates)/b.Elapsed().Seconds(), "gates/s")
}
