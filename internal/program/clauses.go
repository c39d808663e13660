package program

import (
	"iter"
	"slices"

	"github.com/bitcraig/bitcraig/internal/base/table"
	"github.com/bitcraig/bitcraig/internal/word/term"
)

// Terms returns the constraint of a clause, and the arguments of all its atoms.
func (c Clause) Terms() []term.ID {
	terms := append([]term.ID{c.Constraint}, c.Head.Args...)
	for _, a := range c.Body {
		terms = append(terms, a.Args...)
	}
	return terms
}

// Mapped returns the clause with each of its Terms replaced by an image.
func (c Clause) Mapped(image func(term.ID) term.ID) Clause {
	mapped := Clause{Body: make([]Atom, len(c.Body))}
	for i, a := range c.Body {
		mapped.Body[i] = Atom{a.Relation, table.Map(a.Args, image)}
	}
	mapped.Constraint, mapped.Head = image(c.Constraint), Atom{c.Head.Relation, table.Map(c.Head.Args, image)}
	return mapped
}

// Isolate copies p into a store of its own, and returns the mapper that leads there.
func (p *Program) Isolate() (*Program, *term.Mapper) {
	own := &Program{Store: term.NewStore()}
	forth := term.NewMapper(p.Store, own.Store)
	for _, r := range p.Relations {
		own.Relations = append(own.Relations, Relation{r.Name, table.Map(r.Params, forth.Map)})
	}
	for _, c := range p.Clauses {
		own.Clauses = append(own.Clauses, c.Mapped(forth.Map))
	}
	return own, forth
}

// IsLinear reports whether no body has two atoms.
func (p *Program) IsLinear() bool {
	return !slices.ContainsFunc(p.Clauses, func(c Clause) bool { return len(c.Body) > 1 })
}

// Locals returns the symbols of a formula that are no parameters of a relation.
func (p *Program) Locals(relation int, formula term.ID) []term.ID {
	params := slices.Sorted(slices.Values(p.Relations[relation].Params))
	return slices.DeleteFunc(p.Store.Symbols(formula), func(symbol term.ID) bool {
		_, isParam := slices.BinarySearch(params, symbol)
		return isParam
	})
}

// Product yields each way to take one choice for every atom of a body.
func Product[T any](choices [][]T) iter.Seq[[]T] {
	return func(yield func([]T) bool) {
		if slices.ContainsFunc(choices, func(c []T) bool { return len(c) == 0 }) {
			return
		}
		for at, carry := make([]int, len(choices)), -1; carry < len(choices); {
			taken := make([]T, len(choices))
			for i := range choices {
				taken[i] = choices[i][at[i]]
			}
			if !yield(taken) {
				return
			}
			for carry = 0; carry < len(choices); carry++ {
				if at[carry] = (at[carry] + 1) % len(choices[carry]); at[carry] > 0 {
					break
				}
			}
		}
	}
}

// Fixed returns the constants that the conjuncts of a formula give to terms.
func Fixed(s *term.Store, formula term.ID) map[term.ID]term.ID {
	fixed := map[term.ID]term.ID{}
	for _, conjunct := range s.Conjuncts(formula) {
		if x, y := s.Equation(conjunct); s.Op(y) == term.Const {
			fixed[x] = y
		} else if s.Op(x) == term.Const {
			fixed[y] = x
		}
	}
	return fixed
}
