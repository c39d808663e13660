package logic

import (
	"math/rand/v2"

	"github.com/bitcraig/bitcraig/aig"
	"github.com/bitcraig/bitcraig/internal/base/meter"
	"github.com/bitcraig/bitcraig/internal/base/option"
	"github.com/bitcraig/bitcraig/internal/smt/decide"
	"github.com/bitcraig/bitcraig/internal/word/term"
)

const (
	finishTicks = 150 // kept back for each gate, to write the result
	sweptSize   = 200 // smaller formulas are left to resubstitution, which finds all that sweeping does
	// The parts of the budget that go to a step which only prepares or rounds off the main one.
	keepFunctionPart, sweepPart, restartPart = 8, 3, 4
	// leastPasses is how many times the budget must afford writing the formula, or nothing is tried.
	leastPasses = 3
)

// A shrinker holds what the editors of one formula have in common.
type shrinker struct {
	*polisher
	circuit   *decide.Circuit
	prover    prover
	samples   *samples
	scratch   []uint64 // by node of the graph
	random    *rand.Rand
	blasted   term.Walker
	witnesses [2]map[aig.Node]bool
	sides     [2]side
}

func newShrinker(p *polisher, opts *option.Set) *shrinker {
	circuit := decide.NewCircuit(p.store, *opts)
	return &shrinker{
		polisher: p, circuit: circuit, prover: prover{Meter: p.Meter, graph: circuit.Graph},
		samples: new(samples), random: rand.New(rand.NewPCG(1+uint64(opts.Seed^option.Default().Seed), 1)),
	}
}

// Shrink returns a formula no larger than t that follows from the conjunction a and contradicts
// the conjunction b, as t must. If both are nil, the result is equivalent to t. Every change is
// proved. When the meter is spent, it returns the best so far.
func Shrink(work *meter.Meter, store *term.Store, opts *option.Set, t term.ID, a, b []term.ID) term.ID {
	p, budget := newPolisher(work, store, t), work.Limit
	if p.size == 0 || int64(p.size) > budget/(leastPasses*finishTicks) {
		return t
	}
	s := newShrinker(p, opts)
	if a != nil || b != nil {
		if s.Within(budget/keepFunctionPart, s.keepFunction); s.size > 0 && s.loadSides(a, b) {
			s.samples = new(samples)
			s.repeat((*editor).relax)
			return s.best
		}
	}
	s.keepFunction()
	return s.best
}

func (s *shrinker) keepFunction() {
	if s.size > sweptSize {
		s.pass(s.read(s.best, 0), s.Left()/sweepPart, (*editor).sweep)
	}
	s.repeat((*editor).resubstitute)
}

// repeat edits the best formula while that makes it smaller, by turns in words and in bits.
func (s *shrinker) repeat(method func(*editor)) {
	for idle, split := 0, 0; idle < 2 && !s.Spent() && s.size > 0; split = splitWidth - split {
		before := s.size
		s.dropGarbage()
		if root := s.read(s.best, split); idle == 0 || root != s.read(s.best, splitWidth-split) {
			s.pass(root, s.Left(), method)
		}
		if idle++; s.size < before {
			idle = 0
		}
	}
}

// pass edits root within budget, and offers the result.
func (s *shrinker) pass(root lit, budget int64, method func(*editor)) {
	c := s.flat(root)
	if c.gates == 0 || s.Spent() {
		s.offer(c.root, true)
		return
	}
	var e *editor
	s.Within(min(budget, s.Left()-finishTicks*int64(c.gates)), func() {
		if e = s.edit(c.root, s.relations(c)); s.Spent() {
			e = nil
			return
		}
		if s.witnesses[0] == nil {
			e.findWitnesses()
		}
		method(e)
	})
	if e == nil {
		return
	}
	before, simple := s.size, s.simplify(e.result(), true)
	if s.finish(simple, false); s.size <= thoroughSize {
		s.finish(simple, true)
	}
	if s.size < before {
		s.restart(s.Left() / restartPart)
	}
}

// blast returns the bits of t, or nil after stopping the meter. Its cost is known only afterwards, so it goes term by term.
func (s *shrinker) blast(t term.ID) []aig.Lit {
	c := s.circuit
	t = c.Rewriter.Rewrite(t)
	for u := range s.blasted.Unseen(s.store, t) {
		before := c.Graph.Len()
		if !s.Spend(2*ticksPerGate + s.store.Width(u)) {
			return nil
		}
		if _, err := c.Blaster.Bits(s.Context, u); err != nil {
			s.Halt()
			return nil
		}
		s.Spend(ticksPerGate * (c.Graph.Len() - before))
	}
	return c.Blaster.Blasted(t)
}

func (s *shrinker) meaningOfLeaf(at leaf) aig.Lit {
	if bits := s.blast(at.term); bits != nil {
		return bits[at.bit]
	}
	return aig.False
}

func (s *shrinker) priceOfLeaf(at leaf) int {
	if s.store.Width(at.term) > 1 {
		return 1
	}
	return smallSize(s.store, at.term)
}
