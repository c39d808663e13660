package verilog

import (
	"fmt"
	"slices"
	"strings"
)

// This file edits the design in Yosys's text format, RTLIL, while it still has its processes.
// Where a simulator and synthesis may do different things, it gives the model the choice.
// A wire that nothing drives is such a choice, since it later becomes an input.

// An editor works on the lines of one module.
type editor struct {
	*Translation
	lines        []string
	widths       map[string]int // of wires
	wires, cells []string       // to be added
}

var (
	// floating matches a constant with a z. It becomes x, as that is all that setundef replaces in Yosys 0.69.
	floating = pattern(` \d+'s?[01x]*z[01xz]*`)
	// In the selector of a casez or a casex, Yosys writes - for such a bit, which only an item may have.
	selector = pattern(`\n +switch .*`)
	wildcard = pattern(` \d+'s?[01xz-]+`)
)

// edit returns the design with all changes.
func (t *Translation) edit(design string) string {
	design = selector().ReplaceAllStringFunc(design, func(line string) string {
		return wildcard().ReplaceAllStringFunc(line, func(constant string) string { return strings.ReplaceAll(constant, "-", "x") })
	})
	design = floating().ReplaceAllStringFunc(design, func(constant string) string { return strings.ReplaceAll(constant, "z", "x") })
	design = strings.ReplaceAll(design, "\nattribute \\whitebox 1\n", "\n") // or proc would pass over the module
	var text strings.Builder
	for module := range strings.SplitAfterSeq(design, "\nend\n") {
		start := strings.Index("\n"+module, "\nmodule ")
		if start < 0 {
			text.WriteString(module)
			continue
		}
		e := &editor{Translation: t, lines: strings.Split(strings.TrimSuffix(module[start:], "\nend\n"), "\n"), widths: map[string]int{}}
		e.label()
		e.defineLivenessEverywhere()
		if !t.accepts(doubtCollision) {
			e.letEitherBlockWin()
		}
		if !t.accepts(doubtParallelCase) {
			e.readCasesBothWays()
		}
		text.WriteString(module[:start] + strings.Join(slices.Concat(e.lines[:1], e.wires, e.lines[1:], e.cells), "\n") + "\nend\n")
	}
	return text.String()
}

func (e *editor) wire(width int) string {
	name := fmt.Sprint("$bitcraig$", len(e.wires))
	e.wires, e.widths[name] = append(e.wires, fmt.Sprintf("  wire width %d %s", width, name)), width
	return name
}

// gate adds a cell with two unsigned inputs, and returns its output.
func (e *editor) gate(kind string, width int, a, b string) string {
	y := e.wire(width)
	e.cells = append(e.cells, fmt.Sprintf(`  cell %s %s$cell
    parameter \A_SIGNED 0
    parameter \B_SIGNED 0
    parameter \A_WIDTH %d
    parameter \B_WIDTH %d
    parameter \Y_WIDTH %d
    connect \A %s
    connect \B %s
    connect \Y %[2]s
  end`, kind, y, e.width(a), e.width(b), width, a, b))
	return y
}

// width returns that of a signal: a constant, a wire, a slice, or braces around several.
func (e *editor) width(signal string) (sum int) {
	last := 0
	for word := range strings.FieldsSeq(signal) {
		switch digits, _, isSized := strings.Cut(word, "'"); {
		case word == "{" || word == "}":
			continue
		case word[0] == '[':
			high, low, isRange := strings.Cut(strings.Trim(word, "[]"), ":")
			if sum, last = sum-last, 1; isRange {
				last += number(high) - number(low)
			}
		case word[0] == '\\' || word[0] == '$':
			last = e.widths[word]
		case isSized:
			last = number(digits)
		default:
			last = integerBits
		}
		sum += last
	}
	return sum
}

// signals splits the operands of a line.
func signals(words []string) (split []string) {
	depth := 0
	for _, word := range words {
		if depth > 0 || word[0] == '[' {
			split[len(split)-1] += " " + word
		} else {
			split = append(split, word)
		}
		depth += map[string]int{"{": 1, "}": -1}[word]
	}
	return split
}

// attributes returns the first of the lines with attributes that stand before line i.
func (e *editor) attributes(i int) int {
	for i > 0 && strings.HasPrefix(strings.TrimSpace(e.lines[i-1]), "attribute ") {
		i--
	}
	return i
}

// attribute returns the value of one that stands before line i, or "".
func (e *editor) attribute(i int, name string) string {
	for _, line := range e.lines[e.attributes(i):i] {
		if value, found := strings.CutPrefix(strings.TrimSpace(line), `attribute \`+name+" "); found {
			return strings.Trim(value, `"`)
		}
	}
	return ""
}

// label notes the widths of wires, numbers the processes, and gives each property a name that survives all passes.
// It also drives the wires that are marked anyconst, which read_slang leaves to any value in each step.
func (e *editor) label() {
	driven := map[string]bool{}
	for i, line := range e.lines {
		switch words := strings.Fields(line); {
		case len(words) < 2:
		case words[0] == "wire":
			name, width := words[len(words)-1], wireWidth(words)
			e.widths[name] = width
			if e.bySlang && e.attribute(i, "anyconst") != "" {
				driven[name] = true
				e.cells = append(e.cells, fmt.Sprintf("  cell $anyconst $any%d\n    parameter \\WIDTH %d\n    connect \\Y %s\n  end", i, width, name))
			} else if e.bySlang && e.attribute(i, firstStep) != "" {
				e.cells = append(e.cells, fmt.Sprintf("  cell $initstate $first%d\n    connect \\Y %s\n  end", i, name))
			}
		case len(words) == 3 && words[1] == `\Y` && driven[words[2]]: // in the place of the x that read_slang gives it
			e.lines[i] = `    connect \Y ` + e.wire(e.widths[words[2]])
		case words[0] == "process":
			e.lines[i] = fmt.Sprintf("  attribute \\block %d\n%s", i, line)
		case words[0] == "cell" && propertyKinds[words[1]] != "" && words[2][0] == '$':
			order := number(words[2][strings.LastIndexByte(words[2], '$')+1:]) // in which the front end made them
			e.lines[i] = fmt.Sprintf("  cell %s \\%s%d$%d", words[1], unlabelled, order, i)
		}
	}
}

