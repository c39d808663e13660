package project

import "github.com/bitcraig/bitcraig/internal/word/term"

// An invertibility condition says exactly when a comparison can be solved for a symbol that occurs in it once
// (Niemetz, Preiner, Reynolds, Barrett and Tinelli, "Solving quantified bit-vectors using invertibility conditions", CAV 2018).
// Here they are derived from the image of the word that has the symbol: its members, and its least and greatest.

// isolate undoes the operators around the symbol in an equation for as long as each has an inverse.
// The equation holds exactly where the word that is left equals the target, and the condition holds.
func (q *quantifier) isolate(equation term.ID) (word, target, condition term.ID) {
	i := q.only(equation)
	word, target, condition = q.Arg(equation, i), q.Arg(equation, 1-i), term.True
	for ; q.only(word) >= 0; word = q.Arg(word, i) {
		i = q.only(word)
		args := q.Args(word)
		other, width := args[len(args)-1-i], q.Width(args[i])
		switch op := q.Op(word); {
		case op == term.BVNot || op == term.Neg || op == term.Not:
			target = q.make(op, target)
		case op == term.BVXor || op == term.Xor:
			target = q.make(op, target, other)
		case op == term.Add:
			target = q.make(term.Sub, target, other)
		case op == term.Sub && i == 0:
			target = q.make(term.Add, target, other)
		case op == term.Sub:
			target = q.make(term.Sub, other, target)
		case op == term.ZeroExtend:
			condition = q.And(condition, q.make(term.ULe, target, q.Const(term.Ones(width).Resize(q.Width(word)))))
			target = q.slice(target, 0, width)
		case op == term.SignExtend:
			low := q.slice(target, 0, width)
			condition, target = q.And(condition, q.make(term.Eq, target, q.folded(q.With(word, low)))), low
		case op == term.Concat:
			condition = q.And(condition, q.make(term.Eq, q.slice(target, i*width, q.Width(other)), other))
			target = q.slice(target, (1-i)*q.Width(other), width)
		default:
			return word, target, condition
		}
	}
	return word, target, condition
}

// isFree reports whether some value of the symbol gives a word any value.
func (q *quantifier) isFree(word term.ID) bool {
	for word != q.symbol {
		i := q.only(word)
		if i < 0 {
			return false
		}
		switch q.Op(word) {
		case term.BVNot, term.Neg, term.BVXor, term.Add, term.Sub, term.Extract:
		case term.Mul:
			if factor := q.Arg(word, 1-i); q.Op(factor) != term.Const || !q.Value(factor).Bit(0) {
				return false
			}
		default:
			return false
		}
		word = q.Arg(word, i)
	}
	return true
}

// comparison takes an atom over words, or its negation.
func (q *quantifier) comparison(atom term.ID, holds bool) term.ID {
	i, op := q.only(atom), q.Op(atom)
	if i < 0 || op != term.Eq && !holds {
		return term.None
	}
	if op != term.Eq {
		// The word can be below another if its least value is, and above if its greatest is.
		args := [2]term.ID{q.Arg(atom, 0), q.Arg(atom, 1)}
		if args[i] = q.extremes(args[i], isSigned(op))[i]; args[i] == term.None {
			return term.None
		}
		return q.make(op, args[0], args[1])
	}
	word, target, condition := q.isolate(atom)
	if holds {
		if member := q.member(word, target); member != term.None {
			return q.And(condition, member)
		}
	} else if e := q.extremes(word, false); e[0] != term.None && e[1] != term.None {
		return q.Not(q.And(condition, q.make(term.Eq, e[0], e[1]), q.make(term.Eq, e[0], target)))
	}
	return term.None
}

// operand returns which argument of a word is free, and the other one, or -1.
func (q *quantifier) operand(word term.ID) (i int, other term.ID) {
	if i = q.only(word); i < 0 || q.Op(word) == term.Ite || !q.isFree(q.Arg(word, i)) {
		return -1, term.None
	}
	return i, q.Arg(word, len(q.Args(word))-1-i)
}

