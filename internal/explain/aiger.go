package explain

import (
	"bytes"
	"encoding/binary"
	"errors"
	"fmt"
	"io"

	"github.com/bitcraig/bitcraig/aig"
	"github.com/bitcraig/bitcraig/internal/base/table"
)

// WriteAIGER writes the bit-level interpolants in binary AIGER, with an output for each cut that has one.
func (r *Report) WriteAIGER(w io.Writer) error {
	var outputs []aig.Lit
	var names []string
	for i, q := range r.Queries {
		for v, c := range q.Cuts {
			if c.gates != nil {
				outputs, names = append(outputs, *c.gates), append(names, cutID(i, v))
			}
		}
	}
	if len(outputs) == 0 {
		return errors.New("there is no bit-level interpolant to export")
	}
	var inputs, gates []aig.Node
	for _, n := range r.circuit.Cone(outputs...) {
		if r.circuit.IsAnd(n) {
			gates = append(gates, n)
		} else {
			inputs = append(inputs, n)
		}
	}
	var numbers table.Table[aig.Node, aig.Node] // the format wants the inputs first
	for i, n := range append(inputs[:len(inputs):len(inputs)], gates...) {
		numbers.Set(n, aig.Node(i+1))
	}
	literal := func(l aig.Lit) uint64 { return uint64(numbers.Get(l.Node()).Lit().NotIf(l.Inverted())) }

	out := new(bytes.Buffer)
	fmt.Fprintln(out, "aig", len(inputs)+len(gates), len(inputs), 0, len(outputs), len(gates))
	for _, l := range outputs {
		fmt.Fprintln(out, literal(l))
	}
	for _, n := range gates {
		a, b := r.circuit.Args(n)
		high, low := max(literal(a), literal(b)), min(literal(a), literal(b))
		out.Write(binary.AppendUvarint(binary.AppendUvarint(out.AvailableBuffer(), literal(n.Lit())-high), high-low))
	}
	for i, n := range inputs {
		fmt.Fprintf(out, "i%d %s\n", i, r.circuit.inputs[n].name)
	}
	for i, name := range names {
		fmt.Fprintf(out, "o%d %s\n", i, name)
	}
	_, err := out.WriteTo(w)
	return err
}
