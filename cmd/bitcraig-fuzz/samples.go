package main

import (
	"strconv"
	"strings"

	"github.com/bitcraig/bitcraig/internal/word/term"
)

// Samples tell which facts probably follow from the formulas so far. The negation of
// such a fact makes a contradiction or, better still, a formula whose models are rare.
type samples struct {
	*generator
	definitions map[term.ID]term.ID
	models      []*term.Model // of the formulas so far
	strangers   []*term.Model // that heed none of them
}

const (
	modelCount    = 32
	strangerCount = 6
	leastModels   = 8  // that an assumption must leave
	goalAttempts  = 40 // candidates for a fact that follows
)

func (g *generator) newSamples() *samples {
	s := &samples{generator: g, definitions: map[term.ID]term.ID{}}
	for range modelCount {
		s.models = append(s.models, term.NewModel(g.store, func(x term.ID) term.ID {
			if definition, ok := s.definitions[x]; ok {
				return definition
			}
			return g.value(g.store.Sort(x))
		}))
	}
	for range strangerCount {
		s.strangers = append(s.strangers, term.NewModel(g.store, func(x term.ID) term.ID { return g.value(g.store.Sort(x)) }))
	}
	return s
}

// value returns a random constant.
func (g *generator) value(sort term.Sort) term.ID {
	s := g.store
	switch {
	case sort == term.BoolSort || s.IsDeclared(sort):
		return s.Nth(sort, g.IntN(2))
	case s.IsMode(sort):
		return s.Nth(sort, g.IntN(s.Cardinality(sort)))
	case s.IsFloat(sort):
		return g.floatConstant(sort)
	case sort.IsWord() && g.oneIn(4):
		return s.Uint(g.Uint64(), int(sort))
	case sort.IsWord():
		return s.Uint(g.number(sort), int(sort))
	}
	t := s.Fill(sort, g.value(s.Result(sort)))
	for range g.IntN(4) {
		t = s.Make(term.Write, t, g.value(s.Index(sort)), g.value(s.Result(sort)))
	}
	return t
}

// build returns the term of an expression that the generator drew.
func (g *generator) build(e sexpr) term.ID {
	number := func(text string) uint64 { n, _ := strconv.ParseUint(text, 10, 64); return n }
	if digits, isBinary := strings.CutPrefix(e.Atom, "#b"); isBinary {
		n, _ := strconv.ParseUint(digits, 2, 64)
		return g.store.Uint(n, len(digits))
	}
	switch {
	case g.symbols[e.Atom] != term.None:
		return g.symbols[e.Atom]
	case e.Head() == "_" && strings.HasPrefix(e.At(1).Atom, "bv"):
		return g.store.Uint(number(e.At(1).Atom[len("bv"):]), int(number(e.At(2).Atom)))
	case e.Atom != "" || e.Head() == "_": // an operator without arguments, such as RNE
		e = sexpr{List: []sexpr{e}}
	}
	var args []term.ID
	for _, arg := range e.Tail() {
		args = append(args, g.build(arg))
	}
	var t term.ID
	var err error
	switch operator := e.At(0); {
	case operator.Head() == "as":
		t = g.store.Fill(g.arrays[0], args[0]) // a nested array is never constant
	case operator.Head() == "_":
		var indices []int
		for _, index := range operator.List[2:] {
			indices = append(indices, int(number(index.Atom)))
		}
		t, err = g.store.Apply(operator.At(1).Atom, indices, args...)
	case g.symbols[operator.Atom] != term.None:
		t, err = g.store.Call(g.symbols[operator.Atom], args...)
	default:
		t, err = g.store.Apply(operator.Atom, nil, args...)
	}
	if err != nil {
		panic(err)
	}
	return t
}

func (s *samples) holding(models []*term.Model, formula sexpr) (kept []*term.Model) {
	t := s.build(formula)
	for _, m := range models {
		if m.Holds(t) {
			kept = append(kept, m)
		}
	}
	return kept
}

// define declares a symbol, and returns the formula that gives it a value.
func (s *samples) define(sort term.Sort, value sexpr) sexpr {
	x := s.input(sort)
	s.definitions[s.symbols[x.Atom]] = s.build(value)
	return s.equate(x, value, sort)
}

// assume returns the formula or its negation, whichever enough models have, or else nothing.
func (s *samples) assume(formula sexpr) []sexpr {
	for _, f := range []sexpr{formula, list("not", formula)} {
		if kept := s.holding(s.models, f); len(kept) >= leastModels {
			s.models = kept
			return []sexpr{f}
		}
	}
	return nil
}

// violation returns the negation of a fact that all models have, and that is no mere tautology.
func (s *samples) violation() (formula sexpr) {
	best := -1
	for range goalAttempts {
		f := s.term(term.BoolSort, 1+s.IntN(4)/3)
		if s.models[0].Holds(s.build(f)) {
			f = list("not", f)
		}
		if len(s.holding(s.models, f)) > 0 {
			continue
		}
		// The more strangers violate the fact, the less likely it is that the models have it by chance.
		if count := len(s.holding(s.strangers, f)); count > best {
			if formula, best = f, count; 2*count >= strangerCount {
				break
			}
		}
	}
	if best <= 0 { // Then the last definition will do, in other words.
		x := s.live[len(s.live)-1]
		value := s.term(x.sort, 1)
		return list("and", s.define(x.sort, value), list("distinct", s.live[len(s.live)-1].name, s.respelled(value)))
	}
	return formula
}
