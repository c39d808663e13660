package btor2

import (
	"cmp"
	"context"
	"slices"

	"github.com/bitcraig/bitcraig/internal/word/term"
)

// This file finds the cells that matter to a trace. A witness lists those, and a simulator takes the others as 0.

// A choicePoint is an array that a frame leaves open.
type choicePoint struct {
	frame  int
	symbol term.ID
}

// cone returns the terms that can influence the roots in any number of steps.
func (m *Model) cone(roots []term.ID) (terms []term.ID) {
	states := m.statesBySymbol()
	var walker term.Walker
	for todo := slices.Clone(roots); len(todo) > 0; todo = todo[1:] {
		if todo[0] == term.None {
			continue
		}
		for t := range walker.Unseen(m.Store, todo[0]) {
			if state, isState := states[t]; isState {
				todo = append(todo, state.Init, state.Next)
			}
			terms = append(terms, t)
		}
	}
	return terms
}

func (m *Model) statesBySymbol() map[term.ID]State {
	states := make(map[term.ID]State, len(m.States))
	for _, state := range m.States {
		states[state.Term] = state
	}
	return states
}

// roots returns the constraints and all signals.
func (m *Model) roots() []term.ID {
	roots := slices.Clone(m.Constraints)
	for _, signal := range slices.Concat(m.stateSignals(), m.Inputs, m.Outputs, m.Bads) {
		roots = append(roots, signal.Term)
	}
	return roots
}

// arrayParts returns what a Frame keeps constants of.
func (m *Model) arrayParts() (parts []term.ID) {
	s := m.Store
	if s.OnlyWords() {
		return nil
	}
	parts = slices.DeleteFunc(m.roots(), func(t term.ID) bool { return s.Sort(t).IsWord() })
	for _, t := range m.cone(m.roots()) {
		if op := s.Op(t); op == term.Select || op == term.Write {
			parts = append(parts, s.Arg(t, 1))
		} else if op == term.Ite && s.IsArray(s.Sort(t)) {
			parts = append(parts, s.Arg(t, 0))
		}
	}
	return parts
}

// trimmed returns the trace with as many cells cleared as its failure allows. Those
// that it reads are enough unless it compares arrays, so each attempt is simulated.
func (t *Trace) trimmed(ctx context.Context) *Trace {
	m := t.model
	cone := m.cone(append(slices.Clone(m.Constraints), m.Bads[t.Bad].Term))
	read := t.readCells(cone)
	t.cells = t.distinctCells(cone)
	for _, cells := range []map[choicePoint][]term.ID{read, t.withoutZeros(t.cells, read)} {
		if trimmed, err := m.run(ctx, []int{t.Bad}, len(t.Frames), t.keeping(cells)); err == nil {
			trimmed.cells = cells
			return trimmed
		}
	}
	return t
}

// withoutZeros returns the cells that are not 0, and those that are read.
func (t *Trace) withoutZeros(cells, read map[choicePoint][]term.ID) map[choicePoint][]term.ID {
	s, kept := t.model.Store, map[choicePoint][]term.ID{}
	for point, addresses := range cells {
		element := elementsOf(s, t.Frames[point.frame].constants[point.symbol])
		nonzero := slices.DeleteFunc(slices.Clone(addresses), func(address term.ID) bool { return s.Value(element(address)).Is(0) })
		kept[point] = append(nonzero, read[point]...)
	}
	return sortedAddresses(s, kept)
}

// keeping returns the choices of t, with 0 in all but the given cells.
func (t *Trace) keeping(cells map[choicePoint][]term.ID) Choice {
	s, places := t.model.Store, map[term.ID]int{}
	for i, signal := range slices.Concat(t.model.stateSignals(), t.model.Inputs) {
		places[signal.Term] = i
	}
	return func(k int, symbol term.ID) term.ID {
		frame, sort, i := t.Frames[k], s.Sort(symbol), places[symbol]
		switch {
		case sort.IsWord() && i < len(frame.States):
			return s.Const(frame.States[i])
		case sort.IsWord():
			return s.Const(frame.Inputs[i-len(frame.States)])
		}
		array, element := s.Nth(sort, 0), elementsOf(s, frame.constants[symbol])
		for _, address := range cells[choicePoint{k, symbol}] {
			array = s.Make(term.Write, array, address, element(address))
		}
		return array
	}
}

