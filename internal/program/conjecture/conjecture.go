// Package conjecture guesses invariants from simulated states, and keeps those that it can prove.
//
// The guesses are the strongest facts of a few shapes that hold in all samples, as in Daikon (Ernst et al.).
// A step that breaks one adds its end to the samples, until the rest are inductive together. That is
// Houdini (Flanagan and Leino), with the guesses weakened rather than dropped (Reps, Sagiv and Yorsh).
// Invariant does that for a moment, to help the engines. Explore does it for many small sets of states, to prove a program safe.
// Correspond does it for equations between signals, to merge them.
package conjecture

import (
	"context"
	"slices"

	"github.com/bitcraig/bitcraig/internal/base/option"
	"github.com/bitcraig/bitcraig/internal/program/system"
	"github.com/bitcraig/bitcraig/internal/sat"
	"github.com/bitcraig/bitcraig/internal/smt/decide"
	"github.com/bitcraig/bitcraig/internal/word/term"
)

// The engines wait for all of this, so it must end within about half a second.
const (
	maxTerms   = 20_000 // of a system that is tried at all
	variations = 4      // of each counterexample that are simulated
	laterSteps = 4      // from each of those

	budget        = 16_000_000 // ticks for all proofs
	groupBudget   = 2_000_000  // after which a group of facts is split
	factBudget    = 10_000_000 // after which a fact is given up; a sum of four 32-bit words can take 8 million
	ticksPerTerm  = 8          // charged for each term in each round, which the SAT solver does not count
	factsPerQuery = 64         // fewer cost more calls, and more make each call search longer
)

// Invariant returns a formula over the states of a system without arrays, perhaps just true. It holds initially,
// and after each step from a good frame within the constraint. The effort is bounded, and the same each time.
func Invariant(ctx context.Context, s *system.System, options option.Set) term.ID {
	store, p := s.Store(), &houdini{prover: newProver(ctx, s, options, budget), tooHard: map[term.ID]bool{}}
	if p.prover == nil {
		return term.True
	}
	p.later, p.start = s.Later(), p.circuit.NewSolver(decide.Config{Light: true}, system.ID(s.Initial()))
	p.step.Assert(store.And(system.ID(s.Constraint), store.Not(system.ID(s.Bad))))

	runs, failed := p.simulator.firstRuns(ctx)
	if failed {
		return term.True // no invariant will help
	}
	for _, p.guesses = range partitions(newShapes(s, p.simulator.constants)) {
		if invariant, proved := p.prove(slices.Concat(runs...)); proved {
			return invariant
		}
	}
	return term.True
}

type houdini struct {
	*prover
	guesses *partition
	start   *decide.Solver
	later   *term.Mapper
	tooHard map[term.ID]bool
}

// prove weakens the facts of a partition until they are inductive.
func (p *houdini) prove(samples []sample) (invariant term.ID, proved bool) {
	for stuck, round := 0, 0; p.left > 0 && p.ctx.Err() == nil && p.guesses.add(samples, round > 0); round++ {
		p.left -= int64(ticksPerTerm * p.size)
		groups := p.guesses.facts(p.tooHard)
		invariant = p.Store().And(slices.Concat(groups...)...)
		// The group that failed last is the likeliest to fail again, and those before it the least.
		samples, proved = nil, true
		for n := 0; n < len(groups) && proved; n++ {
			i := (stuck + n) % len(groups)
			if samples, proved = p.survives(invariant, groups[i]); !proved {
				stuck = i
			}
		}
		if proved {
			if samples, proved = p.holdsInitially(invariant); proved || samples == nil {
				return invariant, proved
			}
		}
	}
	return term.True, false
}

// survives reports whether facts hold after each step from the invariant. If not, it returns
// states that break one, or else it has marked one as too hard or run out of ticks.
func (p *houdini) survives(invariant term.ID, facts []term.ID) (samples []sample, proved bool) {
	broken := p.later.Map(p.Store().Not(p.Store().And(facts...)))
	ticks := int64(groupBudget)
	if len(facts) == 1 {
		ticks = factBudget
	}
	switch result := p.check(p.step, ticks, invariant, broken); {
	case result == sat.Unsat:
		return nil, true
	case result == sat.Sat:
		return slices.Concat(p.descendants(valuesOf(p.step, p.Nexts())), p.variations(valuesOf(p.step, p.Symbols()))), false
	case len(facts) == 1 || p.left <= 0:
		p.tooHard[facts[0]] = true
		return nil, false
	}
	if samples, proved = p.survives(invariant, facts[:len(facts)/2]); proved {
		return p.survives(invariant, facts[len(facts)/2:])
	}
	return samples, false
}

func (p *houdini) holdsInitially(invariant term.ID) (samples []sample, proved bool) {
	result := p.check(p.start, factBudget, p.Store().Not(invariant))
	if result == sat.Sat {
		samples = p.descendants(valuesOf(p.start, p.Symbols()))
	}
	return samples, result == sat.Unsat
}

// variations returns descendants of states that differ from one within the guesses only where those are silent.
// A solver's counterexamples differ in a bit or two, and would cost a round for each.
func (p *houdini) variations(state sample) (samples []sample) {
	i := p.guesses.regionOf(state)
	if i < 0 {
		return nil
	}
	unrelated := p.guesses.regions[i].unrelated()
	for range variations {
		samples = append(samples, p.descendants(p.simulator.varied(state, unrelated))[1:]...)
	}
	return samples
}
