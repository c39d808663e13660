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
	s, c := m.Store, &Certificate{Graph: aig.New()}
	terms := handle.NewManager(s)
	blaster := bitblast.NewBlaster((*bv.Manager)(terms), c.Graph)
	var fault error
	blast := func(t term.ID) aig.Lit {
		bits, err := blaster.Blast(ctx, bv.Term(terms.Term(t)))
		if err != nil {
			fault = err
			return aig.False
		}
		return bits[0]
	}

	now := frame{initial: aig.True, allowed: blast(s.And(m.Constraints...)), good: blast(proof.Invariant)}
	for _, i := range properties {
		now.good = c.Graph.And(now.good, blast(m.Bads[i].Term).Not())
	}
	for _, state := range m.States[:m.latches] {
		l := aig.Latch{Port: aig.Port{Lit: blast(state.Term)}, Next: blast(state.Next)}
		if l.Init = l.Lit; state.Init != term.None {
			l.Init = blast(state.Init)
		}
		c.Circuit.Latches = append(c.Circuit.Latches, l)
		now.symbols, now.next = append(now.symbols, l.Lit), append(now.next, l.Next)
		now.initial = c.Graph.And(now.initial, c.same(l.Lit, l.Init))
	}
	for _, in := range m.inputs {
		l := blast(m.symbol(in))
		c.Circuit.Inputs, now.symbols = append(c.Circuit.Inputs, aig.Port{Lit: l}), append(now.symbols, l)
	}
	for _, constraint := range m.Constraints {
		c.Circuit.Constraints = append(c.Circuit.Constraints, aig.Port{Lit: blast(constraint)})
	}
	if fault != nil {
		return nil, fault
	}
	history, err := c.remember(ctx, now, proof.Depth-1)
	c.Circuit.Bad = []aig.Port{{Lit: c.Graph.And(now.good, history).Not()}}
	return c, err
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
	images := map[aig.Node]aig.Lit{}
	image := func(l aig.Lit) aig.Lit { return images[l.Node()].NotIf(l.Inverted()) }
	var past frame
	for i, l := range later.symbols {
		past.symbols = append(past.symbols, c.delay(l))
		images[now.symbols[i].Node()] = past.symbols[i]
	}
	for _, n := range cone {
		if a, b := g.Args(n); g.IsAnd(n) {
			images[n] = g.And(image(a), image(b))
		}
	}
	for _, l := range now.next {
		past.next = append(past.next, image(l))
	}
	past.initial, past.allowed, past.good = image(now.initial), image(now.allowed), image(now.good)
	return past
}
