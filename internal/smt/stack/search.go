package stack

import (
	"context"
	"slices"

	"github.com/bitcraig/bitcraig/internal/base/fault"
	"github.com/bitcraig/bitcraig/internal/base/option"
	"github.com/bitcraig/bitcraig/internal/base/stats"
	"github.com/bitcraig/bitcraig/internal/base/table"
	"github.com/bitcraig/bitcraig/internal/sat"
	"github.com/bitcraig/bitcraig/internal/smt/decide"
	"github.com/bitcraig/bitcraig/internal/word/term"
)

// An Env is what the searches on one circuit share.
type Env struct {
	Store   *term.Store
	Opts    *option.Set
	Log     *stats.Log
	Circuit *decide.Circuit

	racers        []Racer
	localFailures int // checks in a row in which local search found no model
}

// NewEnv returns an environment with an empty circuit, and no racers.
func NewEnv(store *term.Store, opts *option.Set, log *stats.Log) *Env {
	return &Env{Store: store, Opts: opts, Log: log, Circuit: decide.NewCircuit(store, *opts)}
}

// A Search decides one list of formulas, and proves them unsatisfiable on demand.
type Search struct {
	Env      *Env
	Solver   *decide.Solver
	Formulas []term.ID // by position
	// OnTheFly is set by a caller who follows the SAT solver's steps, in place of a stored proof.
	OnTheFly interface{ Bytes() int }

	traced      bool      // the solver keeps a proof
	assumptions []term.ID // the last of the formulas
	ticks       int64
	refuted     bool  // by the solver itself, and not by a racer
	failed      []int // assumptions
	proof       *decide.Refutation
	model       *term.Evaluator                           // if a racer found it
	winner      func(context.Context, *Search) sat.Result // gives the racer that refuted the formulas as long on others
	normal      *form                                     // made for the first racer that asks
}

// NewSearch returns a search for formulas on a solver of its own.
func (e *Env) NewSearch(formulas []term.ID, config decide.Config) *Search {
	return e.searchOn(e.solverFor(formulas, config), config.Proof, formulas, nil)
}

// searchOn takes a solver that holds the assertions.
func (e *Env) searchOn(solver *decide.Solver, traced bool, assertions, assumptions []term.ID) *Search {
	formulas := append(slices.Clip(assertions), assumptions...)
	return &Search{Env: e, Solver: solver, traced: traced, Formulas: formulas, assumptions: formulas[len(assertions):]}
}

func (e *Env) solverFor(formulas []term.ID, config decide.Config) *decide.Solver {
	solver := e.Circuit.NewSolver(config)
	for _, t := range formulas {
		solver.Assert(t)
	}
	return solver
}

// MustRefute takes the outcome of a check that can only be unsat.
func MustRefute(result sat.Result, err error) error {
	if result == sat.Sat {
		return fault.Errorf("formulas that must contradict each other do not")
	}
	return err
}

// reportTicks is how much search passes between two reports of progress: a fraction of a second.
const reportTicks = 20_000_000

// Run lets the solver alone search for budget ticks, or to the end if that is 0.
func (s *Search) Run(ctx context.Context, budget int64) (sat.Result, error) {
	for limit := s.ticks + budget; ; {
		slice := int64(reportTicks)
		if budget > 0 {
			slice = min(slice, limit-s.ticks)
		}
		before := s.Solver.Ticks()
		result, err := s.Solver.Check(ctx, s.assumptions, slice)
		s.ticks += s.Solver.Ticks() - before
		s.Env.Log.Peak("proof bytes", s.proofBytes())
		if s.refuted = result == sat.Unsat; s.refuted {
			s.failed = s.Solver.FailedIndices()
		}
		if result != sat.Unknown || err != nil || budget > 0 && s.ticks >= limit {
			return result, err
		}
		s.Env.Log.Report("solving: %d variables, %d million ticks", s.Solver.Variables(), s.ticks/1e6)
	}
}

// Finish takes the solver to its own refutation, if a racer had cut its search short.
func (s *Search) Finish(ctx context.Context) error {
	if s.refuted {
		return nil
	}
	if s.OnTheFly != nil {
		defer func(failed []int) { s.failed = failed }(s.failed) // its solver has no assumptions to blame
	}
	return MustRefute(s.Run(ctx, 0))
}

// Ticks returns the work of the solver so far.
func (s *Search) Ticks() int64 { return s.ticks }

// Value returns the value of t in the model of a search that ended with sat.
func (s *Search) Value(t term.ID) term.Value {
	if s.model != nil {
		return s.model.Value(t)
	}
	return s.Solver.Value(t)
}

// Failed returns the indices of assumptions that, with the assertions, are unsatisfiable.
func (s *Search) Failed() []int { return s.failed }

func (s *Search) failAll(assumptions int) { s.failed = table.Range(0, assumptions) }

// proofBytes returns the memory that the search holds for interpolation.
func (s *Search) proofBytes() int {
	if s.OnTheFly != nil {
		return s.OnTheFly.Bytes()
	}
	return s.Solver.ProofBytes()
}

// HasProof reports whether bit-level interpolants need no further search.
func (s *Search) HasProof() bool { return s.isProving() && s.refuted }

func (s *Search) isProving() bool { return s.traced || s.OnTheFly != nil }

// HasStoredProof reports whether Refutation needs no further search.
func (s *Search) HasStoredProof() bool { return s.traced && s.refuted }

// Refutation returns a proof that the formulas, known to be unsatisfiable, are so.
func (s *Search) Refutation(ctx context.Context) (*decide.Refutation, error) {
	if s.proof != nil {
		return s.proof, nil
	}
	prover := s
	if !s.traced {
		prover = s.Env.NewSearch(s.Formulas, decide.Config{Proof: true})
	}
	if err := prover.Finish(ctx); err != nil {
		return nil, err
	}
	defer s.Env.Log.Time("proof")()
	var err error
	if s.proof, err = prover.Solver.Refutation(ctx); err == nil {
		s.Env.Log.Add("proof steps", int64(s.proof.NumSteps()))
		prover.Solver.Release()
	}
	return s.proof, err
}

// Core returns, in order, the positions of the formulas that the proof uses. It is nil until Refutation has given one.
func (s *Search) Core() []int {
	if s.proof == nil {
		return nil
	}
	positions := []int{}
	for _, c := range s.proof.Core() {
		positions = append(positions, c.Position)
	}
	return slices.Compact(positions)
}
