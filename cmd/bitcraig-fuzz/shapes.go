package main

import (
	"cmp"
	"slices"
	"strings"

	"github.com/bitcraig/bitcraig/internal/word/term"
)

// A shape returns formulas that are likely to be unsatisfiable, in an order in which neighbours share symbols.
type shape func(*generator) []sexpr

// shape favours what the soloist is made for.
func (g *generator) shape() shape {
	switch {
	case g.float != term.BoolSort:
		return pick(g.Rand, (*generator).trace, (*generator).trace, (*generator).unrolling, (*generator).miter)
	case g.soloist == "invariant" && !g.oneIn(4):
		return (*generator).loop
	case g.soloist == "cover" && g.oneIn(4):
		return (*generator).cases
	case g.word == beyondMachineWords:
		return (*generator).cycle
	}
	return pick(g.Rand, (*generator).trace, (*generator).unrolling, (*generator).miter, (*generator).cycle,
		pick(g.Rand, (*generator).trace, (*generator).miter, (*generator).loop, (*generator).cases))
}

// equate says that two terms are equal, now and then in a way that is no definition.
func (g *generator) equate(x, y sexpr, sort term.Sort) sexpr {
	switch {
	case sort > term.BoolSort && g.oneIn(8):
		order := pick(g.Rand, "bvule", "bvsge")
		return list("and", list(order, x, y), list(order, y, x))
	case sort > term.BoolSort && g.oneIn(16):
		return list("=", list(pick(g.Rand, "bvsub", "bvxor"), y, x), constant(0, sort))
	case g.oneIn(4):
		return list("=", y, x)
	}
	return list("=", x, y)
}

// trace is a path through a program: assignments and branches, and then a failed assertion.
func (g *generator) trace() (formulas []sexpr) {
	s := g.newSamples()
	for range 1 + g.IntN(3) {
		g.input(pick(g.Rand, cmp.Or(g.float, g.word), pick(g.Rand, g.sorts...)))
		formulas = append(formulas, s.assume(g.comparison(g.IntN(2)))...)
	}
	for range 2 + g.IntN(4) {
		if sort := pick(g.Rand, g.sorts...); g.oneIn(4) {
			formulas = append(formulas, s.assume(g.term(term.BoolSort, 1))...)
		} else {
			formulas = append(formulas, s.define(sort, g.term(sort, 1+g.IntN(2))))
		}
	}
	return append(formulas, s.violation())
}

// unrolling is some steps of one transition relation, as a model checker sends them.
func (g *generator) unrolling() (formulas []sexpr) {
	s := g.newSamples()
	sorts := []term.Sort{cmp.Or(g.float, g.word), pick(g.Rand, g.sorts...), pick(g.Rand, g.sorts...)}[:2+g.IntN(2)]
	var states []symbol
	initial := list("and")
	for _, sort := range sorts {
		initial.List = append(initial.List, s.define(sort, g.term(sort, g.IntN(3)/2)))
		states = append(states, g.live[len(g.live)-1])
	}
	g.live = slices.Clone(states)
	inputSort := pick(g.Rand, cmp.Or(g.float, g.word), term.BoolSort)
	input := g.input(inputSort)
	var next []sexpr
	for _, sort := range sorts {
		next = append(next, g.term(sort, 1+g.IntN(2)))
	}
	formulas = append(formulas, initial)
	for frame, steps := map[string]sexpr{}, 1+g.IntN(4); steps > 0; steps-- {
		step, following := list("and"), map[string]sexpr{input.Atom: g.input(inputSort)}
		g.live = nil
		for i, state := range states {
			step.List = append(step.List, s.define(state.sort, next[i].Renamed(frame)))
			following[state.name.Atom] = g.live[i].name
		}
		formulas, frame = append(formulas, step), following
	}
	return append(formulas, s.violation())
}

// loop is some steps of two counters, one of which runs a multiple of the other's speed while an input lets them, and then a breach of that.
func (g *generator) loop() []sexpr {
	ratio, stride := constant(1+g.Uint64N(3), g.word), pick(g.Rand, constant(1, g.word), constant(g.number(g.word), g.word))
	x, y := g.input(g.word), g.input(g.word)
	formulas := []sexpr{list("and", list("=", x, constant(0, g.word)), list("=", y, constant(0, g.word)))}
	for range 2 + g.IntN(3) {
		nextX, nextY := g.input(g.word), g.input(g.word)
		running := g.declare(term.BoolSort).name
		step := list("and", list("=", nextX, list("ite", running, list("bvadd", x, stride), x)),
			list("=", nextY, list("ite", running, list("bvadd", y, list("bvmul", ratio, stride)), y)))
		formulas, x, y = append(formulas, step), nextX, nextY
	}
	return append(formulas, list(pick(g.Rand, "distinct", pick(g.Rand, g.orders...)), y, g.respelled(list("bvmul", x, ratio))))
}

