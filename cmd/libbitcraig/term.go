package main

// #include "boundary.h"
import "C"

import (
	"cmp"
	"fmt"
	"math/big"

	"github.com/bitcraig/bitcraig/bv"
	"github.com/bitcraig/bitcraig/internal/handle"
	"github.com/bitcraig/bitcraig/internal/word/term"
)

// term returns the term of a handle, or an invalid one that says why there is none.
func (m *manager) term(h C.bitcraig_term) bv.Term {
	id, err := term.ID(indexOf(h)), m.owns(h, aTerm)
	if alias := ^indexOf(h); alias < uint32(len(m.aliases)) {
		id = m.aliases[alias]
	}
	if err == nil && (id == term.None || int(id) >= m.inside().Store().Len()) {
		err = errNoSuch(aTerm, h)
	}
	if err != nil {
		return bv.Term(handle.Fault(err))
	}
	return bv.Term(m.inside().Term(id))
}

// termList returns the terms of the caller's list, which are all valid unless there is an error.
func (m *manager) termList(n C.size_t, first *C.const_handle) ([]bv.Term, error) {
	handles, err := view(n, first)
	terms := make([]bv.Term, len(handles))
	for i, h := range handles {
		terms[i] = m.term(h)
		err = cmp.Or(err, terms[i].Err())
	}
	return terms, err
}

func (m *manager) termHandle(t bv.Term) (C.bitcraig_term, error) {
	return m.handle(aTerm, uint32(handle.Term(t).ID())), t.Err()
}

// termOr returns the handle of a call's result, or its error.
func (m *manager) termOr(t bv.Term, err error) (C.bitcraig_term, error) {
	if err != nil {
		return 0, err
	}
	return m.termHandle(t)
}

// listOr is termOr for a list.
func (m *manager) listOr(terms []bv.Term, err error) (*C.bitcraig_term, error) {
	if err != nil {
		return nil, err
	}
	return newList(terms, m.termHandle)
}

// withTerm is enter for a valid term.
func withTerm[T any](h C.bitcraig_term, failure T, body func(*manager, bv.Term) (T, error)) T {
	return enter(h, aTerm, failure, func(m *manager) (T, error) {
		t := m.term(h)
		if err := t.Err(); err != nil {
			return failure, err
		}
		return body(m, t)
	})
}

// bitcraig_detail_alias returns one more handle for a term. It is no part of bitcraig.h: the stand-in for
// Bitwuzla needs it, as its ids are handles, and differ between two forms of one term.
//
//export bitcraig_detail_alias
func bitcraig_detail_alias(h C.bitcraig_term) C.bitcraig_term {
	return withTerm(h, 0, func(m *manager, t bv.Term) (C.uint64_t, error) {
		m.aliases = append(m.aliases, handle.Term(t).ID())
		return m.handle(aTerm, ^uint32(len(m.aliases)-1)), nil
	})
}

//export bitcraig_declare
func bitcraig_declare(sort C.bitcraig_sort, name *C.const_char) C.bitcraig_term {
	return withSort(sort, 0, func(m *manager, s bv.Sort) (C.uint64_t, error) {
		text, err := goString(name)
		if err != nil {
			return 0, err
		}
		return m.termHandle(m.terms.Declare(text, s))
	})
}

//export bitcraig_bool
func bitcraig_bool(h C.bitcraig_manager, value C.int) C.bitcraig_term {
	return enter(h, aManager, 0, func(m *manager) (C.uint64_t, error) { return m.termHandle(m.terms.Bool(value != 0)) })
}

//export bitcraig_int
func bitcraig_int(sort C.bitcraig_sort, value C.int64_t) C.bitcraig_term {
	return withSort(sort, 0, func(m *manager, s bv.Sort) (C.uint64_t, error) { return m.constant(s, big.NewInt(int64(value))) })
}

//export bitcraig_number
func bitcraig_number(sort C.bitcraig_sort, digits *C.const_char, base C.int) C.bitcraig_term {
	return withSort(sort, 0, func(m *manager, s bv.Sort) (C.uint64_t, error) {
		text, err := goString(digits)
		if err := cmp.Or(err, checkBase(base)); err != nil {
			return 0, err
		}
		n, ok := new(big.Int).SetString(text, int(base))
		if !ok {
			return 0, fmt.Errorf("%.40q is no number in base %d", text, base)
		}
		return m.constant(s, n)
	})
}

