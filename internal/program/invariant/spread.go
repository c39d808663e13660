package invariant

import (
	"slices"

	"github.com/bitcraig/bitcraig/internal/base/meter"
	"github.com/bitcraig/bitcraig/internal/program"
	"github.com/bitcraig/bitcraig/internal/word/linear"
	"github.com/bitcraig/bitcraig/internal/word/term"
)

// The facts of the loop heads are pushed backwards and forwards through the relations between them. That gives
// candidates only. The prover then picks those that are needed, so a fact gets a guard only where it is false without.

// maxPushed bounds the candidates of one kind at one relation.
const maxPushed = 32

// spread returns a solution without term.None, or else the one that it was given.
func (s *Search) spread(heads program.Solution) program.Solution {
	if !slices.Contains(heads, term.None) {
		return heads
	}
	p := s.source
	g := newGraph(s.sampler, s.opts, p, pushed(s.sampler.Meter, p, heads))
	for _, st := range []*style{{words: hintedWords}, {words: simpleWords}} {
		var solution program.Solution
		if g.Within(g.Left()*3/4, func() { solution, _ = st.guess(g) }); solution != nil {
			return mapped(solution, g.meanings)
		}
	}
	return heads
}

// pushed returns the candidates of each relation, side by side in a conjunction.
func pushed(work *meter.Meter, p *program.Program, heads program.Solution) program.Solution {
	s := p.Store
	// A bold candidate is a fact that will be needed later. The weakest has the guards on the way there too.
	bold, weakest, earlier := make([][]term.ID, len(heads)), make([][]term.ID, len(heads)), make([][]term.ID, len(heads))
	for r, formula := range heads {
		if formula != term.None {
			bold[r], weakest[r], earlier[r] = s.Conjuncts(formula), s.Conjuncts(formula), s.Conjuncts(formula)
		}
	}
	instances := func(facts [][]term.ID, a program.Atom) []term.ID {
		return mapped(facts[a.Relation], p.At(a))
	}
	order := betweenHeads(p, heads)
	for _, c := range slices.Backward(order) {
		for _, a := range c.Body {
			if heads[a.Relation] != term.None || work.Spent() {
				continue
			}
			guard, say := project(work, p, c, a)
			var needed, guarded []term.ID
			if c.Head.Relation == program.Failure {
				guarded = []term.ID{term.False}
				for _, t := range guard {
					needed = append(needed, s.Conjuncts(s.Not(t))...)
				}
			} else {
				needed, guarded = say(instances(bold, c.Head)), say(instances(weakest, c.Head))
			}
			for i, t := range guarded {
				guarded[i] = s.Or(s.Not(s.And(guard...)), t)
			}
			bold[a.Relation] = gather(bold[a.Relation], maxPushed, needed...)
			weakest[a.Relation] = gather(weakest[a.Relation], maxPushed, guarded...)
		}
	}
	for _, c := range order {
		if r := c.Head.Relation; r != program.Failure && heads[r] == term.None && !work.Spent() {
			implied, say := project(work, p, c, c.Head)
			for _, a := range c.Body {
				implied = append(implied, say(instances(earlier, a))...)
			}
			earlier[r] = gather(earlier[r], maxPushed, implied...)
		}
	}
	candidates := make(program.Solution, len(heads))
	for r := range candidates {
		// A constant would swallow the others.
		candidates[r] = s.And(slices.DeleteFunc(slices.Concat(bold[r], earlier[r], weakest[r]), func(t term.ID) bool { return s.Op(t) == term.Const })...)
	}
	return candidates
}

