package btor2

import (
	"bufio"
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/bitcraig/bitcraig/internal/word/term"
)

// WriteVCD writes t as a value change dump (IEEE 1364), a frame to the nanosecond.
func (t *Trace) WriteVCD(w io.Writer) error {
	out := bufio.NewWriter(w)
	t.declareWires(out)
	var before []term.Value
	for k, frame := range t.Frames {
		fmt.Fprintf(out, "#%d\n", k)
		values := slices.Concat(frame.Inputs, frame.States, frame.Outputs, frame.Bads)
		for i, v := range values {
			switch {
			case k > 0 && v.Equal(before[i]):
			case v.Width() == 0:
				fmt.Fprintf(out, "%s%s\n", digits(v), wireCode(i))
			default:
				fmt.Fprintf(out, "b%s %s\n", digits(v), wireCode(i))
			}
		}
		before = values
	}
	fmt.Fprintf(out, "#%d\n", len(t.Frames)) // or viewers would give the last frame no width
	return out.Flush()
}

func (t *Trace) declareWires(out io.Writer) {
	m := t.model
	var states []Signal
	for _, state := range m.States {
		states = append(states, state.Signal)
	}
	fmt.Fprintln(out, "$timescale 1ns $end")
	wires := 0
	for _, scope := range []struct {
		name    string
		signals []Signal
	}{{"inputs", m.Inputs}, {"states", states}, {"outputs", m.Outputs}, {"bad", m.Bads}} {
		fmt.Fprintf(out, "$scope module %s $end\n", scope.name)
		for _, signal := range scope.signals {
			name := signal.Name
			if strings.HasPrefix(name, "$") { // as keywords do
				name = `\` + name
			}
			fmt.Fprintf(out, "$var wire %d %s %s $end\n", signalWidth(m.Store, signal.Term), wireCode(wires), name)
			wires++
		}
		fmt.Fprintln(out, "$upscope $end")
	}
	fmt.Fprintln(out, "$enddefinitions $end")
}

func wireCode(index int) string { return fmt.Sprint("w", index) }
