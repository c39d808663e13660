// Package numeric decides formulas with floats on the numbers themselves, without circuits:
// a Search looks for a model, and a Pruner shows by ranges that there is none.
package numeric

import (
	"math"
	"slices"

	"github.com/bitcraig/bitcraig/internal/base/meter"
	"github.com/bitcraig/bitcraig/internal/base/table"
	"github.com/bitcraig/bitcraig/internal/smt/float"
	"github.com/bitcraig/bitcraig/internal/word/ieee"
	"github.com/bitcraig/bitcraig/internal/word/term"
)

// exactTicks is the cost of an operation that the processor does not have, where one that it has costs 1.
const exactTicks = 30

// A scale puts the values of a sort in order, as consecutive integers: their ranks. Words are read with a
// sign. The ranks of the two zeros are -1 and 0, and NaN has none. Values of over 64 bits have no ranks.
type scale struct {
	width       int
	isFloat     bool
	format      ieee.Format
	least, most int64
}

func scaleOf(s *term.Store, sort term.Sort) scale {
	c := scale{width: s.ValueWidth(sort), isFloat: s.IsFloat(sort), least: math.MinInt64, most: math.MaxInt64}
	if c.isFloat {
		c.format = s.FloatFormat(sort)
	}
	switch {
	case !c.isRanked():
	case sort == term.BoolSort:
		c.least, c.most = 0, 1
	case s.IsMode(sort):
		c.least, c.most = 0, int64(ieee.Modes-1)
	case c.isFloat:
		c.most = (1<<c.format.Exponent - 1) * c.binade()
		c.least = ^c.most
	default:
		c.least, c.most = c.least>>(64-c.width), c.most>>(64-c.width)
	}
	return c
}

func (c *scale) isRanked() bool { return c.width <= 64 }

// binade returns how many floats have one exponent and sign.
func (c *scale) binade() int64 { return 1 << (c.format.Significand - 1) }

func (c *scale) rank(v term.Value) (rank int64, isNaN bool) {
	bits, _ := v.Uint64()
	if c.least == 0 {
		return int64(bits), false
	}
	rank = int64(bits<<(64-c.width)) >> (64 - c.width)
	if c.isFloat && rank < 0 {
		rank = ^int64(bits &^ (1 << (c.width - 1)))
	}
	return rank, rank > c.most
}

func (c *scale) value(rank int64) term.Value {
	if c.isFloat && rank < 0 {
		return term.Uint(uint64(^rank)|1<<(c.width-1), c.width)
	}
	return term.Uint(uint64(rank), c.width)
}

func (c *scale) nan() term.Value {
	if c.isRanked() {
		return c.value(c.most + c.binade()/2)
	}
	return term.Big(c.format.NaN().Bits(), c.width)
}

// real returns about the number that has a rank. An infinity is beyond all others, but no further than a float64 reaches.
func (c *scale) real(rank int64) float64 {
	switch {
	case !c.isFloat:
		return float64(rank)
	case rank < 0:
		return -c.real(^rank)
	}
	field, digits := int(rank/c.binade()), rank%c.binade()
	if field > 0 {
		digits += c.binade()
	}
	return min(math.Ldexp(float64(digits), max(field, 1)-c.format.Bias()-c.format.Significand+1), math.MaxFloat64/2)
}

// near undoes real.
func (c *scale) near(x float64) int64 {
	switch {
	case !c.isFloat:
		return int64(max(min(x, float64(c.most/2)), float64(c.least/2)))
	case x < 0:
		return ^c.near(-x)
	case x == 0:
		return 0
	}
	_, exponent := math.Frexp(x)
	field := min(max(exponent-1+c.format.Bias(), 1), 1<<c.format.Exponent-1)
	digits := math.Ldexp(x, c.format.Significand-1+c.format.Bias()-field)
	return min(int64(field-1)*c.binade()+int64(min(digits, float64(c.binade()))), c.most-c.binade()) + int64(max(min(digits-float64(c.binade()), float64(c.binade())), 0))
}

// A node is a scalar term. A variable is a symbol, or a term with arguments that are not scalar, such as a read.
type node struct {
	scale
	term term.ID
	op   term.Op // Var for a variable, and Const for any constant
	args []int32
}

// A graph lists the scalar terms under some roots, arguments first.
type graph struct {
	store   *term.Store
	meter   *meter.Meter
	nodes   []node
	indices table.Table[term.ID, int32] // one too high
}

func newGraph(work *meter.Meter, s *term.Store, roots []term.ID) *graph {
	g := &graph{store: s, meter: work}
	for _, root := range roots {
		for path := []term.ID{root}; len(path) > 0; {
			t := path[len(path)-1]
			operands := s.Operands(t)
			if s.Op(t) == term.Call || slices.ContainsFunc(operands, func(arg term.ID) bool { return !s.IsScalar(s.Sort(arg)) }) {
				operands = nil
			}
			if i := slices.IndexFunc(operands, func(arg term.ID) bool { return g.index(arg) < 0 }); i >= 0 {
				path = append(path, operands[i])
			} else if path = path[:len(path)-1]; g.index(t) < 0 {
				g.add(t, operands)
			}
		}
	}
	return g
}

// index returns the node of t, or -1.
func (g *graph) index(t term.ID) int32 { return g.indices.Get(t) - 1 }

