// Package handle holds what the types of package bv are made of. They are
// defined on these, so the rest of the module can convert and look inside
// while a user of bv cannot.
package handle

import (
	"errors"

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

// Term returns the handle of id.
func (m *Manager) Term(id term.ID) Term { return Term{manager: m, id: id} }

// Open returns the ID of t, or why t is no term of m.
func (m *Manager) Open(t Term) (term.ID, error) {
	if err := t.Err(); err != nil {
		return term.None, err
	}
	if t.manager != m {
		return term.None, errors.New("the term belongs to another manager")
	}
	return t.id, nil
}

// A Term is a term with its manager, or else the error that kept one from being built.
type Term struct {
	manager *Manager
	fault   *error // a pointer keeps every Term comparable, and small
	id      term.ID
}

// Fault returns the Term that carries err.
func Fault(err error) Term { return Term{fault: &err} }

// Manager returns the owner of t, or nil if t is no term.
func (t Term) Manager() *Manager { return t.manager }

// ID returns the term of t, or term.None.
func (t Term) ID() term.ID { return t.id }

// Err returns why t is no term, or nil.
func (t Term) Err() error {
	switch {
	case t.fault != nil:
		return *t.fault
	case t.manager == nil:
		return errors.New("the zero Term is not a term")
	}
	return nil
}
