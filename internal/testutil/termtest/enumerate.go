package termtest

import (
	"iter"
	"slices"

	"github.com/bitcraig/bitcraig/internal/word/term"
)

// Assignments yields, for every assignment to the symbols of roots, the value of each term under them.
func Assignments(s *term.Store, roots ...term.ID) iter.Seq[func(term.ID) term.Value] {
	return func(yield func(func(term.ID) term.Value) bool) {
		order := slices.Collect(s.Walk(roots...))
		values := make([]term.Value, s.Len())
		value := func(t term.ID) term.Value { return values[t] }
		for counter := uint64(0); ; counter++ {
			bits := counter
			for _, t := range order {
				switch s.Op(t) {
				case term.Const:
					values[t] = s.Value(t)
				case term.Var:
					values[t], bits = term.Uint(bits, s.Width(t)), bits>>max(s.Width(t), 1)
				default:
					values[t] = s.Compute(t, value)
				}
			}
			if bits != 0 || !yield(value) {
				return
			}
		}
	}
}

// Equivalent reports whether two terms have one sort, and one value under every assignment.
func Equivalent(s *term.Store, a, b term.ID) bool {
	return s.Width(a) == s.Width(b) && !Satisfiable(s, s.Not(s.Make(term.Eq, a, b)))
}

// Satisfiable reports whether some assignment makes all formulas true.
func Satisfiable(s *term.Store, formulas ...term.ID) bool {
	all := s.And(formulas...)
	for value := range Assignments(s, all) {
		if value(all).Bit(0) {
			return true
		}
	}
	return false
}
