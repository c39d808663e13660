package aiger

import (
	"context"
	"errors"
	"slices"

	"github.com/bitcraig/bitcraig/aig"
	"github.com/bitcraig/bitcraig/bitblast"
	"github.com/bitcraig/bitcraig/bv"
	"github.com/bitcraig/bitcraig/internal/handle"
	"github.com/bitcraig/bitcraig/internal/mc"
	"github.com/bitcraig/bitcraig/internal/word/term"
)

// A Certificate is a witness circuit (Yu, Biere and Heljanko, "Progress in Certifying
// Hardware Model Checking Results", CAV 2021). It starts with the model's inputs
// and latches, and behaves as the model does. Its one property implies the
// model's, holds initially and survives every step, all of which SAT calls can check.
type Certificate struct {
	Graph   *aig.Graph
	Circuit aig.Circuit
}

// A frame has a literal for each of the model's signals at one time.
type frame struct {
	symbols []aig.Lit // the latches, then the inputs
	next    []aig.Lit // by latch
	initial aig.Lit
	allowed aig.Lit // by the constraints
	good    aig.Lit // within the invariant, and not bad
}

// Certify returns the certificate for a proof of the properties. The proof must not need a simple path.
func (m *Model) Certify(ctx context.Context, properties []int, proof mc.Proof) (*Certificate, error) {
	if proof.SimplePath {
		return nil, errors.New("a witness circuit cannot express a simple path")
	}
	c, terms := &Certificate{Graph: aig.New()}, handle.NewManager(m.Store)
	blaster := bitblast.NewBlaster((*bv.Manager)(terms), c.Graph)
	var roots []term.ID
	for _, state := range m.States[:len(m.file.latches)] {
		roots = append(roots, state.Term)
	}
	for _, in := range m.inputs {
		roots = append(roots, m.symbol(in))
	}
	var lits []aig.Lit
	for _, t := range append(roots, proof.Invariant) {
		bits, err := blaster.Blast(ctx, bv.Term(terms.Term(t)))
		if err != nil {
			return nil, err
		}
		lits = append(lits, bits...)
	}
	now := c.copyModel(m.file, lits[:len(roots)], properties)
	now.good = c.Graph.And(now.good, lits[len(roots)])
	history, err := c.remember(ctx, now, proof.Depth-1)
	c.Circuit.Bad = []aig.Port{{Lit: c.Graph.And(now.good, history).Not()}}
	return c, err
}

// copyModel makes the circuit that of f, over the symbols. It keeps each gate
// as it is, or the checker would have to prove two large circuits equal.
func (c *Certificate) copyModel(f *file, symbols []aig.Lit, properties []int) frame {
	g := c.Graph
	var copies images
	for i, p := range slices.Concat(f.ports['l'], f.ports['i']) {
		copies.set(p.lit, symbols[i])
	}
	for _, gate := range f.gates {
		copies.set(gate.lit, g.Gate(copies.of(gate.args[0]), copies.of(gate.args[1])))
	}
	now := frame{symbols: symbols, initial: aig.True, allowed: aig.True, good: aig.True}
	for i, l := range f.latches {
		latch := aig.Latch{Port: aig.Port{Lit: symbols[i]}, Next: copies.of(l.next), Init: copies.of(l.init)}
		c.Circuit.Latches, now.next = append(c.Circuit.Latches, latch), append(now.next, latch.Next)
		now.initial = g.And(now.initial, c.same(latch.Lit, latch.Init))
	}
	for _, l := range symbols[len(f.latches):] {
		c.Circuit.Inputs = append(c.Circuit.Inputs, aig.Port{Lit: l})
	}
	for _, p := range f.ports['c'] {
		c.Circuit.Constraints = append(c.Circuit.Constraints, aig.Port{Lit: copies.of(p.lit)})
		now.allowed = g.And(now.allowed, copies.of(p.lit))
	}
	for _, i := range properties {
		now.good = g.And(now.good, copies.of(f.ports[f.badSection()][i].lit).Not())
	}
	return now
}

func (m *Model) symbol(in input) term.ID {
	if in.isState {
		return m.States[in.index].Term
	}
	return m.Inputs[in.index].Term
}

func (c *Certificate) same(a, b aig.Lit) aig.Lit { return c.Graph.Xor(a, b).Not() }

// remember makes k-induction plain induction. It adds latches for so many past
// frames, each with a flag that says whether the run is as long as that yet. It returns
// that the flagged frames are a run of good ones up to now, which starts in an
// initial state unless all are flagged. The base cases then carry a short run one
// step further, and the step case a long one.
func (c *Certificate) remember(ctx context.Context, now frame, frames int) (aig.Lit, error) {
	g, holds := c.Graph, aig.True
	later, laterExists := now, aig.True
	require := func(condition, fact aig.Lit) { holds = g.And(holds, g.Or(condition.Not(), fact)) }
	for range frames {
		if ctx.Err() != nil {
			return aig.False, context.Cause(ctx)
		}
		past, exists := c.frameBefore(later, now), c.delay(laterExists)
		require(exists, g.And(laterExists, g.And(past.allowed, past.good)))
		for i, next := range past.next {
			require(exists, c.same(next, later.symbols[i]))
		}
		require(g.And(laterExists, exists.Not()), later.initial)
		later, laterExists = past, exists
	}
	return holds, nil
}

// delay returns a new latch that starts at 0 and follows l.
func (c *Certificate) delay(l aig.Lit) aig.Lit {
	delayed := c.Graph.Input()
	c.Circuit.Latches = append(c.Circuit.Latches, aig.Latch{Port: aig.Port{Lit: delayed}, Next: l, Init: aig.False})
	return delayed
}

// frameBefore delays the symbols of later, and copies the logic of now over them.
func (c *Certificate) frameBefore(later, now frame) frame {
	g := c.Graph
	cone := g.Cone(slices.Concat(now.next, []aig.Lit{now.initial, now.allowed, now.good})...)
	var copies images
	var past frame
	for i, l := range later.symbols {
		past.symbols = append(past.symbols, c.delay(l))
		copies.set(now.symbols[i], past.symbols[i])
	}
	for _, n := range cone {
		if a, b := g.Args(n); g.IsAnd(n) {
			copies.set(n.Lit(), g.Gate(copies.of(a), copies.of(b)))
		}
	}
	for _, l := range now.next {
		past.next = append(past.next, copies.of(l))
	}
	past.initial, past.allowed, past.good = copies.of(now.initial), copies.of(now.allowed), copies.of(now.good)
	return past
}
