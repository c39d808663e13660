// Package simplify turns a program into one that is easier to solve, and maps solutions and derivations back.
//
// Every result is in normal form: the arguments in a body are distinct symbols, and no other symbol
// is left that an equation of the constraint defines. So a head has x+1, and no new symbol that equals it.
package simplify

import (
	"context"
	"slices"

	"github.com/bitcraig/bitcraig/internal/program"
	"github.com/bitcraig/bitcraig/internal/word/rewrite"
	"github.com/bitcraig/bitcraig/internal/word/term"
)

// A Step is a program that is safe exactly if its source is, with the passes that lead there.
type Step struct {
	*program.Program
	passes []pass
}

// A pass is one change of the whole program.
type pass struct {
	source, result *program.Program
	origins        []origin // of each clause of the result
	// restore turns a solution of the result into one of the source, or is nil if it is one already.
	restore func(program.Solution, Interpolate) (program.Solution, error)
}

// Interpolate returns a formula that a implies and that contradicts b, over the symbols that they share.
type Interpolate func(a, b term.ID) (term.ID, error)

// Program inlines relations but the heads of loops, and drops the clauses and arguments on which no failure depends.
// Each relation keeps its index and some of its parameters, though it may be left without clauses.
// If ctx ends, the result is merely less simple.
func Program(ctx context.Context, p *program.Program) Step {
	b := start(ctx, p)
	b.prune()
	b.specialize(b.constantArguments(), true, b.budget())
	b.prune()
	b.slice()
	b.inline()
	b.prune()
	b.slice()
	return b.Step
}

// Finish follows a step: it narrows the words, and leaves only the heads of loops.
func Finish(ctx context.Context, step Step) Step {
	if narrow, found := Narrow(ctx, step.Program); found {
		step = step.Then(narrow)
	}
	return step.Then(Program(ctx, step.Program))
}

// Then returns the step from the source of s to the program of next.
func (s Step) Then(next Step) Step { return Step{next.Program, slices.Concat(s.passes, next.passes)} }

// Solution maps a solution back to the source. An inlined relation needs an interpolant, and without interpolate it gets term.None.
func (s Step) Solution(solution program.Solution, interpolate Interpolate) (_ program.Solution, err error) {
	solution = slices.Clone(solution)
	for _, p := range slices.Backward(s.passes) {
		if p.restore != nil && err == nil {
			solution, err = p.restore(solution, interpolate)
		}
	}
	return solution, err
}

// A builder adds passes to a step.
type builder struct {
	Step
	ctx     context.Context
	rewrite func(term.ID) term.ID
}

// rewriteLevel has all the rules that shorten a term.
const rewriteLevel = 2

// start brings p into normal form.
func start(ctx context.Context, p *program.Program) *builder {
	b := &builder{Step: Step{Program: p}, ctx: ctx, rewrite: rewrite.NewSimplifier(p.Store, rewriteLevel).Simplify}
	next := b.newPass()
	for i, c := range p.Clauses {
		next.add(b.normalize(c, from(i)))
	}
	b.commit(next)
	return b
}

func (b *builder) newPass() *pass {
	return &pass{source: b.Program, result: &program.Program{Store: b.Store, Relations: b.Relations}}
}

func (b *builder) commit(p *pass) { b.Program, b.passes = p.result, append(b.passes, *p) }

// add gives the result a clause, unless that never applies.
func (p *pass) add(c program.Clause, o origin) {
	if c.Constraint != term.False {
		p.result.Clauses, p.origins = append(p.result.Clauses, c), append(p.origins, o)
	}
}

// graph has for each relation the clauses that derive it, and those that use it, once for each atom.
type graph struct{ definitions, uses [][]int }

func graphOf(p *program.Program) graph {
	g := graph{make([][]int, len(p.Relations)), make([][]int, len(p.Relations))}
	for i, c := range p.Clauses {
		if r := c.Head.Relation; r != program.Failure {
			g.definitions[r] = append(g.definitions[r], i)
		}
		for _, a := range c.Body {
			g.uses[a.Relation] = append(g.uses[a.Relation], i)
		}
	}
	return g
}

func substitution(s *term.Store, images map[term.ID]term.ID) *term.Mapper {
	m := term.NewMapper(s, s)
	for t, image := range images {
		m.Replace(t, image)
	}
	return m
}

func fresh(s *term.Store, like term.ID) term.ID {
	if s.Op(like) == term.Var {
		return s.Symbol(s.Name(like), s.Sort(like))
	}
	return s.Symbol("v", s.Sort(like))
}

// renamed returns a copy of c with the given images for some symbols and new ones for the others, which it adds to images.
func renamed(s *term.Store, c program.Clause, images map[term.ID]term.ID) program.Clause {
	for _, symbol := range s.Symbols(c.Terms()...) {
		if images[symbol] == term.None {
			images[symbol] = fresh(s, symbol)
		}
	}
	return c.Mapped(substitution(s, images).Map)
}
