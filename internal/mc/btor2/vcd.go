package btor2

import (
	"bufio"
	"fmt"
	"io"
	"strings"

	"github.com/bitcraig/bitcraig/internal/word/term"
)

// A wire is a word, or one cell of an array.
type wire struct {
	name   string
	values []term.Value // by frame
}

// WriteVCD writes t as a value change dump (IEEE 1364), a frame to the nanosecond.
// An array has a wire for each address that the trace touches.
func (t *Trace) WriteVCD(w io.Writer) error {
	out := bufio.NewWriter(w)
	wires := t.declareWires(out)
	for k := range t.Frames {
		fmt.Fprintf(out, "#%d\n", k)
		for i, wire := range wires {
			switch v := wire.values[k]; {
			case k > 0 && v.Equal(wire.values[k-1]):
			case v.Width() == 0:
				fmt.Fprintf(out, "%s%s\n", digits(v), wireCode(i))
			default:
				fmt.Fprintf(out, "b%s %s\n", digits(v), wireCode(i))
			}
		}
	}
	fmt.Fprintf(out, "#%d\n", len(t.Frames)) // or viewers would give the last frame no width
	return out.Flush()
}

func (t *Trace) declareWires(out io.Writer) (wires []wire) {
	m := t.model
	touched := t.touched(m.cone(m.roots()))
	fmt.Fprintln(out, "$timescale 1ns $end")
	for _, scope := range []struct {
		name    string
		signals []Signal
		values  func(Frame) []term.Value
	}{
		{"inputs", m.Inputs, func(f Frame) []term.Value { return f.Inputs }},
		{"states", m.stateSignals(), func(f Frame) []term.Value { return f.States }},
		{"outputs", m.Outputs, func(f Frame) []term.Value { return f.Outputs }},
		{"bad", m.Bads, func(f Frame) []term.Value { return f.Bads }},
	} {
		fmt.Fprintf(out, "$scope module %s $end\n", scope.name)
		first := len(wires)
		for i, signal := range scope.signals {
			if sort := m.Store.Sort(signal.Term); !sort.IsWord() {
				wires = append(wires, t.cellWires(signal, touched[sort])...)
				continue
			}
			word := wire{name: signal.Name}
			for _, frame := range t.Frames {
				word.values = append(word.values, scope.values(frame)[i])
			}
			wires = append(wires, word)
		}
		for i, wire := range wires[first:] {
			if strings.HasPrefix(wire.name, "$") { // as keywords do
				wire.name = `\` + wire.name
			}
			fmt.Fprintf(out, "$var wire %d %s %s $end\n", max(wire.values[0].Width(), 1), wireCode(first+i), wire.name)
		}
		fmt.Fprintln(out, "$upscope $end")
	}
	fmt.Fprintln(out, "$enddefinitions $end")
	return wires
}

// cellWires names cells as in mem<12>, since viewers take square brackets for a range of bits.
func (t *Trace) cellWires(array Signal, addresses []term.ID) []wire {
	s, wires := t.model.Store, make([]wire, len(addresses))
	for i, address := range addresses {
		wires[i].name = fmt.Sprintf("%s<%v>", array.Name, s.Value(address).Big())
	}
	for _, frame := range t.Frames {
		element := elementsOf(s, frame.constants[array.Term])
		for i, address := range addresses {
			wires[i].values = append(wires[i].values, s.Value(element(address)))
		}
	}
	return wires
}

func wireCode(index int) string { return fmt.Sprint("w", index) }
