package project

import (
	"slices"

	"github.com/bitcraig/bitcraig/internal/base/meter"
	"github.com/bitcraig/bitcraig/internal/base/table"
	"github.com/bitcraig/bitcraig/internal/itp"
	"github.com/bitcraig/bitcraig/internal/word/term"
)

// These limits keep the result readable. They were set by hand, and halving or doubling them changed no answer on a sample of the benchmarks.
const (
	// maxDepth bounds the recursion through connectives and operators.
	maxDepth = 12
	// maxCaseSplit is the size up to which a formula is copied for both values of a local truth value.
	maxCaseSplit = 60
	// maxBoundPairs is the number of comparisons that the bounds on one word may turn into.
	maxBoundPairs = 9
)

// Invert returns conjuncts that hold exactly where some values of the local symbols make the
// given ones hold. It removes those that it can, and leaves the other terms as they are written.
func Invert(m *meter.Meter, s *term.Store, conjuncts []term.ID, keep func(symbol term.ID) bool) []term.ID {
	conjuncts = joinOrders(s, s.Conjuncts(conjuncts...))
	// Definitions go first: they lose nothing, and may leave another symbol with one occurrence.
	for _, definitionsOnly := range []bool{true, false} {
		for progress := true; progress; {
			progress = false
			for _, x := range slices.Backward(s.Symbols(conjuncts...)) {
				if keep(x) || m.Spent() {
					continue
				}
				q := newQuantifier(m, s, x, conjuncts)
				rest := q.substituteDefinition(conjuncts)
				if rest == term.None && !definitionsOnly {
					rest = q.conjunction(conjuncts, maxDepth)
				}
				if rest != term.None {
					conjuncts, progress = joinOrders(s, s.Conjuncts(rest)), true
				}
			}
		}
	}
	return conjuncts
}

// joinOrders moves negations into orders, and turns two opposite ones into their equation.
func joinOrders(s *term.Store, conjuncts []term.ID) (joined []term.ID) {
	for _, c := range conjuncts {
		if s.Op(c) == term.Not && s.Op(s.Arg(c, 0)).Compares() {
			c = itp.Negate(s, s.Arg(c, 0))
		}
		if op := s.Op(c); op == term.ULe || op == term.SLe {
			if i := slices.Index(joined, s.Make(op, s.Arg(c, 1), s.Arg(c, 0))); i >= 0 {
				joined[i] = s.Make(term.Eq, s.Arg(c, 0), s.Arg(c, 1))
				continue
			}
		}
		joined = append(joined, c)
	}
	return joined
}

// A quantifier eliminates one symbol. Its methods return a formula without
// the symbol that holds where some value of it makes theirs hold, or term.None.
type quantifier struct {
	builder
	meter  *meter.Meter
	symbol term.ID
	finder term.Finder
}

func newQuantifier(m *meter.Meter, s *term.Store, symbol term.ID, formulas []term.ID) *quantifier {
	q := &quantifier{builder: builder{s}, meter: m, symbol: symbol}
	for _, f := range formulas {
		q.has(f)
	}
	return q
}

// has reports whether the symbol occurs in t.
func (q *quantifier) has(t term.ID) bool {
	return q.finder.Finds(q.Store, t, func(u term.ID) bool {
		q.meter.Ticks += meter.TicksPerValue
		return u == q.symbol
	})
}

// only returns the index of the one argument of t that has the symbol, or -1.
func (q *quantifier) only(t term.ID) int {
	args := q.Args(t)
	i := slices.IndexFunc(args, q.has)
	if i >= 0 && slices.ContainsFunc(args[i+1:], q.has) {
		return -1
	}
	return i
}

// at returns the conjunction of formulas with a value put for the symbol.
func (q *quantifier) at(value term.ID, formulas ...term.ID) term.ID {
	var images table.Table[term.ID, term.ID]
	all := q.And(formulas...)
	for t := range q.Walk(all) {
		image := t
		if q.meter.Ticks += meter.TicksPerValue; t == q.symbol {
			image = value
		} else if q.has(t) {
			image = q.folded(q.Over(t, images.Get))
			q.meter.Ticks += meter.TicksPerTerm
		}
		images.Set(t, image)
	}
	return images.Get(all)
}

// substituteDefinition uses an equation that can be solved for the symbol.
func (q *quantifier) substituteDefinition(conjuncts []term.ID) term.ID {
	for i, c := range conjuncts {
		value, condition := term.None, term.True
		switch {
		case c == q.symbol:
			value = term.True
		case q.Op(c) == term.Not && q.Arg(c, 0) == q.symbol:
			value = term.False
		case q.Op(c) == term.Eq && q.only(c) >= 0:
			if word, target, given := q.isolate(c); word == q.symbol {
				value, condition = target, given
			}
		}
		if value != term.None {
			return q.at(value, slices.Concat(conjuncts[:i], []term.ID{condition}, conjuncts[i+1:])...)
		}
	}
	return term.None
}

