package horn

import (
	"cmp"
	"context"
	"slices"

	"github.com/bitcraig/bitcraig/internal/base/fault"
	"github.com/bitcraig/bitcraig/internal/base/table"
	"github.com/bitcraig/bitcraig/internal/engine"
	"github.com/bitcraig/bitcraig/internal/program"
	"github.com/bitcraig/bitcraig/internal/sat"
	"github.com/bitcraig/bitcraig/internal/word/term"
)

// judge maps a result back from a view, and checks its evidence against the clauses as they were read.
func (e *entrant) judge(ctx context.Context, v view, result Result) (_ Result, err error) {
	switch {
	case result.Derivation != nil && v.tracked != nil:
		return Result{}, ErrGaveUp
	case result.Derivation != nil:
		result.Derivation = v.Derivation(result.Derivation)
		result.Heads, err = e.problem.Replay(result.Derivation)
		return result, err
	}
	result.Solution, err = v.Solution(result.Solution, func(a, b term.ID) (term.ID, error) { return e.interpolate(ctx, a, b) })
	if err != nil {
		return Result{}, err
	}
	if v.tracked != nil {
		result.Solution = v.tracked.Restore(result.Solution)
	}
	return result, e.prove(ctx, result.Solution)
}

func (e *entrant) interpolate(ctx context.Context, a, b term.ID) (term.ID, error) {
	options := e.Options
	options.ProduceInterpolants = true
	solver := engine.New(e.problem.Store, &options)
	query := engine.Query{Parts: [][]int{{solver.Assert(a)}}}
	solver.Assert(b)
	if result, err := solver.Check(ctx, nil); err != nil {
		return term.None, err
	} else if result != sat.Unsat {
		return term.None, fault.Errorf("no formula fits an inlined relation")
	}
	interpolants, err := solver.Interpolate(ctx, query)
	if err != nil {
		return term.None, err
	}
	return interpolants[0].Term, nil
}

// prove checks a solution against each clause, with a solver that knows nothing of the engine's work.
func (e *entrant) prove(ctx context.Context, solution program.Solution) error {
	p, s := e.problem, e.problem.Store
	if len(solution) != len(p.Relations) || slices.Contains(solution, term.None) {
		return fault.Errorf("the model leaves a relation out")
	}
	bound := make([][]term.ID, len(solution))
	for relation, formula := range solution {
		bound[relation] = p.Locals(relation, formula)
	}
	for t := range s.Walk(solution...) {
		if s.Op(t) == term.Diff {
			return fault.Errorf("the model has an operator that is not standard")
		}
	}
	for i, c := range p.Clauses {
		solver := engine.New(s, &e.Options)
		for _, formula := range violation(p.Program, solution, bound, c) {
			solver.Assert(formula)
		}
		if result, err := solver.Check(ctx, nil); err != nil {
			return err
		} else if result != sat.Unsat {
			return fault.Errorf("the model breaks %v", p.Sources[i])
		}
	}
	return nil
}

// maxInstances bounds the instances of one quantified formula of a body.
const maxInstances = 1 << 8

// violation returns formulas that have a model if the solution breaks a clause. The bound symbols of the head
// become new ones, and those of the body are tried as these and as each index that the clause has.
func violation(p *program.Program, solution program.Solution, bound [][]term.ID, c program.Clause) []term.ID {
	// An argument that the constraint fixes gets its constant, so that the cases of other locations vanish before they are encoded.
	s, fixed := p.Store, program.Fixed(p.Store, c.Constraint)
	instance := func(a program.Atom, values []term.ID) term.ID {
		args := table.Map(a.Args, func(arg term.ID) term.ID { return cmp.Or(fixed[arg], arg) })
		m := s.Substitution(slices.Concat(p.Relations[a.Relation].Params, bound[a.Relation]), append(args, values...))
		return m.Map(solution[a.Relation])
	}
	var indices []term.ID
	formulas := []term.ID{c.Constraint}
	if c.Head.Relation != program.Failure {
		for _, symbol := range bound[c.Head.Relation] {
			indices = append(indices, s.Symbol(s.Name(symbol), s.Sort(symbol)))
		}
		formulas = append(formulas, s.Not(instance(c.Head, indices)))
	}
	for t := range s.Walk(c.Terms()...) {
		if op := s.Op(t); (op == term.Select || op == term.Write) && !slices.Contains(indices, s.Arg(t, 1)) {
			indices = append(indices, s.Arg(t, 1))
		}
	}
	for _, a := range c.Body {
		var choices [][]term.ID
		for _, symbol := range bound[a.Relation] {
			fitting := slices.DeleteFunc(slices.Clone(indices), func(index term.ID) bool { return s.Sort(index) != s.Sort(symbol) })
			choices = append(choices, append(fitting, s.Nth(s.Sort(symbol), 0)))
		}
		count := 0
		for values := range program.Product(choices) {
			if formulas, count = append(formulas, instance(a, values)), count+1; count == maxInstances {
				break
			}
		}
	}
	return formulas
}
