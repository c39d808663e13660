package project

import "github.com/bitcraig/bitcraig/internal/word/term"

// A builder makes terms with their constants folded. Unlike the rewriter, which
// serves the SAT solver, it leaves the rest as a person wrote it.
type builder struct{ *term.Store }

func (b builder) make(op term.Op, args ...term.ID) term.ID { return b.folded(b.Make(op, args...)) }

func (b builder) slice(word term.ID, low, width int) term.ID {
	if width == b.Width(word) {
		return word
	}
	return b.folded(b.Extract(word, low+width-1, low))
}

func (b builder) isConstant(t term.ID) bool { return b.Op(t) == term.Const }

func (b builder) folded(t term.ID) term.ID {
	t = b.Folded(t)
	switch op, args := b.Op(t), b.Args(t); {
	case op == term.Not:
		return b.Not(args[0])
	case op == term.And:
		return b.And(args...)
	case op == term.Or:
		return b.Or(args...)
	case op == term.Ite:
		return b.foldedChoice(t)
	case (op == term.BVNot || op == term.Neg) && b.Op(args[0]) == op:
		return b.Arg(args[0], 0)
	case op.Compares() && args[0] == args[1]:
		return b.Const(term.Bool(!isStrict(op)))
	case len(args) == 2 && (b.isConstant(args[0]) || b.isConstant(args[1])):
		return b.foldedWithConstant(t)
	}
	return t
}

func (b builder) foldedChoice(t term.ID) term.ID {
	switch condition, then, otherwise := b.Arg(t, 0), b.Arg(t, 1), b.Arg(t, 2); {
	case condition == term.True || then == otherwise:
		return then
	case condition == term.False:
		return otherwise
	case then == term.True:
		return b.Or(condition, otherwise)
	case otherwise == term.True:
		return b.Or(b.Not(condition), then)
	}
	return t
}

func (b builder) foldedWithConstant(t term.ID) term.ID {
	i := 1
	if b.isConstant(b.Arg(t, 0)) {
		i = 0
	}
	op, constant, other := b.Op(t), b.Arg(t, i), b.Arg(t, 1-i)
	v := b.Value(constant)
	if isSigned(op) {
		v = v.Xor(term.MinSigned(v.Width()))
	}
	switch op {
	case term.ULt, term.ULe, term.SLt, term.SLe:
		if atEnd := [2]bool{v.Is(0), v.IsOnes()}; !isStrict(op) && atEnd[i] || isStrict(op) && atEnd[1-i] {
			return b.Const(term.Bool(!isStrict(op)))
		}
	case term.Add, term.BVXor, term.Sub, term.Shl, term.LShr, term.AShr:
		if v.Is(0) && (i == 1 || op == term.Add || op == term.BVXor) {
			return other
		}
	case term.BVAnd, term.BVOr:
		if op == term.BVOr {
			v = v.Not()
		}
		if v.Is(0) {
			return constant
		} else if v.IsOnes() {
			return other
		}
	}
	return t
}
