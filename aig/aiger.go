package aig

import (
	"bufio"
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"
	"unicode"

	"github.com/bitcraig/bitcraig/internal/base/table"
)

// A Port is a literal with a name, which may be empty.
type Port struct {
	Name string
	Lit  Lit
}

// A Latch is an input of the graph that has the value of Init in the first
// step, and afterwards the value that Next had in the step before. If Init is
// the latch itself, it may start with either value.
type Latch struct {
	Port
	Next, Init Lit
}

// A Circuit says what the nodes of a graph are to the outside. Any part may be empty.
type Circuit struct {
	Inputs      []Port
	Latches     []Latch
	Outputs     []Port
	Bad         []Port // each must never hold
	Constraints []Port // each is assumed in every step

	ASCII bool // write the readable form of AIGER, and not the binary one
}

// WriteAIGER writes c in AIGER 1.9, with the gates that it
// needs. Inputs that those read and c does not list follow the ones that it does.
// Yosys ends a name at a blank and wants no two alike, so blanks and control
// characters become "_", and a repeated name gets a number.
func (g *Graph) WriteAIGER(w io.Writer, c Circuit) error {
	if w == nil {
		return errors.New("aig: the writer is nil")
	}
	var latches []Port
	var roots []Lit
	for _, l := range c.Latches {
		latches, roots = append(latches, l.Port), append(roots, l.Next, l.Init)
	}
	sinks := slices.Concat(c.Outputs, c.Bad, c.Constraints)
	for _, p := range sinks {
		roots = append(roots, p.Lit)
	}
	order, gates, err := g.layOut(c.Inputs, latches, roots)
	if err != nil {
		return err
	}
	var numbers table.Table[Node, Node]
	for i, n := range order {
		numbers.Set(n, Node(i+1))
	}
	literal := func(l Lit) uint64 { return uint64(numbers.Get(l.Node()).Lit() | l&1) }

	out := bufio.NewWriter(w) // which keeps the first error for Flush
	line := func(fields ...any) { _, _ = fmt.Fprintln(out, fields...) }
	header := []any{"aig", len(order), len(order) - len(latches) - gates, len(latches), len(c.Outputs), gates}
	if len(sinks) > len(c.Outputs) {
		header = append(header, len(c.Bad), len(c.Constraints))
	}
	if c.ASCII {
		header[0] = "aag"
	}
	line(header...)
	for i := 1; c.ASCII && i <= len(order)-len(latches)-gates; i++ {
		line(2 * i)
	}
	for _, l := range c.Latches {
		if c.ASCII {
			line(literal(l.Lit), literal(l.Next), literal(l.Init))
		} else {
			line(literal(l.Next), literal(l.Init))
		}
	}
	for _, p := range sinks {
		line(literal(p.Lit))
	}
	for _, n := range order[len(order)-gates:] {
		a, b := g.Args(n)
		high, low := max(literal(a), literal(b)), min(literal(a), literal(b))
		if c.ASCII {
			line(literal(n.Lit()), high, low)
		} else {
			_, _ = out.Write(binary.AppendUvarint(binary.AppendUvarint(out.AvailableBuffer(), literal(n.Lit())-high), high-low))
		}
	}
	names := symbols{}
	for section, ports := range [][]Port{c.Inputs, latches, c.Outputs, c.Bad, c.Constraints} {
		for i, p := range ports {
			if p.Name != "" {
				line(fmt.Sprintf("%c%d", "ilobc"[section], i), names.spell(p.Name))
			}
		}
	}
	return out.Flush()
}

// layOut returns the nodes in the format's order: inputs, latches, and then so many gates.
func (g *Graph) layOut(inputs, latches []Port, roots []Lit) (order []Node, gates int, err error) {
	var listed table.Table[Node, bool]
	for _, p := range slices.Concat(inputs, latches) {
		n := p.Lit.Node()
		if n == 0 || int(n) >= g.Len() || g.IsAnd(n) || p.Lit.Inverted() || listed.Get(n) {
			return nil, 0, fmt.Errorf("aig: literal %d (%q) is not an input of the graph, or is listed twice", p.Lit, p.Name)
		}
		listed.Set(n, true)
		order = append(order, n)
	}
	var unlisted []Node
	for _, n := range g.Cone(roots...) {
		if g.IsAnd(n) {
			order, gates = append(order, n), gates+1
		} else if !listed.Get(n) {
			unlisted = append(unlisted, n)
		}
	}
	return slices.Insert(order, len(inputs), unlisted...), gates, g.Err()
}

// symbols counts how often each name was asked for.
type symbols map[string]int

func (s symbols) spell(name string) string {
	name = strings.Map(func(r rune) rune {
		if unicode.IsSpace(r) || unicode.IsControl(r) {
			return '_'
		}
		return r
	}, name)
	for s[name]++; s[name] > 1; s[name]++ {
		name = fmt.Sprintf("%s_%d", name, s[name])
	}
	return name
}