// add makes t a variable if it is given no operands.
func (g *graph) add(t term.ID, operands []term.ID) {
	n := node{scale: scaleOf(g.store, g.store.Sort(t)), term: t, op: g.store.Op(t)}
	for _, arg := range operands {
		n.args = append(n.args, g.index(arg))
	}
	if float.IsConstant(g.store, t) {
		n.op = term.Const
	} else if n.args == nil {
		n.op = term.Var
	}
	g.nodes = append(g.nodes, n)
	g.indices.Set(t, int32(len(g.nodes)))
	g.meter.Ticks += meter.TicksPerTerm
}

// arguments holds the values of the operands of a node.
type arguments [4]term.Value

// byTerm returns the values as package term asks for them.
func (g *graph) byTerm(n *node, values arguments) func(term.ID) term.Value {
	return func(t term.ID) term.Value {
		if i := slices.Index(n.args, g.index(t)); i >= 0 {
			return values[i]
		}
		return values[1].Concat(values[2]) // the factors of an fp.fma
	}
}

// computeFrom is compute, given the values of all nodes before n.
func (g *graph) computeFrom(n *node, all []term.Value) term.Value {
	var values arguments
	for i, arg := range n.args {
		values[i] = all[arg]
	}
	return g.compute(n, &values)
}

// compute is Store.Compute, with the processor's arithmetic where that is the same.
func (g *graph) compute(n *node, values *arguments) term.Value {
	g.meter.Ticks++
	switch last := &g.nodes[n.args[len(n.args)-1]]; {
	case n.op == term.Ite && values[0].Bit(0):
		return values[1]
	case n.op == term.Ite:
		return values[2]
	case n.op == term.Eq:
		return term.Bool(values[0].Equal(values[1]))
	case !n.op.OnFloats():
		g.meter.Ticks += meter.ValueTicks(n.width)
		return g.store.Compute(n.term, g.byTerm(n, *values))
	case n.isRanked() && last.isRanked():
		if v, isKnown := native(n, last, values); isKnown {
			return v
		}
	}
	g.meter.Ticks += exactTicks
	return g.store.Compute(n.term, g.byTerm(n, *values))
}

// native takes a node and its last operand.
func native(n, last *node, values *arguments) (v term.Value, isKnown bool) {
	rank, isNaN := last.rank(values[len(n.args)-1])
	switch op := n.op; {
	case op == term.FToBits:
		return values[0], true
	case op == term.FFromBits:
		if bits, _ := values[0].Uint64(); int64(bits&^(1<<(n.width-1))) <= n.most {
			return values[0], true
		}
		return n.nan(), true
	case isNaN && (op == term.FAbs || op == term.FNeg):
		return values[0], true
	case op == term.FAbs:
		return n.value(max(rank, ^rank)), true
	case op == term.FNeg:
		return n.value(^rank), true
	case term.FEq <= op && op <= term.FIsPositive:
		first, isFirstNaN := last.rank(values[0])
		return term.Bool((isNaN || isFirstNaN) == (op == term.FIsNaN) && (op == term.FIsNaN || last.holds(op, first, rank))), true
	case !values[0].Is(uint64(ieee.RNE)) || !isNative(n.format):
		return v, false
	case op == term.FFromSigned && -1<<53 < rank && rank < 1<<53:
		return n.fromFloat64(float64(rank)), true
	case !isNative(last.format) || len(n.args) < 2:
		return v, false
	}
	// A float64 has over twice the digits of a float32, so rounding to both in turn is rounding once.
	switch x, y := last.float64(values[1]), last.float64(values[2]); n.op {
	case term.FAdd:
		return n.fromFloat64(x + y), true
	case term.FMul:
		return n.fromFloat64(x * y), true
	case term.FDiv:
		return n.fromFloat64(x / y), true
	case term.FSqrt:
		return n.fromFloat64(math.Sqrt(x)), true
	case term.FFromFloat:
		return n.fromFloat64(x), true
	}
	return v, false
}

func isNative(f ieee.Format) bool { return f == ieee.Float32 || f == ieee.Float64 }

func (c *scale) float64(v term.Value) float64 {
	bits, _ := v.Uint64()
	if c.width == 32 {
		return float64(math.Float32frombits(uint32(bits)))
	}
	return math.Float64frombits(bits)
}

func (c *scale) fromFloat64(x float64) term.Value {
	switch {
	case math.IsNaN(x):
		return c.nan()
	case c.width == 32:
		return term.Uint(uint64(math.Float32bits(float32(x))), 32)
	}
	return term.Uint(math.Float64bits(x), 64)
}

// holds compares two numbers by their ranks, or tests the class of the first.
func (c *scale) holds(op term.Op, x, y int64) bool {
	switch magnitude := max(x, ^x); op {
	case term.FEq:
		return x == y || magnitude == 0 && x == ^y
	case term.FLt:
		return x < y && (x != -1 || y != 0)
	case term.FLe:
		return x <= y || x == 0 && y == -1
	case term.FIsNormal:
		return c.binade() <= magnitude && magnitude < c.most
	case term.FIsSubnormal:
		return 0 < magnitude && magnitude < c.binade()
	case term.FIsZero:
		return magnitude == 0
	case term.FIsInfinite:
		return magnitude == c.most
	case term.FIsNaN:
		return false
	}
	return x < 0 == (op == term.FIsNegative)
}