// elementsOf returns the function that reads a constant array.
func elementsOf(s *term.Store, array term.ID) func(address term.ID) term.ID {
	addresses, elements, rest := s.Cells(array)
	listed := make(map[term.ID]term.ID, len(addresses))
	for i, address := range addresses {
		listed[address] = elements[i]
	}
	return func(address term.ID) term.ID { return cmp.Or(listed[address], rest) }
}

// readCells follows each read back through writes and frames, to the choice that it sees if any.
func (t *Trace) readCells(cone []term.ID) map[choicePoint][]term.ID {
	type visit struct {
		choicePoint
		address term.ID
	}
	s, states := t.model.Store, t.model.statesBySymbol()
	cells, visited := map[choicePoint][]term.ID{}, map[visit]bool{}
	follow := func(k int, array, address term.ID) {
		for s.Op(array) != term.ConstArray {
			args, constants, here := s.Args(array), t.Frames[k].constants, choicePoint{k, array}
			switch op := s.Op(array); {
			case op == term.Write && constants[args[1]] == address, op == term.Var && visited[visit{here, address}]:
				return
			case op == term.Write:
				array = args[0]
			case op == term.Ite && constants[args[0]] == term.True:
				array = args[1]
			case op == term.Ite:
				array = args[2]
			default:
				visited[visit{here, address}] = true
				if state, isState := states[array]; !isState || state.isOpen(k) {
					cells[here] = append(cells[here], address)
					return
				} else if k == 0 {
					array = state.Init
				} else {
					k, array = k-1, state.Next
				}
			}
		}
	}
	for _, read := range cone {
		for k := 0; k < len(t.Frames) && s.Op(read) == term.Select; k++ {
			follow(k, s.Arg(read, 0), t.Frames[k].constants[s.Arg(read, 1)])
		}
	}
	return sortedAddresses(s, cells)
}

// distinctCells returns, for every choice, all addresses that the trace tells apart.
// One other address, if there is one, keeps arrays apart that differ only in the rest.
func (t *Trace) distinctCells(cone []term.ID) map[choicePoint][]term.ID {
	s := t.model.Store
	touched, cells := t.touched(cone), map[choicePoint][]term.ID{}
	for sort, addresses := range touched {
		n := 0
		for n < len(addresses) && s.Value(addresses[n]).Is(uint64(n)) {
			n++
		}
		if n < s.Cardinality(s.Index(sort)) {
			touched[sort] = slices.Insert(addresses, n, s.Nth(s.Index(sort), n))
		}
	}
	for _, symbol := range cone {
		for k := 0; k < len(t.Frames) && s.Op(symbol) == term.Var && s.IsArray(s.Sort(symbol)); k++ {
			cells[choicePoint{k, symbol}] = touched[s.Sort(symbol)]
		}
	}
	return cells
}

// touched returns, for each sort of the arrays among terms, the addresses that those terms access or that their values list.
func (t *Trace) touched(terms []term.ID) map[term.Sort][]term.ID {
	s, touched := t.model.Store, map[term.Sort][]term.ID{}
	for _, u := range terms {
		for _, frame := range t.Frames {
			if op := s.Op(u); op == term.Select || op == term.Write {
				sort := s.Sort(s.Arg(u, 0))
				touched[sort] = append(touched[sort], frame.constants[s.Arg(u, 1)])
			} else if op == term.Var && s.IsArray(s.Sort(u)) {
				listed, _, _ := s.Cells(frame.constants[u])
				touched[s.Sort(u)] = append(touched[s.Sort(u)], listed...)
			}
		}
	}
	return sortedAddresses(s, touched)
}

// sortedAddresses puts each list in order, without repeats.
func sortedAddresses[K comparable](s *term.Store, lists map[K][]term.ID) map[K][]term.ID {
	for key, addresses := range lists {
		slices.SortFunc(addresses, func(a, b term.ID) int { return s.Value(a).Compare(s.Value(b)) })
		lists[key] = slices.Compact(addresses)
	}
	return lists
}