// twins returns so many steps of two copies of a machine, the first with their start, and after each step that the copies differ.
func (g *generator) twins(depth int) (steps, failures []sexpr) {
	g.live = nil
	sorts := []term.Sort{g.word, pick(g.Rand, g.word, term.BoolSort)}
	states, inputSort := []sexpr{g.input(sorts[0]), g.input(sorts[1])}, pick(g.Rand, g.word, term.BoolSort)
	input := g.input(inputSort)
	first, second, step := map[string]sexpr{}, map[string]sexpr{}, list("and")
	var next [][2]sexpr
	for i, state := range states {
		value, start := g.term(sorts[i], 1+g.IntN(2)), atom("false")
		if sorts[i] != term.BoolSort {
			start = constant(g.number(g.word), g.word)
		}
		next, first[state.Atom], second[state.Atom] = append(next, [2]sexpr{value, g.respelled(value)}), state, g.declare(sorts[i]).name
		step.List = append(step.List, list("=", state, start), list("=", second[state.Atom], start))
	}
	for range depth {
		first[input.Atom] = g.declare(inputSort).name
		second[input.Atom] = first[input.Atom]
		after := [2]map[string]sexpr{{}, {}}
		for i, state := range states {
			for twin, frame := range []map[string]sexpr{first, second} {
				after[twin][state.Atom] = g.declare(sorts[i]).name
				step.List = append(step.List, list("=", after[twin][state.Atom], next[i][twin].Renamed(frame)))
			}
		}
		first, second = after[0], after[1]
		steps, failures = append(steps, step), append(failures, list("distinct", first[states[0].Atom], second[states[0].Atom]))
		step = list("and")
	}
	return steps, failures
}

// miter computes one thing twice, in other words and over other symbols, and says that the results differ.
func (g *generator) miter() []sexpr {
	g.live = nil
	var first, second []sexpr
	twins := map[string]sexpr{}
	for range 1 + g.IntN(3) {
		sort := pick(g.Rand, cmp.Or(g.float, g.word), pick(g.Rand, g.sorts...))
		if x := g.input(sort); !g.oneIn(3) {
			link := g.declare(sort).name
			twins[x.Atom] = g.declare(sort).name
			first, second = append(first, g.equate(x, link, sort)), append(second, g.equate(twins[x.Atom], link, sort))
		}
	}
	var result sexpr
	for range 1 + g.IntN(3) {
		sort := pick(g.Rand, g.sorts...)
		value := g.term(sort, 1+g.IntN(2))
		result = g.input(sort)
		twins[result.Atom] = g.declare(sort).name
		first = append(first, g.equate(result, value, sort))
		second = append(second, g.equate(twins[result.Atom], g.respelled(value).Renamed(twins), sort))
	}
	return slices.Concat(first, second, []sexpr{list("distinct", result, twins[result.Atom])})
}

// cycle is a chain of orders that returns to its start. Its offsets may wrap round, unless a bound says otherwise.
func (g *generator) cycle() (formulas []sexpr) {
	sign := pick(g.Rand, "bvu", "bvu", "bvs")
	g.input(g.word)
	start := g.term(g.word, g.IntN(2))
	last := start
	for range 2 + g.IntN(5) {
		side := g.term(g.word, 0)
		x := g.input(g.word)
		var link sexpr
		switch offset := constant(1+g.Uint64N(3), g.word); g.IntN(8) {
		case 0:
			link = g.equate(x, last, g.word)
		case 1:
			link = g.equate(x, list("ite", list(sign+"lt", last, side), side, last), g.word)
		case 2:
			bound := constant(1<<(g.word-1)-1-g.Uint64N(2)-uint64(min(g.word-1, 3)), g.word)
			link = list("and", list(sign+"le", last, bound), list(sign+"ge", x, list("bvadd", last, offset)))
		case 3:
			link = list(sign+"le", last, list(pick(g.Rand, "bvand", "bvlshr", pick(g.Rand, g.operators...)), x, side))
		default:
			link = g.respelled(list(sign+pick(g.Rand, "lt", "le"), last, x))
		}
		formulas, last = append(formulas, link), x
	}
	return append(formulas, list(sign+"lt", last, start))
}

