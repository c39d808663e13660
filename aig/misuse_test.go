package aig

import (
	"io"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

func TestAForeignLiteralIsAnError(t *testing.T) {
	const foreign Lit = 1 << 20
	for name, misuse := range map[string]func(g *Graph, x Lit) Lit{
		"and":         func(g *Graph, x Lit) Lit { return g.And(x, foreign) },
		"and false":   func(g *Graph, _ Lit) Lit { return g.And(foreign, False) },
		"gate":        func(g *Graph, x Lit) Lit { return g.Gate(x, foreign) },
		"or":          func(g *Graph, x Lit) Lit { return g.Or(foreign, x) },
		"xor":         func(g *Graph, _ Lit) Lit { return g.Xor(foreign, True) },
		"dead branch": func(g *Graph, x Lit) Lit { return g.Ite(True, x, foreign) },
		"root":        func(g *Graph, _ Lit) Lit { return g.Import(New(), foreign, Node.Lit) },
		"image":       func(g *Graph, x Lit) Lit { return g.Import(g, x, func(Node) Lit { return foreign }) },
		"nil":         func(g *Graph, x Lit) Lit { return g.Import(nil, x, nil) },
	} {
		g := New()
		x := g.Input()
		result := misuse(g, x)
		require.Error(t, g.Err(), name)
		assert.Equal(t, invalid.Node(), g.And(x, result.Not()).Node(), name)
		assert.Error(t, g.Simulate([]Node{result.Node()}, make([]uint64, 2)), name)
		assert.Error(t, g.WriteAIGER(io.Discard, Circuit{Outputs: []Port{{Lit: result}}}), name)
	}
	g := New()
	_, _, _, isIte := g.AsIte(foreign.Node())
	assert.False(t, isIte || g.IsAnd(foreign.Node()))
	assert.Empty(t, g.Cone(foreign))
	assert.EqualError(t, g.Err(), "aig: node 524288 is not in the graph")
}

func TestTheZeroGraphHoldsTheConstant(t *testing.T) {
	var g Graph
	assert.Equal(t, True, g.Ite(g.Xor(True, False), g.Or(False, True), False))
	assert.Zero(t, g.Size(True))
	require.NoError(t, g.Simulate([]Node{0}, make([]uint64, g.Len())))
	assert.Equal(t, 1, g.Size(g.And(g.Input(), g.Input())))
	assert.NoError(t, g.Err())
}

func TestTooFewValuesAreAnError(t *testing.T) {
	g := New()
	root := g.And(g.Input(), g.Input())
	assert.EqualError(t, g.Simulate(g.Cone(root), make([]uint64, 3)), "aig: 3 values are too few for node 3")
}

func TestOnlyInputsCanBeListed(t *testing.T) {
	g := New()
	x := g.Input()
	for _, l := range []Lit{False, x, g.Input().Not(), g.And(x, g.Input()), 100} {
		assert.Error(t, g.WriteAIGER(io.Discard, Circuit{Inputs: []Port{{Lit: x}, {Lit: l}}}), l)
	}
}

func TestNamesAreDistinctWords(t *testing.T) {
	g, c := New(), Circuit{}
	for _, name := range []string{"a b", "a_b", "a_b_2", "", "a\nb"} {
		c.Inputs = append(c.Inputs, Port{name, g.Input()})
	}
	c.Outputs = []Port{{"o", g.And(c.Inputs[0].Lit, g.Input())}}
	var text strings.Builder
	require.NoError(t, g.WriteAIGER(&text, c))
	assert.Equal(t, "aig 7 6 0 1 1\n14\n\x02\x0ai0 a_b\ni1 a_b_2\ni2 a_b_2_2\ni4 a_b_3\no0 o\n", text.String())
}
