package engine

import (
	"context"
	"errors"
	"slices"

	"github.com/bitcraig/bitcraig/internal/sat"
	"github.com/bitcraig/bitcraig/internal/smt/decide"
	"github.com/bitcraig/bitcraig/internal/word/term"
)

// mustRefute takes the outcome of a check that can only be unsat.
func mustRefute(result sat.Result, err error) error {
	if result == sat.Sat {
		return errors.New("internal fault: formulas that must contradict each other do not")
	}
	return err
}

// reportTicks is how much search passes between two reports of progress.
const reportTicks = 20_000_000

// A search decides one list of formulas, and proves them unsatisfiable on demand.
type search struct {
	engine      *Engine
	solver      *decide.Solver
	traced      bool      // the solver keeps a proof
	formulas    []term.ID // by position
	assumptions []term.ID // the last of them

	ticks   int64
	refuted bool  // by the solver itself, and not by normal forms
	failed  []int // assumptions
	proof   *decide.Refutation
	flight  *flight // if it interpolates on the fly
}

// newSearch takes a solver that holds the assertions.
func (e *Engine) newSearch(solver *decide.Solver, traced bool, assertions, assumptions []term.ID) *search {
	formulas := append(slices.Clip(assertions), assumptions...)
	return &search{engine: e, solver: solver, traced: traced, formulas: formulas, assumptions: formulas[len(assertions):]}
}

// freshSearch returns a search for formulas on a solver of its own.
func (e *Engine) freshSearch(formulas []term.ID, config decide.Config) *search {
	return e.newSearch(e.solverFor(formulas, config), config.Proof, formulas, nil)
}

func (e *Engine) solverFor(formulas []term.ID, config decide.Config) *decide.Solver {
	solver := e.circuit.NewSolver(config)
	for _, t := range formulas {
		solver.Assert(t)
	}
	return solver
}

// run searches for budget ticks, or to the end if that is 0.
func (s *search) run(ctx context.Context, budget int64) (sat.Result, error) {
	for limit := s.ticks + budget; ; {
		slice := int64(reportTicks)
		if budget > 0 {
			slice = min(slice, limit-s.ticks)
		}
		before := s.solver.Ticks()
		result, err := s.solver.Check(ctx, s.assumptions, slice)
		s.ticks += s.solver.Ticks() - before
		s.engine.stats.peak("proof bytes", s.proofBytes())
		if s.refuted = result == sat.Unsat; s.refuted {
			s.failed = s.solver.FailedIndices()
		}
		if result != sat.Unknown || err != nil || budget > 0 && s.ticks >= limit {
			return result, err
		}
		s.engine.report("solving: %d variables, %d million ticks", s.solver.Variables(), s.ticks/1e6)
	}
}

// hasProof reports whether bit-level interpolants need no further search.
func (s *search) hasProof() bool { return (s.traced || s.flight != nil) && s.refuted }

// refutation returns a proof that the formulas, known to be unsatisfiable, are so.
func (s *search) refutation(ctx context.Context) (*decide.Refutation, error) {
	if s.proof != nil {
		return s.proof, nil
	}
	prover := s
	if !s.traced {
		prover = s.engine.freshSearch(s.formulas, decide.Config{Proof: true})
	}
	if !prover.refuted {
		if err := mustRefute(prover.run(ctx, 0)); err != nil {
			return nil, err
		}
	}
	defer s.engine.stats.time("proof")()
	var err error
	if s.proof, err = prover.solver.Refutation(ctx); err == nil {
		s.engine.stats.add("proof steps", int64(s.proof.NumSteps()))
		prover.solver.Release()
	}
	return s.proof, err
}