func (q *quantifier) conjunction(conjuncts []term.ID, depth int) term.ID {
	var with, without []term.ID
	for _, c := range conjuncts {
		if q.has(c) {
			with = append(with, c)
		} else {
			without = append(without, c)
		}
	}
	rest := term.None
	for _, try := range []func([]term.ID) term.ID{q.substituteDefinition, q.bounded, q.multiple} {
		if rest == term.None && len(with) > 0 {
			rest = try(with)
		}
	}
	switch {
	case len(with) == 0:
		rest = term.True
	case rest == term.None && len(with) == 1:
		rest = q.formula(with[0], depth)
	}
	if rest == term.None && q.Width(q.symbol) <= 1 && q.Size(with...) <= maxCaseSplit {
		rest = q.Or(q.at(q.Uint(0, q.Width(q.symbol)), with...), q.at(q.Uint(1, q.Width(q.symbol)), with...))
	}
	if rest == term.None {
		return term.None
	}
	return q.And(append(without, rest)...)
}

// formula takes a single conjunct. The quantifier passes through disjunctions and choices.
func (q *quantifier) formula(f term.ID, depth int) term.ID {
	if depth == 0 || q.meter.Spent() {
		return term.None
	}
	holds := q.Op(f) != term.Not
	if !holds {
		f = q.Arg(f, 0)
	}
	part := func(t term.ID, holds bool) term.ID {
		return q.conjunction(joinOrders(q.Store, q.Conjuncts(q.NotIf(t, !holds))), depth-1)
	}
	var condition, then, otherwise term.ID
	switch op, args := q.Op(f), q.Args(f); {
	case op == term.And || op == term.Or:
		if then, otherwise = part(args[0], holds), part(args[1], holds); then == term.None || otherwise == term.None {
			return term.None
		}
		return q.Or(then, otherwise)
	case op == term.Ite && !q.has(args[0]):
		condition, then, otherwise = args[0], part(args[1], holds), part(args[2], holds)
	case op.Compares() && q.Width(args[0]) > 0:
		return q.comparison(f, holds)
	case (op == term.Eq || op == term.Xor) && q.only(f) >= 0:
		i, same := q.only(f), holds == (op == term.Eq)
		condition, then, otherwise = args[1-i], part(args[i], same), part(args[i], !same)
	}
	if then == term.None || otherwise == term.None {
		return term.None
	}
	return q.make(term.Ite, condition, then, otherwise)
}

// bounded takes orders of one kind between the same free word and others. That is Fourier-Motzkin elimination.
func (q *quantifier) bounded(orders []term.ID) term.ID {
	var lower, upper []term.ID
	word := term.None
	for _, c := range orders {
		op := q.Op(c)
		if !op.Compares() || op == term.Eq || isSigned(op) != isSigned(q.Op(orders[0])) || q.only(c) < 0 {
			return term.None
		}
		i := q.only(c)
		if word != term.None && q.Arg(c, i) != word {
			return term.None
		}
		if word = q.Arg(c, i); i == 0 {
			upper = append(upper, c)
		} else {
			lower = append(lower, c)
		}
	}
	if !q.isFree(word) || len(lower)*len(upper) > maxBoundPairs {
		return term.None
	}
	var result []term.ID
	if len(lower) == 0 || len(upper) == 0 {
		for _, c := range orders {
			result = append(result, q.comparison(c, true))
		}
	}
	for _, below := range lower {
		for _, above := range upper {
			op, low, high := q.Op(below), q.Arg(below, 0), q.Arg(above, 1)
			switch {
			case !isStrict(op):
				op = q.Op(above)
			case isStrict(q.Op(above)):
				result = append(result, q.make(op, q.make(term.Add, low, q.Uint(1, q.Width(low))), high))
			}
			result = append(result, q.make(op, low, high))
		}
	}
	return q.And(result...)
}

// multiple takes an equation of a constant multiple of the symbol, and a constant bound that keeps it from overflowing.
func (q *quantifier) multiple(conjuncts []term.ID) term.ID {
	if len(conjuncts) != 2 {
		return term.None
	}
	equation, bound := conjuncts[0], conjuncts[1]
	if q.Op(bound) == term.Eq {
		equation, bound = bound, equation
	}
	if op := q.Op(bound); q.Op(equation) != term.Eq || q.only(equation) < 0 || op != term.ULt && op != term.ULe ||
		q.Arg(bound, 0) != q.symbol || q.Op(q.Arg(bound, 1)) != term.Const {
		return term.None
	}
	product, target, condition := q.isolate(equation)
	if q.Op(product) != term.Mul || !slices.Contains(q.Args(product), q.symbol) || q.only(product) < 0 {
		return term.None
	}
	factor, limit := q.Arg(product, 1-q.only(product)), q.Value(q.Arg(bound, 1))
	if q.Op(factor) != term.Const || q.Value(factor).Is(0) || limit.Compare(term.Ones(limit.Width()).UDiv(q.Value(factor))) > 0 {
		return term.None
	}
	return q.And(condition, q.make(term.Eq, q.make(term.URem, target, factor), q.Uint(0, limit.Width())),
		q.make(q.Op(bound), target, q.Const(limit.Mul(q.Value(factor)))))
}

func isSigned(order term.Op) bool { return order == term.SLt || order == term.SLe }

func isStrict(order term.Op) bool { return order == term.SLt || order == term.ULt }
