package transform

import (
	"context"
	"maps"
	"slices"

	"github.com/bitcraig/bitcraig/bv"
	"github.com/bitcraig/bitcraig/internal/base/table"
	"github.com/bitcraig/bitcraig/internal/program/system"
	"github.com/bitcraig/bitcraig/internal/word/term"
)

// Translators of programs write a transition relation: each next value is an input, and a formula says
// which choices are right. It is a constraint, or it feeds a state that stays false after a wrong choice.
// That hides all structure from unrolling, lifting and simulation. This file turns it back into functions.

const (
	// maxSinkTrials is how many states are tried as the one that records a wrong choice; each costs a pass over Bad.
	maxSinkTrials = 16
	// maxFlags is how many flags a relation is split on, which doubles it each time.
	maxFlags = 2
)

// Functional replaces inputs by the terms that a constraint, or the way to a bad state, forces them to be.
func Functional(ctx context.Context, s *system.System, p *Simplifier) Step {
	s = s.Mapped(s.Terms, p.Simplify)
	step := Unchanged(s)
	if solved := solveInputs(ctx, s, p, system.ID(s.Constraint), nil); len(solved.inputs) > 0 {
		step = solved.applyTo(s, p)
		step.Constraint = s.Term(solved.guard(s.Store()))
	}
	if k, found := findSink(step.System, p); found {
		step = step.Then(k.avoid(ctx, step.System, p))
	}
	return step
}

// A sink is a set of states that no run leaves, and in which none is bad:
// those where the state has the dead value, and all flags are up.
type sink struct {
	state int
	dead  term.ID
	flags
}

// Flags are states that have a fixed value after the first frame.
type flags struct{ symbols, values []term.ID }

func flagsOf(s *system.System) (f flags) {
	for _, state := range s.States {
		if state.Next.Op() == bv.OpConst && state.Next.Width() == bv.Bool {
			f.symbols, f.values = append(f.symbols, system.ID(state.Symbol)), append(f.values, system.ID(state.Next))
		}
	}
	return f
}

func findSink(s *system.System, p *Simplifier) (sink, bool) {
	store, flags := s.Store(), flagsOf(s)
	var candidates []term.ID
	for _, c := range store.Conjuncts(system.ID(s.Bad)) {
		candidates = append(candidates, store.Conjuncts(store.Disjuncts(c)...)...)
	}
	trials := 0
	for i, state := range s.States {
		symbol := system.ID(state.Symbol)
		for _, dead := range []term.ID{term.False, term.True} {
			isSet := state.Next != state.Symbol && len(store.Args(system.ID(state.Next))) == 0 // whatever it was before
			if state.Symbol.Width() != bv.Bool || isSet || trials == maxSinkTrials ||
				!slices.Contains(candidates, store.Not(literal(store, symbol, dead))) {
				continue
			}
			trials++
			inSink := p.under(append(slices.Clip(flags.symbols), symbol), append(slices.Clip(flags.values), dead))
			if inSink(system.ID(s.Bad)) == term.False && inSink(system.ID(state.Next)) == dead {
				return sink{i, dead, flags}, true
			}
		}
	}
	return sink{}, false
}

// avoid returns s under the constraint that no step leads into the sink. A bad frame needs no step.
func (k sink) avoid(ctx context.Context, s *system.System, p *Simplifier) Step {
	store, state := s.Store(), s.States[k.state]
	alive := store.Not(literal(store, system.ID(state.Next), k.dead))
	solved := solveInputs(ctx, s, p, k.split(store, p, alive), store.Symbols(system.ID(s.Bad), system.ID(s.Constraint)))
	if len(solved.inputs) == 0 {
		solved = solution{conditions: []term.ID{alive}}
	}
	spared := *s
	spared.States = slices.Clone(s.States)
	spared.States[k.state].Next = s.Term(store.Not(k.dead))
	step := solved.applyTo(&spared, p)
	step.Constraint = s.Terms.And(s.Constraint, s.Term(store.Or(solved.guard(store), system.ID(s.Bad))))
	step.NoSimplePaths = true

	inside := literal(store, system.ID(state.Symbol), k.dead)
	for i, flag := range k.symbols {
		inside = store.And(inside, literal(store, flag, k.values[i]))
	}
	step.Proof = func(proof Proof) Proof {
		proof.Invariant = s.Terms.Or(s.Term(inside), proof.Invariant)
		return proof
	}
	return step
}

// split writes a formula by cases on the first flags that it has, as the first step is often another relation.
func (f flags) split(s *term.Store, p *Simplifier, formula term.ID) term.ID {
	symbols := s.Symbols(formula)
	present := slices.DeleteFunc(slices.Clone(f.symbols), func(flag term.ID) bool { return !slices.Contains(symbols, flag) })
	for _, flag := range present[:min(len(present), maxFlags)] {
		when := func(value term.ID) term.ID {
			return s.And(literal(s, flag, value), p.under([]term.ID{flag}, []term.ID{value})(formula))
		}
		formula = s.Or(when(term.False), when(term.True))
	}
	return formula
}

// literal returns the formula that another has a truth value.
func literal(s *term.Store, formula, value term.ID) term.ID {
	return s.NotIf(formula, value == term.False)
}

// applyTo returns s with the values of the solution in place of its inputs.
func (solved solution) applyTo(s *system.System, p *Simplifier) Step {
	values := solved.images()
	functional := s.Mapped(s.Terms, p.under(solved.inputs, values))
	functional.Inputs = slices.Concat(s.Inputs, table.Map(solved.choices, s.Term))
	functional.NoSimplePaths = true // a state may now drop out of the cone, though the relation has it
	step := Unchanged(functional)
	step.Trace = func(trace system.Trace) system.Trace {
		full := make(system.Trace, len(trace))
		for k, now := range functional.Simulate(trace) {
			full[k] = map[bv.Term]bv.Term{}
			maps.Copy(full[k], trace[k])
			for i, input := range solved.inputs {
				full[k][s.Term(input)] = s.Term(now.Value(values[i]))
			}
		}
		return full
	}
	return step
}