// betweenHeads returns the clauses so that each comes after those that derive the inlined relations of its body.
func betweenHeads(p *program.Program, heads program.Solution) (order []program.Clause) {
	definitions, uses, waits := make([]int, len(heads)), make([][]int, len(heads)), make([]int, len(p.Clauses))
	for i, c := range p.Clauses {
		for _, a := range c.Body {
			if heads[a.Relation] == term.None {
				uses[a.Relation], waits[i] = append(uses[a.Relation], i), waits[i]+1
			}
		}
		if c.Head.Relation != program.Failure {
			definitions[c.Head.Relation]++
		}
		if waits[i] == 0 {
			order = append(order, c)
		}
	}
	for k := 0; k < len(order); k++ {
		if r := order[k].Head.Relation; r != program.Failure {
			if definitions[r]--; definitions[r] > 0 {
				continue
			}
			for _, i := range uses[r] {
				if waits[i]--; waits[i] == 0 {
					order = append(order, p.Clauses[i])
				}
			}
		}
	}
	return order
}

// project returns what the constraint of a clause says of one of its atoms, and a function that
// does so for other formulas over its symbols. Both drop what equations do not let them say.
func project(work *meter.Meter, p *program.Program, c program.Clause, a program.Atom) (implied []term.ID, say func([]term.ID) []term.ID) {
	s, params := p.Store, p.Relations[a.Relation].Params
	var conjuncts []term.ID
	for i, arg := range a.Args {
		conjuncts = append(conjuncts, s.Make(term.Eq, params[i], arg))
	}
	conjuncts = s.Conjuncts(append(conjuncts, c.Constraint)...)

	// The solver of equations takes only words, so the arrays are substituted first.
	var arrays []*term.Mapper
	for others := slices.DeleteFunc(s.Symbols(conjuncts...), func(x term.ID) bool { return s.Sort(x).IsWord() || slices.Contains(params, x) }); ; {
		x, value, rest := definition(s, conjuncts, others)
		if x == term.None {
			break
		}
		arrays = append(arrays, s.Substitution([]term.ID{x}, []term.ID{value}))
		conjuncts = mapped(rest, arrays[len(arrays)-1])
	}
	words := slices.DeleteFunc(slices.Clone(conjuncts), func(t term.ID) bool { return !areWords(s, t) })
	solution := linear.Solve(work.Context, s, words, func(x term.ID) bool { return slices.Contains(params, x) })
	work.Ticks += solution.Ticks + meter.TicksPerSetup
	say = func(formulas []term.ID) (said []term.ID) {
		for _, m := range arrays {
			formulas = mapped(formulas, m)
		}
		for _, t := range formulas {
			work.Ticks += meter.TicksPerSetup / 8
			if t = applied(s, solution, t); t != term.True && s.SizeIsAtMost(maxHintSize, []term.ID{t}) && isOver(s, t, params) {
				said = append(said, t)
			}
		}
		return said
	}
	return say(slices.Concat(solution.Conjuncts, slices.DeleteFunc(conjuncts, func(t term.ID) bool { return areWords(s, t) }))), say
}

// applied is Apply for a formula that may read arrays. It moves each read past the stores.
func applied(s *term.Store, solution *linear.Solution, formula term.ID) term.ID {
	if areWords(s, formula) {
		return solution.Apply(formula)
	}
	images, isPure := map[term.ID]term.ID{}, map[term.ID]bool{}
	for t := range s.Walk(formula) {
		args := slices.Clone(s.Args(t))
		isPure[t] = s.Sort(t).IsWord() && !slices.ContainsFunc(args, func(arg term.ID) bool { return !isPure[arg] })
		for i, arg := range args {
			args[i] = images[arg]
		}
		switch {
		case isPure[t]:
			images[t] = solution.Apply(t)
		case s.Op(t) == term.Select:
			images[t] = pastStores(s, args[0], args[1])
		default:
			images[t] = s.With(t, args...)
		}
	}
	return images[formula]
}

func pastStores(s *term.Store, array, index term.ID) term.ID {
	var stores []term.ID
	for ; s.Op(array) == term.Write && s.Arg(array, 1) != index; array = s.Arg(array, 0) {
		stores = append(stores, array)
	}
	value := s.Make(term.Select, array, index)
	if s.Op(array) == term.Write {
		value = s.Arg(array, 2)
	}
	for _, t := range slices.Backward(stores) {
		value = s.Make(term.Ite, s.Make(term.Eq, s.Arg(t, 1), index), s.Arg(t, 2), value)
	}
	return value
}
