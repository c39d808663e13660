package verilog

import (
	"fmt"
	"os"
	"slices"
	"strconv"
	"strings"
)

// integerBits is the width of an integer. As an index it is nearly always wider than it need be, and in range.
const integerBits = 32

// review adds to t the places where Yosys, which reads Verilog as synthesis does, may differ from a simulator.
// What is seldom harmless withholds the proof, and what is common gets a warning.
func (y *yosys) review(t *Translation, elaborated, tidied *module) error {
	log, err := os.ReadFile(y.path("elaborated.log"))
	if err != nil {
		return err
	}
	modules := usedModules(string(log))
	y.reviewIndices(t, modules, elaborated)
	y.reviewDelays(t, string(log))
	for _, tree := range modules {
		s := tree.scope()
		for _, always := range tree.find("ALWAYS") {
			if name := s.unlisted(always); name != "" {
				t.warn(y.place(always.src, "always"), "the sensitivity list lacks "+name+", but is read as @*")
			}
		}
	}
	for _, c := range sorted(tidied.Cells) {
		if c.Type == "$mem_v2" && c.writesMayCollide() {
			t.warn(y.place(c.Attributes["src"], ""), "if two blocks write one cell of this memory at once, the same one always wins")
		}
	}
	return nil
}

func (t *Translation) warn(place, reading string) {
	if note := place + ": warning: " + reading + "; the verdict is of the design as synthesis reads it"; !slices.Contains(t.Notes, note) {
		t.Notes = append(t.Notes, note)
	}
}

func (t *Translation) withhold(place, reading string) {
	if t.warn(place, reading); t.Doubt == nil {
		t.Doubt = fmt.Errorf("%w: %s: %s", ErrDoubt, place, reading)
	}
}

// cutIndex matches the wire that holds a variable index into an array of registers. It gives instance, array and place.
var cutIndex = pattern(`^(?:\$flatten(.*\.))?\$mem2reg_(?:rd|wr)\$\\(?:[^$]*\.)?([^$]*)\$(.*:\d+)\$\d+_ADDR$`)

func (y *yosys) reviewIndices(t *Translation, modules []*node, m *module) {
	variables := map[[2]string][]string{} // by place and array, the name of each index, or "" for an expression
	for _, tree := range modules {
		s := tree.scope()
		for _, n := range tree.find("IDENTIFIER") {
			for _, index := range s.indices(n) {
				place, name := y.place(n.src, ""), ""
				if s.isShortSigned(index) {
					t.withhold(place, "the index into "+n.name+" loses its sign (make it an integer, or unsigned)")
				}
				if index.kind == "IDENTIFIER" && len(index.children) == 0 && len(s[index.name]) == 1 && n.children[0].kind == "RANGE" {
					name = index.name
				}
				if key := [2]string{place, n.name}; index.kind != "CONSTANT" {
					variables[key] = append(variables[key], name)
				}
			}
		}
	}
	for wire, kept := range sorted(m.Netnames) {
		parts := cutIndex().FindStringSubmatch(wire)
		if parts == nil {
			continue
		}
		instance, array, place := strings.ReplaceAll(parts[1], `\`, ""), parts[2], y.rename(parts[3])
		reading := fmt.Sprintf("%s becomes registers, so an index into it is cut to bits [%d:0]", array, len(kept.Bits)-1)
		names := variables[[2]string{place, array}]
		if names == nil {
			t.warn(place, reading)
		}
		for _, name := range names {
			switch width := len(m.Netnames[instance+name].Bits); {
			case width == 0 || width >= integerBits:
				t.warn(place, reading)
			case width > len(kept.Bits):
				t.withhold(place, reading+", and "+name+" has more (select those bits)")
			}
		}
	}
}

// token matches a comment, a string, a directive that names a file, a word or a sign.
var token = pattern(`(?s:/\*\s*(?:synopsys|synthesis)\s+translate_off.*?translate_on|/\*.*?\*/)|//.*|"(?:[^"\\\n]|\\.)*"|` +
	"`file_push .*\n|`file_pop.*\n|" + `\\\S+|[\w$]+|#\s*\(|\S|\n`)

// reviewDelays reads the preprocessor's output in the log, since delays do not reach the syntax tree.
func (y *yosys) reviewDelays(t *Translation, log string) {
	type position struct {
		file string
		line int
	}
	warned := false
	for _, text := range strings.Split(log, "-- Verilog code after preprocessor --\n")[1:] {
		text, _, _ = strings.Cut(text, "-- END OF DUMP --")
		files, module, last := []position{{}}, "", ""
		for _, word := range token().FindAllString(text, -1) {
			at := &files[len(files)-1]
			switch {
			case strings.HasPrefix(word, "`file_push"):
				files = append(files, position{strings.Trim(word[len("`file_push"):], " \"\n"), 1})
				continue
			case strings.HasPrefix(word, "`file_pop"):
				files = files[:max(len(files)-1, 1)]
				continue
			case word == "\n" || strings.HasPrefix(word, "/*") || strings.HasPrefix(word, "//"):
				at.line += strings.Count(word, "\n")
				continue
			case last == "module" || last == "interface":
				module = strings.TrimPrefix(word, `\`)
			case word[0] == '#':
				place := y.rename(at.file) + ":" + strconv.Itoa(at.line)
				waits := slices.Contains([]string{";", "begin", "end", "else", "endcase", "initial", "always", "forever"}, last)
				other := word == "#" && last != "assert" && last != "assume" || slices.Contains([]string{"=", ")", "assign"}, last)
				if waits && isUsed(log, module) {
					t.withhold(place, "the statement does not wait for its delay")
				} else if other && !warned && isUsed(log, module) {
					t.warn(place, "this delay and any others are dropped")
					warned = true
				}
			}
			at.line, last = at.line+strings.Count(word, "\n"), word
		}
	}
}

// writesMayCollide reports whether a memory has two write ports without an order, which
// is to say of different blocks, that no constant address or enable keeps apart.
func (c cell) writesMayCollide() bool {
	ports := len(c.Connections["WR_CLK"])
	some := func(port string, i, j int, holds func(a, b bit) bool) bool {
		bits := c.Connections[port]
		for k, width := 0, len(bits)/ports; k < width; k++ {
			if holds(bits[i*width+k], bits[j*width+k]) {
				return true
			}
		}
		return false
	}
	for i := range ports {
		for j := range i {
			if !c.flag("WR_PRIORITY_MASK", i*ports+j) &&
				some("WR_EN", i, j, func(a, b bit) bool { return a != `"0"` && b != `"0"` }) &&
				!some("WR_ADDR", i, j, func(a, b bit) bool { return a != b && a.isConstant() && b.isConstant() }) {
				return true
			}
		}
	}
	return false
}