func checkBase(base C.int) error {
	if base != 2 && base != 10 && base != 16 {
		return fmt.Errorf("the base must be 2, 10 or 16, not %d", base)
	}
	return nil
}

func (m *manager) constant(s bv.Sort, n *big.Int) (C.bitcraig_term, error) {
	if err := needBitVec(s); err != nil {
		return 0, err
	}
	bits := n.BitLen()
	if n.Sign() < 0 {
		bits = new(big.Int).Not(n).BitLen() + 1
	}
	if bits > s.Width() {
		return 0, fmt.Errorf("the value needs %d bits, but its sort has %d", bits, s.Width())
	}
	return m.termHandle(m.terms.BigInt(n, s.Width()))
}

//export bitcraig_const_array
func bitcraig_const_array(sort C.bitcraig_sort, element C.bitcraig_term) C.bitcraig_term {
	return withSort(sort, 0, func(m *manager, s bv.Sort) (C.uint64_t, error) {
		return m.termHandle(m.terms.ConstArray(s, m.term(element)))
	})
}

//export bitcraig_apply
func bitcraig_apply(h C.bitcraig_manager, op *C.const_char, n C.size_t, args *C.const_handle) C.bitcraig_term {
	return bitcraig_build(h, op, 0, nil, n, args)
}

//export bitcraig_apply_indexed
func bitcraig_apply_indexed(op *C.const_char, n C.size_t, indices *C.const_int, arg C.bitcraig_term) C.bitcraig_term {
	return withTerm(arg, 0, func(m *manager, t bv.Term) (C.uint64_t, error) { return m.apply(op, n, indices, t) })
}

//export bitcraig_build
func bitcraig_build(h C.bitcraig_manager, op *C.const_char, count C.size_t, indices *C.const_int, n C.size_t, args *C.const_handle) C.bitcraig_term {
	return enter(h, aManager, 0, func(m *manager) (C.uint64_t, error) {
		terms, err := m.termList(n, args)
		if err != nil {
			return 0, err
		}
		return m.apply(op, count, indices, terms...)
	})
}

func (m *manager) apply(op *C.const_char, n C.size_t, indices *C.const_int, args ...bv.Term) (C.bitcraig_term, error) {
	name, errName := goString(op)
	ints, errInts := goInts(n, indices)
	if err := cmp.Or(errName, errInts); err != nil {
		return 0, err
	}
	return m.termHandle(m.terms.Apply(bv.Op(name), ints, args...))
}

//export bitcraig_simplify
func bitcraig_simplify(h C.bitcraig_term) C.bitcraig_term {
	return withTerm(h, 0, func(m *manager, t bv.Term) (C.uint64_t, error) {
		for u := range t.Subterms() {
			if !isDetermined(u) {
				return m.termHandle(t.Rewrite())
			}
		}
		return m.termHandle(t.Eval(nil))
	})
}

// isDetermined reports whether t has one value in all models, if its arguments have.
func isDetermined(t bv.Term) bool {
	switch t.Op() {
	case bv.OpSymbol, bv.OpDiff, bv.OpConstArray, "fp.min", "fp.max", "fp.to_ubv", "fp.to_sbv", "fp.to_ieee_bv":
		return false
	default:
		return true
	}
}

//export bitcraig_substitute
func bitcraig_substitute(h C.bitcraig_manager, n C.size_t, terms *C.const_handle, pairs C.size_t, from, to *C.const_handle) *C.bitcraig_term {
	return enter(h, aManager, nil, func(m *manager) (*C.uint64_t, error) {
		roots, errRoots := m.termList(n, terms)
		old, errOld := m.termList(pairs, from)
		images, errImages := m.termList(pairs, to)
		if err := cmp.Or(errRoots, errOld, errImages); err != nil {
			return nil, err
		}
		substitution := bv.NewSubstitution(old, images)
		return newList(roots, func(t bv.Term) (C.uint64_t, error) { return m.termHandle(t.Substitute(substitution)) })
	})
}
