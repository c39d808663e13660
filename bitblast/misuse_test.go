package bitblast_test

import (
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/bitcraig/bitcraig/aig"
	"github.com/bitcraig/bitcraig/bitblast"
	"github.com/bitcraig/bitcraig/bv"
)

func TestMisuseGivesAnError(t *testing.T) {
	ctx, m := t.Context(), bv.NewManager()
	x, b := m.Symbol("x", 4), bitblast.NewBlaster(m, aig.New())
	word := m.WordSort(4)
	read := m.Declare("a", m.ArraySort(word, word)).Select(x)
	for want, bad := range map[string]bv.Term{
		"zero Term":                 {},
		"another manager":           bv.NewManager().Symbol("x", 4),
		"width":                     x.Add(m.Symbol("y", 5)),
		"cannot bit-blast an array": x.Add(read),
	} {
		for range 2 {
			_, err := b.Blast(ctx, bad)
			require.ErrorContains(t, err, want)
			require.Nil(t, b.Lookup(bad))
		}
	}
	for _, lacking := range []*bitblast.Blaster{bitblast.NewBlaster(nil, aig.New()), bitblast.NewBlaster(m, nil), {}} {
		_, err := lacking.Blast(ctx, x)
		require.ErrorContains(t, err, "needs a manager and a graph")
	}
	_, err := b.Exact(ctx, x.Add(x), 4)
	require.ErrorContains(t, err, "bvadd is no product")
	_, err = b.Exact(ctx, x.Mul(x), 5)
	require.ErrorContains(t, err, "5 bits of 4")

	bits, err := b.Blast(ctx, x)
	require.NoError(t, err)
	require.Len(t, bits, 4)
	_, _, ok := b.Origin(aig.Node(b.Graph().Len()))
	require.False(t, ok)
}
