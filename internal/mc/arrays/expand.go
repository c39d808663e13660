package arrays

import (
	"context"
	"maps"
	"slices"

	"github.com/bitcraig/bitcraig/bv"
	"github.com/bitcraig/bitcraig/internal/program/system"
	"github.com/bitcraig/bitcraig/internal/program/transform"
	"github.com/bitcraig/bitcraig/internal/word/term"
)

// An array up to the size of a register file is cheaper as words than through lemmas on demand.
const (
	maxExpandedCells = 64
	maxExpandedBits  = 1 << 12
)

// Expand replaces each small array by a word for every cell.
func Expand(ctx context.Context, s *system.System) (transform.Step, error) {
	store, tracked := s.Store(), map[term.Sort][]term.ID{}
	for _, sort := range smallSorts(s) {
		for n := range store.Cardinality(store.Index(sort)) {
			tracked[sort] = append(tracked[sort], store.Nth(store.Index(sort), n))
		}
	}
	if len(tracked) == 0 {
		return transform.Unchanged(s), nil
	}
	e, err := eliminate(ctx, s, tracked)
	return transform.Step{System: e.result, Trace: e.gather, Proof: func(p transform.Proof) transform.Proof { return p.Mapped(e.back) }}, err
}

// HasSmall reports whether Expand would change s.
func HasSmall(s *system.System) bool { return len(smallSorts(s)) > 0 }

func smallSorts(s *system.System) []term.Sort {
	store := s.Store()
	return slices.DeleteFunc(arraySorts(s), func(sort term.Sort) bool {
		cells := store.Cardinality(store.Index(sort))
		return cells > maxExpandedCells || cells*int(store.Result(sort)) > maxExpandedBits
	})
}

// arraySorts returns those that occur in s.
func arraySorts(s *system.System) (sorts []term.Sort) {
	store, seen := s.Store(), map[term.Sort]bool{}
	if store.OnlyWords() {
		return nil
	}
	for t := range store.Walk(s.Roots()...) {
		if sort := store.Sort(t); !sort.IsWord() && !seen[sort] {
			sorts, seen[sort] = append(sorts, sort), true
		}
	}
	return sorts
}

// gather joins the cells of a trace into arrays.
func (e *eliminator) gather(trace system.Trace) system.Trace {
	s, joined := e.source, make(system.Trace, len(trace))
	variables := s.Variables()
	for k, frame := range trace {
		joined[k] = map[bv.Term]bv.Term{}
		maps.Copy(joined[k], frame)
		for _, symbol := range variables {
			sort := e.store.Sort(system.ID(symbol))
			for i, cell := range e.cells[system.ID(symbol)] {
				if i == 0 {
					joined[k][symbol] = s.Term(e.store.Nth(sort, 0))
				}
				if value, given := frame[s.Term(cell)]; given {
					joined[k][symbol] = joined[k][symbol].Store(s.Term(e.tracked[sort][i]), value)
				}
			}
		}
		variables = s.Inputs
	}
	return joined
}
