// Package handle holds what the types of package bv are made of. They are
// defined on these, so the rest of the module can convert and look inside
// while a user of bv cannot.
package handle

import (
	"fmt"
	"strings"

	"github.com/bitcraig/bitcraig/internal/word/term"
)

// A Manager owns a store. The zero Manager is ready for use.
type Manager struct{ store *term.Store }

// NewManager returns a manager for the terms of store.
func NewManager(store *term.Store) *Manager { return &Manager{store} }

// Store returns the terms of m.
func (m *Manager) Store() *term.Store {
	if m.store == nil {
		m.store = term.NewStore()
	}
	return m.store
}

// A Handle is a term or a sort with its manager, or else the error that kept one from being built.
type Handle[ID term.ID | term.Sort] struct {
	manager *Manager
	fault   *error // a pointer keeps every Handle comparable, and small
	id      ID
}

// The two kinds of handle.
type (
	Term = Handle[term.ID]
	Sort = Handle[term.Sort]
)

// Term returns the handle of id.
func (m *Manager) Term(id term.ID) Term { return Term{manager: m, id: id} }

// Sort returns the handle of id.
func (m *Manager) Sort(id term.Sort) Sort { return Sort{manager: m, id: id} }

// Fault returns the Term that carries err.
func Fault(err error) Term { return Term{fault: &err} }

// SortFault returns the Sort that carries err.
func SortFault(err error) Sort { return Sort{fault: &err} }

// Open returns the ID of t, or why t is no term of m.
func (m *Manager) Open(t Term) (term.ID, error) { return t.In(m) }

// In returns the ID of h, or why h does not belong to m.
func (h Handle[ID]) In(m *Manager) (ID, error) {
	if err := h.Err(); err != nil {
		return 0, err
	}
	if h.manager != m {
		return 0, fmt.Errorf("the %s belongs to another manager", strings.ToLower(h.typeName()))
	}
	return h.id, nil
}

// Manager returns the owner of h, or nil if h is invalid.
func (h Handle[ID]) Manager() *Manager { return h.manager }

// ID returns what h stands for in the store, or 0 if h is invalid.
func (h Handle[ID]) ID() ID { return h.id }

// Err returns why h is invalid, or nil.
func (h Handle[ID]) Err() error {
	switch {
	case h.fault != nil:
		return *h.fault
	case h.manager == nil:
		return fmt.Errorf("the zero %s is not a %s", h.typeName(), strings.ToLower(h.typeName()))
	}
	return nil
}

func (h Handle[ID]) typeName() string {
	if _, isSort := any(h).(Sort); isSort {
		return "Sort"
	}
	return "Term"
}
