package cover

import (
	"cmp"
	"context"
	"slices"

	"github.com/bitcraig/bitcraig/aig"
	"github.com/bitcraig/bitcraig/internal/base/table"
	"github.com/bitcraig/bitcraig/internal/word/term"
)

// nextCube returns a general cube that A contradicts and that holds in B's model.
// Bits come first, being cheap; atoms join them once bits of words prove to matter.
func (c *coverer) nextCube(ctx context.Context) (cube, error) {
	support, err := c.b.Support(ctx)
	if err != nil {
		return nil, err
	}
	var bits cube
	for _, l := range support {
		if symbol, _ := c.Blaster.Source(l.Node()); c.Shared(symbol) {
			bits = append(bits, literal{gate: l})
		}
	}
	if c.tracer == nil {
		q, err := c.generalize(ctx, c.ranked(bits))
		if err != nil || c.count(q, wordBit) < 2 {
			return q, err
		}
		c.tracer = newTracer(c.Store, c.B.Terms, c.Shared)
	}
	atoms, err := c.atoms(ctx)
	if err != nil {
		return nil, err
	}
	return c.generalize(ctx, c.ranked(append(atoms, bits...)))
}

// atoms returns the comparisons behind B's model as literals that hold in it.
func (c *coverer) atoms(ctx context.Context) (cube, error) {
	var atoms cube
	for _, t := range c.tracer.comparisons(c.b.Value) {
		if t = c.Rewriter.Rewrite(t); !c.b.Value(t).Bit(0) {
			t = c.Store.Not(t)
		}
		if c.fixesBits(t) {
			continue
		}
		l, err := c.literal(ctx, t)
		if err != nil {
			return nil, err
		}
		if l.term != term.None && l.gate != aig.True && !slices.Contains(atoms, l) {
			atoms = append(atoms, l)
		}
	}
	return atoms, nil
}

// fixesBits reports whether the formula t says no more than some bits do.
func (c *coverer) fixesBits(t term.ID) bool {
	s := c.Store
	if s.Op(t) != term.Eq || s.Op(s.Arg(t, 1)) != term.Const {
		return false
	}
	op := s.Op(s.Arg(t, 0))
	return op == term.Var || op == term.Extract || op == term.Concat
}

// A kind of literal; the later ones are the likelier to make a clause general.
type kind int

const (
	wordBit kind = iota
	atom
	controlBit
)

func (c *coverer) kind(l literal) kind {
	if l.term != term.None {
		return atom
	}
	if symbol, _ := c.Blaster.Source(l.gate.Node()); c.Store.Width(symbol) > 1 {
		return wordBit
	}
	return controlBit
}

func (c *coverer) count(q cube, k kind) (n int) {
	for _, l := range q {
		if c.kind(l) == k {
			n++
		}
	}
	return n
}

// ranked orders q with the literals to keep first: by kind, and then by how often they have served.
func (c *coverer) ranked(q cube) cube {
	type entry struct {
		literal
		kind     kind
		activity int
	}
	entries := table.Map(q, func(l literal) entry { return entry{l, c.kind(l), c.activity[l.gate]} })
	slices.SortStableFunc(entries, func(x, y entry) int { return cmp.Or(int(y.kind-x.kind), y.activity-x.activity) })
	ranked := make(cube, len(q))
	for i, e := range entries {
		ranked[i] = e.literal
	}
	return ranked
}

func (c *coverer) literal(ctx context.Context, t term.ID) (literal, error) {
	gate, err := c.Lit(ctx, t)
	if source, _ := c.Blaster.Source(gate.Node()); c.Store.Op(source) == term.Var {
		t = term.None
	}
	return literal{t, gate}, err
}
