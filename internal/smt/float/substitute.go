package float

import (
	"slices"

	"github.com/bitcraig/bitcraig/internal/base/table"
	"github.com/bitcraig/bitcraig/internal/word/term"
)

// substitutionRounds bounds how often definitions are sought among the conjuncts that others have left.
const substitutionRounds = 4

// A Substitution is conjuncts without the symbols that they defined.
type Substitution struct {
	Conjuncts []term.ID
	rounds    []*Simplifier
}

// Substitute simplifies formulas, and replaces each symbol that mayGo allows by a term that a conjunct equates it to.
// If isLoose, fp.eq counts too, and so does an equation for the float that a word's bits make.
// The conjuncts then lose models: those with two different zeros there, or with other patterns of NaN.
func Substitute(s *term.Store, formulas []term.ID, mayGo func(symbol term.ID) bool, isLoose bool) *Substitution {
	sub := &Substitution{Conjuncts: s.Conjuncts(formulas...)}
	for round := range substitutionRounds {
		var definitions table.Table[term.ID, term.ID]
		var defined []term.ID
		for _, c := range sub.Conjuncts {
			x, y := s.Equation(c)
			if isLoose && s.Op(c) == term.FEq {
				x, y = s.Arg(c, 0), s.Arg(c, 1)
			}
			for _, side := range []term.ID{max(x, y), min(x, y)} {
				if isLoose && s.Op(side) == term.FFromBits && s.Op(x+y-side) != term.Var && s.Op(s.Arg(side, 0)) == term.Var {
					x, y = s.Arg(side, 0), s.Convert(term.FToBits, s.Sort(s.Arg(side, 0)), x+y-side)
					break
				}
			}
			for _, symbol := range []term.ID{max(x, y), min(x, y)} {
				if s.Op(symbol) == term.Var && definitions.Get(symbol) == term.None && mayGo(symbol) {
					definitions.Set(symbol, x+y-symbol)
					defined = append(defined, symbol)
					break
				}
			}
		}
		if round > 0 && defined == nil {
			break
		}
		simplifier := NewSimplifier(s)
		simplifier.define(defined, &definitions)
		sub.Conjuncts, sub.rounds = s.Conjuncts(table.Map(sub.Conjuncts, simplifier.Simplify)...), append(sub.rounds, simplifier)
	}
	return sub
}

// Apply returns t without those symbols.
func (sub *Substitution) Apply(t term.ID) term.ID {
	for _, simplifier := range sub.rounds {
		t = simplifier.Simplify(t)
	}
	return t
}

// define replaces symbols by their definitions, innermost first, but for one on each cycle.
func (s *Simplifier) define(symbols []term.ID, definitions *table.Table[term.ID, term.ID]) {
	var onPath table.Table[term.ID, bool]
	isOpen := func(t term.ID) bool { return !s.Mapped(t) }
	for _, symbol := range symbols {
		for path := []term.ID{symbol}; len(path) > 0; {
			t := path[len(path)-1]
			onPath.Set(t, true)
			needs, definition := s.Args(t), definitions.Get(t)
			if definition != term.None {
				needs = []term.ID{definition}
			}
			switch i := slices.IndexFunc(needs, isOpen); {
			case i < 0:
				if path = path[:len(path)-1]; definition != term.None {
					s.Replace(t, s.Simplify(definition))
				}
				s.Simplify(t)
			case !onPath.Get(needs[i]):
				path = append(path, needs[i])
			default:
				for ; definitions.Get(path[len(path)-1]) == term.None; path = path[:len(path)-1] {
					onPath.Set(path[len(path)-1], false)
				}
				definitions.Set(path[len(path)-1], term.None)
			}
		}
	}
}
