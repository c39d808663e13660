package main

import (
	"fmt"
	"math/rand/v2"
	"slices"
)

// A hornProblem is Horn clauses so narrow that all their instances can be listed.
type hornProblem struct {
	relations [][]sexpr // the sorts of the arguments of each
	clauses   []hornClause
}

type hornClause struct {
	body       []sexpr
	constraint sexpr
	head       sexpr // an atom or false
	form       int   // in which it is written
}

// Every clause has these variables, which have 1,024 values together. The array is for some problems only.
var (
	hornWord      = mustParse("(_ BitVec 2)")[0]
	hornArray     = mustParse("(Array Bool Bool)")[0]
	hornVariables = mustParse("(x (_ BitVec 2)) (y (_ BitVec 2)) (z (_ BitVec 2)) (p Bool) (q Bool) (m (Array Bool Bool))")
)

type hornGenerator struct {
	*rand.Rand
	hornProblem
	hasArrays, hasCounter bool // the latter is a first argument that is always a constant
}

func generateHorn(seed uint64) hornProblem {
	g := &hornGenerator{Rand: rand.New(rand.NewPCG(seed, 1))}
	g.hasArrays, g.hasCounter = g.IntN(4) == 0, g.IntN(3) == 0
	for range 1 + g.IntN(4) {
		var sorts []sexpr
		if g.hasCounter {
			sorts = append(sorts, hornWord)
		}
		for range pick(g.Rand, 0, 1, 2, 2, 3) {
			sorts = append(sorts, pick(g.Rand, hornWord, hornWord, atom("Bool")))
		}
		if g.hasArrays && g.IntN(3) > 0 {
			sorts = append(sorts, hornArray)
		}
		g.relations = append(g.relations, sorts)
	}
	last, widest := len(g.relations)-1, pick(g.Rand, 1, 1, 2, 3)
	g.add(0)
	for r := range last {
		for range pick(g.Rand, 1, 1, 2, 3) {
			g.add(r+1, r)
		}
	}
	for range 1 + g.IntN(4) {
		body := make([]int, 1+g.IntN(widest))
		for i := range body {
			body[i] = g.IntN(last + 1)
		}
		g.add(g.IntN(last+1), body...)
	}
	g.add(-1, slices.Repeat([]int{last}, 1+g.IntN(min(widest, 2)))...)
	return g.hornProblem
}

// add draws a clause between the given relations. A head of -1 is false.
func (g *hornGenerator) add(head int, body ...int) {
	c := hornClause{constraint: g.formula(g.IntN(3)), head: atom("false"), form: g.IntN(hornForms)}
	for _, r := range body {
		c.body = append(c.body, g.atom(r, pick(g.Rand, 0, 0, 0, 1)))
	}
	switch {
	case head < 0:
		c.constraint = list("and", c.constraint, g.formula(0), g.formula(0))
	case len(body) == 0:
		c.constraint, c.head = list("and", list("=", "x", g.constant()), list("=", "y", g.term(hornWord, 1))), g.atom(head, 1)
	default:
		c.head = g.atom(head, 1)
	}
	g.clauses = append(g.clauses, c)
}

func (g *hornGenerator) atom(relation, depth int) sexpr {
	name := atom(fmt.Sprint("R", relation))
	var args []sexpr
	for i, sort := range g.relations[relation] {
		if args = append(args, g.term(sort, g.IntN(depth+1))); i == 0 && g.hasCounter {
			args[0] = pick(g.Rand, atom("#b00"), atom("#b00"), g.constant())
		}
	}
	if args == nil {
		return name
	}
	return list(name, args)
}

func (g *hornGenerator) constant() sexpr { return atom(fmt.Sprintf("#b%02b", g.IntN(4))) }

func (g *hornGenerator) term(sort sexpr, depth int) sexpr {
	switch {
	case sort.Atom == "Bool" && depth == 0:
		return atom(pick(g.Rand, "p", "q", "p", "q", "true", "false"))
	case sort.Atom == "Bool":
		return g.formula(depth - 1)
	case sort.Head() == "Array" && depth == 0:
		return atom("m")
	case sort.Head() == "Array":
		return list("store", "m", g.term(atom("Bool"), 0), g.term(atom("Bool"), 0))
	case depth == 0:
		return pick(g.Rand, atom("x"), atom("x"), atom("y"), atom("y"), atom("z"), g.constant())
	case g.IntN(8) == 0:
		return list(pick(g.Rand, "bvnot", "bvneg"), g.term(sort, depth-1))
	}
	return list(pick(g.Rand, "bvadd", "bvadd", "bvsub", "bvxor", "bvand", "bvmul"), g.term(sort, depth-1), g.term(sort, depth-1))
}

func (g *hornGenerator) formula(depth int) sexpr {
	switch kind := g.IntN(8); {
	case depth > 0 && kind == 0:
		return list("ite", g.formula(0), g.formula(depth-1), g.formula(depth-1))
	case depth > 0:
		return list(pick(g.Rand, "and", "and", "or"), g.formula(depth-1), g.formula(depth-1))
	case kind < 2 && g.hasArrays:
		return list("=", list("select", "m", g.term(atom("Bool"), 0)), g.term(atom("Bool"), 0))
	case kind == 0:
		return pick(g.Rand, atom("p"), list("not", "q"), list("xor", "p", "q"))
	}
	return list(pick(g.Rand, "=", "=", "=", "distinct", "bvult", "bvsle"), g.term(hornWord, 0), g.term(hornWord, g.IntN(2)))
}

const hornForms = 6

// formula writes the clause in one of the forms that tools use.
func (c hornClause) formula() sexpr {
	premise := list("and", "true", c.body, c.constraint)
	switch c.form {
	case 0:
		return list("not", list("exists", list(hornVariables), list("and", premise, list("not", c.head))))
	case 1:
		return list("forall", list(hornVariables), list("or", c.head, list("not", premise)))
	case 2:
		return list("forall", list(hornVariables), list("let", list(list("h", c.head), list("b", premise)), list("=>", "b", "h")))
	case 3:
		return list("forall", list(hornVariables), list("=>", list("and", "true", c.body), list("or", list("not", c.constraint), c.head)))
	}
	return list("forall", list(hornVariables), list("=>", premise, c.head))
}

func (p hornProblem) script() []sexpr {
	commands := []sexpr{list("set-logic", "HORN")}
	for r, sorts := range p.relations {
		commands = append(commands, list("declare-fun", fmt.Sprint("R", r), list(sorts), "Bool"))
	}
	for _, c := range p.clauses {
		commands = append(commands, list("assert", c.formula()))
	}
	return append(commands, list("check-sat"), list("get-model"), list("get-proof"))
}
