package aig

// In returns the 64 values of l, given those of each node.
func (l Lit) In(values []uint64) uint64 { return values[l.Node()] ^ -uint64(l&1) }

// Simulate evaluates the gates of a cone under 64 assignments at once.
// values has a word for each node, which the caller has set for the inputs.
func (g *Graph) Simulate(cone []Node, values []uint64) {
	for _, n := range cone {
		if gate := *g.gates.At(n); gate.a != False {
			values[n] = gate.a.In(values) & gate.b.In(values)
		}
	}
}
