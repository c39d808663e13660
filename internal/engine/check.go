package engine

import (
	"context"
	"slices"

	"github.com/bitcraig/bitcraig/internal/base/option"
	"github.com/bitcraig/bitcraig/internal/itp/cover"
	"github.com/bitcraig/bitcraig/internal/sat"
	"github.com/bitcraig/bitcraig/internal/smt/decide"
	"github.com/bitcraig/bitcraig/internal/word/term"
)

// A verdict is what the last check found. It lasts until the stack changes.
type verdict struct {
	result  sat.Result
	search  *search
	answers []answer // to the queries for a single cut
}

// Check decides the assertions together with the assumptions, which take the
// positions after them. Unknown comes with the reason for it.
func (e *Engine) Check(ctx context.Context, assumptions []term.ID) (sat.Result, error) {
	defer e.stats.time("solve")()
	e.verdict = verdict{}
	e.prepare()
	gates := e.circuit.Graph.Len()
	s := e.newSearch(e.solver, e.wantsProof(), e.assertions, assumptions)
	result, err := e.decideCheck(ctx, s)
	e.verdict = verdict{result: result, search: s}
	e.liveGates = max(e.liveGates, e.circuit.Graph.Len()-gates)
	e.stats.add("checks", 1)
	e.stats.add("solve ticks", s.ticks)
	e.stats.peak("gates", e.circuit.Graph.Len())
	e.stats.peak("SAT variables", s.solver.Variables())
	return result, err
}

func (e *Engine) wantsProof() bool { return e.opts.ProduceInterpolants || e.opts.ProduceUnsatCores }

// prepare makes the solver, unless there is one that was made with the same options.
func (e *Engine) prepare() {
	if e.solver != nil && e.built == solverOptions(*e.opts) {
		return
	}
	e.built = solverOptions(*e.opts)
	e.circuit = decide.NewCircuit(e.store, *e.opts)
	e.solver = e.circuit.NewSolver(e.witnessed(decide.Config{Proof: e.wantsProof()}))
	if e.memory == nil {
		e.memory = new(cover.Memory)
	}
	asserted := 0
	for _, l := range append(slices.Clip(e.levels), level{assertions: len(e.assertions)}) {
		for ; asserted < l.assertions; asserted++ {
			e.solver.Assert(e.assertions[asserted])
		}
		if l.count > 0 {
			e.solver.Push()
		}
	}
}

// solverOptions clears the options that clients change between checks, and that the solver does not read.
func solverOptions(opts option.Set) option.Set {
	opts.TimeLimit, opts.TimeLimitPer, opts.MemoryLimit, opts.Effort, opts.Algorithm = 0, 0, 0, 0, ""
	return opts
}

// Value returns the value of t in the model of the last check.
func (e *Engine) Value(t term.ID) (term.Value, error) {
	if e.verdict.result != sat.Sat {
		return term.Value{}, ErrNotSat
	}
	return e.verdict.search.solver.Value(t), nil
}

// Core returns, in order, the positions of formulas that the last check found unsatisfiable together.
func (e *Engine) Core(ctx context.Context) ([]int, error) {
	if e.verdict.result != sat.Unsat {
		return nil, ErrNotUnsat
	}
	r, err := e.verdict.search.refutation(ctx)
	if err != nil {
		return nil, err
	}
	var positions []int
	for _, c := range r.Core() {
		positions = append(positions, c.Position)
	}
	return slices.Compact(positions), nil
}

// FailedAssumptions returns the indices of assumptions that, with the assertions, are unsatisfiable.
func (e *Engine) FailedAssumptions() ([]int, error) {
	if e.verdict.result != sat.Unsat {
		return nil, ErrNotUnsat
	}
	return e.verdict.search.failed, nil
}
