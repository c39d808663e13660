package enumerate

import "github.com/bitcraig/bitcraig/internal/word/term"

// maxWidth is the width of the widest enumerated word: a value is one machine word.
const maxWidth = 64

// An operator is an operation at given widths.
type operator struct {
	op  term.Op
	in  [2]uint8 // the widths of the arguments; the second is 0 if there is but one
	out uint8
	low uint8 // of an extract
}

func ones(width uint8) uint64 { return ^uint64(0) >> (maxWidth - width) }

func signBit(width uint8) uint64 { return 1 << (width - 1) }

func signed(x uint64, width uint8) int64 { return int64(x<<(maxWidth-width)) >> (maxWidth - width) }

func (o operator) commutes() bool {
	return o.op == term.Add || o.op == term.Mul || o.op == term.BVAnd || o.op == term.BVOr || o.op == term.BVXor
}

func (o operator) divides() bool { return term.UDiv <= o.op && o.op <= term.SRem }

// compute is term.Store.Compute on machine words.
func (o operator) compute(x, y uint64) uint64 {
	var v uint64
	switch o.op {
	case term.BVNot:
		v = ^x
	case term.Neg:
		v = -x
	case term.BVAnd:
		v = x & y
	case term.BVOr:
		v = x | y
	case term.BVXor:
		v = x ^ y
	case term.Add:
		v = x + y
	case term.Sub:
		v = x - y
	case term.Mul:
		v = x * y
	case term.Shl:
		v = x << y
	case term.LShr:
		v = x >> y
	case term.AShr:
		v = uint64(signed(x, o.out) >> y)
	case term.Concat:
		v = x<<o.in[1] | y
	case term.Extract, term.ZeroExtend:
		v = x >> o.low
	case term.SignExtend:
		v = uint64(signed(x, o.in[0]))
	default:
		v = o.divide(x, y)
	}
	return v & ones(o.out)
}

func (o operator) divide(x, y uint64) uint64 {
	switch {
	case y == 0 && (o.op == term.URem || o.op == term.SRem):
		return x
	case y == 0 && o.op == term.SDiv && signed(x, o.out) < 0:
		return 1
	case y == 0:
		return ^uint64(0)
	case o.op == term.UDiv:
		return x / y
	case o.op == term.URem:
		return x % y
	case o.op == term.SDiv:
		return uint64(signed(x, o.out) / signed(y, o.out))
	}
	return uint64(signed(x, o.out) % signed(y, o.out))
}

// computeAll is compute for each example. The commonest operators have loops of their own, which are several times faster.
func (o operator) computeAll(v, x, y *vector) {
	mask := ones(o.out)
	switch o.op {
	case term.Add:
		for i := range v {
			v[i] = (x[i] + y[i]) & mask
		}
	case term.Sub:
		for i := range v {
			v[i] = (x[i] - y[i]) & mask
		}
	case term.Mul:
		for i := range v {
			v[i] = x[i] * y[i] & mask
		}
	case term.BVAnd:
		for i := range v {
			v[i] = x[i] & y[i]
		}
	case term.BVOr:
		for i := range v {
			v[i] = x[i] | y[i]
		}
	case term.BVXor:
		for i := range v {
			v[i] = x[i] ^ y[i]
		}
	case term.Shl:
		for i := range v {
			v[i] = x[i] << y[i] & mask
		}
	case term.LShr:
		for i := range v {
			v[i] = x[i] >> y[i]
		}
	default:
		for i := range v {
			v[i] = o.compute(x[i], y[i])
		}
	}
}

// build applies o to terms.
func (o operator) build(s *term.Store, x, y term.ID) term.ID {
	switch {
	case o.op == term.Extract:
		return s.Extract(x, int(o.low+o.out-1), int(o.low))
	case o.op == term.ZeroExtend || o.op == term.SignExtend:
		return s.Extend(o.op, x, int(o.out-o.in[0]))
	case o.in[1] == 0:
		return s.Make(o.op, x)
	}
	return s.Make(o.op, x, y)
}

// A node is an enumerated word: a constant, a leaf of the grammar (term.Var), or an operator on earlier nodes.
type node struct {
	operator
	size, weight uint8
	args         [2]int32
	value        uint64 // of a constant, or the index of a leaf
}

func constant(value uint64, width uint8) node {
	return node{operator: operator{op: term.Const, out: width}, value: value}
}

func (n *node) isConstant() bool { return n.op == term.Const }

func (n *node) hasArgs() bool { return n.in[0] > 0 }
