package wordlift

import (
	"context"
	"math/rand/v2"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/bitcraig/bitcraig/aig"
	"github.com/bitcraig/bitcraig/bitblast"
	"github.com/bitcraig/bitcraig/bv"
	"github.com/bitcraig/bitcraig/internal/handle"
	"github.com/bitcraig/bitcraig/internal/smt/decide"
	"github.com/bitcraig/bitcraig/internal/testutil/termtest"
	"github.com/bitcraig/bitcraig/internal/word/term"
)

// lift blasts a formula, and lifts its circuit.
func lift(t *testing.T, s *term.Store, formula term.ID, standInWidth int, mapGates bool, shared func(bv.Term) bool) (term.ID, error) {
	blaster := decide.NewBlaster(s, aig.New(), standInWidth)
	bits, err := blaster.Bits(t.Context(), formula)
	require.NoError(t, err)
	var formulas []bv.Term
	if mapGates {
		formulas = append(formulas, blaster.Term(formula))
	}
	lifter, err := NewLifter(blaster.Blaster, formulas...)
	require.NoError(t, err)
	lifted, err := lifter.Lift(t.Context(), bits[0], shared)
	return handle.Term(lifted).ID(), err
}

func TestLiftKeepsTheMeaning(t *testing.T) {
	for seed := range uint64(400) {
		scope, rng := termtest.NewScope(3), rand.New(rand.NewPCG(seed, 1))
		terms := termtest.Random(scope.Store, rng, scope.Terms("x y c:1 p?"), 3+rng.IntN(12))
		before := scope.Store.Make(term.Xor, scope.Store.Bit(terms[len(terms)-1], 0), scope.Store.Bit(terms[len(terms)-2], 0))
		after, err := lift(t, scope.Store, before, 2*rng.IntN(2), rng.IntN(4) > 0, nil)
		require.NoError(t, err)
		require.True(t, termtest.Equivalent(scope.Store, before, after), "seed %d", seed)
	}
}

func TestLiftMapsGatesAndStandIns(t *testing.T) {
	scope := termtest.NewScope(16)
	formula := scope.Term("(and p? (bvult (bvmul x y) z))")
	mapped, err := lift(t, scope.Store, formula, 8, true, nil)
	require.NoError(t, err)
	require.Equal(t, formula, mapped)
	inBits, err := lift(t, scope.Store, formula, 8, false, nil)
	require.NoError(t, err)
	require.NotEqual(t, formula, inBits)
	require.Contains(t, term.Format(scope.Store, inBits), "(bvmul x y)")
}

func TestLiftKeepsLocalSymbolsOut(t *testing.T) {
	scope := termtest.NewScope(4)
	formula := scope.Term("(bvult (bvor u (bvand w #b0000)) v)")
	without := func(name string) func(bv.Term) bool {
		return func(symbol bv.Term) bool { return symbol.Name() != name }
	}
	lifted, err := lift(t, scope.Store, formula, 0, true, without("w"))
	require.NoError(t, err)
	require.ElementsMatch(t, scope.Terms("u v"), scope.Store.Symbols(lifted))
	_, err = lift(t, scope.Store, formula, 0, true, without("u"))
	require.ErrorIs(t, err, ErrNotShared)
}

func TestMisuseIsAnError(t *testing.T) {
	m, graph := bv.NewManager(), aig.New()
	x := m.Symbol("x", 4)
	blaster := bitblast.NewBlaster(m, graph)
	lifter, err := NewLifter(blaster)
	require.NoError(t, err)
	bits, err := blaster.Blast(t.Context(), x.ULt(m.Int(5, 4)))
	require.NoError(t, err)
	done, cancel := context.WithCancel(t.Context())
	cancel()
	var none context.Context
	array := m.Declare("a", m.ArraySort(x.Sort(), x.Sort()))

	newLifter := func(_ *Lifter, err error) error { return err }
	lifted := func(_ bv.Term, err error) error { return err }
	polished := func(_ bv.Term, _ []Stage, err error) error { return err }
	for name, err := range map[string]error{
		"no blaster":       newLifter(NewLifter(nil)),
		"zero blaster":     newLifter(NewLifter(new(bitblast.Blaster))),
		"foreign formula":  newLifter(NewLifter(blaster, bv.NewManager().Bool(true))),
		"zero lifter":      lifted(new(Lifter).Lift(t.Context(), aig.True, nil)),
		"no such gate":     lifted(lifter.Lift(t.Context(), 1<<20, nil)),
		"foreign input":    lifted(lifter.Lift(t.Context(), graph.Input(), nil)),
		"nothing shared":   lifted(lifter.Lift(t.Context(), bits[0], Shared(bv.Term{}, x))),
		"no context":       lifted(lifter.Lift(none, bits[0], nil)),
		"ended context":    lifted(lifter.Lift(done, bits[0], nil)),
		"zero term":        polished(Polish(t.Context(), bv.Term{}, Simplify)),
		"a word":           polished(Polish(t.Context(), x, Simplify)),
		"an array":         polished(Polish(t.Context(), array.Select(x).Eq(x), Simplify)),
		"an unknown step":  polished(Polish(t.Context(), x.Eq(x), 4)),
		"no context again": polished(Polish(none, x.Eq(x), Simplify)),
	} {
		require.Error(t, err, name)
	}
}
