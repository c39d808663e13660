// Package cover finds an interpolant as a few short clauses.
//
// It takes a model of B that the clauses so far allow, and describes it by the
// shared bits that make B true and by word-level atoms. A contradicts that cube,
// and still does when most of it is dropped; what is left, negated, is the next
// clause. With the sides swapped, the same gives a disjunction of cubes.
//
// This is interpolation without a proof, after Chockler, Ivrii and Matsliah, "Computing
// interpolants without proofs" (HVC 2012), with cubes generalised as in IC3 and word-level atoms among them.
//
// The limits on effort were set by hand. Halving or doubling one changes little on the small unrollings
// of the benchmarks. They matter on large ones, whose time they bound.
package cover

import (
	"context"
	"errors"
	"slices"

	"github.com/bitcraig/bitcraig/aig"
	"github.com/bitcraig/bitcraig/internal/base/table"
	"github.com/bitcraig/bitcraig/internal/sat"
	"github.com/bitcraig/bitcraig/internal/smt/decide"
	"github.com/bitcraig/bitcraig/internal/word/term"
)

// A Side is a conjunction of formulas and of literals of the circuit.
type Side struct {
	Terms []term.ID
	Gates []aig.Lit
}

// A Problem is two sides that contradict each other.
type Problem struct {
	A, B   Side
	Shared func(symbol term.ID) bool
	// Solver, if set, holds A already, and keeps what it learns for its owner. Only Clauses can use it.
	Solver *decide.Solver

	// Memory, if set, has clauses to try first, and learns the new ones.
	Memory *Memory
	// Counterpart gives the shared symbol to put for one in a remembered clause, or None.
	Counterpart func(symbol term.ID) term.ID
	// KeepUnused keeps the remembered clauses that hold, even if B does not need them.
	KeepUnused bool
	// MaxLiterals is the number of literals in new clauses at which to give up.
	MaxLiterals int
}

const (
	// Minimising drops few clauses, so it gets a fraction of what finding them took, but enough for a short cover.
	minimizePart, leastToMinimize = 4, 20_000
	// attemptPart is the fraction of the budget for one optional check, so that a hard one cannot starve the rest.
	attemptPart = 8
	// If so many clauses have that many literals on average, each excludes next to nothing.
	fairSample, hopelessLength = 12, 40
)

var errGaveUp = errors.New("the budget is spent")

// A literal is a formula over shared symbols, with its gate.
type literal struct {
	term term.ID // None for a bit of a symbol, until it is needed
	gate aig.Lit
}

type cube []literal

// A blocked cube is one that A contradicts.
type blocked struct {
	cube
	clause aig.Lit
}

type coverer struct {
	*decide.Circuit
	Problem
	a, b     *decide.Solver
	budget   int64
	before   int64 // the ticks that a came with
	tracer   *tracer
	blocked  []blocked
	activity map[aig.Lit]int // how many clauses hold a literal
}

// Clauses returns a conjunction of clauses that follows from A and contradicts
// B, or None if it gives up or ctx ends. It also returns the ticks that it spent.
func Clauses(ctx context.Context, circuit *decide.Circuit, p Problem, budget int64) (interpolant term.ID, ticks int64) {
	c := &coverer{Circuit: circuit, Problem: p, budget: budget, activity: map[aig.Lit]int{}}
	if c.a = p.Solver; c.a == nil {
		c.a = circuit.NewSolver(decide.Config{Light: true})
	}
	c.before = c.a.Ticks()
	c.b = circuit.NewSolver(decide.Config{Light: true, Keep: p.Shared})
	if budget <= 0 || c.run(ctx) != nil {
		return term.None, c.ticks()
	}
	interpolant = term.True
	for _, b := range c.blocked {
		interpolant = c.Store.And(interpolant, c.clause(b.cube))
	}
	return interpolant, c.ticks()
}

// Cubes is the dual of Clauses: it covers A with cubes that B contradicts. It uses no memory.
func Cubes(ctx context.Context, circuit *decide.Circuit, p Problem, budget int64) (interpolant term.ID, ticks int64) {
	p.A, p.B, p.Memory = p.B, p.A, nil
	if interpolant, ticks = Clauses(ctx, circuit, p, budget); interpolant != term.None {
		interpolant = circuit.Store.Not(interpolant)
	}
	return interpolant, ticks
}