// cases has a selector choose one of many cubes, each of which a later formula rules out. No short set of clauses says that.
func (g *generator) cases() (formulas []sexpr) {
	var selectors, denials []sexpr
	for range 2 + g.IntN(8) {
		cube := list("and")
		for range 2 + g.IntN(2) {
			literal := g.declare(term.BoolSort).name
			if g.oneIn(8) {
				literal = list("=", g.resized(g.input(g.word), g.word, 1), constant(g.Uint64(), 1))
			}
			cube.List = append(cube.List, literal)
		}
		selectors = append(selectors, g.declare(term.BoolSort).name)
		formulas, denials = append(formulas, list("=>", selectors[len(selectors)-1], cube)), append(denials, list("not", cube))
	}
	half := len(denials) / 2
	return []sexpr{list("or", selectors), list("and", formulas), list("and", denials[:half]), list("and", denials[half:])}
}

// identities holds pairs of equal terms, in which a capital letter stands for any term.
var identities = mustParse(`
	((bvadd X Y) (bvadd Y X)) ((bvadd X Y) (bvsub X (bvneg Y))) ((bvadd X Y) (bvadd (bvor X Y) (bvand X Y)))
	((bvadd (bvadd X Y) Z) (bvadd X (bvadd Y Z))) ((bvsub X Y) (bvnot (bvadd (bvnot X) Y))) ((bvsub X Y) (bvneg (bvsub Y X)))
	((bvmul X Y) (bvmul Y X)) ((bvmul X (bvadd Y Z)) (bvadd (bvmul X Y) (bvmul Z X))) ((bvmul X Y) (bvmul (bvneg X) (bvneg Y)))
	((bvurem X Y) (bvsub X (bvmul (bvudiv X Y) Y))) ((bvand X Y) (bvnor (bvnot Y) (bvnot X))) ((bvxor X Y) (bvsub (bvor X Y) (bvand X Y)))
	((bvult X Y) (not (bvuge X Y))) ((bvule X Y) (or (bvult X Y) (= X Y))) ((bvslt X Y) (bvsgt (bvnot X) (bvnot Y)))
	((bvsle X Y) (not (bvslt Y X))) ((= X Y) (not (distinct Y X))) ((ite X Y Z) (ite (not X) Z Y))
	((fp.add X Y Z) (fp.add X Z Y)) ((fp.sub X Y Z) (fp.add X Y (fp.neg Z))) ((fp.mul X Y Z) (fp.mul X (fp.neg Z) (fp.neg Y)))
	((fp.leq X Y) (or (fp.lt X Y) (fp.eq X Y))) ((fp.lt X Y) (fp.gt (fp.neg X) (fp.neg Y))) ((fp.div X Y Z) (fp.div X (fp.neg Y) (fp.neg Z)))
	((select (store X Y Z) W) (ite (= Y W) Z (select X W))) ((store X Y Z) (store (store X Y (select X Y)) Y Z))`)

// respelled returns a term that is equal to e.
func (g *generator) respelled(e sexpr) sexpr {
	return e.Rewritten(func(t sexpr) sexpr {
		for _, identity := range identities {
			if identity.At(0).Head() != t.Head() || !g.oneIn(3) {
				continue
			}
			if bound := map[string]sexpr{}; match(identity.At(0), t, bound) {
				return identity.At(1).Renamed(bound)
			}
		}
		return t
	})
}

func match(pattern, e sexpr, bound map[string]sexpr) bool {
	if len(pattern.Atom) == 1 && strings.Contains("WXYZ", pattern.Atom) {
		bound[pattern.Atom] = e
		return true
	}
	return pattern.Atom == e.Atom && slices.EqualFunc(pattern.List, e.List, func(p, member sexpr) bool { return match(p, member, bound) })
}

// nearMisses holds, for some operators, one that a faulty rule might take it for.
var nearMisses = map[string]string{
	"bvult": "bvule", "bvule": "bvsle", "bvslt": "bvsle", "bvsle": "bvule", "bvuge": "bvsge", "bvadd": "bvor", "bvsub": "bvxor",
	"bvneg": "bvnot", "bvlshr": "bvashr", "bvashr": "bvlshr", "bvudiv": "bvsdiv", "bvurem": "bvsrem", "bvsrem": "bvsmod", "zero_extend": "sign_extend",
	"fp.lt": "fp.leq", "fp.eq": "=", "fp.min": "fp.max", "RNE": "RNA", "RTZ": "RTN", "fp.to_ubv": "fp.to_sbv",
}

// spoiled returns e with some operators exchanged, which often leaves a contradiction with just a few models.
func (g *generator) spoiled(e sexpr) sexpr {
	return e.Rewritten(func(t sexpr) sexpr {
		if other, ok := nearMisses[t.Atom]; ok && g.oneIn(2) {
			return atom(other)
		}
		return t
	})
}
