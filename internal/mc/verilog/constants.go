package verilog

import (
	"math"
	"slices"
	"strconv"
	"strings"
)

// An instance is a module whose parameters have values. What is not known is NaN.
type instance struct {
	scope
	tree      *node
	counters  map[string]bool
	widths    map[string]int // of wires
	constants map[string]float64
}

// instances returns one for each module that Yosys's own front end has elaborated.
func (r reading) instances() (instances []instance) {
	for module := range strings.SplitAfterSeq(r.rtlil, "\nend\n") {
		name, in := readInstance(module)
		i := slices.IndexFunc(r.trees, func(tree *node) bool { return tree.name == name })
		if i < 0 {
			continue
		}
		in.tree, in.scope, in.counters = r.trees[i], r.trees[i].scope(), r.trees[i].counters()
		for _, p := range in.tree.find("PARAMETER", "LOCALPARAM") {
			if _, known := in.constants[p.name]; !known && len(p.children) > 0 {
				in.constants[p.name] = in.evaluate(p.children[0])
			}
		}
		instances = append(instances, in)
	}
	return instances
}

// readInstance reads the wires and the parameters of a module in RTLIL, and its name in the source.
func readInstance(module string) (name string, in instance) {
	in.widths, in.constants = map[string]int{}, map[string]float64{}
	for line := range strings.Lines(module) {
		switch words := strings.Fields(line); {
		case strings.HasPrefix(line, "module "): // as in \name, $paramod\name\P=1 and $paramod$hash\name
			_, name, _ = strings.Cut(words[1], `\`)
			name, _, _ = strings.Cut(name, `\`)
		case strings.HasPrefix(line, "  wire "):
			in.widths[strings.TrimPrefix(words[len(words)-1], `\`)] = wireWidth(words)
		case strings.HasPrefix(line, "  parameter ") && len(words) == 3:
			digits, base := words[2], 10
			if _, bits, isSized := strings.Cut(digits, "'"); isSized {
				digits, base = strings.TrimPrefix(bits, "s"), 2
			}
			if n, err := strconv.ParseInt(digits, base, 64); err == nil {
				in.constants[words[1][1:]] = float64(n)
			}
		}
	}
	return name, in
}

func wireWidth(declaration []string) int {
	if declaration[1] == "width" {
		return number(declaration[2])
	}
	return 1
}

// varies reports whether an expression reads a variable other than those of loops.
func (in instance) varies(expression *node) bool {
	return slices.ContainsFunc(expression.find("IDENTIFIER"), func(n *node) bool { return in.scope[n.name] != nil && !in.counters[n.name] })
}

// evaluate takes a variable for 0, which leaves the distance between the ends of a slice as it is.
func (in instance) evaluate(expression *node) float64 {
	values := map[*node]float64{}
	for _, n := range slices.Backward(expression.all()) {
		var args [2]float64
		for i, child := range n.children[:min(len(n.children), len(args))] {
			args[i] = values[child]
		}
		switch x, y := args[0], args[1]; {
		case n.kind == "CONSTANT":
			values[n] = float64(n.value())
		case n.kind == "IDENTIFIER":
			values[n] = in.constants[n.name]
		case n.kind == "SELFSZ":
			values[n] = x
		case n.kind == "ADD":
			values[n] = x + y
		case n.kind == "SUB":
			values[n] = x - y
		case n.kind == "MUL":
			values[n] = x * y
		case n.kind == "DIV":
			values[n] = math.Trunc(x / y)
		case n.kind == "POW":
			values[n] = math.Pow(x, y)
		case n.kind == "SHIFT_LEFT":
			values[n] = x * math.Exp2(y)
		case n.kind == "FCALL" && n.name == "$clog2":
			values[n] = math.Ceil(math.Log2(max(x, 1)))
		default:
			values[n] = math.NaN()
		}
	}
	return values[expression]
}

// selectedBits returns the width of variables, slices, cells and calls, also joined or chosen by ?:, and else 0.
func (in instance) selectedBits(index *node) int {
	widths := map[*node]int{}
	for _, n := range slices.Backward(index.all()) {
		switch {
		case n.kind == "CONCAT":
			for _, part := range n.children {
				widths[n] += widths[part]
			}
		case n.kind == "TERNARY":
			widths[n] = max(widths[n.children[1]], widths[n.children[2]])
		case n.kind == "TO_UNSIGNED" || n.kind == "TO_SIGNED":
			widths[n] = widths[n.children[0]]
		case n.kind != "IDENTIFIER" && n.kind != "FCALL":
		case len(n.children) == 0 && in.widths[n.name] > 0:
			widths[n] = in.widths[n.name]
		case len(n.children) == 0 || n.kind == "FCALL" || n.children[0].kind == "RANGE" && in.indices(n) != nil:
			for _, declaration := range in.scope[n.name] {
				if len(declaration.children) > 0 {
					widths[n] = max(widths[n], in.length(declaration.children[0]))
				}
			}
		case len(n.children[0].children) == 1:
			widths[n] = 1
		default:
			widths[n] = in.length(n.children[0])
		}
	}
	return widths[index]
}

// width returns that of an expression on its own, or less if a part of it is not known.
func (in instance) width(n *node) (width int) {
	if n.kind == "CONSTANT" {
		_, digits, _ := strings.Cut(n.details, "'")
		return strings.IndexByte(digits, '\'')
	} else if n.kind == "IDENTIFIER" && in.scope[n.name] == nil && len(n.children) == 0 && in.isInteger(n.name) {
		return integerBits
	}
	for _, operand := range n.operands() {
		width = max(width, in.width(operand))
	}
	return max(width, in.selectedBits(n))
}

// isInteger reports whether a name is that of a genvar, or of a parameter without a range, which mostly gets an integer.
func (in instance) isInteger(name string) bool {
	return !slices.ContainsFunc(in.tree.children, func(p *node) bool {
		return p.name == name && len(p.children) > 1 && in.length(p.children[1]) < integerBits
	})
}

// length returns that of a range with two ends, or 0 if it is not known.
func (in instance) length(n *node) int {
	if n.kind == "RANGE" && len(n.children) == 2 {
		if distance := math.Abs(in.evaluate(n.children[0]) - in.evaluate(n.children[1])); distance < math.MaxInt32 {
			return int(distance) + 1
		}
	}
	return 0
}
