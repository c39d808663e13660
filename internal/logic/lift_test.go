package logic

import (
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/bitcraig/bitcraig/aig"
	"github.com/bitcraig/bitcraig/internal/smt/decide"
	"github.com/bitcraig/bitcraig/internal/word/term"
)

// A cut has the circuit of a formula as its interpolant.
type cut struct {
	store   *term.Store
	blaster decide.Blaster
	root    aig.Lit
}

func newCut(t *testing.T, s *term.Store, formula term.ID, standInWidth int) cut {
	blaster := decide.NewBlaster(s, aig.New(), standInWidth)
	bits, err := blaster.Bits(t.Context(), formula)
	require.NoError(t, err)
	return cut{s, blaster, bits[0]}
}

// lift writes each gate as a connective. Package wordlift does it better, but imports this one.
func (c cut) lift(func(term.ID) bool, bool) term.ID {
	s, graph, formulas := c.store, c.blaster.Graph(), map[aig.Node]term.ID{0: term.False}
	formula := func(l aig.Lit) term.ID { return notIf(s, formulas[l.Node()], l.Inverted()) }
	for _, n := range graph.Cone(c.root) {
		if cond, yes, no, isIte := graph.AsIte(n); isIte {
			formulas[n] = s.Make(term.Ite, formula(cond), formula(yes), formula(no))
		} else if a, b := graph.Args(n); graph.IsAnd(n) {
			formulas[n] = s.And(formula(a), formula(b))
		} else {
			formulas[n] = s.Bit(c.blaster.Source(n))
		}
	}
	return formula(c.root)
}
