package theory

import (
	"slices"

	"github.com/bitcraig/bitcraig/internal/base/persistent"
	"github.com/bitcraig/bitcraig/internal/base/table"
	"github.com/bitcraig/bitcraig/internal/word/term"
)

// In one model an array is a line of stores over a base: a constant array, or a symbol that no true
// equality defines. Looking a cell up in that view takes no walk, however long the line is.

// A view is an array's base, and the stores that still show, by the values of their indices.
type view struct {
	base   term.ID
	stores persistent.Map
}

// A definition makes a symbol stand for another array. Its atom is a true equality, or the symbol if that is an alias.
type definition struct {
	atom
	body term.ID
}

type views struct {
	definitions table.Table[term.ID, definition]
	shortcuts   table.Table[term.ID, term.ID] // from a defined symbol to one further down its line
	views       table.Table[term.ID, view]
	stores      persistent.Forest[term.ID]
}

// below returns the next array down the line, or None from a base.
func (c *Candidate) below(array term.ID) term.ID {
	switch s := c.store; {
	case s.Op(array) == term.Write:
		return s.Arg(array, 0)
	case s.Op(array) == term.Ite:
		return s.Branch(array, c.Holds)
	}
	return c.definitions.Get(array).body
}

// define takes a definition, unless the symbol has one or would depend on itself. No view may exist yet.
func (c *Candidate) define(symbol term.ID, d definition) bool {
	if c.store.Op(symbol) != term.Var || c.definitions.Get(symbol).body != term.None {
		return false
	}
	var passed []term.ID
	base := d.body
	for next := base; next != term.None; {
		base = next
		if next = c.shortcuts.Get(base); next != term.None {
			passed = append(passed, base)
		} else {
			next = c.below(base)
		}
	}
	for _, t := range passed {
		c.shortcuts.Set(t, base)
	}
	if base != symbol {
		c.definitions.Set(symbol, d)
		c.shortcuts.Set(symbol, base)
	}
	return base != symbol
}

func (c *Candidate) view(array term.ID) view {
	var line []term.ID
	for c.views.views.Get(array).base == term.None {
		if next := c.below(array); next != term.None {
			line, array = append(line, array), next
		} else {
			c.views.views.Set(array, view{base: array})
		}
	}
	v := c.views.views.Get(array)
	for _, t := range slices.Backward(line) {
		if c.store.Op(t) == term.Write {
			v.stores = c.stores.With(v.stores, c.Value(c.store.Arg(t, 1)), t)
		}
		c.views.views.Set(t, v)
	}
	return v
}

// Source returns where an array has its cell at an index from: a store, or else its base.
func (c *Candidate) Source(array, index term.ID) term.ID { return c.source(array, c.Value(index)) }

func (c *Candidate) source(array, key term.ID) term.ID {
	v := c.view(array)
	if store := c.stores.Get(v.stores, key); store != term.None {
		return store
	}
	return v.base
}
