package synth

import (
	"slices"

	"github.com/bitcraig/bitcraig/internal/decide"
	"github.com/bitcraig/bitcraig/internal/linear"
	"github.com/bitcraig/bitcraig/internal/sat"
	"github.com/bitcraig/bitcraig/internal/term"
)

// A query decides some conjuncts under varying assumptions. Their equations
// are substituted first, so that most linear arithmetic never becomes gates.
type query struct {
	*guesser
	scope    symbolSet
	solution *linear.Solution
	images   []term.ID // of the scope
	solver   *decide.Solver
	last     point // the latest model
}

func (g *guesser) newQuery(scope symbolSet, conjuncts []term.ID) *query {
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

func (q *query) decide(assumed []term.ID, budget int64) sat.Result {
	if q.exhausted() {
		return sat.Unknown
	}
	if q.solver == nil {
		q.ticks += ticksPerSetup
		q.solver = q.circuit.NewSolver(decide.Config{Light: true})
		for _, c := range q.solution.Conjuncts {
			q.solver.Assert(c)
		}
	}
	ticks, variables := q.solver.Ticks(), q.solver.Variables()
	result, err := q.solver.Check(q.ctx, assumed, max(min(budget, q.limit-q.ticks), 1))
	q.ticks += q.solver.Ticks() - ticks + int64(max(q.solver.Variables()-variables, 0))*ticksPerGate
	if err != nil {
		return sat.Unknown
	}
	return result
}
