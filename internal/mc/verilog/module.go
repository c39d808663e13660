package verilog

import (
	"encoding/json"
	"errors"
	"fmt"
	"maps"
	"os"
	"slices"
	"strings"
)

// A module is the flat design, as Yosys's write_json gives it.
type module struct {
	Attributes map[string]string
	Ports      map[string]signal
	Netnames   map[string]signal
	Cells      map[string]cell

	readers map[bit][]string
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

func (c cell) isBlackBox() bool {
	return !strings.HasPrefix(c.Type, "$") || strings.HasPrefix(c.Type, "$paramod")
}

func readModule(path string) (*module, error) {
	text, err := os.ReadFile(path)
	if err != nil {
		return nil, err
	}
	var design struct{ Modules map[string]*module }
	if err := json.Unmarshal(text, &design); err != nil {
		return nil, fmt.Errorf("the netlist that yosys wrote cannot be read: %w", err)
	}
	for _, m := range sorted(design.Modules) {
		if m.Attributes["top"] != "" {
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

func (m *module) hasInitialisedOffsetMemory() bool {
	for _, c := range m.Cells {
		if c.Type == "$mem_v2" && strings.Contains(c.Parameters["OFFSET"], "1") && strings.ContainsAny(c.Parameters["INIT"], "01") {
			return true
		}
	}
	return false
}

// refuse finds what the model would misstate: liveness, and nets with two drivers, of which Yosys
// keeps one. Those are harmless if they influence nothing, as with the variable of two loops.
func (m *module) refuse(place func(src, keyword string) string) error {
	for _, c := range sorted(m.Cells) {
		if c.Type == "$live" || c.Parameters["FLAVOR"] == "live" {
			return fmt.Errorf("%s: liveness properties are not supported", place(c.Attributes["src"]+c.Attributes["place"], "assert"))
		}
	}
	drivers := m.drivers()
	influence := m.influence(drivers)
	for _, b := range slices.Sorted(maps.Keys(drivers)) {
		if len(drivers[b]) > 1 && influence[b] {
			name, src := m.declaration(b)
			return fmt.Errorf("%s: %s has more than one driver; tri-state buses and driven inout ports are not supported", place(src, ""), name)
		}
	}
	return nil
}
