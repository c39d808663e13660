package verilog

import (
	"slices"
	"strings"
)

// soundSigns is the oldest Yosys, by its minor version, that was seen to get the signs of loop variables and of slices right.
const soundSigns = 69

// reviewSigns finds where Yosys's own front end gives a value the wrong sign or width.
func (t *Translation) reviewSigns(in instance) {
	for _, loop := range in.tree.find("FOR", "GENFOR") {
		t.reviewLoop(in.scope, loop)
	}
	for _, setting := range in.tree.find("PARASET") {
		if len(setting.children) == 0 {
			continue
		}
		if value := setting.children[0]; in.needsContext(value) {
			t.doubt(doubtSign, t.place(value.src, ""), "Yosys computes this value without the width of its parameter, so a carry may be lost")
		}
	}
	signed := map[string]bool{} // the parameters that are declared so
	for _, parameter := range in.tree.find("PARAMETER", "LOCALPARAM") {
		signed[parameter.name] = parameter.isSigned()
	}
	for _, assignment := range in.tree.find("ASSIGN_EQ", "ASSIGN_LE") {
		target, value := assignment.children[0], assignment.children[1]
		selects := target.selects()
		if len(selects) == 0 || len(selects[len(selects)-1].children) != 2 || !in.varies(target.children[0]) {
			continue
		}
		slice, place := selects[len(selects)-1], t.place(target.src, "")
		mayBeNegative := in.isSigned(value, (*node).isSigned) || value.kind == "IDENTIFIER" && signed[value.name]
		if value.kind == "CONSTANT" {
			mayBeNegative = value.isSigned() && strings.Contains(value.details, "bits='1")
		}
		isNarrow := in.length(slice) == 0 || in.width(value) < in.length(slice)
		if (t.tidied.version < soundSigns || in.indices(target) != nil) && isNarrow && (mayBeNegative || mayGrow(value)) {
			t.doubt(doubtSign, place, "Yosys computes the value for a slice of %s without the slice's width, so a sign or a carry may be lost", target.name)
		}
		if high := slice.children[0]; high.kind == "ADD" && len(high.children) == 2 && isBare(high.children[0]) && in.varies(high) && slice.children[1].kind == "SUB" {
			t.doubt(doubtIndex, place, "Yosys drops a write to a slice of %s that reaches below bit 0", target.name)
		}
	}
}

// isBare reports whether an expression is a variable or a slice of one.
func isBare(n *node) bool {
	return n.kind == "IDENTIFIER" || n.kind == "SELFSZ" && n.children[0].kind == "IDENTIFIER"
}

// needsContext reports whether an expression is narrower than an integer, and may have another value if it is widened first.
func (in instance) needsContext(value *node) bool {
	return mayGrow(value) && 0 < in.width(value) && in.width(value) < integerBits
}

// mayGrow reports whether an expression without sign may have another value in a wider context.
func mayGrow(value *node) bool {
	return slices.Contains([]string{"ADD", "SUB", "MUL", "NEG", "BIT_NOT", "BIT_XNOR", "SHIFT_LEFT", "SHIFT_SLEFT", "POW"}, value.kind) ||
		strings.Contains(value.details, "bits='1'(1) unsized") || slices.ContainsFunc(value.operands(), mayGrow)
}

// reviewLoop knows that Yosys unrolls a loop by its head alone, and that an older one gives the variable the sign of its values.
func (t *Translation) reviewLoop(s scope, loop *node) {
	start, step, place := loop.children[0], loop.children[2], t.place(loop.src, "for")
	name := start.children[0].name
	if slices.ContainsFunc(loop.children[3].find("ASSIGN_EQ"), func(n *node) bool { return n.children[0].name == name }) && loop.kind == "FOR" {
		t.doubt(doubtUnmodelled, place, "the loop is unrolled as if its body did not change %s", name)
	}
	isSigned := s[name] == nil || slices.ContainsFunc(s[name], (*node).isSigned) // a genvar is
	getsUnsigned := s.isUnsigned(start.children[1]) || isSigned && s.isUnsigned(step.children[1])
	meetsSigned := slices.ContainsFunc(loop.find("IDENTIFIER", "TO_SIGNED"), func(n *node) bool {
		return n.kind == "TO_SIGNED" || n.name != name && s[n.name] != nil && s.isShortSigned(n)
	})
	if t.tidied.version < soundSigns && isSigned == getsUnsigned && (meetsSigned || s[name] != nil && s.isShortSigned(start.children[0])) {
		t.doubt(doubtSign, place, "this Yosys gives the loop variable %s the sign of its values, and not its own", name)
	}
}

// isUnsigned reports whether an expression has a constant or a variable without sign.
func (s scope) isUnsigned(expression *node) bool {
	return slices.ContainsFunc(expression.find("CONSTANT", "IDENTIFIER"), func(n *node) bool {
		return n.kind == "CONSTANT" && !n.isSigned() || s[n.name] != nil && !slices.ContainsFunc(s[n.name], (*node).isSigned)
	})
}
