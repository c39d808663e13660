package conjecture

import (
	"slices"

	"github.com/bitcraig/bitcraig/internal/base/table"
	"github.com/bitcraig/bitcraig/internal/program/system"
	"github.com/bitcraig/bitcraig/internal/word/term"
)

// maxSignalSize is the most nodes, as a tree, of a signal. That spans a few states and the conditions under
// which they are read; a third of it does not. What is computed from equal signals becomes equal by rewriting.
const maxSignalSize = 100

// Classes group the signals of a system, which are its small terms, that have agreed in all frames of a simulator.
type classes struct {
	*simulator
	operators []term.ID   // among the signals, arguments first
	groups    [][]term.ID // of two or more, each in that order too
}

func newClasses(m *simulator) *classes {
	c := &classes{simulator: m}
	var sizes table.Table[term.ID, int]
	byWidth := map[int]int{}
	for t := range m.store.Walk(m.Roots()...) {
		size := 1
		for _, arg := range m.store.Args(t) {
			size = min(size+sizes.Get(arg), maxSignalSize+1)
		}
		if sizes.Set(t, size); size > maxSignalSize || m.store.Op(t) == term.Const {
			continue
		} else if size > 1 {
			c.operators = append(c.operators, t)
		}
		i, known := byWidth[m.store.Width(t)]
		if !known {
			i, c.groups = len(c.groups), append(c.groups, nil)
			byWidth[m.store.Width(t)] = i
		}
		c.groups[i] = append(c.groups[i], t)
	}
	m.watch = c.split
	return c
}

// split parts the signals that differ in the simulator's frame.
func (c *classes) split() {
	value := c.values.Get
	var groups [][]term.ID
	for _, group := range c.groups {
		if slices.ContainsFunc(group, func(t term.ID) bool { return !value(t).Equal(value(group[0])) }) {
			slices.SortStableFunc(group, func(a, b term.ID) int { return value(a).Compare(value(b)) })
		}
		for len(group) > 1 {
			n := 1
			for n < len(group) && value(group[n]).Equal(value(group[0])) {
				n++
			}
			if n > 1 {
				groups = append(groups, group[:n:n])
			}
			group = group[n:]
		}
	}
	c.groups = groups
}

// splitAt parts the signals that differ in a state, on some inputs.
func (c *classes) splitAt(state, inputs sample) {
	c.enter(state)
	for i, value := range inputs {
		c.values.Set(system.ID(c.Inputs[i]), value)
	}
	c.evaluate(c.operators)
	c.split()
}

// leaders returns the first of its group for every other signal.
func (c *classes) leaders() map[term.ID]term.ID {
	leaders := map[term.ID]term.ID{}
	for _, group := range c.groups {
		for _, t := range group[1:] {
			leaders[t] = group[0]
		}
	}
	return leaders
}

// drop gives up on a signal.
func (c *classes) drop(signal term.ID) {
	for i, group := range c.groups {
		c.groups[i] = slices.DeleteFunc(group, func(t term.ID) bool { return t == signal })
	}
	c.groups = slices.DeleteFunc(c.groups, func(group []term.ID) bool { return len(group) < 2 })
}
