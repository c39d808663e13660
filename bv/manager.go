// Package bv builds, inspects and rewrites terms, with the meaning that SMT-LIB
// gives them. It is the first stage after the text: every later one speaks of these terms.
//
// Most terms are words: bit-vectors, or formulas, whose width is [Bool]. Floats,
// arrays, functions and uninterpreted values have a [Sort]. No builder returns an error or
// panics. Misuse gives an invalid [Term] instead, which passes its error on to
// every term built from it, and at last to [Term.Err] or to the solver:
//
//	err := s.Assert(x.Add(y).ULt(z)) // reports it if x and y differ in width
//
// A [Manager] and its terms belong to one goroutine at a time. Managers share nothing.
package bv

import (
	"errors"
	"fmt"
	"math/big"

	"github.com/bitcraig/bitcraig/internal/handle"
	"github.com/bitcraig/bitcraig/internal/word/term"
)

// Bool is the width that stands for the sort of formulas.
const Bool = 0

// A Manager owns terms, and keeps each for as long as it lives. It must not be copied once in use.
type Manager handle.Manager

// NewManager returns a manager without terms.
func NewManager() *Manager { return new(Manager) }

// Symbol returns a new word, which differs from any other of the same name.
func (m *Manager) Symbol(name string, width int) Term {
	return m.build(nil, func(s *term.Store, _ []term.ID) (term.ID, error) {
		if err := checkWidth(width, Bool); err != nil {
			return term.None, err
		}
		return s.Var(name, width), nil
	})
}

// Declare is Symbol for any sort.
func (m *Manager) Declare(name string, sort Sort) Term {
	return m.buildOf(sort, nil, func(s *term.Store, _ []term.ID) (term.ID, error) { return s.Symbol(name, sort.id()), nil })
}

// ConstArray returns the array of a sort that has element in every cell.
func (m *Manager) ConstArray(sort Sort, element Term) Term {
	return m.buildOf(sort, []Term{element}, func(s *term.Store, ids []term.ID) (term.ID, error) { return s.ConstArray(sort.id(), ids[0]) })
}

// Bool returns true or false.
func (m *Manager) Bool(b bool) Term {
	return m.build(nil, func(s *term.Store, _ []term.ID) (term.ID, error) { return s.Const(term.Bool(b)), nil })
}

// Int returns the bit-vector n modulo 2^width.
func (m *Manager) Int(n int64, width int) Term { return m.BigInt(big.NewInt(n), width) }

// BigInt returns the bit-vector n modulo 2^width.
func (m *Manager) BigInt(n *big.Int, width int) Term {
	return m.build(nil, func(s *term.Store, _ []term.ID) (term.ID, error) {
		if n == nil {
			return term.None, errors.New("the number is nil")
		}
		if err := checkWidth(width, 1); err != nil {
			return term.None, err
		}
		return s.Const(term.Big(n, width)), nil
	})
}

// And returns the conjunction of formulas, which is true if there are none.
func (m *Manager) And(formulas ...Term) Term { return m.Apply(OpAnd, nil, formulas...) }

// Or returns the disjunction of formulas, which is false if there are none.
func (m *Manager) Or(formulas ...Term) Term { return m.Apply(OpOr, nil, formulas...) }

// Apply returns ((_ op indices...) args...). Besides the constants of type Op
// it takes any other operator of QF_BV by its name, such as "bvsmod", "distinct"
// or "rotate_left", and writes it with those. For OpConstArray, use ConstArray.
// It takes the operators and constants of floats too, such as "fp.add", "to_fp", "NaN" and "RNE".
func (m *Manager) Apply(op Op, indices []int, args ...Term) Term {
	return m.build(args, func(s *term.Store, ids []term.ID) (term.ID, error) {
		if op == OpCall && len(indices) == 0 && len(ids) > 0 {
			return s.Call(ids[0], ids[1:]...)
		}
		return s.Apply(string(op), indices, ids...)
	})
}

// buildOf is build, provided that sort is one of m.
func (m *Manager) buildOf(sort Sort, args []Term, construct func(*term.Store, []term.ID) (term.ID, error)) Term {
	if _, err := handle.Sort(sort).In(m.inside()); err != nil {
		return invalid(err)
	}
	return m.build(args, construct)
}

// build gives construct the IDs of args, provided that all are terms of m.
func (m *Manager) build(args []Term, construct func(*term.Store, []term.ID) (term.ID, error)) Term {
	ids := make([]term.ID, len(args))
	var err error
	for i, arg := range args {
		if ids[i], err = m.inside().Open(handle.Term(arg)); err != nil {
			return invalid(err)
		}
	}
	if m == nil {
		return invalid(errors.New("the manager is nil"))
	}
	id, err := construct(m.inside().Store(), ids)
	if err != nil {
		return invalid(err)
	}
	return m.term(id)
}

func (m *Manager) inside() *handle.Manager { return (*handle.Manager)(m) }

func (m *Manager) term(id term.ID) Term { return Term(m.inside().Term(id)) }

func invalid(err error) Term { return Term(handle.Fault(err)) }

func checkWidth(width, least int) error {
	if width < least || width > term.MaxWidth {
		return fmt.Errorf("width %d is not between %d and %d", width, least, term.MaxWidth)
	}
	return nil
}
