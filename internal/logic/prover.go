package logic

import (
	"slices"

	"github.com/bitcraig/bitcraig/aig"
	"github.com/bitcraig/bitcraig/internal/base/meter"
	"github.com/bitcraig/bitcraig/internal/base/netlist"
	"github.com/bitcraig/bitcraig/internal/base/table"
	"github.com/bitcraig/bitcraig/internal/sat"
	"github.com/bitcraig/bitcraig/internal/sat/proof"
)

const (
	queryTicks       = 40_000 // the most that a question may search: a hard one is seldom worth a gate
	ticksPerVariable = 10     // more for each of its variables, so that it can at least be propagated
	ticksToEncode    = 30     // to encode a gate
	questionTicks    = 40     // to start and end a search
	staleFactor      = 4      // a solver this much larger than its questions propagates mostly in vain, and is replaced
	staleMinimum     = 400    // variables that are too few to pay for a new solver
)

// An encoding is what a prover knows of a node.
type encoding struct {
	lit     proof.Lit
	solver  uint32 // the lit belongs to the solver with this number
	visited uint32 // by the question with this number
}

// A prover answers many small questions about a graph, each within the cone that it concerns.
type prover struct {
	*meter.Meter
	graph              *aig.Graph
	solver             *sat.Solver
	solvers, questions uint32
	largest            int // the most variables in a question to this solver
	encodings          table.Table[aig.Node, encoding]

	cone, inputs []aig.Node // of the last question
	query        sat.Query
	tseitin      netlist.Tseitin[proof.Lit]
}

// satisfy asks whether the facts can hold together. After Sat, value gives each of inputs.
func (p *prover) satisfy(facts []aig.Lit) sat.Result {
	if p.solver == nil || p.solver.NumVars() > staleFactor*p.largest+staleMinimum {
		p.solver, p.largest = sat.New(sat.Options{Disable: sat.AllTechniques}), 0
		p.solvers++
	}
	p.questions++
	p.cone, p.inputs = p.cone[:0], p.inputs[:0]
	q := sat.Query{Assume: p.query.Assume[:0], Domain: p.query.Domain[:0]}
	old := p.solver.NumVars()
	if slices.Contains(facts, aig.False) {
		return sat.Unsat
	}
	for _, fact := range facts {
		if fact != aig.True {
			q.Assume = append(q.Assume, p.reach(fact))
		}
	}
	for i := 0; i < len(p.cone) && p.Spend(1); i++ {
		n := p.cone[i]
		out := p.encodings.Get(n).lit
		q.Domain = append(q.Domain, out.Var())
		p.expand(n, out, int(out.Var()) >= old)
	}
	if !p.Spend(questionTicks) {
		p.solver = nil // some of its gates lack their clauses
		return sat.Unknown
	}
	q.Budget = min(queryTicks+ticksPerVariable*int64(len(p.cone)), p.Left())
	p.query, p.largest = q, max(p.largest, len(p.cone))
	before := p.solver.Ticks()
	result := p.solver.Solve(p.Context, q)
	p.Spend(int(p.solver.Ticks() - before))
	return result
}

func (p *prover) value(input aig.Node) bool { return p.solver.Value(p.encodings.Get(input).lit) }

// reach adds l to the question's cone, and returns its literal in the solver.
func (p *prover) reach(l aig.Lit) proof.Lit {
	e := p.encodings.At(l.Node())
	if e.visited != p.questions {
		e.visited, p.cone = p.questions, append(p.cone, l.Node())
	}
	if e.solver != p.solvers {
		e.solver, e.lit = p.solvers, p.solver.NewVar().Lit()
		p.Spend(ticksToEncode)
	}
	if l.Inverted() {
		return e.lit.Not()
	}
	return e.lit
}

// expand reaches the arguments of n and, if it is new, defines it.
func (p *prover) expand(n aig.Node, out proof.Lit, isNew bool) {
	if !p.graph.IsAnd(n) {
		p.inputs = append(p.inputs, n)
		return
	}
	k, args := andKind, make([]proof.Lit, 0, 3)
	if cond, yes, no, ok := p.graph.AsIte(n); ok {
		k, args = iteKind, append(args, p.reach(cond), p.reach(yes), p.reach(no))
	} else {
		a, b := p.graph.Args(n)
		args = append(args, p.reach(a), p.reach(b))
	}
	if isNew {
		p.tseitin.Define(k, out, args, func(clause []proof.Lit) { p.solver.AddClause(clause...) })
	}
}
