package conjecture

import (
	"context"

	"github.com/bitcraig/bitcraig/bv"
	"github.com/bitcraig/bitcraig/internal/base/option"
	"github.com/bitcraig/bitcraig/internal/base/table"
	"github.com/bitcraig/bitcraig/internal/program/system"
	"github.com/bitcraig/bitcraig/internal/sat"
	"github.com/bitcraig/bitcraig/internal/smt/decide"
	"github.com/bitcraig/bitcraig/internal/word/term"
)

// A prover solves and simulates a system on one budget.
type prover struct {
	*system.System
	ctx       context.Context
	size      int
	simulator *simulator
	circuit   *decide.Circuit
	step      *decide.Solver
	left      int64 // ticks
}

// newProver returns nil for a system that is not worth a try.
func newProver(ctx context.Context, s *system.System, options option.Set, ticks int64) *prover {
	size := s.Store().Size(s.Roots()...)
	if size > maxTerms || len(s.States) == 0 {
		return nil
	}
	circuit := decide.NewCircuit(s.Store(), options)
	return &prover{
		System: s, ctx: ctx, size: size, simulator: newSimulator(s, options.Seed),
		circuit: circuit, step: circuit.NewSolver(decide.Config{Light: true}), left: ticks,
	}
}

// check gives Unknown for any failure, as a guess may always be given up.
func (p *prover) check(solver *decide.Solver, ticks int64, assumptions ...term.ID) sat.Result {
	if p.left <= 0 {
		return sat.Unknown
	}
	before := solver.Ticks()
	result, err := solver.Check(p.ctx, assumptions, min(p.left, ticks))
	if p.left -= solver.Ticks() - before; err != nil {
		p.left = 0
	}
	return result
}

func valuesOf(solver *decide.Solver, terms []bv.Term) sample {
	return table.Map(terms, func(t bv.Term) term.Value { return solver.Value(system.ID(t)) })
}

// descendants returns a state that every inductive set of the guesses must have, and some that follow it.
func (p *prover) descendants(state sample) []sample {
	before := p.simulator.attempts
	run := p.simulator.follow(state, laterSteps)
	p.left -= int64(p.size * (p.simulator.attempts - before))
	return run
}