func (c *coverer) ticks() int64 {
	ticks := c.a.Ticks() - c.before + c.b.Ticks()
	if c.tracer != nil {
		ticks += c.tracer.work
	}
	return ticks
}

func (c *coverer) run(ctx context.Context) error {
	if err := errors.Join(load(ctx, c.a, c.A), load(ctx, c.b, c.B)); err != nil {
		return err
	}
	c.recall(ctx)
	kept := 0
	if c.KeepUnused {
		kept = len(c.blocked)
	}
	for found, literals := 1, 0; ; found++ {
		open, err := c.satisfiable(ctx, c.b, clauseGates(c.blocked))
		if err != nil {
			return err
		}
		if !open {
			c.minimize(ctx, kept)
			return nil
		}
		general, err := c.nextCube(ctx)
		if err != nil {
			return err
		}
		if literals += len(general); literals > c.MaxLiterals || found >= fairSample && literals > hopelessLength*found {
			return errGaveUp
		}
		c.block(general)
		c.Memory.add(c.formulas(general))
	}
}

func load(ctx context.Context, s *decide.Solver, side Side) error {
	for _, t := range side.Terms {
		s.Assert(t)
	}
	for _, gate := range side.Gates {
		if err := s.Require(ctx, gate); err != nil {
			return err
		}
	}
	return nil
}

// satisfiable checks one side under gates, within what is left of the budget.
func (c *coverer) satisfiable(ctx context.Context, side *decide.Solver, gates []aig.Lit) (bool, error) {
	left := c.budget - c.ticks()
	if left <= 0 {
		return false, errGaveUp
	}
	result, err := side.CheckCube(ctx, gates, left)
	if result == sat.Unknown && err == nil {
		err = errGaveUp
	}
	return result == sat.Sat, err
}

// attempt is for a check that the cover can do without, and so gives it only a slice of the budget.
func (c *coverer) attempt(ctx context.Context, side *decide.Solver, gates []aig.Lit) sat.Result {
	slice := min(c.budget-c.ticks(), c.budget/attemptPart)
	if slice <= 0 {
		return sat.Unknown
	}
	result, _ := side.ProbeCube(ctx, gates, slice)
	return result
}

func (c *coverer) block(q cube) {
	all := aig.True
	for _, l := range q {
		all = c.Graph.And(all, l.gate)
		c.activity[l.gate]++
	}
	c.blocked = append(c.blocked, blocked{q, all.Not()})
}

// minimize follows an unsat check of B, and drops the clauses after the first keep that B does not need.
func (c *coverer) minimize(ctx context.Context, keep int) {
	trim := func(tried []blocked) {
		c.blocked = slices.Clone(tried[:keep])
		for _, i := range c.b.FailedIndices() {
			if i >= keep {
				c.blocked = append(c.blocked, tried[i])
			}
		}
	}
	trim(c.blocked)
	c.budget = min(c.budget, c.ticks()+max(c.ticks()/minimizePart, leastToMinimize))
	for i := keep; i < len(c.blocked) && len(c.blocked) > 1; {
		without := slices.Delete(slices.Clone(c.blocked), i, i+1)
		switch c.attempt(ctx, c.b, clauseGates(without)) {
		case sat.Unsat:
			trim(without)
		case sat.Sat:
			i++
		default:
			return
		}
	}
}

func clauseGates(list []blocked) []aig.Lit {
	return table.Map(list, func(b blocked) aig.Lit { return b.clause })
}

func (q cube) gates() []aig.Lit { return table.Map(q, func(l literal) aig.Lit { return l.gate }) }

func (c *coverer) formulas(q cube) []term.ID {
	formulas := make([]term.ID, len(q))
	for i, l := range q {
		if formulas[i] = l.term; l.term == term.None {
			formulas[i] = c.Store.NotIf(c.Store.Bit(c.Blaster.Source(l.gate.Node())), l.gate.Inverted())
		}
	}
	slices.Sort(formulas)
	return formulas
}

func (c *coverer) clause(q cube) term.ID {
	return c.Store.Or(table.Map(c.formulas(q), c.Store.Not)...)
}
