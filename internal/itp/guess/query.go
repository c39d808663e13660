package guess

import (
	"slices"

	"github.com/bitcraig/bitcraig/internal/itp"
	"github.com/bitcraig/bitcraig/internal/sat"
	"github.com/bitcraig/bitcraig/internal/smt/decide"
	"github.com/bitcraig/bitcraig/internal/word/linear"
	"github.com/bitcraig/bitcraig/internal/word/term"
)

// A query decides some conjuncts under varying assumptions. Their equations
// are substituted first, so that most linear arithmetic never becomes gates.
type query struct {
	*guesser
	scope    itp.Symbols
	solution *linear.Solution
	images   []term.ID // of the scope
	solver   *decide.Solver
	last     point // the latest model
}

func (g *guesser) newQuery(scope itp.Symbols, conjuncts []term.ID) *query {
	q := &query{guesser: g, scope: scope, solution: g.solve(conjuncts, func(term.ID) bool { return false })}
	for _, x := range scope {
		q.images = append(q.images, g.apply(q.solution, x))
	}
	return q
}

// check returns a model over the scope if the result is sat.Sat. The SAT solver gets at most budget.
func (q *query) check(assumptions []term.ID, budget int64) (point, sat.Result) {
	assumed := make([]term.ID, len(assumptions))
	for i, t := range assumptions {
		assumed[i] = q.apply(q.solution, t)
	}
	all := slices.Concat(q.solution.Conjuncts, assumed)
	if slices.Contains(all, term.False) {
		return nil, sat.Unsat
	}
	w := q.newWalk(all, q.scope, q.images, q.last)
	model := w.search()
	if model == nil {
		if q.refutedWhenNarrow(all, budget) {
			return nil, sat.Unsat
		}
		if result := q.decide(assumed, budget); result != sat.Sat {
			return nil, result
		}
		for i, x := range w.free {
			w.state[i] = q.solver.Value(x)
		}
		if !w.moveTo(w.state) {
			return nil, sat.Unknown
		}
		model = w.model()
	}
	q.last = model
	return model, sat.Sat
}

func (q *query) refutedWhenNarrow(conjuncts []term.ID, budget int64) bool {
	terms := q.store.Len()
	narrowed := linear.Narrow(q.store, conjuncts)
	q.ticks += ticksPerSetup + int64(q.store.Len()-terms)*ticksPerTerm
	return narrowed != nil && q.ask(q.newSolver(narrowed), nil, min(budget, q.limit-q.ticks)/2) == sat.Unsat
}

func (q *query) decide(assumed []term.ID, budget int64) sat.Result {
	if q.solver == nil {
		q.solver = q.newSolver(q.solution.Conjuncts)
	}
	return q.ask(q.solver, assumed, budget)
}

func (g *guesser) newSolver(assertions []term.ID) *decide.Solver {
	g.ticks += ticksPerSetup
	solver := g.circuit.NewSolver(decide.Config{Light: true})
	for _, t := range assertions {
		solver.Assert(t)
	}
	return solver
}

func (g *guesser) ask(solver *decide.Solver, assumed []term.ID, budget int64) sat.Result {
	if g.exhausted() {
		return sat.Unknown
	}
	ticks, variables := solver.Ticks(), solver.Variables()
	result, err := solver.Check(g.ctx, assumed, max(min(budget, g.limit-g.ticks), 1))
	g.ticks += solver.Ticks() - ticks + int64(max(solver.Variables()-variables, 0))*ticksPerGate
	if err != nil {
		return sat.Unknown
	}
	return result
}
