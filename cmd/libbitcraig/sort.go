package main

// #include "boundary.h"
import "C"

import (
	"fmt"

	"github.com/bitcraig/bitcraig/bv"
	"github.com/bitcraig/bitcraig/internal/base/table"
	"github.com/bitcraig/bitcraig/internal/handle"
)

// sort returns the sort of a handle, or an invalid one that says why there is none.
func (m *manager) sort(h C.bitcraig_sort) bv.Sort {
	err := m.owns(h, aSort)
	if err == nil && int(indexOf(h)) >= len(m.sorts) {
		err = errNoSuch(aSort, h)
	}
	if err != nil {
		return bv.Sort(handle.SortFault(err))
	}
	return m.sorts[indexOf(h)]
}

func (m *manager) sortHandle(s bv.Sort) (C.bitcraig_sort, error) {
	if err := s.Err(); err != nil {
		return 0, err
	}
	index, known := m.sortIndex[s]
	if !known {
		index = uint32(len(m.sorts))
		m.sorts, m.sortIndex[s] = append(m.sorts, s), index
	}
	return m.handle(aSort, index), nil
}

// withSort is enter for a valid sort.
func withSort[T any](h C.bitcraig_sort, failure T, body func(*manager, bv.Sort) (T, error)) T {
	return enter(h, aSort, failure, func(m *manager) (T, error) {
		s := m.sort(h)
		if err := s.Err(); err != nil {
			return failure, err
		}
		return body(m, s)
	})
}

//export bitcraig_bool_sort
func bitcraig_bool_sort(h C.bitcraig_manager) C.bitcraig_sort {
	return enter(h, aManager, 0, func(m *manager) (C.uint64_t, error) { return m.sortHandle(m.terms.WordSort(bv.Bool)) })
}

//export bitcraig_bitvec_sort
func bitcraig_bitvec_sort(h C.bitcraig_manager, width C.int) C.bitcraig_sort {
	return enter(h, aManager, 0, func(m *manager) (C.uint64_t, error) {
		if width < 1 {
			return 0, fmt.Errorf("a bit-vector has at least 1 bit, not %d", width)
		}
		return m.sortHandle(m.terms.WordSort(int(width)))
	})
}

//export bitcraig_array_sort
func bitcraig_array_sort(index, element C.bitcraig_sort) C.bitcraig_sort {
	return withSort(index, 0, func(m *manager, index bv.Sort) (C.uint64_t, error) {
		return m.sortHandle(m.terms.ArraySort(index, m.sort(element)))
	})
}

//export bitcraig_function_sort
func bitcraig_function_sort(n C.size_t, parameters *C.const_handle, result C.bitcraig_sort) C.bitcraig_sort {
	return withSort(result, 0, func(m *manager, result bv.Sort) (C.uint64_t, error) {
		handles, err := view(n, parameters)
		if err != nil {
			return 0, err
		}
		sorts := table.Map(handles, m.sort)
		return m.sortHandle(m.terms.FunctionSort(sorts, result))
	})
}

//export bitcraig_declare_sort
func bitcraig_declare_sort(h C.bitcraig_manager, name *C.const_char) C.bitcraig_sort {
	return enter(h, aManager, 0, func(m *manager) (C.uint64_t, error) {
		text, err := goString(name)
		if err != nil {
			return 0, err
		}
		return m.sortHandle(m.terms.DeclareSort(text))
	})
}

var sortKinds = map[bv.Kind]C.int{
	bv.KindBool:         C.BITCRAIG_BOOL,
	bv.KindBitVec:       C.BITCRAIG_BITVEC,
	bv.KindArray:        C.BITCRAIG_ARRAY,
	bv.KindFunction:     C.BITCRAIG_FUNCTION,
	bv.KindDeclared:     C.BITCRAIG_DECLARED,
	bv.KindFloat:        C.BITCRAIG_FLOAT,
	bv.KindRoundingMode: C.BITCRAIG_ROUNDING_MODE,
}

//export bitcraig_sort_kind
func bitcraig_sort_kind(h C.bitcraig_sort) C.int {
	return withSort(h, C.BITCRAIG_ERROR, func(_ *manager, s bv.Sort) (C.int, error) { return sortKinds[s.Kind()], nil })
}

//export bitcraig_sort_width
func bitcraig_sort_width(h C.bitcraig_sort) C.int {
	return withSort(h, C.BITCRAIG_ERROR, func(_ *manager, s bv.Sort) (C.int, error) { return C.int(s.Width()), needBitVec(s) })
}

func needBitVec(s bv.Sort) error {
	if s.Kind() != bv.KindBitVec {
		return fmt.Errorf("expected the sort of a bit-vector, found %s", s)
	}
	return nil
}

//export bitcraig_sort_domain
func bitcraig_sort_domain(h C.bitcraig_sort) *C.bitcraig_sort {
	return withSort(h, nil, func(m *manager, s bv.Sort) (*C.uint64_t, error) {
		if err := s.Range().Err(); err != nil {
			return nil, err
		}
		return newList(s.Domain(), m.sortHandle)
	})
}

//export bitcraig_sort_range
func bitcraig_sort_range(h C.bitcraig_sort) C.bitcraig_sort {
	return withSort(h, 0, func(m *manager, s bv.Sort) (C.uint64_t, error) { return m.sortHandle(s.Range()) })
}
