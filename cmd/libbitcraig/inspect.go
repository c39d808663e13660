package main

// #include "boundary.h"
import "C"

import (
	"fmt"

	"github.com/bitcraig/bitcraig/bv"
)

//export bitcraig_op
func bitcraig_op(h C.bitcraig_term) *C.const_char {
	return withTerm(h, nil, func(_ *manager, t bv.Term) (*C.char, error) { return lasting(string(t.Op())), nil })
}

//export bitcraig_sort_of
func bitcraig_sort_of(h C.bitcraig_term) C.bitcraig_sort {
	return withTerm(h, 0, func(m *manager, t bv.Term) (C.uint64_t, error) { return m.sortHandle(t.Sort()) })
}

//export bitcraig_args
func bitcraig_args(h C.bitcraig_term) *C.bitcraig_term {
	return withTerm(h, nil, func(m *manager, t bv.Term) (*C.uint64_t, error) { return newList(t.Args(), m.termHandle) })
}

//export bitcraig_indices
func bitcraig_indices(h C.bitcraig_term, out *C.int) C.int {
	return withTerm(h, C.BITCRAIG_ERROR, func(_ *manager, t bv.Term) (C.int, error) {
		indices := t.Indices()
		room, err := view(C.size_t(len(indices)), out)
		for i := range room {
			room[i] = C.int(indices[i])
		}
		return C.int(len(indices)), err
	})
}

//export bitcraig_name
func bitcraig_name(h C.bitcraig_term) *C.char {
	return withTerm(h, nil, func(_ *manager, t bv.Term) (*C.char, error) {
		if t.Op() != bv.OpSymbol {
			return nil, fmt.Errorf("expected a symbol, found %s", t.Op())
		}
		return C.CString(t.Name()), nil
	})
}

//export bitcraig_digits
func bitcraig_digits(h C.bitcraig_term, base C.int) *C.char {
	return withTerm(h, nil, func(_ *manager, t bv.Term) (*C.char, error) {
		if err := checkBase(base); err != nil {
			return nil, err
		}
		if t.Op() != bv.OpConst {
			return nil, fmt.Errorf("expected a constant, found %s", t.Op())
		}
		return C.CString(t.Value().Text(int(base))), nil
	})
}
