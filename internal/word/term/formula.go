package term

import (
	"slices"

	"github.com/bitcraig/bitcraig/internal/base/table"
)

// Not returns the negation of the formula t, without doubling a negation.
func (s *Store) Not(t ID) ID {
	switch {
	case t == True:
		return False
	case t == False:
		return True
	case s.Op(t) == Not:
		return s.Arg(t, 0)
	}
	return s.Make(Not, t)
}

// NotIf returns the negation of the formula t if negate is set, and else t.
func (s *Store) NotIf(t ID, negate bool) ID {
	if negate {
		return s.Not(t)
	}
	return t
}

// Choose returns an if-then-else of any sort, or one of its branches if the condition is constant or makes no difference.
func (s *Store) Choose(condition, yes, no ID) ID {
	switch {
	case condition == True || yes == no:
		return yes
	case condition == False:
		return no
	}
	return s.Make(Ite, condition, yes, no)
}

// Branch returns the branch that an if-then-else takes in a model, where holds gives the truth of formulas.
func (s *Store) Branch(ite ID, holds func(ID) bool) ID {
	if holds(s.Arg(ite, 0)) {
		return s.Arg(ite, 1)
	}
	return s.Arg(ite, 2)
}

// Reasons returns the arguments that give t its value in such a model.
func (s *Store) Reasons(t ID, holds func(ID) bool) []ID {
	switch op, args := s.Op(t), s.Args(t); {
	case op == Ite:
		return []ID{args[0], s.Branch(t, holds)}
	case (op == And || op == Or) && holds(t) == (op == Or):
		return []ID{args[slices.IndexFunc(args, func(arg ID) bool { return holds(arg) == holds(t) })]}
	default:
		return args
	}
}

// Folded returns the value of an operator on words if its arguments are constants, and else t.
func (s *Store) Folded(t ID) ID {
	if s.Op(t).Arity() == 0 || !s.Sort(t).IsWord() || slices.ContainsFunc(s.Args(t), func(arg ID) bool { return s.Op(arg) != Const }) {
		return t
	}
	return s.Const(s.Compute(t, s.Value))
}

// Resize cuts x at the top, or extends it by ZeroExtend or SignExtend.
func (s *Store) Resize(extension Op, x ID, width int) ID {
	if width > s.Width(x) {
		return s.Extend(extension, x, width-s.Width(x))
	}
	return s.Slice(x, width-1, 0)
}

// And returns the conjunction of formulas, with constants folded.
func (s *Store) And(formulas ...ID) ID { return s.junction(And, True, formulas) }

// Or returns the disjunction of formulas, with constants folded.
func (s *Store) Or(formulas ...ID) ID { return s.junction(Or, False, formulas) }

func (s *Store) junction(op Op, neutral ID, formulas []ID) ID {
	result := neutral
	for _, f := range formulas {
		switch {
		case f == neutral:
		case f == True || f == False:
			return f
		case result == neutral:
			result = f
		default:
			result = s.Make(op, result, f)
		}
	}
	return result
}

// Bit returns the formula that bit i of t is set. A formula is its own bit 0.
func (s *Store) Bit(t ID, i int) ID {
	if s.Width(t) == 0 {
		return t
	}
	if s.Width(t) > 1 {
		t = s.Extract(t, i, i)
	}
	return s.Make(Eq, t, s.Uint(1, 1))
}

// Conjuncts splits formulas into distinct conjuncts, from left to right. It
// looks through negations, and through one-bit vectors that stand for formulas.
func (s *Store) Conjuncts(formulas ...ID) []ID {
	type fact struct {
		t     ID // a formula or a one-bit vector
		holds bool
	}
	var conjuncts []ID
	var todo []fact
	seen := map[fact]bool{}
	for i := len(formulas) - 1; i >= 0; i-- {
		todo = append(todo, fact{formulas[i], true})
	}
	for len(todo) > 0 {
		f := todo[len(todo)-1]
		todo = todo[:len(todo)-1]
		if seen[f] {
			continue
		}
		seen[f] = true
		op, args := s.Op(f.t), s.Args(f.t)
		if inner, same := s.sameBit(f.t); inner != None {
			todo = append(todo, fact{inner, f.holds == same})
		} else if f.holds && (op == And || op == BVAnd) || !f.holds && (op == Or || op == BVOr) {
			todo = append(todo, fact{args[1], f.holds}, fact{args[0], f.holds})
		} else if op == Const {
			if s.Value(f.t).Bit(0) != f.holds {
				return []ID{False}
			}
		} else {
			conjuncts = append(conjuncts, s.NotIf(s.Bit(f.t, 0), !f.holds))
		}
	}
	return conjuncts
}

// Disjuncts splits a formula into cases, of which there is at least one. The branches of an if-then-else are two.
func (s *Store) Disjuncts(formula ID) []ID {
	isNegated := s.Op(formula) == Not
	if inner := s.NotIf(formula, isNegated); s.Op(inner) == Ite {
		args := s.Args(inner)
		return []ID{s.And(args[0], s.NotIf(args[1], isNegated)), s.And(s.Not(args[0]), s.NotIf(args[2], isNegated))}
	}
	if cases := table.Map(s.Conjuncts(s.Not(formula)), s.Not); cases != nil {
		return cases
	}
	return []ID{False}
}

// sameBit returns the argument that the single bit t merely repeats or, if
// not same, negates. It returns None if t does more.
func (s *Store) sameBit(t ID) (inner ID, same bool) {
	args := s.Args(t)
	switch s.Op(t) {
	case Not, BVNot:
		return args[0], false
	case Eq:
		for i, c := range args {
			if s.Op(c) == Const && s.Width(c) <= 1 {
				return args[1-i], s.Value(c).Bit(0)
			}
		}
	case Ite:
		if s.Op(args[1]) == Const && s.Op(args[2]) == Const && args[1] != args[2] {
			return args[0], s.Value(args[1]).Bit(0)
		}
	}
	return None, false
}

// Equation returns two terms that a conjunct says to be equal: if no others, itself and true.
func (s *Store) Equation(conjunct ID) (x, y ID) {
	switch {
	case s.Op(conjunct) == Eq:
		return s.Arg(conjunct, 0), s.Arg(conjunct, 1)
	case s.Op(conjunct) != Not:
	case s.Op(s.Arg(conjunct, 0)) != Eq:
		return s.Arg(conjunct, 0), False
	case s.Arg(s.Arg(conjunct, 0), 1) == s.Uint(1, 1):
		return s.Arg(s.Arg(conjunct, 0), 0), s.Uint(0, 1)
	}
	return conjunct, True
}
