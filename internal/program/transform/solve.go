package transform

import (
	"context"
	"slices"

	"github.com/bitcraig/bitcraig/internal/base/table"
	"github.com/bitcraig/bitcraig/internal/program/system"
	"github.com/bitcraig/bitcraig/internal/word/term"
)

const (
	// maxNesting is how deep disjunctions within conjunctions are solved, which bounds the recursion.
	maxNesting = 8
	// Terms that a solver may visit, in all and for each term of its formula. What is left then stays a condition.
	solveVisits, solveVisitsPerTerm = 1 << 18, 32
	// allowance is by how many operators the conditions of a solution may outgrow its formula.
	// More shows that cases shared their parts, each of which was then solved again and again.
	allowance = 1 << 8
)

// A solution describes the inputs that satisfy a formula: they are just those that the
// values can take while the conditions hold. Both are over states, inputs and new choices.
type solution struct {
	inputs     []term.ID // that have values
	values     map[term.ID]term.ID
	conditions []term.ID
	choices    []term.ID
}

func (solved solution) guard(s *term.Store) term.ID { return s.And(solved.conditions...) }

func (solved solution) images() []term.ID {
	return table.Map(solved.inputs, func(input term.ID) term.ID { return solved.values[input] })
}

// An inputSolver solves formulas for inputs, by their equations and their cases.
type inputSolver struct {
	*Simplifier
	ctx     context.Context
	unknown map[term.ID]bool
	choices []term.ID
	visits  int // that are left
}

// solveInputs solves a formula for the inputs of s that are not fixed. The solution may be for none.
func solveInputs(ctx context.Context, s *system.System, p *Simplifier, formula term.ID, fixed []term.ID) solution {
	v := &inputSolver{Simplifier: p, ctx: ctx, unknown: map[term.ID]bool{}}
	size := p.store.Size(formula)
	v.visits = solveVisits + solveVisitsPerTerm*size
	for _, input := range s.Inputs {
		v.unknown[system.ID(input)] = true
	}
	for _, symbol := range fixed {
		delete(v.unknown, symbol)
	}
	solved := v.conjunction(formula, 0)
	if p.store.Size(p.Simplify(solved.guard(p.store))) > allowance+size {
		return solution{}
	}
	solved.choices = v.choices
	return solved
}

func (v *inputSolver) exhausted() bool { return v.visits <= 0 || v.ctx.Err() != nil }

// conjunction solves the equations of a formula, and then its disjunctions one after another.
func (v *inputSolver) conjunction(formula term.ID, nesting int) solution {
	solved := solution{values: map[term.ID]term.ID{}}
	open := v.store.Conjuncts(formula)
	for len(open) > 0 && !v.exhausted() {
		part, rest := v.equations(open)
		for len(part.inputs) == 0 && len(rest) > 0 {
			if part = v.disjunction(rest[0], nesting); len(part.inputs) == 0 {
				solved.conditions = append(solved.conditions, rest[0])
			}
			rest = rest[1:]
		}
		if open = rest; len(part.inputs) > 0 {
			open = v.compose(&solved, part, rest)
		}
	}
	solved.conditions = v.store.Conjuncts(append(solved.conditions, open...)...)
	return solved
}

// compose puts the values of part into solved, and into the conjuncts that are still open, which it returns.
func (v *inputSolver) compose(solved *solution, part solution, open []term.ID) []term.ID {
	replace := v.store.Substitution(part.inputs, part.images())
	var walker term.Walker
	apply := func(t term.ID) term.ID {
		for range walker.Unseen(v.store, t) {
			v.visits--
		}
		return v.Simplify(replace.Map(t))
	}
	for _, input := range solved.inputs {
		solved.values[input] = apply(solved.values[input])
	}
	for _, input := range part.inputs {
		if solved.values[input] == term.None {
			solved.inputs, solved.values[input] = append(solved.inputs, input), part.values[input]
		}
	}
	for _, list := range [][]term.ID{solved.conditions, open} {
		for i, t := range list {
			list[i] = apply(t)
		}
	}
	solved.conditions = append(solved.conditions, part.conditions...)
	return v.store.Conjuncts(open...)
}

// equations takes conjuncts that define an input, as long as no value so far has that input.
func (v *inputSolver) equations(conjuncts []term.ID) (solved solution, rest []term.ID) {
	s := v.store
	solved.values = map[term.ID]term.ID{}
	resolve := term.NewMapper(s, s)
	var used term.Walker
	define := func(input, value term.ID) bool {
		if !v.unknown[input] || used.Seen(input) {
			return false
		}
		for range used.Unseen(s, value) {
			v.visits--
		}
		if used.Seen(input) {
			return false
		}
		solved.inputs, solved.values[input] = append(solved.inputs, input), resolve.Map(value)
		resolve.Replace(input, solved.values[input])
		used.Skip(input)
		return true
	}
	for _, c := range conjuncts {
		v.visits--
		switch op, args := s.Op(c), s.Args(c); {
		case op == term.Var && define(c, term.True):
		case op == term.Not && define(args[0], term.False):
		case op == term.Eq && (define(args[0], args[1]) || define(args[1], args[0])):
		default:
			rest = append(rest, c)
		}
	}
	return solved, rest
}

// disjunction solves each case of a formula, and selects among their values. It
// does so only if some input has a value in every case, or it would merely add choices.
func (v *inputSolver) disjunction(formula term.ID, nesting int) solution {
	s, formulas := v.store, v.store.Disjuncts(formula)
	if len(formulas) < 2 || nesting == maxNesting || v.exhausted() {
		return solution{}
	}
	var cases []solution
	var everywhere []term.ID
	for _, f := range formulas {
		c := v.conjunction(f, nesting+1)
		if slices.Contains(c.conditions, term.False) {
			continue
		}
		if cases = append(cases, c); len(cases) == 1 {
			everywhere = slices.Clone(c.inputs)
		}
		if everywhere = slices.DeleteFunc(everywhere, func(input term.ID) bool { return c.values[input] == term.None }); len(everywhere) == 0 {
			return solution{}
		}
	}
	taken := v.selectors(cases)
	some := term.False
	for i, c := range cases {
		some = s.Or(some, s.And(taken[i], c.guard(s)))
	}
	solved := solution{values: map[term.ID]term.ID{}, conditions: []term.ID{some}}
	for _, c := range cases {
		for _, input := range c.inputs {
			if solved.values[input] == term.None {
				solved.inputs, solved.values[input] = append(solved.inputs, input), v.selection(input, cases, taken)
			}
		}
	}
	return solved
}
