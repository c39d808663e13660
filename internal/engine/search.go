package engine

import (
	"context"
	"errors"
	"slices"

	"github.com/bitcraig/bitcraig/internal/decide"
	"github.com/bitcraig/bitcraig/internal/linear"
	"github.com/bitcraig/bitcraig/internal/sat"
	"github.com/bitcraig/bitcraig/internal/term"
)

// mustRefute takes the outcome of a check that can only be unsat.
func mustRefute(result sat.Result, err error) error {
	if result == sat.Sat {
		return errors.New("internal fault: formulas that must contradict each other do not")
	}
	return err
}

const (
	// The search has a head start before normal forms are tried, which repays their cost.
	headStart        = 100_000
	headStartPerTerm = 400
	// reportTicks is how much search passes between two reports of progress.
	reportTicks = 20_000_000
)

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
		if s.refuted = result == sat.Unsat; s.refuted {
			s.failed = s.solver.FailedIndices()
		}
		if result != sat.Unknown || err != nil || budget > 0 && s.ticks >= limit {
			return result, err
		}
		s.engine.report("solving: %d variables, %d million ticks", s.solver.Variables(), s.ticks/1e6)
	}
}

// decide lets the solver race a rival on the normal forms of the formulas. Those
// mix all assertions and leave no proof, so the rival can only tell that there is one.
func (s *search) decide(ctx context.Context) (sat.Result, error) {
	e := s.engine
	e.report("encoding")
	if !e.opts.Normalize {
		return s.run(ctx, 0)
	}
	if result, err := s.run(ctx, headStart); result != sat.Unknown || err != nil {
		return result, err
	}
	size := e.store.Size(s.formulas...)
	if result, err := s.run(ctx, headStartPerTerm*int64(size)+1); result != sat.Unknown || err != nil {
		return result, err
	}
	normal := linear.Simplify(ctx, e.store, e.store.Conjuncts(s.formulas...))
	if 3*e.store.Size(normal...) > 2*size {
		return s.run(ctx, 0)
	}
	rival := e.solverFor(normal, decide.Config{})
	for budget := s.ticks; ; budget += budget / 2 {
		switch result, err := rival.Check(ctx, nil, budget/4); {
		case result == sat.Unsat:
			for i := range s.assumptions {
				s.failed = append(s.failed, i)
			}
			return sat.Unsat, nil
		case result == sat.Sat || err != nil:
			return s.run(ctx, 0)
		}
		if result, err := s.run(ctx, budget); result != sat.Unknown || err != nil {
			return result, err
		}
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
	}
	return s.proof, err
}
