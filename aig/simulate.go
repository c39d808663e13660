package aig

import "fmt"

// In returns the 64 values of l, given those of each node. A node past the end of values counts as false.
func (l Lit) In(values []uint64) uint64 {
	if n := uint(l.Node()); n < uint(len(values)) {
		return values[n] ^ -uint64(l&1)
	}
	return -uint64(l & 1)
}

// Simulate evaluates the gates of a cone under 64 assignments at once. values has
// a word for each node, which the caller has set for the inputs and left 0 for the constant.
func (g *Graph) Simulate(cone []Node, values []uint64) error {
	for _, n := range cone {
		switch gate := g.at(n); {
		case int(n) >= g.Len():
			return errForeign(n)
		case int(n) >= len(values):
			return fmt.Errorf("aig: %d values are too few for node %d", len(values), n)
		case gate.a != False:
			values[n] = gate.a.In(values) & gate.b.In(values)
		}
	}
	return nil
}
