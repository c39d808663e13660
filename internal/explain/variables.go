package explain

import (
	"encoding/binary"
	"strings"

	"github.com/bitcraig/bitcraig/internal/base/table"
	"github.com/bitcraig/bitcraig/internal/word/infix"
	"github.com/bitcraig/bitcraig/internal/word/term"
)

// A verifier makes a new symbol for each value that a variable of its program takes, and new ones
// again for each query. To compare the answers of two queries, we guess which symbols are one variable.
//
// Mostly the names tell, as with i0 and i1, or x@3 and x@4. Where all symbols of a sort are merely
// numbered, their uses tell: those that have the same place in the same statement are one variable.

// A programVariable is what several symbols have in common.
type programVariable struct {
	stem  string
	sort  string  // as text, since a script may declare a sort again for each query
	class term.ID // one of its symbols, if their uses tell more than their names
}

func variableByName(store *term.Store, u term.ID) programVariable {
	return programVariable{stem: strings.TrimRight(infix.BareName(store, u), "0123456789"), sort: store.FormatSort(store.Sort(u))}
}

// guessVariables returns the variable of each symbol in an interpolant.
func guessVariables(store *term.Store, answers []answer) map[term.ID]programVariable {
	variables, classes := map[term.ID]programVariable{}, classesByUse(store, answers)
	firstStem, hasStems := map[string]string{}, map[string]bool{} // by sort
	queries := map[term.ID]int{}                                  // by class, how many answers have it
	for _, a := range answers {
		counted := map[term.ID]bool{}
		for _, u := range store.Symbols(a.Terms()...) {
			v := variableByName(store, u)
			if stem, seen := firstStem[v.sort]; !seen {
				firstStem[v.sort] = v.stem
			} else if stem != v.stem {
				hasStems[v.sort] = true
			}
			if v.class = classes.Find(u); !counted[v.class] {
				counted[v.class] = true
				queries[v.class]++
			}
			variables[u] = v
		}
	}
	for u, v := range variables {
		// A class that only one query knows would make all of its atoms new, whatever they say.
		if hasStems[v.sort] || queries[v.class] == 1 {
			v.class = term.None
			variables[u] = v
		}
	}
	return variables
}

// classesByUse joins the symbols that correspond in assertions of one outline.
func classesByUse(store *term.Store, answers []answer) *table.Sets[term.ID] {
	classes, earliest, seen := new(table.Sets[term.ID]), map[string][]term.ID{}, map[term.ID]bool{}
	for _, a := range answers {
		for _, f := range a.Formulas {
			if seen[f] {
				continue
			}
			seen[f] = true
			text, symbols := outline(store, f)
			if earliest[text] == nil {
				earliest[text] = symbols
			}
			for i, u := range earliest[text] {
				classes.Union(u, symbols[i])
			}
		}
	}
	return classes
}

// outline encodes a formula without the names of its symbols and the values of its constants, and lists the symbols.
func outline(store *term.Store, f term.ID) (string, []term.ID) {
	var code []byte
	var symbols []term.ID
	place := map[term.ID]uint64{}
	for t := range store.Walk(f) {
		place[t] = uint64(len(place))
		code = binary.AppendUvarint(append(code, byte(store.Op(t))), uint64(store.Sort(t)))
		for _, arg := range store.Args(t) {
			code = binary.AppendUvarint(code, place[arg])
		}
		if store.Op(t) == term.Var {
			symbols = append(symbols, t)
		}
	}
	return string(code), symbols
}
