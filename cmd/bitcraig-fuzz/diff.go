package main

import "slices"

// z3 has no @diff. It gets a function for each sort of arrays, and for each use the axiom of extensionality.

var diffAxiom = mustParse("(or (= X Y) (distinct (select X (diff X Y)) (select Y (diff X Y))))")[0]

// declareDiff returns a declaration for each sort of arrays in the given ones.
func declareDiff(declarations []sexpr) (more []sexpr) {
	seen := map[string]bool{}
	for sort := range list(declarations).All() {
		if sort.Head() == "Array" && !seen[sort.String()] {
			seen[sort.String()] = true
			more = append(more, list("declare-fun", "diff", list(sort, sort), sort.At(1)))
		}
	}
	return more
}

// withDiffAxioms returns a formula over those functions that is satisfiable if the given one is.
// Each axiom goes under the lets around its use, since expanding those can take exponential space.
func withDiffAxioms(formula sexpr) sexpr {
	formula = formula.Renamed(map[string]sexpr{"@diff": atom("diff")})
	all := list("and", formula)
	var search func(e sexpr, lets []sexpr)
	search = func(e sexpr, lets []sexpr) {
		switch e.Head() {
		case "let":
			for _, binding := range e.At(1).List {
				search(binding.At(1), lets)
			}
			search(e.At(2), append(slices.Clip(lets), e.At(1)))
			return
		case "diff":
			axiom := diffAxiom.Renamed(map[string]sexpr{"X": e.At(1), "Y": e.At(2)})
			for _, bindings := range slices.Backward(lets) {
				axiom = list("let", bindings, axiom)
			}
			all.List = append(all.List, axiom)
		}
		for _, member := range e.List {
			search(member, lets)
		}
	}
	search(formula, nil)
	return all
}
