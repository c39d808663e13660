package handle

import (
	"errors"

	"github.com/bitcraig/bitcraig/internal/word/term"
)

// A Sort is a sort with its manager, or else the error that kept one from being built.
type Sort struct {
	manager *Manager
	fault   *error
	id      term.Sort
}

// Sort returns the handle of id.
func (m *Manager) Sort(id term.Sort) Sort { return Sort{manager: m, id: id} }

// OpenSort returns the number of s, or why s is no sort of m.
func (m *Manager) OpenSort(s Sort) (term.Sort, error) {
	if err := s.Err(); err != nil {
		return term.BoolSort, err
	}
	if s.manager != m {
		return term.BoolSort, errors.New("the sort belongs to another manager")
	}
	return s.id, nil
}

// SortFault returns the Sort that carries err.
func SortFault(err error) Sort { return Sort{fault: &err} }

// Manager returns the owner of s, or nil if s is no sort.
func (s Sort) Manager() *Manager { return s.manager }

// ID returns the number of s.
func (s Sort) ID() term.Sort { return s.id }

// Err returns why s is no sort, or nil.
func (s Sort) Err() error {
	switch {
	case s.fault != nil:
		return *s.fault
	case s.manager == nil:
		return errors.New("the zero Sort is not a sort")
	}
	return nil
}
