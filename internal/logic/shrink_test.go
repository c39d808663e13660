package logic

import (
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/bitcraig/bitcraig/internal/base/meter"
	"github.com/bitcraig/bitcraig/internal/base/option"
	"github.com/bitcraig/bitcraig/internal/word/term"
)

const ample = 10_000_000

func TestShrinkKeepsTheMeaning(t *testing.T) {
	for seed := range *seeds {
		g := newGenerator(seed)
		s, before := g.store, g.formula()
		after := Shrink(&meter.Meter{Context: t.Context(), Limit: pick(g, ample, g.Int64N(100_000))}, s, &defaults, before, nil, nil)
		require.LessOrEqual(t, s.Size(after), s.Size(before))
		requireValid(t, s, s.Make(term.Eq, before, after), seed)
	}
}

func TestShrinkKeepsTheSidesApart(t *testing.T) {
	for seed := range *seeds {
		g := newGenerator(seed)
		s, before := g.store, g.formula()
		a, b := []term.ID{before, g.formula()}, []term.ID{g.formula(), s.Not(before)}
		after := Shrink(&meter.Meter{Context: t.Context(), Limit: pick(g, ample, g.Int64N(200_000))}, s, &defaults, before, a, b)
		require.LessOrEqual(t, s.Size(after), s.Size(before))
		requireValid(t, s, s.Make(term.Ite, after, s.Not(s.And(b...)), s.Not(s.And(a...))), seed)
	}
}

// inBits returns the formula as the gates of its circuit.
func inBits(t *testing.T, s *term.Store, formula term.ID) term.ID {
	c := newCut(t, s, formula, 0)
	return c.lift(func(term.ID) bool { return true }, false)
}

func TestShrinkRecognisesWords(t *testing.T) {
	for _, text := range []string{
		"(bvult x y)", "(bvsle y x)", "(= z (bvadd x y))", "(= (bvsub x y) #b0000000000000101)",
		"(or p (bvule x y))", "(and (bvult x y) (bvult y z))", "(bvult x #b0000101100010101)",
	} {
		v := newVocabulary(t)
		after := Shrink(&meter.Meter{Context: t.Context(), Limit: ample}, v.store, &defaults, inBits(t, v.store, v.parse(text)), nil, nil)
		assert.Equal(t, text, term.Format(v.store, after))
	}
}

func TestShrinkRelatesComparedWords(t *testing.T) {
	v := newVocabulary(t)
	after := Shrink(&meter.Meter{Context: t.Context(), Limit: ample}, v.store, &defaults, v.parse("(ite (= x15 y15) (bvult x y) x15)"), nil, nil)
	require.Equal(t, "(bvslt x y)", term.Format(v.store, after))
}

func TestShrinkDropsWhatTheSidesDoNotCareAbout(t *testing.T) {
	v := newVocabulary(t)
	a, b := v.parse("(and (= x z) (bvult z y) p)"), v.parse("(and (bvule y x) q)")
	before := v.parse("(or (and p (bvult x y) (not (= y #b0000000000000000))) (and -q r))")
	after := Shrink(&meter.Meter{Context: t.Context(), Limit: ample}, v.store, &defaults, before, []term.ID{a}, []term.ID{b})
	require.Equal(t, "(bvult x y)", term.Format(v.store, after))
}

func TestSweepingKeepsTheMeaningAndMergesEqualGates(t *testing.T) {
	sweep := func(s *term.Store, before term.ID) term.ID {
		shrinker := newShrinker(newPolisher(&meter.Meter{Context: t.Context(), Limit: ample}, s, before), &defaults)
		shrinker.pass(shrinker.read(before, 0), ample, (*editor).sweep)
		return shrinker.best
	}
	for seed := range *seeds {
		g := newGenerator(seed)
		before := g.formula()
		requireValid(t, g.store, g.store.Make(term.Eq, before, sweep(g.store, before)), seed)
	}
	v := newVocabulary(t)
	twice := v.parse("(= (bvadd (bvadd u v) w) (bvadd u (bvadd v w)))")
	require.Equal(t, term.True, sweep(v.store, inBits(t, v.store, twice)))
}

func TestShrinkCanStopAnywhere(t *testing.T) {
	v := newVocabulary(t)
	s, before := v.store, inBits(t, v.store, v.parse("(or (bvult (bvadd u v) #b0110) (= u (bvnot v)))"))
	a, b := s.And(before, v.parse("u0")), s.Not(s.Or(before, v.parse("v1")))
	for budget := int64(0); budget < 150_000; budget += 907 {
		after := Shrink(&meter.Meter{Context: t.Context(), Limit: budget}, s, &defaults, before, []term.ID{a}, []term.ID{b})
		requireValid(t, s, s.Make(term.Ite, after, s.Not(b), s.Not(a)), uint64(budget))
	}
}

var defaults = option.Default()
