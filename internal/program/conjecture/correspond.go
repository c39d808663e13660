package conjecture

import (
	"context"
	"slices"

	"github.com/bitcraig/bitcraig/bv"
	"github.com/bitcraig/bitcraig/internal/base/option"
	"github.com/bitcraig/bitcraig/internal/base/table"
	"github.com/bitcraig/bitcraig/internal/program/system"
	"github.com/bitcraig/bitcraig/internal/sat"
	"github.com/bitcraig/bitcraig/internal/word/rewrite"
	"github.com/bitcraig/bitcraig/internal/word/term"
)

const (
	correspondenceBudget = 2 * budget // as it runs beside the engines, and half of this is barely enough for 4,000 terms
	keptPercent          = 90         // of its terms, beyond which a merged system is no easier
	equationBudget       = 1_000_000  // ticks; ten times as many proved no more
)

// Correspond merges the signals of a system without arrays that are always equal. It returns nil unless the result is much smaller.
// That has the same steps where the invariant holds, which it does as that of Invariant does.
//
// This is van Eijk's signal correspondence, with the speculative reduction of Mony et al. It joins the
// halves of a design that is compared with a variant of itself, even if their states differ while they are not read.
func Correspond(ctx context.Context, s *system.System, options option.Set) (merged *system.System, invariant term.ID) {
	store := s.Store()
	p := &correspondence{prover: newProver(ctx, s, options, correspondenceBudget), simplify: rewrite.NewSimplifier(store, options.RewriteLevel).Simplify}
	if p.prover == nil {
		return nil, term.True
	}
	p.classes = newClasses(p.simulator)
	if _, failed := p.simulator.firstRuns(ctx); failed {
		return nil, term.True
	}
	for _, bit := range []bool{false, true} {
		inputs := table.Map(s.Inputs, func(input bv.Term) term.Value { return term.FromBits(input.Width(), func(int) bool { return bit }) })
		p.instances = append(p.instances, instance{inputs, store.Substitution(table.Map(s.Inputs, system.ID), table.Map(inputs, store.Const))})
	}
	for p.left > 0 && ctx.Err() == nil {
		p.left -= int64(ticksPerTerm * p.size)
		whole := p.speculate()
		if merged = whole.Cone(); 100*store.Size(merged.Roots()...) > keptPercent*p.size {
			break
		}
		if invariant, proved := p.proveEquations(whole); proved {
			return merged, invariant
		}
	}
	return nil, term.True
}

type correspondence struct {
	*prover
	classes   *classes
	simplify  func(term.ID) term.ID
	instances []instance
	equations []equation
}

// An instance has a constant for each input. An invariant may read only states, and so it
// says that signals are equal on such inputs. For most, it follows that they are on all.
type instance struct {
	inputs sample
	*term.Mapper
}

// An equation says that a signal equals its leader, given that the signals before it do.
type equation struct{ signal, formula, instantiated term.ID }

// speculate returns the system that reads each signal from its leader, and notes the equations that this needs.
func (p *correspondence) speculate() *system.System {
	store, leaders := p.Store(), p.classes.leaders()
	var images table.Table[term.ID, term.ID]
	p.equations = nil
	for t := range store.Walk(p.Roots()...) {
		image := t
		if len(store.Args(t)) > 0 {
			image = p.simplify(store.Over(t, images.Get))
		}
		if leader, led := leaders[t]; led && image != images.Get(leader) {
			formula := store.Make(term.Eq, image, images.Get(leader))
			instantiated := store.And(table.Map(p.instances, func(in instance) term.ID { return p.simplify(in.Map(formula)) })...)
			image, p.equations = images.Get(leader), append(p.equations, equation{t, formula, instantiated})
		}
		images.Set(t, image)
	}
	mapped := func(t bv.Term) bv.Term { return p.Term(images.Get(system.ID(t))) }
	merged := *p.System
	merged.Constraint, merged.Bad, merged.States = mapped(p.Constraint), mapped(p.Bad), slices.Clone(p.States)
	for i, state := range p.States {
		merged.States[i].Next = mapped(state.Next)
	}
	if p.Known.Err() == nil {
		merged.Known = p.Term(store.And(table.Map(store.Conjuncts(system.ID(p.Known)), images.Get)...))
	}
	return &merged
}

// proveEquations shows that their instances hold initially, imply them, and survive a step. Or else it refines the classes.
func (p *correspondence) proveEquations(merged *system.System) (invariant term.ID, proved bool) {
	store, later := p.Store(), merged.Later()
	invariant = store.And(table.Map(p.equations, func(e equation) term.ID { return e.instantiated })...)
	good := store.And(invariant, system.ID(merged.Constraint), store.Not(system.ID(merged.Bad)))
	return invariant, p.proveEach(system.ID(p.Initial()), func(e equation) term.ID { return e.instantiated }, func() { p.reach(p.Symbols()) }) &&
		p.proveEach(invariant, func(e equation) term.ID { return e.formula }, func() { p.classes.splitAt(valuesOf(p.step, p.Symbols()), valuesOf(p.step, p.Inputs)) }) &&
		p.proveEach(good, func(e equation) term.ID { return p.simplify(later.Map(e.instantiated)) }, func() { p.reach(merged.Nexts()) })
}

// reach refines the classes by a state of the solver's model, and by some that follow it.
func (p *correspondence) reach(terms []bv.Term) {
	state := valuesOf(p.step, terms)
	for _, in := range p.instances {
		p.classes.splitAt(state, in.inputs)
	}
	p.descendants(state)
}

// proveEach reports whether a hypothesis implies the claim of every equation. It calls refine on each model, and drops the signals that are too hard.
func (p *correspondence) proveEach(hypothesis term.ID, claim func(equation) term.ID, refine func()) (proved bool) {
	before := p.classes.leaders()
	now, proved := before, true
	for _, e := range p.equations {
		if leader, led := now[e.signal]; !led || leader != before[e.signal] {
			continue // another model has refuted it
		}
		switch result := p.check(p.step, equationBudget, hypothesis, p.Store().Not(claim(e))); {
		case result == sat.Unsat:
			continue
		case result == sat.Sat:
			p.left -= int64(ticksPerTerm * p.size)
			refine()
		case p.left <= 0:
			return false
		default:
			p.classes.drop(e.signal)
		}
		now, proved = p.classes.leaders(), false
	}
	return proved
}
