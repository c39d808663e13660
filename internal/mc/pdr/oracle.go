package pdr

import (
	"context"
	"slices"

	"github.com/bitcraig/bitcraig/internal/mc/ic3"
)

// An oracle answers the queries of IC3 over the latches of a circuit.
type oracle struct {
	*circuit
	solver *frameSolver
	target lit
	err    error

	notInitial  []bool // by literal of a latch
	mentioned   []lit  // the latches of all lemmas but units
	isMentioned []bool // by latch
	unitLemmas  map[int]lit

	focused ic3.Cube // sorted; the domain suits any cube of its literals
	cube    ic3.Cube // of the last query
	goals   []lit    // its assumptions
	lifter  lifter
}

func newOracle(c *circuit) *oracle {
	o := &oracle{
		circuit: c, solver: newFrameSolver(c.net), target: c.bad, unitLemmas: map[int]lit{},
		notInitial: make([]bool, 2*len(c.next)), isMentioned: make([]bool, len(c.next)),
	}
	for _, l := range c.initial {
		o.notInitial[l.Not()] = true
		o.solver.require(0, l)
	}
	o.solver.require(always, c.constraint)
	o.solver.require(always, c.known)
	return o
}

func (o *oracle) Err() error { return o.err }

func (o *oracle) Initial(_ context.Context, c ic3.Cube) bool {
	return !slices.ContainsFunc(c, func(l lit) bool { return o.notInitial[l] })
}

func (o *oracle) MeetsTarget(ctx context.Context, frame int) bool {
	o.goals, o.focused = append(o.goals[:0], o.target), nil
	o.solver.grow()
	o.focus(nil)
	return o.solve(ctx, frame, nil)
}

func (o *oracle) Enters(ctx context.Context, frame int, c ic3.Cube) bool {
	return o.leavesFor(ctx, frame, c, c)
}

// leavesFor reports whether a state of the frame that is outside c has a successor in which some of its literals hold.
func (o *oracle) leavesFor(ctx context.Context, frame int, c, some ic3.Cube) bool {
	o.cube, o.goals = c, o.goals[:0]
	for _, l := range some {
		o.goals = append(o.goals, o.after(l))
	}
	// Dropping literals one by one asks about many cubes that one domain serves.
	unfocused := func(l lit) bool { _, found := slices.BinarySearch(o.focused, l); return !found }
	if hasShrunk(len(o.focused), len(c)) || len(c) == 0 || slices.ContainsFunc(c, unfocused) {
		o.focused = append(o.focused[:0], c...)
		slices.Sort(o.focused)
		o.focus(c)
	}
	return o.solve(ctx, frame, negated(c))
}

// focus gives the solver all that a query about the goals and the cube can depend on.
func (o *oracle) focus(c ic3.Cube) {
	o.solver.focus(o.goals, c, []lit{o.constraint, o.known}, o.mentioned)
}

// hasShrunk reports whether a cube has lost so many literals, a third and one
// more, that a smaller domain saves more than it costs to find.
func hasShrunk(from, to int) bool { return 3*(to+1) < 2*from }

func (o *oracle) solve(ctx context.Context, frame int, extra []lit) (satisfiable bool) {
	if o.err == nil {
		satisfiable, o.err = o.solver.solve(ctx, frame, o.goals, extra)
	}
	return satisfiable
}

func (o *oracle) Holds(l lit) bool { return o.solver.holds(l) }

func (o *oracle) Source(_ context.Context, weights []float64) (step ic3.Step) {
	for _, l := range o.lifter.justify(o.solver, len(o.next), weights, append([]lit{o.constraint}, o.goals...)) {
		if l.Var() < len(o.next) {
			step.States = append(step.States, l)
		} else {
			step.Inputs = append(step.Inputs, l)
		}
	}
	return step
}

func (o *oracle) Core(ctx context.Context) (core ic3.Cube) {
	failed := o.solver.failed
	slices.Sort(failed)
	for _, l := range o.cube {
		if i, found := slices.BinarySearch(failed, o.after(l)); found {
			core, failed = append(core, l), slices.Delete(failed, i, i+1) // latches may share a gate
		}
	}
	if i := slices.IndexFunc(o.cube, func(l lit) bool { return o.notInitial[l] }); i >= 0 && o.Initial(ctx, core) {
		core = append(core, o.cube[i])
	}
	return core
}

func (o *oracle) Add(c ic3.Cube, level int) (name int) {
	s := o.solver
	name = len(s.named)
	s.named = append(s.named, s.require(int32(level), negated(c)...))
	if len(c) == 1 {
		o.unitLemmas[name] = c[0].Not()
		return name
	}
	for _, l := range c {
		if !o.isMentioned[l.Var()] {
			o.isMentioned[l.Var()], o.mentioned, o.focused = true, append(o.mentioned, l), nil
		}
	}
	return name
}

func (o *oracle) Raise(name, level int) {
	if l, isUnit := o.unitLemmas[name]; isUnit {
		o.solver.require(int32(level), l)
	} else {
		o.solver.reset()
		o.solver.raise(o.solver.named[name], int32(level))
	}
}

func (o *oracle) Remove(name int) {
	if c := o.solver.named[name]; c != noClause {
		o.solver.delete(c)
	}
}

func negated(c ic3.Cube) []lit {
	clause := make([]lit, len(c))
	for i, l := range c {
		clause[i] = l.Not()
	}
	return clause
}
