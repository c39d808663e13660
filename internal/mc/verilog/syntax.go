package verilog

import (
	"slices"
	"strings"
)

// A node is one of the syntax tree, as Yosys's -dump_ast1 logs it, before parameters have values.
type node struct {
	kind, src, name string
	details         string
	children        []*node
}

var nodeLine = pattern(`^( +)AST_(\w+) <(.*?)>(?: str='(?:\$abstract)?\\?(\S*)')?(.*)`)

// usedModules returns the trees of the modules that the log says were elaborated.
func usedModules(log string) []*node {
	var modules, path []*node
	var indents []int
	for line := range strings.Lines(log) {
		parts := nodeLine().FindStringSubmatch(line)
		if parts == nil {
			continue
		}
		n := &node{kind: parts[2], src: parts[3], name: parts[4], details: parts[5]}
		depth, _ := slices.BinarySearch(indents, len(parts[1]))
		if depth > 0 {
			path[depth-1].children = append(path[depth-1].children, n)
		} else if isUsed(log, n.name) {
			modules = append(modules, n)
		}
		path, indents = append(path[:depth], n), append(indents[:depth], len(parts[1]))
	}
	return modules
}

func isUsed(log, module string) bool {
	return strings.Contains(log, "pre-parsed AST for module `\\"+module+"'")
}

// all returns the nodes in the tree of n, each before its children.
func (n *node) all() []*node {
	nodes := []*node{n}
	for i := 0; i < len(nodes); i++ {
		nodes = append(nodes, nodes[i].children...)
	}
	return nodes
}

// find returns the nodes of these kinds in the tree of n.
func (n *node) find(kinds ...string) []*node {
	return slices.DeleteFunc(n.all(), func(n *node) bool { return !slices.Contains(kinds, n.kind) })
}

// A scope has the variables and arrays of a module by name. Its blocks and functions may each declare the same one.
type scope map[string][]*node

func (n *node) scope() scope {
	s := scope{}
	for _, declaration := range n.find("WIRE", "MEMORY") {
		s[declaration.name] = append(s[declaration.name], declaration)
	}
	return s
}

// selects returns the ranges after an identifier.
func (n *node) selects() []*node {
	if n.kind != "IDENTIFIER" || len(n.children) == 0 {
		return nil
	} else if n.children[0].kind == "MULTIRANGE" {
		return n.children[0].children
	}
	return n.children[:1]
}

// operands returns the children of an operator that take the width and the sign of its context.
func (n *node) operands() []*node {
	switch n.kind {
	case "ADD", "SUB", "MUL", "DIV", "MOD", "NEG", "POS", "BIT_NOT", "BIT_AND", "BIT_OR", "BIT_XOR", "BIT_XNOR":
		return n.children
	case "SHIFT_LEFT", "SHIFT_RIGHT", "SHIFT_SLEFT", "SHIFT_SRIGHT", "POW":
		return n.children[:1]
	case "TERNARY":
		return n.children[1:]
	}
	return nil
}

// indices returns those with which the identifier n selects a cell of an array.
func (s scope) indices(n *node) (indices []*node) {
	if s.dimensions(n.name) == 0 {
		return nil
	}
	for _, r := range n.selects() {
		if len(r.children) == 1 {
			indices = append(indices, r.children[0])
		}
	}
	return indices
}

// isShortSigned reports whether an expression is signed and has no integer in it.
// A negative integer is harmless as an address, since without its sign it is still out of range.
func (s scope) isShortSigned(expression *node) bool {
	return s.isSigned(expression, func(n *node) bool { return n.isSigned() && !strings.Contains(n.details, "range=[31:0]") })
}

// isSigned reports whether an expression is signed, given which declarations and constants count as that.
func (s scope) isSigned(n *node, counts func(*node) bool) bool {
	switch operands := n.operands(); {
	case operands != nil:
		return !slices.ContainsFunc(operands, func(operand *node) bool { return !s.isSigned(operand, counts) })
	case n.kind == "CAST_SIZE":
		return s.isSigned(n.children[1], counts)
	case n.kind == "IDENTIFIER" || n.kind == "FCALL":
		isPart := n.selects() != nil && s.indices(n) == nil
		return !isPart && slices.ContainsFunc(s[n.name], counts)
	}
	return n.kind == "TO_SIGNED" || counts(n)
}

// dimensions returns how many indices select a cell of an array, or 0 for another variable.
func (s scope) dimensions(name string) (most int) {
	for _, d := range s[name] {
		if d.kind == "MEMORY" && len(d.children) > 1 && d.children[1].kind == "MULTIRANGE" {
			most = max(most, len(d.children[1].children))
		} else if d.kind == "MEMORY" {
			most = max(most, 1)
		}
	}
	return most
}

func (n *node) isSigned() bool { return strings.Contains(n.details, " signed") }

// value returns that of a small constant.
func (n *node) value() int {
	_, digits, _ := strings.Cut(n.details, " int=")
	digits, _, _ = strings.Cut(digits, " ")
	return number(digits)
}

// counters returns the variables of the loops in a module, which unrolling makes constants.
func (n *node) counters() map[string]bool {
	names := map[string]bool{}
	for _, loop := range n.find("FOR", "GENFOR") {
		names[loop.children[0].children[0].name] = true
	}
	return names
}
