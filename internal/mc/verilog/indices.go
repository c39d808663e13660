package verilog

import (
	"math"
	"slices"
	"strings"
)

// This file finds indices that select a cell in the model, though they are out of range.

// integerBits is the width of an integer.
const integerBits = 32

// cutIndex matches the wire that holds a variable index into an array of registers, or a process's copy of that. It gives array and place.
var cutIndex = pattern(`^(?:\$flatten.*\.)?(?:\$\d+)?\$mem2reg_(?:rd|wr)\$\\(?:[^$]*\.)?([^$]*)\$(.*:\d+)\$\d+_ADDR(?:\[\d+:0\]\$\d+)?$`)

func (t *Translation) reviewIndices(instances []instance) {
	m, matrices := t.elaborated, map[string]bool{} // the arrays of several dimensions
	cut := func(parts []string, bits int) {
		t.doubt(doubtIndex, t.rename(parts[2]), "%s becomes registers, so an index into it has bits [%d:0], "+
			"and wraps otherwise than in a simulator (select those bits)", parts[1], bits-1)
	}
	// Only the source shows the width of a variable as an index, and only the netlist that of a sum.
	for _, in := range instances {
		indices := map[[2]string][]*node{} // by place and array
		for _, n := range in.tree.find("IDENTIFIER") {
			for _, index := range in.indices(n) {
				key := [2]string{t.place(n.src, ""), n.name}
				if indices[key] = append(indices[key], index); in.isShortSigned(index) {
					t.doubt(doubtIndex, key[0], "the index into %s loses its sign (make it an integer, or unsigned)", n.name)
				}
				matrices[n.name] = matrices[n.name] || in.dimensions(n.name) > 1
			}
		}
		t.reviewPackedIndices(in)
		for wire, bits := range sorted(in.widths) {
			if parts := cutIndex().FindStringSubmatch(wire); parts != nil && !matrices[parts[1]] &&
				slices.ContainsFunc(indices[[2]string{t.rename(parts[2]), parts[1]}], func(index *node) bool { return in.selectedBits(index) > bits }) {
				cut(parts, bits)
			}
		}
	}
	b := bounds{m, m.drivers()}
	for wire, kept := range sorted(m.Netnames) {
		if parts := cutIndex().FindStringSubmatch(wire); parts != nil && slices.ContainsFunc(b.sources(kept.Bits[0]), func(c cell) bool {
			return !b.fits(c, len(kept.Bits)) || matrices[parts[1]] && b.leavesRow(c)
		}) {
			cut(parts, len(kept.Bits))
		}
	}
	for _, port := range sorted(m.Cells) {
		array, address := port.memory(), port.Connections["ADDR"]
		if matrices[array] && len(address) > 0 && slices.ContainsFunc(b.sources(address[0]), b.leavesRow) {
			t.doubt(doubtIndex, t.place(port.Attributes["src"], ""), leavesRowReason, array)
		}
	}
}

// reviewPackedIndices finds an index that may leave an inner dimension of a packed array, or in an older Yosys a member of a struct.
func (t *Translation) reviewPackedIndices(in instance) {
	s := in.scope
	for _, n := range in.tree.find("IDENTIFIER") {
		if len(n.children) == 0 {
			continue
		}
		if owner, _, isMember := strings.Cut(n.name, "."); isMember && s[owner] != nil && t.tidied.version < soundSigns && in.varies(n.children[0]) {
			t.doubt(doubtIndex, t.place(n.src, ""), "in this Yosys an index past the end of %s selects a bit of another member", n.name)
		}
		if len(s[n.name]) != 1 || s[n.name][0].kind != "WIRE" || len(s[n.name][0].children) == 0 || n.children[0].kind != "MULTIRANGE" {
			continue
		}
		dimensions := s[n.name][0].children[0].children
		for d, index := range n.children[0].children {
			if d == 0 || d >= len(dimensions) || len(index.children) != 1 || !in.varies(index) {
				continue
			}
			if size := in.length(dimensions[d]); size > 0 && math.Exp2(float64(in.selectedBits(index.children[0]))) > float64(size) {
				t.doubt(doubtIndex, t.place(n.src, ""), leavesRowReason, n.name)
			}
		}
	}
}

const leavesRowReason = "an index into %s may be past the end of its row, and then selects a cell of the next"

// bounds estimates how large the words of a netlist can be.
type bounds struct {
	*module
	drivers map[bit][]string
}

