package float

import (
	"math/big"
	"slices"

	"github.com/bitcraig/bitcraig/internal/word/ieee"
	"github.com/bitcraig/bitcraig/internal/word/term"
)

// A Simplifier folds constants and applies the few laws that floats obey, so that
// equal results become one term. It remembers its work, and brings in no symbols but by Replace.
type Simplifier struct {
	builder
	*term.Mapper
}

// NewSimplifier returns a simplifier for the terms of a store.
func NewSimplifier(store *term.Store) *Simplifier {
	s := &Simplifier{builder: builder{store}}
	s.Mapper = term.NewTransformer(store, s.atTop)
	return s
}

// Simplify returns an equivalent of t.
func (s *Simplifier) Simplify(t term.ID) term.ID { return s.Map(t) }

func (s *Simplifier) make(op term.Op, args ...term.ID) term.ID { return s.atTop(s.Make(op, args...)) }

// IsConstant reports whether t is a constant word, float or rounding mode.
func IsConstant(s *term.Store, t term.ID) bool {
	return s.Op(t) == term.Const || s.Op(t) == term.Literal
}

// atTop takes a term whose arguments are simplified.
func (s *Simplifier) atTop(t term.ID) term.ID {
	op, operands := s.Op(t), s.Operands(t)
	isOpen := func(arg term.ID) bool { return !IsConstant(s.Store, arg) }
	if len(operands) == 0 {
		return t
	}
	if op != term.Call && s.IsScalar(s.Sort(t)) && !slices.ContainsFunc(operands, isOpen) && !s.IsUnspecified(t, s.Value) {
		return s.Scalar(s.Sort(t), term.NewEvaluator(s.Store, nil).Value(t))
	}
	if op.OnFloats() {
		return s.onFloats(t)
	}
	switch x, y := operands[0], operands[len(operands)-1]; op {
	case term.Not:
		return s.Not(x)
	case term.And:
		return s.And(x, y)
	case term.Or:
		return s.Or(x, y)
	case term.Ite:
		return s.Choose(x, operands[1], y)
	case term.Eq:
		return s.equation(min(x, y), max(x, y))
	}
	return t
}

// equation sees through the words that stand for truth values in compiled programs.
func (s *Simplifier) equation(x, y term.ID) term.ID {
	if x == y {
		return term.True
	}
	for _, side := range [][2]term.ID{{x, y}, {y, x}} {
		choice, c := s.Args(side[0]), side[1]
		switch {
		case c == term.True:
			return side[0]
		case c == term.False:
			return s.Not(side[0])
		case s.Op(side[0]) == term.Ite && IsConstant(s.Store, c) && IsConstant(s.Store, choice[1]) && IsConstant(s.Store, choice[2]):
			return s.Or(s.And(choice[0], s.Const(term.Bool(choice[1] == c))), s.And(s.Not(choice[0]), s.Const(term.Bool(choice[2] == c))))
		}
	}
	return s.Make(term.Eq, x, y)
}

func (s *Simplifier) onFloats(t term.ID) term.ID {
	op, args := s.Op(t), s.Args(t)
	first, last := args[0], args[len(args)-1]
	dropsSign := op == term.FAbs || term.FIsNormal <= op && op <= term.FIsNaN
	switch inner := s.Op(last); {
	case op == term.FNeg && inner == term.FNeg, op == term.FFromBits && inner == term.FToBits && s.Sort(s.Arg(last, 0)) == s.Sort(t):
		return s.Arg(last, 0)
	case dropsSign && (inner == term.FNeg || inner == term.FAbs):
		return s.make(op, s.Arg(last, 0))
	case op == term.FLt && first == last:
		return term.False
	case (op == term.FLe || op == term.FEq) && first == last:
		return s.Not(s.make(term.FIsNaN, first))
	case (op == term.FMin || op == term.FMax) && first == last:
		return first
	case op == term.FEq || op == term.FFactors:
		return s.Make(op, min(first, last), max(first, last))
	case op == term.FSub:
		return s.make(term.FAdd, first, args[1], s.make(term.FNeg, last))
	case op == term.FDiv && inner == term.Literal:
		return s.quotient(t)
	case op == term.FAdd || op == term.FMul:
		return s.commutative(op, first, args[1], last)
	case op == term.FFromFloat && inner == term.FFromFloat && s.Sort(s.Arg(last, 1)) == s.Sort(t):
		if narrow, wide := s.FloatFormat(s.Sort(t)), s.FloatFormat(s.Sort(last)); narrow.Exponent <= wide.Exponent && narrow.Significand <= wide.Significand {
			return s.Arg(last, 1)
		}
	}
	return t
}

func one(f ieee.Format) ieee.Float { return f.FromInt(ieee.RNE, big.NewInt(1)) }

// quotient multiplies in place of dividing, where the divisor has an exact reciprocal.
func (s *Simplifier) quotient(t term.ID) term.ID {
	divisor := s.Float(s.Arg(t, 2))
	if down := one(divisor.Format).Div(ieee.RTN, divisor); down.IsNormal() && down.Equal(one(divisor.Format).Div(ieee.RTP, divisor)) {
		return s.make(term.FMul, s.Arg(t, 0), s.Arg(t, 1), s.FloatConst(down))
	}
	return t
}

// commutative puts a constant last, and else the older operand first.
func (s *Simplifier) commutative(op term.Op, mode, x, y term.ID) term.ID {
	if s.Op(x) == term.Literal || y < x && s.Op(y) != term.Literal {
		x, y = y, x
	}
	f := s.FloatFormat(s.Sort(x))
	switch {
	case op == term.FAdd && s.Op(mode) == term.Literal && y == s.FloatConst(f.Zero(s.Mode(mode) != ieee.RTN)):
		return x
	case op == term.FAdd:
	case y == s.FloatConst(one(f)):
		return x
	case y == s.FloatConst(one(f).Neg()):
		return s.make(term.FNeg, x)
	case s.Op(x) == term.FNeg && (s.Op(y) == term.FNeg || s.Op(y) == term.Literal):
		return s.make(op, mode, s.Arg(x, 0), s.make(term.FNeg, y))
	}
	return s.Make(op, mode, x, y)
}
