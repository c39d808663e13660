package bv

func (t Term) apply(op Op, others ...Term) Term {
	return t.Manager().Apply(op, nil, append([]Term{t}, others...)...)
}

// logical applies the one of two operators that suits the sort of t.
func (t Term) logical(onFormulas, onVectors Op, others ...Term) Term {
	if t.Width() == Bool {
		return t.apply(onFormulas, others...)
	}
	return t.apply(onVectors, others...)
}

// Not returns the negation of a formula, or the complement of a bit-vector.
func (t Term) Not() Term { return t.logical(OpNot, OpBVNot) }

// And returns the conjunction of two formulas, or of two bit-vectors bit by bit.
func (t Term) And(u Term) Term { return t.logical(OpAnd, OpBVAnd, u) }

// Or returns the disjunction of two formulas, or of two bit-vectors bit by bit.
func (t Term) Or(u Term) Term { return t.logical(OpOr, OpBVOr, u) }

// Xor returns the exclusive or of two formulas, or of two bit-vectors bit by bit.
func (t Term) Xor(u Term) Term { return t.logical(OpXor, OpBVXor, u) }

// Implies returns the formula that t implies u.
func (t Term) Implies(u Term) Term { return t.apply("=>", u) }

// Ite returns yes if the formula t holds, and else no.
func (t Term) Ite(yes, no Term) Term { return t.apply(OpIte, yes, no) }

// Neg returns the two's complement of t.
func (t Term) Neg() Term { return t.apply(OpNeg) }

// Eq returns the formula that t equals u.
func (t Term) Eq(u Term) Term { return t.apply(OpEq, u) }

// Add returns t + u, wrapping around.
func (t Term) Add(u Term) Term { return t.apply(OpAdd, u) }

// Sub returns t - u, wrapping around.
func (t Term) Sub(u Term) Term { return t.apply(OpSub, u) }

// Mul returns t * u, wrapping around.
func (t Term) Mul(u Term) Term { return t.apply(OpMul, u) }

// UDiv returns the unsigned quotient, which is all ones if u is 0.
func (t Term) UDiv(u Term) Term { return t.apply(OpUDiv, u) }

// URem returns the unsigned remainder, which is t if u is 0.
func (t Term) URem(u Term) Term { return t.apply(OpURem, u) }

// SDiv returns the signed quotient, rounded towards 0.
func (t Term) SDiv(u Term) Term { return t.apply(OpSDiv, u) }

// SRem returns the signed remainder, which has the sign of t.
func (t Term) SRem(u Term) Term { return t.apply(OpSRem, u) }

// Shl returns t shifted left by u bits.
func (t Term) Shl(u Term) Term { return t.apply(OpShl, u) }

// LShr returns t shifted right by u bits, filled with zeros.
func (t Term) LShr(u Term) Term { return t.apply(OpLShr, u) }

// AShr returns t shifted right by u bits, filled with its sign.
func (t Term) AShr(u Term) Term { return t.apply(OpAShr, u) }

// ULt returns the formula t < u, without signs.
func (t Term) ULt(u Term) Term { return t.apply(OpULt, u) }

// ULe returns the formula t <= u, without signs.
func (t Term) ULe(u Term) Term { return t.apply(OpULe, u) }

// SLt returns the formula t < u, with signs.
func (t Term) SLt(u Term) Term { return t.apply(OpSLt, u) }

// SLe returns the formula t <= u, with signs.
func (t Term) SLe(u Term) Term { return t.apply(OpSLe, u) }

// Concat returns the bits of t above those of u.
func (t Term) Concat(u Term) Term { return t.apply(OpConcat, u) }

// Extract returns the bits of t from high down to low.
func (t Term) Extract(high, low int) Term { return t.Manager().Apply(OpExtract, []int{high, low}, t) }

// ZeroExtend returns t under so many more zeros.
func (t Term) ZeroExtend(extra int) Term { return t.Manager().Apply(OpZeroExtend, []int{extra}, t) }

// SignExtend returns t under so many more copies of its highest bit.
func (t Term) SignExtend(extra int) Term { return t.Manager().Apply(OpSignExtend, []int{extra}, t) }

// Select returns the element of the array t at index.
func (t Term) Select(index Term) Term { return t.apply(OpSelect, index) }

// Store returns the array t with element at index.
func (t Term) Store(index, element Term) Term { return t.apply(OpStore, index, element) }

// Call returns the function t on its arguments.
func (t Term) Call(args ...Term) Term { return t.apply(OpCall, args...) }
