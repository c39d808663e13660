package bitblast

import (
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/bitcraig/bitcraig/aig"
	"github.com/bitcraig/bitcraig/internal/word/term"
)

func (f fixture) compute(t term.ID, x, y term.Value) term.Value {
	values := map[term.ID]term.Value{f.x: x, f.y: y}
	return f.store.Compute(t, func(arg term.ID) term.Value { return values[arg] })
}

func TestSchemesAreValidAndCanFail(t *testing.T) {
	for _, op := range []term.Op{term.Mul, term.UDiv, term.URem} {
		for _, s := range schemesOf(op) {
			rejects := false
			for width := 1; width <= 6; width++ {
				f := newFixture(t, width, 0)
				f.circuit.start(t.Context())
				forEachPair(width, func(x, y term.Value) {
					result := f.compute(f.store.Make(op, f.x, f.y), x, y)
					holds := s.lemma(application{&f.circuit, constant(x), constant(y), constant(result)})
					require.True(t, holds == aig.True, "%v: %s, on %v and %v", op, s.name, x, y)
					for _, wrong := range []term.Value{result.Not(), result.LShr(1)} {
						rejects = rejects || s.lemma(application{&f.circuit, constant(x), constant(y), constant(wrong)}) == aig.False
					}
				})
			}
			require.True(t, rejects, "%v: %s", op, s.name)
		}
	}
}

func TestRefineExcludesEveryWrongModelAndNoRightOne(t *testing.T) {
	const width = 4
	for _, op := range nonlinearOps {
		f := newFixture(t, width, 2)
		standIn := f.store.Make(op, f.x, f.y)
		f.bits(standIn)
		require.True(t, f.isStandIn(standIn))
		all := map[aig.Lit]bool{}
		for _, round := range []int{0, valueRounds} {
			forEachPair(width, func(x, y term.Value) {
				for n := range uint64(1) << width {
					values := map[term.ID]term.Value{f.x: x, f.y: y, standIn: term.Uint(n, width)}
					lemmas, err := f.Refine(t.Context(), standIn, f.model(values), round)
					require.NoError(t, err)
					right, model, holds := f.compute(standIn, x, y).Is(n), f.model(values), true
					for _, lemma := range lemmas {
						all[lemma], holds = true, holds && model(lemma)
					}
					require.True(t, right == holds && right == (lemmas == nil), "%v %v %v = %d", op, x, y, n)
				}
			})
		}
		forEachPair(width, func(x, y term.Value) {
			model := f.model(map[term.ID]term.Value{f.x: x, f.y: y, standIn: f.compute(standIn, x, y)})
			for lemma := range all {
				require.True(t, model(lemma), "%v %v %v", op, x, y)
			}
		})
	}
}

func TestHugeProductIsRefinedFromItsLowBits(t *testing.T) {
	const width = 1 << 13
	f := newFixture(t, width, 32)
	product := f.store.Make(term.Mul, f.x, f.y)
	f.bits(product)
	values := map[term.ID]term.Value{f.x: term.Uint(3, width), f.y: term.Uint(5, width), product: term.Uint(11, width)}
	lemmas, err := f.Refine(t.Context(), product, f.model(values), valueRounds)
	require.NoError(t, err)
	require.Len(t, lemmas, firstProductBits)

	values[product] = term.Uint(15, width).Xor(term.MinSigned(width))
	_, err = f.Refine(t.Context(), product, f.model(values), valueRounds)
	require.ErrorIs(t, err, ErrTooLarge)
}

func TestCheapCircuitsGetNoStandIn(t *testing.T) {
	f := newFixture(t, 64, 32)
	s := f.store
	narrow := func(x term.ID) term.ID { return s.Extend(term.ZeroExtend, s.Extract(x, 7, 0), 56) }
	for _, op := range nonlinearOps {
		for _, cheap := range []term.ID{s.Make(op, f.x, s.Uint(1000, 64)), s.Make(op, narrow(f.x), narrow(f.y))} {
			f.bits(cheap)
			require.False(t, f.isStandIn(cheap), op)
		}
	}
}

func (f fixture) isStandIn(t term.ID) bool {
	source, _ := f.Source(f.blasted(t)[0].Node())
	return source == t
}
