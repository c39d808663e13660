package verilog

import (
	"slices"
	"strings"
)

// This file finds selects and calls that Yosys's own front end gets wrong without a word.

// reviewSelects finds a variable select in a target with braces, and a select of bits that are numbered upwards inside an array or a struct.
func (t *Translation) reviewSelects(in instance) {
	for _, assignment := range in.tree.find("ASSIGN_EQ", "ASSIGN_LE") {
		if target := assignment.children[0]; target.kind == "CONCAT" {
			for _, part := range target.find("IDENTIFIER") {
				if selects := part.selects(); len(selects) > in.dimensions(part.name) && in.varies(selects[len(selects)-1]) {
					t.doubt(doubtIndex, t.place(part.src, ""), "Yosys drops the write to a variable select of %s, since it is in braces", part.name)
				}
			}
		}
	}
	members := in.tree.find("STRUCT_ITEM")
	for _, n := range in.tree.find("IDENTIFIER") {
		isCell := in.dimensions(n.name) > 0 && len(n.selects()) > in.dimensions(n.name)
		if isCell && slices.ContainsFunc(in.scope[n.name], in.ascends) {
			t.doubt(doubtIndex, t.place(n.src, ""), "Yosys may select the wrong bits of a cell of %s, since they are numbered upwards", n.name)
		}
		if t.tidied.version < soundSigns && n.selects() != nil && slices.ContainsFunc(members, func(member *node) bool {
			_, right := in.ends(member)
			return strings.HasSuffix(n.name, "."+member.name) && right != 0
		}) {
			t.doubt(doubtIndex, t.place(n.src, ""), "this Yosys selects the wrong bits of %s, since its range does not end in 0", n.name)
		}
	}
}

// ends returns the left and the right end of the range in a declaration.
func (in instance) ends(declaration *node) (left, right float64) {
	if len(declaration.children) == 0 || declaration.children[0].kind != "RANGE" || len(declaration.children[0].children) != 2 {
		return 0, 0
	}
	return in.evaluate(declaration.children[0].children[0]), in.evaluate(declaration.children[0].children[1])
}

func (in instance) ascends(declaration *node) bool {
	left, right := in.ends(declaration)
	return left < right
}

// reviewSubroutines finds a function that Yosys evaluates by itself, for constant arguments, though it knows neither
// wildcards nor bits that are numbered upwards there, and widens neither an argument nor a selector. An older Yosys also does not copy an inout of a task back.
func (t *Translation) reviewSubroutines(in instance) {
	calls := in.tree.find("FCALL", "TCALL")
	for _, called := range in.tree.find("FUNCTION", "TASK") {
		variables := called.find("WIRE")
		isMisread := len(called.find("CONDZ", "CONDX")) > 0 || slices.ContainsFunc(variables, in.ascends) ||
			slices.ContainsFunc(called.find("CASE"), func(n *node) bool { return in.needsContext(n.children[0]) })
		hasInout := slices.ContainsFunc(variables, func(n *node) bool { return strings.Contains(n.details, " input output") })
		for _, call := range calls {
			switch {
			case call.name != called.name:
			case call.kind == "FCALL" && !in.varies(call) && (isMisread || slices.ContainsFunc(call.children, in.needsContext)):
				t.doubt(doubtUnmodelled, t.place(call.src, ""), "for constant arguments, Yosys evaluates %s without wildcards, rising ranges and carries", call.name)
			case hasInout && t.tidied.version < soundSigns:
				t.doubt(doubtUnmodelled, t.place(called.src, "task"), "this Yosys does not copy an inout of %s back", call.name)
			}
		}
	}
}