// member returns the condition that a word can be t.
func (q *quantifier) member(word, t term.ID) term.ID {
	if q.isFree(word) {
		return term.True
	}
	i, s := q.operand(word)
	if i < 0 {
		return term.None
	}
	width := q.Width(word)
	equalsT := func(x term.ID) term.ID { return q.make(term.Eq, x, t) }
	switch op := q.Op(word); {
	case op == term.BVAnd || op == term.BVOr:
		return equalsT(q.make(op, t, s))
	case op == term.Mul || op == term.Shl && i == 0:
		return equalsT(q.make(term.BVAnd, t, q.extremes(word, false)[1]))
	case op == term.Shl && s == q.Uint(1, width):
		return q.make(term.Eq, q.make(term.BVAnd, t, q.make(term.Sub, t, s)), q.Uint(0, width))
	case op == term.UDiv && i == 0:
		return equalsT(q.make(op, q.make(term.Mul, s, t), s))
	case op == term.UDiv && width > 1:
		return equalsT(q.make(op, s, q.make(op, s, t)))
	case op == term.URem && i == 1:
		return q.make(term.ULe, t, q.make(term.BVAnd, q.make(term.Sub, q.make(term.Add, t, t), s), s))
	case (op == term.URem || op == term.LShr) && i == 0:
		return q.make(term.ULe, t, q.extremes(word, false)[1])
	case op == term.AShr && i == 0:
		e := q.extremes(word, true)
		return q.And(q.make(term.SLe, e[0], t), q.make(term.SLe, t, e[1]))
	}
	return term.None
}

// extremes returns the least and the greatest value of a word in an order. One that is not known is term.None.
func (q *quantifier) extremes(word term.ID, signed bool) [2]term.ID {
	ends := func(width int, signed bool) [2]term.ID {
		if signed {
			return [2]term.ID{q.Const(term.MinSigned(width)), q.Const(term.MinSigned(width).Not())}
		}
		return [2]term.ID{q.Uint(0, width), q.Const(term.Ones(width))}
	}
	all := ends(q.Width(word), signed)
	if q.isFree(word) {
		return all
	}
	i, s := q.operand(word)
	if i < 0 {
		return [2]term.ID{}
	}
	// at is for a word that grows with its free operand.
	at := func(operands [2]term.ID) (values [2]term.ID) {
		for k, x := range operands {
			args := [2]term.ID{s, s}
			args[i] = x
			values[k] = q.folded(q.With(word, args[:len(q.Args(word))]...))
		}
		return values
	}
	// within is for one whose values are those with no bits outside of a mask.
	within := func(mask term.ID) [2]term.ID {
		return [2]term.ID{q.make(term.BVAnd, mask, all[0]), q.make(term.BVAnd, mask, all[1])}
	}
	width := q.Width(q.Arg(word, i))
	switch op := q.Op(word); {
	case op == term.BVAnd || op == term.BVOr || op == term.SignExtend && signed || op == term.AShr && i == 0 && signed:
		return at(ends(width, signed))
	case op == term.Concat:
		return at(ends(width, signed && i == 0))
	case op == term.ZeroExtend && q.Width(word) > width:
		return at(ends(width, false))
	case op == term.Mul:
		return within(q.make(term.BVOr, q.make(term.Neg, s), s))
	case op == term.Shl && i == 0:
		return within(q.make(op, ends(width, false)[1], s))
	case op == term.LShr && i == 0:
		return within(q.make(op, ends(width, false)[1], s))
	case signed:
	case op == term.SignExtend || op == term.AShr && i == 0:
		return all
	case op == term.UDiv && i == 0:
		return at(all)
	case op == term.UDiv:
		return at([2]term.ID{all[1], all[0]})
	case op == term.URem && i == 0:
		return [2]term.ID{all[0], q.make(term.Sub, s, q.Uint(1, width))}
	case op == term.URem || op == term.LShr:
		return [2]term.ID{all[0], s}
	case op == term.Shl:
		return [2]term.ID{all[0], term.None}
	}
	return [2]term.ID{}
}
