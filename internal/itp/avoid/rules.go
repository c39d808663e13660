package avoid

import "github.com/bitcraig/bitcraig/internal/word/term"

// A rule writes one operator with others. It is taken only if all that it needs is allowed.
// Any other operator that it uses goes through Writer.apply, and is simpler than its own.
type rule struct {
	needs []term.Op
	build func(w *Writer, x, y term.ID) term.ID
}

func with(build func(w *Writer, x, y term.ID) term.ID, needs ...term.Op) rule {
	return rule{needs, build}
}

// rules is filled by init, since the rules refer to it through Writer.apply.
var rules map[term.Op][]rule

func init() {
	rules = map[term.Op][]rule{
		term.Xor: {with(func(w *Writer, x, y term.ID) term.ID { return w.Not(w.Make(term.Eq, x, y)) })},
		term.BVNot: {
			with(func(w *Writer, x, _ term.ID) term.ID { return w.Make(term.BVXor, x, w.ones(x)) }, term.BVXor),
			with(func(w *Writer, x, _ term.ID) term.ID { return w.Make(term.Sub, w.ones(x), x) }, term.Sub),
			with(func(w *Writer, x, _ term.ID) term.ID { return w.Make(term.Neg, w.Make(term.Add, x, w.one(x))) }, term.Neg, term.Add),
			bitwise(func(w *Writer, p, _ term.ID) term.ID { return w.Not(p) }),
		},
		term.BVAnd: {dual(term.BVOr), bitwise(func(w *Writer, p, q term.ID) term.ID { return w.And(p, q) })},
		term.BVOr:  {dual(term.BVAnd), bitwise(func(w *Writer, p, q term.ID) term.ID { return w.Or(p, q) })},
		term.BVXor: {
			with(func(w *Writer, x, y term.ID) term.ID {
				return w.apply(term.BVAnd, w.apply(term.BVOr, x, y), w.complement(w.apply(term.BVAnd, x, y)))
			}, term.BVAnd, term.BVNot),
			bitwise((*Writer).differ),
		},

		term.Neg: {
			with(func(w *Writer, x, _ term.ID) term.ID { return w.Make(term.Sub, w.zero(x), x) }, term.Sub),
			with(func(w *Writer, x, _ term.ID) term.ID { return w.Make(term.Mul, x, w.ones(x)) }, term.Mul),
			with(func(w *Writer, x, _ term.ID) term.ID { return w.apply(term.Add, w.complement(x), w.one(x)) }),
		},
		term.Add: {
			with(func(w *Writer, x, y term.ID) term.ID { return w.Make(term.Sub, x, w.negate(y)) }, term.Sub),
			with((*Writer).rippleSum),
		},
		term.Sub:  {with(func(w *Writer, x, y term.ID) term.ID { return w.apply(term.Add, x, w.negate(y)) })},
		term.Mul:  {with((*Writer).product)},
		term.UDiv: {with(func(w *Writer, x, y term.ID) term.ID { quotient, _ := w.divide(x, y); return quotient })},
		term.URem: {remainderBy(term.UDiv), with(func(w *Writer, x, y term.ID) term.ID { _, rest := w.divide(x, y); return rest })},
		term.SDiv: {with(func(w *Writer, x, y term.ID) term.ID {
			return w.negateIf(w.differ(w.sign(x), w.sign(y)), w.apply(term.UDiv, w.magnitude(x), w.magnitude(y)))
		})},
		term.SRem: {remainderBy(term.SDiv), with(func(w *Writer, x, y term.ID) term.ID {
			return w.negateIf(w.sign(x), w.apply(term.URem, w.magnitude(x), w.magnitude(y)))
		})},
		term.Shl: {shift(term.Shl)}, term.LShr: {shift(term.LShr)}, term.AShr: {shift(term.AShr)},

		term.ULt: {converse(term.ULe), otherSign(term.SLt, term.SLt), otherSign(term.SLt, term.SLe), with((*Writer).rippleLess)},
		term.ULe: {negatedConverse(term.ULt)},
		term.SLt: {converse(term.SLe), otherSign(term.ULt)},
		term.SLe: {negatedConverse(term.SLt)},

		term.ZeroExtend: {with(func(w *Writer, x, zeros term.ID) term.ID { return w.Make(term.Concat, zeros, x) })},
		term.SignExtend: {with(func(w *Writer, x, zeros term.ID) term.ID {
			return w.Make(term.Concat, w.Choose(w.sign(x), w.ones(zeros), zeros), x)
		})},
	}
}

// dual is De Morgan's law.
func dual(op term.Op) rule {
	return with(func(w *Writer, x, y term.ID) term.ID {
		return w.complement(w.Make(op, w.complement(x), w.complement(y)))
	}, op, term.BVNot)
}

// remainderBy also holds for a divisor of 0, where the remainder is x.
func remainderBy(division term.Op) rule {
	return with(func(w *Writer, x, y term.ID) term.ID {
		return w.apply(term.Sub, x, w.apply(term.Mul, w.Make(division, x, y), y))
	}, division)
}

// negatedConverse writes x < y as not y <= x, or x <= y as not y < x.
func negatedConverse(op term.Op) rule {
	return with(func(w *Writer, x, y term.ID) term.ID { return w.Not(w.apply(op, y, x)) })
}

// converse is negatedConverse, if op is allowed.
func converse(op term.Op) rule { return with(negatedConverse(op).build, op) }

// otherSign compares by op: the signed and the unsigned order agree exactly where the signs do.
func otherSign(op term.Op, needs ...term.Op) rule {
	return with(func(w *Writer, x, y term.ID) term.ID {
		return w.differ(w.apply(op, x, y), w.differ(w.sign(x), w.sign(y)))
	}, needs...)
}

func (w *Writer) zero(like term.ID) term.ID { return w.Uint(0, w.Width(like)) }

func (w *Writer) one(like term.ID) term.ID { return w.Uint(1, w.Width(like)) }

func (w *Writer) ones(like term.ID) term.ID { return w.Const(term.Ones(w.Width(like))) }

func (w *Writer) complement(x term.ID) term.ID {
	if w.Op(x) == term.Const {
		return w.Const(w.Value(x).Not())
	}
	return w.apply(term.BVNot, x, x)
}

func (w *Writer) negate(x term.ID) term.ID {
	if w.Op(x) == term.Const {
		return w.Const(w.Value(x).Neg())
	}
	return w.apply(term.Neg, x, x)
}

func (w *Writer) negateIf(condition, x term.ID) term.ID { return w.Choose(condition, w.negate(x), x) }

func (w *Writer) magnitude(x term.ID) term.ID { return w.negateIf(w.sign(x), x) }
