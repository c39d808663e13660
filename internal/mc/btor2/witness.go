package btor2

import (
	"bufio"
	"fmt"
	"io"

	"github.com/bitcraig/bitcraig/internal/word/term"
)

// WriteWitness writes t in the witness format of BTOR2, whose first line is sat.
func (t *Trace) WriteWitness(w io.Writer) error {
	out := bufio.NewWriter(w)
	fmt.Fprintf(out, "sat\nb%d\n", t.Bad)
	for k, frame := range t.Frames {
		header := fmt.Sprintf("#%d\n", k)
		for i, state := range t.model.States {
			if k == 0 || state.Next == term.None {
				fmt.Fprintf(out, "%s%d %s %s#%d\n", header, i, digits(frame.States[i]), state.Name, k)
				header = ""
			}
		}
		fmt.Fprintf(out, "@%d\n", k)
		for i, input := range t.model.Inputs {
			fmt.Fprintf(out, "%d %s %s@%d\n", i, digits(frame.Inputs[i]), input.Name, k)
		}
	}
	fmt.Fprintln(out, ".")
	return out.Flush()
}