// defineLivenessEverywhere mends Yosys 0.23, in which the condition of s_eventually is x wherever the statement does not run.
func (e *editor) defineLivenessEverywhere() {
	for i, line := range e.lines {
		if !strings.HasPrefix(line, "  cell $live ") && !strings.HasPrefix(line, "  cell $fair ") {
			continue
		}
		_, wire, _ := strings.Cut(e.lines[i+1], `connect \A `)
		var assignments []int
		for j, line := range e.lines {
			if strings.HasPrefix(strings.TrimSpace(line), "assign $0"+wire+"[") {
				assignments = append(assignments, j)
			}
		}
		if len(assignments) == 2 && strings.HasSuffix(e.lines[assignments[0]], " 1'x") {
			e.lines[assignments[0]] = e.lines[assignments[1]]
		}
	}
}

// maxCollisions bounds the pairs of writes to one memory that get logic, which is far more than a RAM has.
const maxCollisions = 1 << 10

// letEitherBlockWin makes it a choice which of two processes writes a cell that both write at one edge.
func (e *editor) letEitherBlockWin() {
	type port struct {
		line, process int
		edge, clock   string
		operands      []string // address, data, enable and priority
	}
	memories, process, sync := map[string][]*port{}, 0, []string{"", "", ""}
	for i, line := range e.lines {
		switch words := strings.Fields(line); {
		case strings.Contains(line, "\n  process "):
			process = i
		case len(words) > 2 && words[0] == "sync":
			sync = words
		case len(words) > 2 && words[0] == "memwr":
			memories[words[1]] = append(memories[words[1]], &port{i, process, sync[1], strings.Join(sync[2:], " "), signals(words[2:])})
		}
	}
	for memory, ports := range sorted(memories) {
		pairs := 0
		for i, a := range ports {
			for _, b := range ports[:i] {
				if a.process == b.process || a.clock == b.clock && a.edge != b.edge {
					continue
				} else if pairs++; a.clock != b.clock || pairs > maxCollisions {
					e.doubt(doubtCollision, e.place(e.attribute(a.line, "src"), ""), collisionReason)
					break
				}
				width := e.width(a.operands[2])
				repeated := func(bit string) string { return "{ " + strings.Repeat(bit+" ", width) + "}" }
				both := e.gate("$and", width, e.gate("$and", width, a.operands[2], b.operands[2]), repeated(e.gate("$eq", 1, a.operands[0], b.operands[0])))
				lost := e.gate("$and", width, both, repeated(e.wire(1)))
				a.operands[2], b.operands[2] = e.gate("$xor", width, a.operands[2], lost), e.gate("$xor", width, b.operands[2], e.gate("$xor", width, both, lost))
			}
		}
		for _, p := range ports {
			e.lines[p.line] = fmt.Sprintf("      memwr %s %s", memory, strings.Join(p.operands, " "))
		}
	}
}

// maxCaseLines bounds a switch that is copied, since each level of nesting doubles it.
const maxCaseLines = 1 << 16

// readCasesBothWays makes it a choice whether all matching items of a parallel case run, as in synthesis, or only the first.
func (e *editor) readCasesBothWays() {
	for i := len(e.lines) - 1; i > 0; i-- {
		indent, _, isSwitch := strings.Cut(e.lines[i], "switch ")
		if !isSwitch || strings.TrimSpace(indent) != "" || e.attribute(i, "parallel_case") == "" {
			continue
		}
		first, end := e.attributes(i), i+slices.Index(e.lines[i:], indent+"end")+1
		if !mayOverlap(e.lines[i:end], indent+"  case ") {
			continue
		}
		place, parallel := e.place(e.attribute(i, "src"), "case"), strings.Join(e.lines[first:end], "\n")
		if strings.Count(parallel, "\n") > maxCaseLines {
			e.doubt(doubtParallelCase, place, "all matching items of this case run in the model, but only the first in a simulator")
			continue
		}
		ordered := strings.Replace(parallel, `attribute \parallel_case`, `attribute \ordered_case`, 1)
		e.lines = slices.Replace(e.lines, first, end, fmt.Sprintf("switch %s\ncase 1'1\n%s\ncase\n%s\nend", e.wire(1), parallel, ordered))
		e.note("%s: if items of this case overlap, either all of them run or the first; --accept %s supposes all", place, doubtParallelCase)
		i = first
	}
}

// mayOverlap reports whether the items of a switch are other than distinct constants.
func mayOverlap(lines []string, prefix string) bool {
	seen, items := map[string]bool{}, 0
	constant := true
	for _, line := range lines {
		values, isItem := strings.CutPrefix(line, prefix)
		if !isItem || values == "" {
			continue
		}
		items++
		for value := range strings.SplitSeq(values, " , ") {
			constant, seen[value] = constant && !seen[value] && !strings.ContainsAny(value, `\$-`), true
		}
	}
	return items > 1 && !constant
}
