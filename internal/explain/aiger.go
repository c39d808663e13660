package explain

import (
	"errors"
	"io"

	"github.com/bitcraig/bitcraig/aig"
)

// WriteAIGER writes the bit-level interpolants in binary AIGER, with an output for each cut that has one.
func (r *Report) WriteAIGER(w io.Writer) error {
	var c aig.Circuit
	var roots []aig.Lit
	for i, q := range r.Queries {
		for v, cut := range q.Cuts {
			if cut.gates != nil {
				c.Outputs, roots = append(c.Outputs, aig.Port{Name: cutID(i, v), Lit: *cut.gates}), append(roots, *cut.gates)
			}
		}
	}
	if len(roots) == 0 {
		return errors.New("there is no bit-level interpolant to export")
	}
	for _, n := range r.circuit.Cone(roots...) {
		if !r.circuit.IsAnd(n) {
			c.Inputs = append(c.Inputs, aig.Port{Name: r.circuit.inputs[n].name, Lit: n.Lit()})
		}
	}
	return r.circuit.WriteAIGER(w, c)
}
