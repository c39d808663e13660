package main

// #include "boundary.h"
import "C"

import (
	"errors"
	"fmt"
	"math"
	"runtime/debug"
	"sync"
	"sync/atomic"

	"github.com/bitcraig/bitcraig/bv"
	"github.com/bitcraig/bitcraig/internal/base/limit"
	"github.com/bitcraig/bitcraig/internal/handle"
	"github.com/bitcraig/bitcraig/internal/word/term"
)

// A handle has, from its highest bits, the serial number of its manager, its kind, and an index.
const (
	indexBits = 32
	kindBits  = 3
	maxSerial = 1<<(64-kindBits-indexBits) - 1
)

type kind uint64

const (
	aManager kind = iota
	aSort
	aTerm
	aSolver
	aScope
)

func (k kind) String() string { return [...]string{"manager", "sort", "term", "solver", "scope"}[k] }

func serialOf(h C.uint64_t) uint64 { return uint64(h) >> (kindBits + indexBits) }
func kindOf(h C.uint64_t) kind     { return kind(h) >> indexBits % (1 << kindBits) }
func indexOf(h C.uint64_t) uint32  { return uint32(h) }

// A manager is all that the handles of one serial number stand for.
type manager struct {
	serial  uint64
	objects sync.Map // from handles to solvers and scopes; an interrupt reads it out of turn

	turn        sync.Mutex // guards the rest
	terms       *bv.Manager
	aliases     []term.ID // their indices count down from the highest, and those of terms up
	sorts       []bv.Sort
	sortIndex   map[bv.Sort]uint32
	objectsMade uint32
}

var (
	managers     sync.Map // by serial number
	managersMade atomic.Uint64
)

func (m *manager) handle(k kind, index uint32) C.uint64_t {
	return C.uint64_t((m.serial<<kindBits|uint64(k))<<indexBits | uint64(index))
}

// keep returns a new handle for a solver or a scope.
func (m *manager) keep(k kind, object any) (C.uint64_t, error) {
	if m.objectsMade == math.MaxUint32 {
		return 0, fmt.Errorf("a manager can make %d solvers and scopes at most", m.objectsMade)
	}
	m.objectsMade++
	made := m.handle(k, m.objectsMade)
	m.objects.Store(made, object)
	return made, nil
}

// object returns the solver or the scope of a handle.
func object[T any](m *manager, h C.uint64_t) (none T, _ error) {
	kept, ok := m.objects.Load(h)
	if !ok {
		return none, fmt.Errorf("the handle is stale: its %s has been freed", kindOf(h))
	}
	return kept.(T), nil
}

// inside gives the store's own numbers, which spare us a table of terms.
func (m *manager) inside() *handle.Manager { return (*handle.Manager)(m.terms) }

// ownerOf returns the manager of h, which must be of kind k.
func ownerOf(h C.uint64_t, k kind) (*manager, error) {
	switch serial := serialOf(h); {
	case h == 0:
		return nil, fmt.Errorf("expected a %s, found 0, which a failed call returns", k)
	case serial == 0 || serial > managersMade.Load() || kindOf(h) > aScope || kindOf(h) == aManager && indexOf(h) != 0:
		return nil, errNoSuch(k, h)
	case kindOf(h) != k:
		return nil, fmt.Errorf("expected a %s, found a %s", k, kindOf(h))
	}
	m, ok := managers.Load(serialOf(h))
	if !ok {
		return nil, errFreed
	}
	return m.(*manager), nil
}

var errFreed = errors.New("the handle is stale: its manager has been freed")

func errNoSuch(k kind, h C.uint64_t) error { return fmt.Errorf("there is no %s %#x", k, h) }

// owns returns why h is not one of m's handles of kind k, apart from its index.
func (m *manager) owns(h C.uint64_t, k kind) error {
	if h == m.handle(k, indexOf(h)) {
		return nil
	}
	if _, err := ownerOf(h, k); err != nil {
		return err
	}
	return fmt.Errorf("the %s belongs to another manager", k)
}

// enter is guard for a body that has the manager of h to itself.
func enter[T any](h C.uint64_t, k kind, failure T, body func(*manager) (T, error)) T {
	return guard(failure, func() (T, error) {
		m, err := ownerOf(h, k)
		if err != nil {
			return failure, err
		}
		m.turn.Lock()
		defer m.turn.Unlock()
		if m.terms == nil {
			return failure, errFreed
		}
		return body(m)
	})
}

// withObject is enter for a valid solver or scope.
func withObject[O, T any](h C.uint64_t, k kind, failure T, body func(*manager, O) (T, error)) T {
	return enter(h, k, failure, func(m *manager) (T, error) {
		o, err := object[O](m, h)
		if err != nil {
			return failure, err
		}
		return body(m, o)
	})
}

// freeObject frees a solver or a scope.
func freeObject(h C.uint64_t, k kind) C.int {
	return withObject(h, k, C.BITCRAIG_ERROR, func(m *manager, _ any) (C.int, error) {
		m.objects.Delete(h)
		return C.BITCRAIG_OK, nil
	})
}

//export bitcraig_manager_new
func bitcraig_manager_new() C.bitcraig_manager {
	return guard(0, func() (C.uint64_t, error) {
		m := &manager{serial: managersMade.Add(1), terms: bv.NewManager(), sortIndex: map[bv.Sort]uint32{}}
		if m.serial > maxSerial {
			return 0, fmt.Errorf("a process can make %d managers at most", maxSerial)
		}
		managers.Store(m.serial, m)
		return m.handle(aManager, 0), nil
	})
}

// A manager is worth a collection of its own, which takes about a millisecond, if it has many terms, or
// if its solvers may be why the heap is large. The memory of others is soon used again.
const (
	manyTerms = 1 << 16
	largeHeap = 16 << 20 // bytes
)

//export bitcraig_manager_free
func bitcraig_manager_free(h C.bitcraig_manager) C.int {
	return enter(h, aManager, C.BITCRAIG_ERROR, func(m *manager) (C.int, error) {
		isLarge := m.objectsMade > 0 && limit.HeapBytes() > largeHeap || m.inside().Store().Len() > manyTerms
		managers.Delete(m.serial)
		m.objects.Clear()
		m.terms, m.aliases, m.sorts, m.sortIndex = nil, nil, nil, nil
		if isLarge {
			// The collector runs as we allocate, and the host may never call again.
			debug.FreeOSMemory()
		}
		return C.BITCRAIG_OK, nil
	})
}
