package main

import "slices"

// z3 has no @diff. It gets a function for each sort of arrays, and for each use the axiom of extensionality.

var diffAxiom = mustParse("(or (= X Y) (distinct (select X (diff X Y)) (select Y (diff X Y))))")[0]

func hasDiff(e sexpr) bool {
	for member := range e.all() {
		if member.atom == "@diff" {
			return true
		}
	}
	return false
}

// declareDiff returns a declaration for each sort of arrays in the given ones.
func declareDiff(declarations []sexpr) (more []sexpr) {
	seen := map[string]bool{}
	for sort := range list(declarations).all() {
		if sort.head() == "Array" && !seen[sort.String()] {
			seen[sort.String()] = true
			more = append(more, list("declare-fun", "diff", list(sort, sort), sort.at(1)))
		}
	}
	return more
}

// withDiffAxioms returns a formula over those functions that is satisfiable if the given one is.
func withDiffAxioms(formula sexpr) sexpr {
	formula = formula.rewritten(expandLet).renamed(map[string]sexpr{"@diff": atom("diff")})
	all, seen := list("and", formula), map[string]bool{}
	for _, use := range slices.Collect(formula.all()) {
		if use.head() == "diff" && !seen[use.String()] {
			seen[use.String()] = true
			all.list = append(all.list, diffAxiom.renamed(map[string]sexpr{"X": use.at(1), "Y": use.at(2)}))
		}
	}
	return all
}

// expandLet takes a term with no let inside it.
func expandLet(e sexpr) sexpr {
	if e.head() != "let" {
		return e
	}
	bound := map[string]sexpr{}
	for _, binding := range e.at(1).list {
		bound[binding.head()] = binding.at(1)
	}
	return e.at(2).renamed(bound)
}
