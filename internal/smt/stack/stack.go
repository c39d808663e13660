// Package stack keeps the assertion stack, and runs the searches that decide it.
//
// A Stack has one solver, which lasts from check to check. Each check is a Search, which
// can later be asked for a model or a proof. An Env starts further searches on the same gates.
package stack

import (
	"context"
	"fmt"
	"slices"

	"github.com/bitcraig/bitcraig/internal/base/option"
	"github.com/bitcraig/bitcraig/internal/base/stats"
	"github.com/bitcraig/bitcraig/internal/sat"
	"github.com/bitcraig/bitcraig/internal/smt/decide"
	"github.com/bitcraig/bitcraig/internal/word/term"
)

// A Stack holds formulas over Booleans and bit-vectors, in levels.
type Stack struct {
	store  *term.Store
	opts   *option.Set
	log    *stats.Log
	racers []Racer

	assertions []term.ID
	levels     []level
	depth      int

	// These are made by the first check, and again when the options behind them change.
	built  option.Set
	env    *Env
	solver *decide.Solver

	external  external
	extension extension
	isSteered bool // the solver has wishes for the next check

	liveTerms int // after the last compaction
	liveGates int // the most that one check has added since
}

// A level stands for count pushes in a row, made when there were so many assertions.
type level struct{ assertions, count int }

// New returns a stack without assertions. It reads opts anew at each call.
func New(store *term.Store, opts *option.Set, log *stats.Log, racers []Racer) *Stack {
	return &Stack{store: store, opts: opts, log: log, racers: racers}
}

// Assert adds a formula, and returns its position.
func (k *Stack) Assert(t term.ID) (position int) {
	k.assertions = append(k.assertions, t)
	if k.solver != nil {
		k.solver.Assert(t)
	}
	return len(k.assertions) - 1
}

// Assertions returns the formulas in force, which the caller must not change.
func (k *Stack) Assertions() []term.ID { return k.assertions }

// Push opens n levels.
func (k *Stack) Push(n int) {
	if n <= 0 {
		return
	}
	k.levels, k.depth = append(k.levels, level{len(k.assertions), n}), k.depth+n
	if k.solver != nil {
		k.solver.Push()
	}
}

// Pop closes n levels, and drops their assertions.
func (k *Stack) Pop(n int) error {
	if n < 0 || n > k.depth {
		return fmt.Errorf("cannot pop %d levels: the stack has %d", n, k.depth)
	}
	for n > 0 {
		top := k.levels[len(k.levels)-1]
		k.assertions, k.levels = k.assertions[:top.assertions], k.levels[:len(k.levels)-1]
		k.depth, n = k.depth-top.count, n-top.count
		if k.solver != nil {
			k.solver.Pop()
		}
	}
	k.extension.drop(len(k.assertions))
	k.Push(-n) // what is left of a run of pushes
	return nil
}

// A Diversion makes a search for the formulas of a check, to run in place of the stack's own.
type Diversion func(env *Env, formulas []term.ID) (*Search, error)

// Check decides the assertions together with the assumptions, which take the positions after them.
// Unknown comes with the reason for it. The diversion may be nil, and is passed over
// if proof files or an outside solver must see the check. The search lasts until the stack changes.
func (k *Stack) Check(ctx context.Context, assumptions []term.ID, divert Diversion) (s *Search, result sat.Result, err error) {
	k.prepare()
	graph := k.env.Circuit.Graph
	gates := graph.Len()
	s = k.env.searchOn(k.solver, k.wantsProof(), k.assertions, assumptions)
	if k.isExternal() || divert != nil {
		k.extension.drop(len(k.assertions))
	}
	switch {
	case k.isExternal():
		result, err = k.decideExternally(ctx, s)
	case divert != nil:
		if s, err = divert(k.env, s.Formulas); err != nil {
			return nil, sat.Unknown, err
		}
		result, err = s.Decide(ctx)
		s.failAll(len(assumptions)) // it has them as assertions
	default:
		result, err = k.decide(ctx, s)
	}
	k.liveGates = max(k.liveGates, graph.Len()-gates)
	k.log.Add("checks", 1)
	k.log.Add("solve ticks", s.ticks)
	k.log.Peak("gates", graph.Len())
	k.log.Peak("SAT variables", s.Solver.Variables())
	return s, result, err
}

// steeredTicks is how long the solver follows its wishes before the racers, which know nothing of them, may answer.
const steeredTicks = 10_000_000

func (k *Stack) decide(ctx context.Context, s *Search) (result sat.Result, err error) {
	if k.isSteered {
		result, err = s.Run(ctx, steeredTicks)
	} else if k.extension.extend(ctx, s) {
		return sat.Sat, nil
	}
	if k.isSteered = false; result == sat.Unknown && err == nil {
		result, err = s.Decide(ctx)
	}
	if k.extension.drop(len(k.assertions)); result == sat.Sat {
		k.extension.keep(s, len(k.assertions))
	}
	return result, err
}

// Prefer follows a check that ended with sat, and steers the next one towards the wishes.
func (k *Stack) Prefer(ctx context.Context, last *Search, wishes []decide.Wish) error {
	k.isSteered = true
	return k.solver.Prefer(ctx, wishes, last.Value)
}

func (k *Stack) wantsProof() bool { return k.opts.ProduceInterpolants || k.opts.ProduceUnsatCores }

// prepare makes the solver, unless there is one that was made with the same options.
func (k *Stack) prepare() {
	if k.solver != nil && k.built == solverOptions(*k.opts) {
		return
	}
	k.built, k.env = solverOptions(*k.opts), NewEnv(k.store, k.opts, k.log)
	k.env.racers, k.extension = k.racers, extension{}
	k.solver = k.env.Circuit.NewSolver(k.withExternal(decide.Config{Proof: k.wantsProof()}))
	asserted := 0
	for _, l := range append(slices.Clip(k.levels), level{assertions: len(k.assertions)}) {
		for ; asserted < l.assertions; asserted++ {
			k.solver.Assert(k.assertions[asserted])
		}
		if l.count > 0 {
			k.solver.Push()
		}
	}
}

// solverOptions clears the options that clients change between checks, and that the solver does not read.
func solverOptions(opts option.Set) option.Set {
	opts.TimeLimit, opts.TimeLimitPer, opts.MemoryLimit, opts.Effort, opts.Algorithm = 0, 0, 0, 0, ""
	return opts
}