// sources returns the cells without a name that compute a net, behind the buffers and multiplexers of a process.
func (b bounds) sources(net bit) (cells []cell) {
	seen := map[bit]bool{}
	for todo := []bit{net}; len(todo) > 0; todo = todo[1:] {
		if seen[todo[0]] || len(b.drivers[todo[0]]) != 1 || b.names()[todo[0]] != "" {
			continue
		}
		name := b.drivers[todo[0]][0]
		c := b.Cells[name]
		switch seen[todo[0]] = true; {
		case c.isBuffer() || strings.Contains(name, "$procmux$") || c.Type == "$mux" || c.Connections["D"] != nil:
			outputs := slices.Concat(c.Connections["Y"], c.Connections["Q"])
			inputs := slices.Concat(c.Connections["A"], c.Connections["B"], c.Connections["D"])
			for i := slices.Index(outputs, todo[0]); i >= 0 && i < len(inputs); i += len(outputs) {
				todo = append(todo, inputs[i])
			}
		case c.Connections["Y"] != nil:
			cells = append(cells, c)
		}
	}
	return cells
}

// maxIndexDepth is more operators than an index has.
const maxIndexDepth = 8

// word returns a bound on a word as a number without sign.
func (b bounds) word(bits []bit, depth int) (bound float64) {
	for i, net := range bits {
		if net != `"0"` {
			bound += math.Ldexp(1, i)
		}
	}
	if len(bits) > 0 && len(b.drivers[bits[0]]) == 1 && depth < maxIndexDepth {
		c := b.Cells[b.drivers[bits[0]][0]]
		if y := c.Connections["Y"]; len(y) > 0 && slices.Equal(y, bits) {
			return min(bound, b.result(c, depth+1))
		}
	}
	return bound
}

// result returns a bound on what a cell computes before that is cut to its output.
func (b bounds) result(c cell, depth int) float64 {
	x, y := b.word(c.Connections["A"], depth), b.word(c.Connections["B"], depth)
	isConstant := !slices.ContainsFunc(c.Connections["B"], func(net bit) bool { return !net.isConstant() })
	switch {
	case c.Type == "$add":
		return x + y
	case c.Type == "$mul":
		return x * y
	case c.Type == "$and":
		return min(x, y)
	case c.Type == "$or" || c.Type == "$xor":
		return math.Exp2(math.Ceil(math.Log2(max(x, y)+1))) - 1
	case c.Type == "$mod":
		return min(x, y-1)
	case c.Type == "$div" && isConstant:
		return math.Floor(x / max(y, 1))
	case c.Type == "$shr" && isConstant:
		return math.Floor(x / math.Exp2(y))
	case c.Type == "$shl":
		return x * math.Exp2(y)
	case c.Type == "$pos" || c.Type == "$div" || c.Type == "$shr":
		return x
	case c.Type == "$sub" && b.isConstantAtLeast(c.Connections["A"], y):
		return x
	case c.Type == "$sub" || c.Type == "$neg" || c.Type == "$not":
		return math.Inf(1)
	}
	return math.Exp2(float64(len(c.Connections["Y"]))) - 1
}

func (b bounds) isConstantAtLeast(bits []bit, least float64) bool {
	return !slices.ContainsFunc(bits, func(net bit) bool { return !net.isConstant() }) && b.word(bits, maxIndexDepth) >= least
}

// fits reports whether an index has the same value in so many bits as in the width of its operands, which is Verilog's.
func (b bounds) fits(c cell, kept int) bool {
	own := max(len(c.Connections["A"]), len(c.Connections["B"]))
	if !slices.Contains([]string{"$add", "$sub", "$mul", "$neg", "$not", "$shl"}, c.Type) {
		own = len(c.Connections["Y"])
	}
	return own == kept || b.result(c, 0) < math.Exp2(float64(min(own, kept)))
}

// leavesRow reports whether a cell computes row*length + column with a column that may be too large.
func (b bounds) leavesRow(c cell) bool {
	for depth := 0; c.Type == "$add" && depth < maxIndexDepth; depth++ {
		rows := b.sources(c.Connections["A"][0])
		if len(rows) != 1 || rows[0].Type != "$mul" {
			return false
		}
		if b.word(c.Connections["B"], 0) >= b.word(rows[0].Connections["B"], 0) {
			return true
		}
		outer := b.sources(rows[0].Connections["A"][0])
		if len(outer) != 1 {
			return false
		}
		c = outer[0]
	}
	return false
}
