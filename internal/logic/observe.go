package logic

import (
	"slices"

	"github.com/bitcraig/bitcraig/aig"
	"github.com/bitcraig/bitcraig/internal/base/table"
)

// A cell matters only where a change of it is observed at the root. Its observability don't-cares are
// computed in windows, as in Mishchenko and Brayton, "SAT-based complete don't-care computation" (DATE 2005).

// maxObserved bounds the cells that a change is followed through, so that an edit costs the same in any formula.
const maxObserved = 96

// A window is the part of a formula between a cell and its dominator: the next cell on all its paths to the root.
type window struct {
	entry node
	cells []node
	exits []node // just the last cell, unless the search was cut short
}

// windows returns what a change of v must get through to matter.
func (e *editor) windows(v node) []window {
	var windows []window
	cells := make([]node, 0, maxObserved)
	for v != e.root.Node() && len(cells) < maxObserved {
		p, start := window{entry: v}, len(cells)
		waiting := e.queueUsers(v)
		for len(cells) < maxObserved {
			v = e.nextPending(v)
			cells = append(cells, v)
			if waiting--; waiting == 0 {
				break
			}
			waiting += e.queueUsers(v)
		}
		p.cells, p.exits = cells[start:], cells[len(cells)-1:]
		if waiting > 0 {
			clear(e.pending)
			beyond := func(u node) bool {
				return slices.ContainsFunc(e.cells[u].users, func(user node) bool { return user > v && e.uses(user, u) })
			}
			if beyond(p.entry) {
				break
			}
			p.exits = slices.DeleteFunc(slices.Clone(p.cells), func(u node) bool { return !beyond(u) })
		}
		windows = append(windows, p)
	}
	return windows
}

// care returns, by row, the samples on which a change gets through the windows.
func (e *editor) care(windows []window) (columns [maxRows]uint64) {
	for i := range e.values {
		columns[i] = e.observed(windows, i)
	}
	return columns
}

// observed returns the samples of a row on which a change gets through the windows.
func (e *editor) observed(windows []window, index int) uint64 {
	values, through := e.values[index], e.samples.rows[index].valid
	var saved [maxObserved]uint64
	for _, p := range windows {
		if through == 0 {
			break
		}
		values[p.entry] = ^values[p.entry]
		var differs uint64
		exits := p.exits
		for i, v := range p.cells {
			saved[i], values[v] = values[v], e.cells[v].evaluate(values)
			if len(exits) > 0 && exits[0] == v {
				differs, exits = differs|(saved[i]^values[v]), exits[1:]
			}
		}
		for i, v := range p.cells {
			values[v] = saved[i]
		}
		values[p.entry] = ^values[p.entry]
		through &= differs
		e.Spend(len(p.cells))
	}
	return through
}

// conditions returns facts that hold whenever a change gets through the windows.
func (e *editor) conditions(windows []window) []aig.Lit {
	g := e.circuit.Graph
	facts := make([]aig.Lit, 0, len(windows)+2)
	for _, p := range windows {
		low, high := e.cofactors(p, aig.False), e.cofactors(p, aig.True)
		differs := aig.False
		for i := range p.exits {
			differs = g.Or(differs, g.Xor(low[i], high[i]))
		}
		facts = append(facts, differs)
	}
	return facts
}

// cofactors returns the meanings of the exits if the entry is the given constant.
func (e *editor) cofactors(p window, entry aig.Lit) []aig.Lit {
	var saved [maxObserved]aig.Lit
	entry, e.cells[p.entry].meaning = e.cells[p.entry].meaning, entry
	for i, v := range p.cells {
		c := &e.cells[v]
		saved[i], c.meaning = c.meaning, e.express(c, e.meaning)
	}
	exits := table.Map(p.exits, func(v node) aig.Lit { return e.cells[v].meaning })
	for i, v := range p.cells {
		e.cells[v].meaning = saved[i]
	}
	e.cells[p.entry].meaning = entry
	return exits
}
