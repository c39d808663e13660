package conjecture

import (
	"context"
	"slices"

	"github.com/bitcraig/bitcraig/internal/base/option"
	"github.com/bitcraig/bitcraig/internal/program/system"
	"github.com/bitcraig/bitcraig/internal/sat"
	"github.com/bitcraig/bitcraig/internal/smt/decide"
	"github.com/bitcraig/bitcraig/internal/word/rewrite"
	"github.com/bitcraig/bitcraig/internal/word/term"
)

const (
	maxStates     = 128         // each cell has facts about all
	maxCells      = 512         // each slows all queries down
	exploreBudget = 200_000_000 // ticks of the solver
	// maxIdleTries is how many variations of a step in a row may add nothing. Each costs about a hundredth of a query.
	maxIdleTries = 12
)

// Explore covers the reachable states of a program with cells, each of which has one value of the states that
// act as control, and facts about the others. It returns their union if that has no bad state, and otherwise
// nil. A program is a system without arrays that is not large, and whose Boolean states are few enough to be its counter.
func Explore(ctx context.Context, s *system.System, options option.Set) (system.Verdict, error) {
	return NewExploration(ctx, s, options).Run(ctx, exploreBudget)
}

// An Exploration is Explore for a caller who gives it turns.
type Exploration struct {
	IsOpen bool // another turn may find the invariant

	*simulator
	counter   *partition
	locations []*location
	solver    *decide.Solver
	later     *term.Mapper
	rewriter  *rewrite.Rewriter

	escapes  term.ID // a symbol that implies that a step leaves all cells of this round
	queue    []*cell // those whose steps may do so
	hasGrown bool    // a cell, in this round
	noLinear bool    // equations have proved too hard
}

// NewExploration returns one that has the states of some random runs. It is not open if s is no program, or a run fails.
func NewExploration(ctx context.Context, s *system.System, options option.Set) *Exploration {
	if len(s.States) > maxStates || s.Store().Size(s.Roots()...) > maxTerms {
		return new(Exploration)
	}
	m := newSimulator(s, options.Seed)
	h := newShapes(s, m.constants)
	control := h.booleans()
	if len(control) > mostControlled {
		return new(Exploration)
	}
	h.findThresholds(s)
	runs, failed := m.firstRuns(ctx)
	if failed {
		return new(Exploration)
	}
	e := &Exploration{
		IsOpen: true, simulator: m, counter: &partition{shapes: h, control: control}, later: s.Later(), rewriter: rewrite.New(s.Store(), options.RewriteLevel),
		solver: decide.NewCircuit(s.Store(), options).NewSolver(decide.Config{Light: true}),
	}
	e.solver.Assert(system.ID(s.Constraint))
	for _, run := range runs {
		for _, state := range run[1:] {
			e.add(ctx, state, false)
		}
	}
	e.startRound()
	return e
}

func (e *Exploration) cells(yield func(*location, *cell) bool) {
	for _, l := range e.locations {
		for _, c := range l.cells {
			if !yield(l, c) {
				return
			}
		}
	}
}

// Run goes on for about budget ticks of the solver. A round follows the steps from every cell. The formula of a cell may lose
// states that are not among its samples, so only a round in which none has grown shows that they are closed.
func (e *Exploration) Run(ctx context.Context, budget int64) (_ system.Verdict, err error) {
	for e.IsOpen && budget > 0 && err == nil {
		e.publish(ctx)
		switch before := e.solver.Ticks(); {
		case ctx.Err() != nil:
			return nil, ctx.Err()
		case len(e.queue) > 0:
			err = e.step(ctx)
			budget -= e.solver.Ticks() - before
		case e.hasGrown:
			e.startRound()
		default:
			union := system.ID(e.Initial())
			for _, c := range e.cells {
				union = e.store.Or(union, c.formula)
			}
			e.IsOpen = false
			return system.Invariant{Formula: e.Term(union)}, nil
		}
	}
	return nil, err
}

