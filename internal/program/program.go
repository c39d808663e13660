// Package program is the one form of programs: relations, and constrained Horn clauses over them.
//
// A transition system is a program with one relation. An interpolation query is a program with
// no cycle, and a solution of it is a tree of interpolants. The packages under this one look for
// solutions without asking for interpolants.
package program

import "github.com/bitcraig/bitcraig/internal/word/term"

// A Program is safe if its clauses have a solution, and unsafe if they derive Failure.
type Program struct {
	Store     *term.Store
	Relations []Relation
	Clauses   []Clause
}

// A Relation stands for the states at one place of a program.
type Relation struct {
	Name   string
	Params []term.ID // distinct symbols, which no clause mentions
}

// An Atom applies a relation, given by its index, to terms.
type Atom struct {
	Relation int
	Args     []term.ID
}

// Failure is the relation of a head that must not be derived. It has no arguments.
const Failure = -1

// A Clause says, for all values of its symbols, that its body and its constraint imply its head.
type Clause struct {
	Body       []Atom
	Constraint term.ID
	Head       Atom
}

// A Solution has a formula for each relation, over its parameters.
type Solution []term.ID

// Instance returns what a solution says of an atom.
func (p *Program) Instance(s Solution, a Atom) term.ID {
	if a.Relation == Failure {
		return term.False
	}
	return p.At(a).Map(s[a.Relation])
}

// At returns the mapper from a formula about the relation of an atom to one about its arguments.
func (p *Program) At(a Atom) *term.Mapper {
	if a.Relation == Failure {
		return term.NewMapper(p.Store, p.Store)
	}
	return p.Store.Substitution(p.Relations[a.Relation].Params, a.Args)
}

// Violation returns formulas that have a model exactly if s does not satisfy the clause.
func (p *Program) Violation(s Solution, c Clause) []term.ID {
	formulas := []term.ID{c.Constraint, p.Store.Not(p.Instance(s, c.Head))}
	for _, a := range c.Body {
		formulas = append(formulas, p.Instance(s, a))
	}
	return formulas
}
