package cover

import (
	"context"
	"slices"

	"github.com/bitcraig/bitcraig/internal/aig"
	"github.com/bitcraig/bitcraig/internal/table"
	"github.com/bitcraig/bitcraig/internal/term"
)

// maxAtomSize bounds the operators of an atom, counted as a tree.
const maxAtomSize = 10

// An atom is a comparison of words from the problem, over shared symbols only.
type atom struct {
	term    term.ID
	symbols []term.ID
}

func (c *coverer) findAtoms() {
	s := c.Store
	var sizes table.Table[term.ID, int32]
	c.atoms = []atom{}
	for t := range s.Walk(slices.Concat(c.B.Terms, c.A.Terms)...) {
		size := int32(min(len(s.Args(t)), 1))
		for _, arg := range s.Args(t) {
			size += sizes.Get(arg)
		}
		if size > maxAtomSize || s.Op(t) == term.Var && !c.Shared(t) {
			size = maxAtomSize + 1
		}
		sizes.Set(t, size)
		if size <= maxAtomSize && s.Op(t).Compares() && s.Width(s.Arg(t, 0)) > 1 {
			c.atoms = append(c.atoms, atom{t, s.Symbols(t)})
		}
	}
}

// describe returns a cube that holds in B's model, and whose every point is in B. Atoms come first.
func (c *coverer) describe(ctx context.Context) (cube, error) {
	if c.atoms == nil {
		c.findAtoms()
	}
	var bits, atoms cube
	read := map[term.ID]bool{}
	for _, l := range c.b.Support() {
		if symbol, _ := c.Blaster.Source(l.Node()); c.Shared(symbol) {
			bits, read[symbol] = append(bits, literal{gate: l}), true
		}
	}
	for _, a := range c.atoms {
		if Tune("atoms", 1) == 0 {
			break
		}
		if slices.ContainsFunc(a.symbols, func(symbol term.ID) bool { return !read[symbol] }) {
			continue
		}
		l, err := c.literal(ctx, a.term)
		if err != nil {
			return nil, err
		}
		switch holds, err := c.b.Holds(ctx, l.gate); {
		case err != nil:
			return nil, err
		case !holds:
			atoms = append(atoms, literal{c.Store.Not(l.term), l.gate.Not()})
		case !c.fixesBits(a.term):
			atoms = append(atoms, l)
		}
	}
	q := slices.Concat(atoms, bits)
	slices.SortStableFunc(q, func(x, y literal) int { return c.worth(y) - c.worth(x) })
	return q, nil
}

// worth ranks literals for staying in a cube: those that served before, then control bits, atoms and bits of words.
func (c *coverer) worth(l literal) int {
	kind := 1
	if l.term == term.None {
		symbol, _ := c.Blaster.Source(l.gate.Node())
		if kind = 0; c.Store.Width(symbol) <= 1 {
			kind = Tune("ctl", 2)
		}
	}
	return kind*Tune("kindw", 1000) + c.activity[l.gate]
}

// fixesBits reports whether the atom t, where it holds, says no more than some bits do.
func (c *coverer) fixesBits(t term.ID) bool {
	s := c.Store
	x, y := s.Op(s.Arg(t, 0)), s.Op(s.Arg(t, 1))
	isSlice := func(op term.Op) bool { return op == term.Var || op == term.Extract || op == term.ZeroExtend }
	return s.Op(t) == term.Eq && (x == term.Const && isSlice(y) || y == term.Const && isSlice(x))
}

func (c *coverer) literal(ctx context.Context, t term.ID) (literal, error) {
	gate, err := c.Lit(ctx, t)
	if err == nil && gate > aig.True && !c.Graph.IsAnd(gate.Node()) {
		if source, _ := c.Blaster.Source(gate.Node()); c.Store.Op(source) == term.Var {
			t = term.None
		}
	}
	return literal{t, gate}, err
}
