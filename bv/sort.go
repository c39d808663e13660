package bv

import (
	"errors"

	"github.com/bitcraig/bitcraig/internal/handle"
	"github.com/bitcraig/bitcraig/internal/word/term"
)

// A Sort is Bool, a bit-vector's, an array's, a function's, a float's, that of rounding modes, or declared. Equal
// sorts of one manager are equal under ==. Like a Term it may be invalid, as the zero Sort is.
type Sort handle.Sort

// A Kind is a family of sorts.
type Kind int

// The kinds of sort.
const (
	KindInvalid Kind = iota
	KindBool
	KindBitVec
	KindArray
	KindFunction
	KindDeclared
	KindFloat
	KindRoundingMode
)

// WordSort returns the sort of bit-vectors of a width, or of formulas if that is Bool.
func (m *Manager) WordSort(width int) Sort {
	return m.buildSort(nil, func(*term.Store, []term.Sort) (term.Sort, error) {
		return term.Sort(width), checkWidth(width, Bool)
	})
}

// ArraySort returns the sort of arrays from index to element.
func (m *Manager) ArraySort(index, element Sort) Sort {
	return m.buildSort([]Sort{index, element}, func(s *term.Store, members []term.Sort) (term.Sort, error) {
		return s.ArraySort(members[0], members[1])
	})
}

// FunctionSort returns the sort of functions from parameters to result, which is result if there are none.
func (m *Manager) FunctionSort(parameters []Sort, result Sort) Sort {
	return m.buildSort(append([]Sort{result}, parameters...), func(s *term.Store, members []term.Sort) (term.Sort, error) {
		return s.FunctionSort(members[1:], members[0])
	})
}

// DeclareSort returns a new uninterpreted sort, which differs from any other of the same name.
func (m *Manager) DeclareSort(name string) Sort {
	return m.buildSort(nil, func(s *term.Store, _ []term.Sort) (term.Sort, error) { return s.DeclareSort(term.Quote(name)), nil })
}

func (m *Manager) buildSort(members []Sort, construct func(*term.Store, []term.Sort) (term.Sort, error)) Sort {
	ids := make([]term.Sort, len(members))
	var err error
	for i, member := range members {
		if ids[i], err = handle.Sort(member).In(m.inside()); err != nil {
			return Sort(handle.SortFault(err))
		}
	}
	if m == nil {
		return Sort(handle.SortFault(errors.New("the manager is nil")))
	}
	id, err := construct(m.inside().Store(), ids)
	if err != nil {
		return Sort(handle.SortFault(err))
	}
	return m.sort(id)
}

func (m *Manager) sort(id term.Sort) Sort { return Sort(m.inside().Sort(id)) }

// Err returns nil, or the first misuse on the way to an invalid sort.
func (s Sort) Err() error { return handle.Sort(s).Err() }

func (s Sort) manager() *Manager { return (*Manager)(handle.Sort(s).Manager()) }

func (s Sort) id() term.Sort { return handle.Sort(s).ID() }

func (s Sort) store() *term.Store { return s.manager().inside().Store() }

// Kind returns the family of s.
func (s Sort) Kind() Kind {
	switch id := s.id(); {
	case s.manager() == nil:
		return KindInvalid
	case id == term.BoolSort:
		return KindBool
	case id.IsWord():
		return KindBitVec
	case s.store().IsArray(id):
		return KindArray
	case s.store().IsFunction(id):
		return KindFunction
	case s.store().IsFloat(id):
		return KindFloat
	case s.store().IsMode(id):
		return KindRoundingMode
	}
	return KindDeclared
}

// Width returns the number of bits of a bit-vector, Bool for a formula, and else -1.
func (s Sort) Width() int {
	if s.manager() == nil {
		return -1
	}
	return max(int(s.id()), -1)
}

// Domain returns the index sort of an array or the parameters of a function, and else nil.
func (s Sort) Domain() []Sort {
	switch s.Kind() {
	case KindArray:
		return []Sort{s.manager().sort(s.store().Index(s.id()))}
	case KindFunction:
		var domain []Sort
		parameters, _ := s.store().Signature(s.id())
		for _, id := range parameters {
			domain = append(domain, s.manager().sort(id))
		}
		return domain
	}
	return nil
}

// Range returns the element sort of an array or the result of a function, and else an invalid sort.
func (s Sort) Range() Sort {
	return s.manager().buildSort([]Sort{s}, func(store *term.Store, _ []term.Sort) (term.Sort, error) {
		if store.IsArray(s.id()) {
			return store.Result(s.id()), nil
		}
		if parameters, result := store.Signature(s.id()); parameters != nil {
			return result, nil
		}
		return term.BoolSort, errors.New("only the sort of an array or a function has a range")
	})
}

// String returns s in SMT-LIB.
func (s Sort) String() string {
	if err := s.Err(); err != nil {
		return "<invalid: " + err.Error() + ">"
	}
	return s.store().FormatSort(s.id())
}
