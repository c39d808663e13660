package verilog

import (
	"slices"
	"strings"

	"github.com/bitcraig/bitcraig/internal/mc/verilog/icarus"
	"github.com/bitcraig/bitcraig/internal/mc/verilog/source"
)

// This file finds where a simulator tests a bit for x or z, which in the model is 0 or 1.

// floatingNumber matches one with a z.
var floatingNumber = pattern(`'(?:[sS]?[bBoOdDhH][\s\w?]*)?[zZ?]`)

// reviewSelectors finds a case whose selector may get an x or a z that the source spells out.
// Such a bit matches every item of a casex, a z those of a casez, and either matches itself in an item of any case.
func (r *review) reviewSelectors() {
	holders := map[bool]map[string]bool{} // by whether only z counts
	for i := range r.Tokens {
		if !r.Is(i, "case", "casez", "casex") || !r.isRead(i) {
			continue
		}
		selector := source.Span{First: i + 1, End: r.After(i + 1)}
		onlyZ, literal := r.Is(i, "casez"), undefined()
		if onlyZ {
			literal = floatingNumber()
		}
		if r.Is(i, "case") && !r.hasUndefinedItem(selector.End) {
			continue
		}
		if holders[onlyZ] == nil {
			holders[onlyZ] = r.holders(literal.MatchString)
		}
		if r.holds(selector, literal.MatchString, holders[onlyZ]) {
			r.doubtAt(doubtUnmodelled, i, "the selector of this %s may have an x or a z, which matches other items in a simulator than in the model", r.At(i))
		}
	}
}

// hasUndefinedItem reports whether a number with an x or a z ends an item between a token and the next endcase.
func (r *review) hasUndefinedItem(i int) bool {
	for end := r.Find(i, "endcase"); i < end; i++ {
		if r.Is(i+1, ":") && !r.Is(i-1, "?") && undefined().MatchString(r.At(i)) {
			return true
		}
	}
	return false
}

func (r *review) holds(s source.Span, isLiteral func(string) bool, holders map[string]bool) bool {
	for i := s.First; i < s.End; i++ {
		if holders[r.Name(i)] || strings.Contains(r.At(i), "'") && isLiteral(r.At(i)) {
			return true
		}
	}
	return false
}

// holders returns the names of the parameters and variables that a literal may get into.
// The source shows where it is assigned, since the netlist has many an x of Yosys's own. From there the netlist shows where it flows.
func (r *review) holders(isLiteral func(string) bool) map[string]bool {
	names := map[string]bool{}
	for changed := true; changed; {
		changed = false
		give := func(name string, value source.Span) {
			if !names[name] && r.isRead(value.First-1) && r.holds(value, isLiteral, names) {
				names[name], changed = true, true
			}
		}
		for _, p := range slices.Concat(r.Initializers, r.Processes) {
			for _, write := range p.Writes {
				give(write.Name, source.Span{First: r.sign(write) + 1, End: write.Statement})
			}
		}
		for i := range r.Tokens {
			if name := r.Name(i); name != "" && r.Is(i-1, ".") && r.Is(i+1, "(") {
				give(name, source.Span{First: i + 1, End: r.After(i + 1)})
			} else if name != "" && r.Is(i+1, "=") && r.variables[name] == nil {
				give(name, source.Span{First: i + 2, End: r.Find(i, ",", ";")})
			}
		}
	}
	m, seen := r.elaborated, map[string]bool{}
	var nets []bit
	for name := range sorted(names) {
		for _, path := range r.variables[name] {
			nets = append(nets, m.Netnames[path].Bits...)
		}
	}
	for ; len(nets) > 0; nets = nets[1:] {
		names[icarus.Variable(m.names()[nets[0]])] = true
		for _, name := range m.readersOf(nets[0]) {
			if c := m.Cells[name]; !seen[name] && !slices.Contains(c.Connections["S"], nets[0]) {
				seen[name], nets = true, append(append(nets, c.Connections["Y"]...), c.Connections["Q"]...)
			}
		}
	}
	delete(names, "")
	return names
}
