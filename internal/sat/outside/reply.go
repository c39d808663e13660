package outside

import (
	"bufio"
	"bytes"
	"fmt"
	"io"
	"strconv"

	"github.com/bitcraig/bitcraig/internal/sat"
	"github.com/bitcraig/bitcraig/internal/sat/proof"
)

// maxLine bounds a line of output, beyond what a whole model takes.
const maxLine = 1 << 20

// literalBytes is the most that a 32-bit literal takes, with its sign and a blank.
const literalBytes = 12

// A reply is what a solver prints under the rules of the SAT competitions.
type reply struct {
	variables int
	result    sat.Result
	values    []bool
}

func (r *reply) read(output io.Reader) error {
	r.values = make([]bool, r.variables)
	lines := bufio.NewScanner(output)
	lines.Buffer(nil, maxLine+literalBytes*r.variables)
	for number := 1; lines.Scan(); number++ {
		if err := r.readLine(bytes.Fields(lines.Bytes())); err != nil {
			return fmt.Errorf("line %d of its output: %w", number, err)
		}
	}
	if err := lines.Err(); err != nil {
		return fmt.Errorf("its output cannot be read: %w", err)
	}
	return nil
}

func (r *reply) readLine(words [][]byte) error {
	if len(words) < 2 {
		return nil
	}
	switch string(words[0]) {
	case "s":
		r.result = map[string]sat.Result{"SATISFIABLE": sat.Sat, "UNSATISFIABLE": sat.Unsat}[string(words[1])]
	case "v":
		for _, word := range words[1:] {
			n, err := strconv.ParseInt(string(word), 10, 32)
			if err != nil || max(n, -n) > int64(r.variables) {
				return fmt.Errorf("%.20q is no literal of the problem", word)
			}
			if n != 0 {
				r.values[proof.FromDIMACS(n).Var()] = n > 0
			}
		}
	}
	return nil
}
