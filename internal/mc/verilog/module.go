package verilog

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"maps"
	"os"
	"slices"
	"strconv"
	"strings"

	"github.com/bitcraig/bitcraig/internal/mc/verilog/icarus"
)

// A module is the flat design, as Yosys's write_json gives it.
type module struct {
	Attributes map[string]string
	Ports      map[string]signal
	Netnames   map[string]signal
	Cells      map[string]cell
	Memories   map[string]struct{}

	version  int // of Yosys: 23 for 0.23
	clocks   map[bit]bool
	netNames map[bit]string
	readers  map[bit][]string
}

type signal struct {
	Direction  string // of a port
	Bits       []bit
	Offset     int
	Upto       int
	Attributes map[string]string
}

// A bit is the number of a net, or a constant in quotes.
type bit string

func (b *bit) UnmarshalJSON(text []byte) error {
	*b = bit(text)
	return nil
}

func constant(digit byte) bit { return bit([]byte{'"', digit, '"'}) }

func (b bit) isConstant() bool { return b[0] == '"' }

type cell struct {
	Type        string
	Parameters  map[string]string // numbers are in binary
	Attributes  map[string]string
	Directions  map[string]string `json:"port_directions"`
	Connections map[string][]bit
}

// flag returns bit i of a parameter.
func (c cell) flag(parameter string, i int) bool {
	digits := c.Parameters[parameter]
	return i < len(digits) && digits[len(digits)-1-i] == '1'
}

// memory returns the name of the one that c is a port of, without its path.
func (c cell) memory() string { return icarus.Variable(strings.TrimPrefix(c.Parameters["MEMID"], `\`)) }

func (c cell) isBuffer() bool { return c.Type == "$_BUF_" || c.Type == "$buf" }

func (c cell) isBlackBox() bool {
	return !strings.HasPrefix(c.Type, "$") || strings.HasPrefix(c.Type, "$paramod")
}

func readModule(path string) (*module, error) {
	text, err := os.ReadFile(path)
	if err != nil {
		return nil, err
	}
	var design struct {
		Creator string
		Modules map[string]*module
	}
	if err := json.Unmarshal(text, &design); err != nil {
		return nil, fmt.Errorf("the netlist that yosys wrote cannot be read: %w", err)
	}
	for _, m := range sorted(design.Modules) {
		if m.Attributes["top"] != "" {
			var major int
			_, _ = fmt.Sscanf(design.Creator, "Yosys %d.%d", &major, &m.version) // any other is taken for an old one
			m.version += 1000 * major
			return m, nil
		}
	}
	return nil, errors.New("the top module has no body, so there is nothing to check")
}

// sorted yields the entries of a map in the order of their keys.
func sorted[V any](entries map[string]V) func(yield func(string, V) bool) {
	return func(yield func(string, V) bool) {
		for _, key := range slices.Sorted(maps.Keys(entries)) {
			if !yield(key, entries[key]) {
				return
			}
		}
	}
}

// names returns the design's name for each net that has one. With a buffer for each assignment there is at most one.
func (m *module) names() map[bit]string {
	if m.netNames == nil {
		m.netNames = map[bit]string{}
		for name, s := range sorted(m.Netnames) {
			for _, b := range s.Bits {
				if name[0] != '$' {
					m.netNames[b] = name
				}
			}
		}
	}
	return m.netNames
}

func (m *module) name(b bit) string {
	name, _ := m.declaration(b)
	return name
}

// declaration returns what the design calls a net, and where: a port if it can, and else the shortest name.
func (m *module) declaration(b bit) (best, src string) {
	for _, signals := range []map[string]signal{m.Ports, m.Netnames} {
		for name, s := range sorted(signals) {
			i := slices.Index(s.Bits, b)
			if i < 0 || name[0] == '$' {
				continue
			}
			if s.Upto != 0 {
				i = len(s.Bits) - 1 - i
			}
			declared := m.Netnames[name].Attributes["src"]
			if len(s.Bits) > 1 {
				name = fmt.Sprintf("%s[%d]", name, s.Offset+i)
			}
			if best == "" || len(name) < len(best) {
				best, src = name, declared
			}
		}
		if best != "" {
			return best, src
		}
	}
	return "an unnamed signal", ""
}

func (m *module) blackBoxes() (instances []string) {
	for name, c := range sorted(m.Cells) {
		if c.isBlackBox() {
			instances = append(instances, name)
		}
	}
	return instances
}

// soundMemories is the first minor version of Yosys whose write_btor keeps apart cells with some initial bits.
const soundMemories = 48

// needsRegisters reports whether write_btor would get a memory wrong. It has no addresses of no bits, it puts
// the first values at address 0 wherever the memory starts, and it may give all cells the same undefined bits.
func (c cell) needsRegisters(version int) bool {
	first := c.Parameters["INIT"]
	size, _ := strconv.ParseInt(c.Parameters["SIZE"], 2, 64)
	if size <= 1 || !strings.Contains(c.Parameters["ABITS"], "1") || strings.Contains(c.Parameters["OFFSET"], "1") && strings.ContainsAny(first, "01") {
		return true
	}
	for word := range slices.Chunk([]byte(first), max(len(first)/int(size), 1)) {
		if version < soundMemories && bytes.ContainsAny(word, "01") && bytes.ContainsAny(word, "xz") {
			return true
		}
	}
	return false
}

// refuse finds nets with two drivers, of which Yosys keeps one.
// Those are harmless if they repeat one assignment, or influence nothing, as with the variable of two loops.
// An input may only seem to, since an older Yosys puts a constant that drives it in its place.
func (m *module) refuse(place func(src, keyword string) string) error {
	drivers := m.drivers()
	influence := m.influence(drivers)
	for _, b := range slices.Sorted(maps.Keys(drivers)) {
		first := m.Cells[drivers[b][0]]
		differs := func(name string) bool {
			c := m.Cells[name]
			return !first.isBuffer() || !c.isBuffer() || len(c.Connections["A"]) != 1 || !slices.Equal(c.Connections["A"], first.Connections["A"])
		}
		if slices.ContainsFunc(drivers[b][1:], differs) && (influence[b] || m.isInput(b)) {
			name, src := m.declaration(b)
			return fmt.Errorf("%s: %s has more than one driver; tri-state buses and driven inout ports are not supported", place(src, ""), name)
		}
	}
	return nil
}
