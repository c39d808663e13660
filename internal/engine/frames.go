package engine

import (
	"github.com/bitcraig/bitcraig/internal/base/table"
	"github.com/bitcraig/bitcraig/internal/word/term"
)

// Kin groups the symbols that play one role in parts of the same shape, as a
// register does in the steps of an unrolling. It only ever suggests guesses.
type kin struct {
	eldest table.Table[term.ID, term.ID]
	family map[term.ID][]term.ID // by eldest
}

func findKin(t *tree) *kin {
	k := &kin{family: map[term.ID][]term.ID{}}
	for v, parent := range t.Parent[:t.root()] {
		for _, pair := range renaming(t.store, t.Parts[v], t.Parts[parent]) {
			earlier, later := pair[0], pair[1]
			if k.eldest.Get(earlier) == term.None {
				k.join(earlier, earlier)
			}
			if k.eldest.Get(later) == term.None {
				k.join(later, k.eldest.Get(earlier))
			}
		}
	}
	return k
}

func (k *kin) join(symbol, eldest term.ID) {
	k.eldest.Set(symbol, eldest)
	k.family[eldest] = append(k.family[eldest], symbol)
}

// counterpart returns the function from a symbol to the one of its kin that is shared, or None.
func (k *kin) counterpart(shared func(term.ID) bool) func(term.ID) term.ID {
	found := map[term.ID]term.ID{}
	return func(symbol term.ID) term.ID {
		if shared(symbol) {
			return symbol
		}
		eldest := k.eldest.Get(symbol)
		if _, ok := found[eldest]; !ok {
			found[eldest] = term.None
			for _, member := range k.family[eldest] {
				if shared(member) {
					found[eldest] = member
				}
			}
		}
		return found[eldest]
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
