package verilog

import "slices"

// inputs yields the nets that c reads as values, which leaves out its clocks.
func (c cell) inputs(yield func(bit) bool) {
	for port, bits := range c.Connections {
		if _, isClock := clockPorts[port]; isClock || c.Directions[port] == "output" {
			continue
		}
		for _, b := range bits {
			if !yield(b) {
				return
			}
		}
	}
}

// readersOf returns the names of the cells that read b as a value, in any order.
func (m *module) readersOf(b bit) []string {
	if m.readers == nil {
		m.readers = map[bit][]string{}
		for name, c := range m.Cells {
			for b := range c.inputs {
				m.readers[b] = append(m.readers[b], name)
			}
		}
	}
	return m.readers[b]
}

// fanOut returns the nets that may change in the same instant as one of bits: through logic, the
// addresses of memories, and if asked, latches.
func (m *module) fanOut(bits []bit, throughLatches bool) map[bit]bool {
	reached, seen := map[bit]bool{}, map[string]bool{}
	for todo := slices.Clone(bits); len(todo) > 0; todo = todo[1:] {
		reached[todo[0]] = true
		for _, name := range m.readersOf(todo[0]) {
			c := m.Cells[name]
			if seen[name] || c.Type == "$mem_v2" && !slices.Contains(c.Connections["RD_ADDR"], todo[0]) {
				continue
			}
			seen[name], todo = true, append(append(todo, c.Connections["Y"]...), c.Connections["RD_DATA"]...)
			if throughLatches && slices.Contains(latches, c.Type) {
				todo = append(todo, c.Connections["Q"]...)
			}
		}
	}
	return reached
}

// valueMatters reports whether logic leads from b to a state, an assertion or an assumption.
func (m *module) valueMatters(b bit) bool {
	for net := range m.fanOut([]bit{b}, false) {
		if slices.ContainsFunc(m.readersOf(net), func(name string) bool { return m.Cells[name].Connections["Y"] == nil }) {
			return true
		}
	}
	return false
}

// isClock reports whether logic leads from b to a clock.
func (m *module) isClock(b bit) bool {
	reached := m.fanOut([]bit{b}, false)
	for _, c := range m.Cells {
		for port := range clockPorts {
			if slices.ContainsFunc(c.Connections[port], func(b bit) bool { return reached[b] }) {
				return true
			}
		}
	}
	return false
}
