package termtest

import (
	"slices"

	"github.com/bitcraig/bitcraig/internal/word/term"
)

// Universe is how many values a declared sort has in Tables.
const Universe = 3

// Tables evaluates terms of tiny sorts by numbering all values as Store.Nth does:
// an array or a function is the number whose digits are its cells.
type Tables struct {
	store   *term.Store
	order   []term.ID
	Symbols []term.ID
	// Number holds the value of each term after Evaluate, which needs those of the symbols.
	Number []int
}

// NewTables prepares to evaluate the terms under roots.
func NewTables(s *term.Store, roots ...term.ID) *Tables {
	return &Tables{s, slices.Collect(s.Walk(roots...)), s.Symbols(roots...), make([]int, s.Len())}
}

// Count returns how many values a sort has.
func (e *Tables) Count(sort term.Sort) int {
	switch s := e.store; {
	case sort.IsWord():
		return 1 << max(sort, 1)
	case s.IsDeclared(sort):
		return Universe
	}
	return e.weight(sort, e.Count(e.store.Index(sort)))
}

// weight returns what 1 counts in a cell.
func (e *Tables) weight(sort term.Sort, cell int) int {
	weight, base := 1, e.Count(e.store.Result(sort))
	for range cell {
		weight *= base
	}
	return weight
}

func (e *Tables) read(array term.ID, cell int) int {
	sort := e.store.Sort(array)
	return e.Number[array] / e.weight(sort, cell) % e.Count(e.store.Result(sort))
}

// Evaluate gives each term its number. @diff is the last index that will do.
func (e *Tables) Evaluate() {
	s, n := e.store, e.Number
	for _, t := range e.order {
		switch args, sort := s.Args(t), s.Sort(t); s.Op(t) {
		case term.Var:
		case term.Const:
			n[t] = int(s.Value(t).Big().Int64())
		case term.Element:
			n[t] = s.Number(t)
		case term.Select, term.Call:
			n[t] = e.read(args[0], n[args[1]])
		case term.Write:
			n[t] = n[args[0]] + (n[args[2]]-e.read(args[0], n[args[1]]))*e.weight(sort, n[args[1]])
		case term.ConstArray:
			n[t] = n[args[0]] * (e.Count(sort) - 1) / (e.Count(s.Result(sort)) - 1)
		case term.Diff:
			for n[t] = e.Count(sort) - 1; n[t] > 0 && e.read(args[0], n[t]) == e.read(args[1], n[t]); {
				n[t]--
			}
		case term.Ite:
			n[t] = n[args[2-n[args[0]]]]
		case term.Eq:
			if n[t] = 0; n[args[0]] == n[args[1]] {
				n[t] = 1
			}
		default:
			word, _ := s.Compute(t, func(arg term.ID) term.Value { return term.Uint(uint64(n[arg]), s.Width(arg)) }).Uint64()
			n[t] = int(word)
		}
	}
}

// Next steps to another assignment, and reports false once it is back at all zeros.
func (e *Tables) Next() bool {
	for _, symbol := range e.Symbols {
		if e.Number[symbol] = (e.Number[symbol] + 1) % e.Count(e.store.Sort(symbol)); e.Number[symbol] != 0 {
			return true
		}
	}
	return false
}

// HasModel is Satisfiable for formulas over any tiny sorts.
func HasModel(s *term.Store, formulas ...term.ID) bool {
	all := s.And(formulas...)
	for e, more := NewTables(s, all), true; more; more = e.Next() {
		if e.Evaluate(); e.Number[all] == 1 {
			return true
		}
	}
	return false
}
