package wordlift

import (
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/bitcraig/bitcraig/internal/term"
)

func TestPackKeepsTheMeaning(t *testing.T) {
	packed := uint64(0)
	for seed := range *seeds {
		g := newGenerator(seed)
		s := g.store
		test := func() term.ID {
			x := pick(g, g.words...)
			return pick(g, g.signed(g.bit()), s.Make(pick(g, term.Eq, term.ULt, term.SLe), x, s.Uint(pick(g, 0, 2, g.Uint64()), s.Width(x))))
		}
		before := s.Or(s.And(test(), test(), test()), g.signed(s.And(test(), test(), test(), g.atom())))
		after := Pack(t.Context(), s, before)
		require.LessOrEqual(t, s.Size(after), s.Size(before))
		requireValid(t, s, s.Make(term.Eq, before, after), seed)
		if after != before {
			packed++
		}
	}
	require.Greater(t, packed, *seeds/20)
}

func TestPackExamples(t *testing.T) {
	for _, example := range [][2]string{
		{"(and (= u #b0000) (= v #b0000) (= w #b0000))", "(= (bvor (bvor u v) w) #b0000)"},
		{"(and (bvult u #b0100) (bvult v #b0100) (bvult w #b0100))", "(bvult (bvor (bvor u v) w) #b0100)"},
		{"(and p (= u #b0001) (= v #b0010) (= w #b0011))", "(and p (= (concat (concat u v) w) #b000100100011))"},
		{"(or u0 -u2 v1 v3)", "(not (= (bvand (concat u v) #b01011010) #b01000000))"},
		{"(and (= u #b0001) (= v #b0010))", "(and (= u #b0001) (= v #b0010))"},
	} {
		v := newVocabulary(t)
		assert.Equal(t, example[1], term.Format(v.store, Pack(t.Context(), v.store, v.parse(example[0]))))
	}
}
