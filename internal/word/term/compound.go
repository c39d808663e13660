package term

import (
	"fmt"
	"slices"

	"github.com/bitcraig/bitcraig/internal/base/spelling"
)

// The terms of arrays, functions and declared sorts that Make cannot build or that need taking apart.

// Fill returns the array of a sort that has element in every cell. The caller vouches for the sorts.
func (s *Store) Fill(sort Sort, element ID) ID {
	return s.intern(node{op: ConstArray, sort: sort, args: [3]ID{element}})
}

// ConstArray is Fill with its sorts checked.
func (s *Store) ConstArray(sort Sort, element ID) (ID, error) {
	if !s.IsArray(sort) {
		return None, fmt.Errorf("a constant array cannot be %s", s.Describe(sort))
	}
	if is, wanted := s.Sort(element), s.Result(sort); is != wanted {
		return None, fmt.Errorf("the element of a constant array is %s, but must be %s", s.Describe(is), s.Describe(wanted))
	}
	return s.Fill(sort, element), nil
}

// Call applies a function symbol to all of its arguments.
func (s *Store) Call(function ID, args ...ID) (ID, error) {
	parameters, _ := s.Signature(s.Sort(function))
	if s.Op(function) != Var || len(parameters) == 0 {
		return None, fmt.Errorf("only a declared function takes arguments, and this term is %s", s.Describe(s.Sort(function)))
	}
	name := s.Name(function)
	if len(args) != len(parameters) {
		return None, fmt.Errorf("%s takes %s, not %d", name, spelling.Count(len(parameters), "argument", "arguments"), len(args))
	}
	for i, arg := range args {
		if s.Sort(arg) != parameters[i] {
			return None, fmt.Errorf("argument %d of %s is %s, but must be %s", i+1, name, s.Describe(s.Sort(arg)), s.Describe(parameters[i]))
		}
		function = s.Make(Call, function, arg)
	}
	return function, nil
}

// Uncurry undoes Call.
func (s *Store) Uncurry(t ID) (function ID, args []ID) {
	for ; s.Op(t) == Call; t = s.Arg(t, 0) {
		args = append(args, s.Arg(t, 1))
	}
	slices.Reverse(args)
	return t, args
}

// Element returns a constant of a declared sort, which differs from those with other numbers.
// Only models have such terms.
func (s *Store) Element(sort Sort, number int) ID {
	return s.intern(node{op: Element, sort: sort, args: [3]ID{ID(number)}})
}

// Number returns the number of the Element t.
func (s *Store) Number(t ID) int { return int(s.nodes.At(t).args[0]) }

// Nth numbers the constants of any sort, from 0 up to its cardinality. Those of an
// array have the form that Model.Value gives only after a pass through it.
func (s *Store) Nth(sort Sort, n int) ID {
	switch {
	case sort.IsWord():
		return s.Uint(uint64(n), int(sort))
	case s.IsDeclared(sort):
		return s.Element(sort, n)
	case s.IsMode(sort):
		return s.Scalar(sort, Uint(uint64(n), ModeWidth))
	case s.IsFloat(sort):
		return s.FloatConst(nthFloat(s.FloatFormat(sort), int64(n)))
	}
	t, base := s.Fill(sort, s.Nth(s.Result(sort), 0)), s.Cardinality(s.Result(sort))
	for cell := 0; n > 0; cell, n = cell+1, n/base {
		t = s.Make(Write, t, s.Nth(s.Index(sort), cell), s.Nth(s.Result(sort), n%base))
	}
	return t
}

// Cells takes apart the value of an array or a function: it is the listed elements at the listed indices, and rest elsewhere.
func (s *Store) Cells(value ID) (indices, elements []ID, rest ID) {
	for ; s.Op(value) == Write; value = s.Arg(value, 0) {
		indices, elements = append(indices, s.Arg(value, 1)), append(elements, s.Arg(value, 2))
	}
	slices.Reverse(indices)
	slices.Reverse(elements)
	return indices, elements, s.Arg(value, 0)
}

// Tabulate returns the value of a function as a term over its parameters, for a define-fun.
func (s *Store) Tabulate(value ID, parameters ...ID) ID {
	if len(parameters) == 0 {
		return value
	}
	indices, elements, rest := s.Cells(value)
	body := s.Tabulate(rest, parameters[1:]...)
	for i, index := range slices.Backward(indices) {
		body = s.Make(Ite, s.Make(Eq, parameters[0], index), s.Tabulate(elements[i], parameters[1:]...), body)
	}
	return body
}