func (e *Exploration) startRound() {
	if e.escapes != term.None {
		e.solver.Assert(e.store.Not(e.escapes))
	}
	e.escapes, e.queue, e.hasGrown = e.store.Var("escapes", 0), []*cell{{formula: system.ID(e.Initial())}}, false
	for _, c := range e.cells {
		c.formula, c.stale = term.None, true
	}
}

// step looks for a way out of the first cell in the queue.
func (e *Exploration) step(ctx context.Context) (err error) {
	c, bad, result := e.queue[0], system.ID(e.Bad), sat.Unsat
	if !c.gone {
		result, err = e.solver.Check(ctx, append(e.store.Conjuncts(c.formula), e.store.Or(bad, e.escapes)), factBudget)
	}
	switch {
	case err != nil:
	case result == sat.Unsat:
		e.queue = e.queue[1:]
	case result == sat.Unknown && !e.noLinear:
		e.noLinear = true
		e.startRound()
	case result == sat.Unknown || e.solver.Value(bad).Bit(0):
		e.IsOpen = false
	default:
		e.follow(ctx, c)
		e.hasGrown = true
	}
	return err
}

// publish tells the solver of the cells that have grown, and queues them.
func (e *Exploration) publish(ctx context.Context) {
	store := e.store
	for l, c := range e.cells {
		if !c.stale || ctx.Err() != nil {
			continue
		}
		facts, linear := l.facts(c)
		if !e.noLinear {
			facts = append(facts, linear...)
		}
		formula := store.And(c.guard, store.And(facts...))
		if c.stale = false; formula != c.formula {
			c.formula = formula
			e.solver.Assert(store.Not(store.And(e.escapes, e.later.Map(formula))))
			if !slices.Contains(e.queue, c) {
				e.queue = append(e.queue, c)
			}
		}
	}
}

// follow adds the end of the step that the solver has found from a cell, and those of variations of it.
func (e *Exploration) follow(ctx context.Context, from *cell) {
	state, inputs := valuesOf(e.solver, e.Symbols()), valuesOf(e.solver, e.Inputs)
	e.add(ctx, valuesOf(e.solver, e.Nexts()), true)
	var unrelated []int
	if from.Region != nil {
		unrelated = from.unrelated()
	}
	for idle := 0; idle < maxIdleTries && ctx.Err() == nil; idle++ {
		if from.Region == nil {
			state = e.initial()
		} else if e.rng.IntN(2) == 0 {
			state = from.witnesses[e.rng.IntN(len(from.witnesses))]
		}
		if e.stepLike(e.varied(state, unrelated), inputs) && e.add(ctx, e.successor(), true) {
			idle = -1
		}
	}
}

// add reports whether the cells have changed for a state. If they are then too many, it joins some.
func (e *Exploration) add(ctx context.Context, state sample, refutes bool) (changed bool) {
	guard := e.counter.guardOf(state)
	i := slices.IndexFunc(e.locations, func(l *location) bool { return l.guard == guard })
	if i < 0 {
		i, e.locations = len(e.locations), append(e.locations, newLocation(e.counter.shapes, guard, e.unread(guard)))
	}
	for changed = e.locations[i].add(state, refutes); ; {
		total := 0
		for _, l := range e.locations {
			total += len(l.cells)
		}
		largest := slices.MaxFunc(e.locations, func(a, b *location) int { return len(a.cells) - len(b.cells) })
		if ctx.Err() != nil || total <= maxCells || len(largest.cells) == 1 {
			return changed
		}
		largest.coarsen()
	}
}

// unread returns the states that a step does not read where the guard holds, such as those that it is about to set.
func (e *Exploration) unread(guard term.ID) []int {
	store, there := e.store, term.NewMapper(e.store, e.store)
	for _, literal := range store.Conjuncts(guard) {
		if store.Op(literal) == term.Var {
			there.Replace(literal, term.True)
		} else if flag := store.Not(literal); store.Op(flag) == term.Var {
			there.Replace(flag, term.False)
		}
	}
	roots := []term.ID{guard}
	for _, t := range append(e.Nexts(), e.Constraint, e.Bad) {
		roots = append(roots, e.rewriter.Rewrite(there.Map(system.ID(t))))
	}
	return absent(store, e.counter.Words, roots)
}
