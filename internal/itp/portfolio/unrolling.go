package portfolio

import (
	"github.com/bitcraig/bitcraig/internal/base/table"
	"github.com/bitcraig/bitcraig/internal/itp/tree"
	"github.com/bitcraig/bitcraig/internal/word/term"
)

// stateVariables groups the symbols that stand in the same place in parts of the same shape,
// as the copies of a register do in the time frames of an unrolling. It only ever suggests guesses.
type stateVariables struct {
	first  table.Table[term.ID, term.ID] // the copy in the earliest frame, which names the variable
	copies map[term.ID][]term.ID         // by first
}

func findStateVariables(store *term.Store, t *tree.Tree) *stateVariables {
	sv := &stateVariables{copies: map[term.ID][]term.ID{}}
	for v, parent := range t.Parent[:t.Root()] {
		for _, pair := range renaming(store, t.Parts[v], t.Parts[parent]) {
			earlier, later := pair[0], pair[1]
			if sv.first.Get(earlier) == term.None {
				sv.join(earlier, earlier)
			}
			if sv.first.Get(later) == term.None {
				sv.join(later, sv.first.Get(earlier))
			}
		}
	}
	return sv
}

func (sv *stateVariables) join(symbol, first term.ID) {
	sv.first.Set(symbol, first)
	sv.copies[first] = append(sv.copies[first], symbol)
}

// counterpart returns the function from a symbol to the copy of it that is shared, or None.
func (sv *stateVariables) counterpart(shared func(term.ID) bool) func(term.ID) term.ID {
	found := map[term.ID]term.ID{}
	return func(symbol term.ID) term.ID {
		if shared(symbol) {
			return symbol
		}
		first := sv.first.Get(symbol)
		if _, ok := found[first]; !ok {
			found[first] = term.None
			for _, member := range sv.copies[first] {
				if shared(member) {
					found[first] = member
				}
			}
		}
		return found[first]
	}
}

// renaming returns the pairs of symbols that stand in the same places, if a and b differ in nothing else.
func renaming(s *term.Store, a, b []term.ID) (pairs [][2]term.ID) {
	if len(a) != len(b) {
		return nil
	}
	var todo [][2]term.ID
	for i := range a {
		todo = append(todo, [2]term.ID{a[i], b[i]})
	}
	var seen table.Table[term.ID, bool]
	for len(todo) > 0 {
		pair := todo[len(todo)-1]
		todo = todo[:len(todo)-1]
		x, y := pair[0], pair[1]
		if x == y || seen.Get(x) {
			continue
		}
		seen.Set(x, true)
		if s.Op(x) != s.Op(y) || s.Width(x) != s.Width(y) || s.Op(x) == term.Const {
			return nil
		}
		if s.Op(x) == term.Var {
			pairs = append(pairs, pair)
		}
		for i, arg := range s.Args(x) {
			todo = append(todo, [2]term.ID{arg, s.Arg(y, i)})
		}
	}
	return pairs
}
