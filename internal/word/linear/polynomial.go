package linear

import (
	"slices"

	"github.com/bitcraig/bitcraig/internal/base/table"
	"github.com/bitcraig/bitcraig/internal/word/term"
)

// Limits on one polynomial. What exceeds them is treated as an unknown word.
const (
	maxSummands       = 1024 // each partial sum keeps its own copy, so a long sum is quadratic
	maxDistributed    = 64   // summands that multiplying out may give
	maxDegree         = 12   // repeated squaring doubles it at each step
	maxConditionDepth = 2    // of ands and ors that become products of indicators; each can triple the summands
)

// Work is counted in the SAT solver's ticks.
const (
	ticksPerSummand = 2
	ticksPerProduct = 60
	ticksPerTerm    = 60
	// maxExpansion is the work after which no more polynomials are built.
	maxExpansion = 6_000_000
)

// An expander writes words as polynomials: sums whose words are products of
// sorted factors. A factor is a word that arithmetic does not explain, or an
// indicator (ite c 1 0), by which (ite c a b) becomes b + c(a - b).
type expander struct {
	store  *term.Store
	walker term.Walker
	sums   table.Table[term.ID, *sum] // nil for a word that is its own polynomial
	ticks  *int64

	keepsChoices bool // an if-then-else is a factor too
}

// polynomial returns the normal form of the word t.
func (e *expander) polynomial(t term.ID) sum {
	for u := range e.walker.Unseen(e.store, t) {
		if e.store.Width(u) < 2 || *e.ticks > maxExpansion {
			continue
		}
		if p, ok := e.expand(u); ok && len(p.summands) <= maxSummands {
			e.charge(p, ticksPerSummand)
			*e.ticks += ticksPerTerm
			e.sums.Set(u, &p)
		}
	}
	return e.known(t)
}

func (e *expander) charge(p sum, ticksEach int) {
	if p.width() > 64 {
		ticksEach += 12 + p.width()/64
	}
	*e.ticks += int64((1 + len(p.summands)) * ticksEach)
}

func (e *expander) known(t term.ID) sum {
	if p := e.sums.Get(t); p != nil {
		return *p
	}
	if e.store.Op(t) == term.Const {
		return sum{constant: e.store.Value(t)}
	}
	return single(t, e.store.Width(t))
}

func (e *expander) expand(t term.ID) (p sum, ok bool) {
	s := e.store
	args, width := s.Args(t), s.Width(t)
	switch s.Op(t) {
	case term.Add:
		return e.known(args[0]).plus(e.known(args[1])), true
	case term.Sub:
		return e.known(args[0]).minus(e.known(args[1])), true
	case term.Neg:
		return e.known(args[0]).negated(), true
	case term.BVNot:
		return sum{constant: term.Ones(width)}.minus(e.known(args[0])), true
	case term.Mul:
		return e.product(e.known(args[0]), e.known(args[1]))
	case term.Shl:
		if s.Op(args[1]) == term.Const {
			return e.shifted(args[0], s.Value(args[1]).Distance()), true
		}
	case term.Concat:
		if word := e.shiftedByConcat(args[0], args[1]); word != term.None {
			return e.shifted(word, s.Width(args[1])).plus(sum{constant: s.Value(args[1]).Resize(width)}), true
		}
	case term.ZeroExtend:
		if s.Width(args[0]) == 1 {
			return e.indicator(s.Bit(args[0], 0), width, maxConditionDepth), true
		}
	case term.Ite:
		if e.keepsChoices {
			break
		}
		otherwise := e.known(args[2])
		change, ok := e.product(e.indicator(args[0], width, maxConditionDepth), e.known(args[1]).minus(otherwise))
		if ok {
			return otherwise.plus(change), true
		}
	}
	return sum{}, false
}

func (e *expander) shifted(t term.ID, distance int) sum {
	return e.known(t).mapped(func(c term.Value) term.Value { return c.Shl(distance) })
}

// shiftedByConcat returns the word whose low bits are upper, if lower is a
// constant that fills them up to that word's width again.
func (e *expander) shiftedByConcat(upper, lower term.ID) term.ID {
	s := e.store
	if s.Op(upper) != term.Extract || s.Op(lower) != term.Const {
		return term.None
	}
	word := s.Arg(upper, 0)
	if _, low := s.Range(upper); low > 0 || s.Width(word) != s.Width(upper)+s.Width(lower) {
		return term.None
	}
	return word
}

// indicator returns the polynomial that is 1 where condition holds and 0 elsewhere.
func (e *expander) indicator(condition term.ID, width, depth int) sum {
	s := e.store
	one := sum{constant: term.Uint(1, width)}
	op, args := s.Op(condition), s.Args(condition)
	switch {
	case op == term.Not && s.Op(args[0]) != term.Not:
		return one.minus(e.indicator(args[0], width, depth))
	case op == term.ULe:
		return one.minus(e.indicator(s.Make(term.ULt, args[1], args[0]), width, 0))
	case op == term.SLe:
		return one.minus(e.indicator(s.Make(term.SLt, args[1], args[0]), width, 0))
	case depth == 0:
	case op == term.Eq && s.Width(args[0]) == 1 && args[1] == s.Uint(1, 1) && isIndicator(s, args[0]):
		return e.indicator(s.Arg(args[0], 0), width, depth-1)
	case op == term.And || op == term.Or:
		a, b := e.indicator(args[0], width, depth-1), e.indicator(args[1], width, depth-1)
		if both, ok := e.product(a, b); ok && op == term.And {
			return both
		} else if ok {
			return a.plus(b).minus(both)
		}
	}
	return single(s.Make(term.Ite, condition, s.Uint(1, width), s.Uint(0, width)), width)
}

func isIndicator(s *term.Store, t term.ID) bool {
	is := func(arg int, n uint64) bool {
		return s.Op(s.Arg(t, arg)) == term.Const && s.Value(s.Arg(t, arg)).Is(n)
	}
	return s.Op(t) == term.Ite && is(1, 1) && is(2, 0)
}

// product multiplies out, after wrapping up operands that would give too much.
func (e *expander) product(a, b sum) (p sum, ok bool) {
	if len(a.summands) > len(b.summands) {
		a, b = b, a
	}
	if len(a.summands)*len(b.summands) > maxDistributed {
		b = e.wrapped(b)
	}
	if len(a.summands) > maxDistributed {
		a = e.wrapped(a)
	}
	p = b.times(a.constant).plus(sum{term.Uint(0, a.width()), a.times(b.constant).summands})
	for _, x := range a.summands {
		e.charge(b, ticksPerProduct+len(p.summands))
		for _, y := range b.summands {
			all := factors(e.store, factors(e.store, nil, x.word), y.word)
			if len(all) > maxDegree {
				return sum{}, false
			}
			p = p.plus(single(e.monomial(all), p.width()).times(x.coefficient.Mul(y.coefficient)))
		}
	}
	return p, true
}

// wrapped returns a as a multiple of one word, which is the same for multiples of a.
func (e *expander) wrapped(a sum) sum {
	e.charge(a, ticksPerTerm)
	factor, primitive := a.content()
	return single(printSum(e.store, primitive), a.width()).times(factor)
}

// factors appends the factors of a monomial, but stops soon after maxDegree.
func factors(s *term.Store, list []term.ID, monomial term.ID) []term.ID {
	for s.Op(monomial) == term.Mul && len(list) <= maxDegree {
		list, monomial = append(list, s.Arg(monomial, 1)), s.Arg(monomial, 0)
	}
	return append(list, monomial)
}

// monomial multiplies factors in order. An indicator is its own square.
func (e *expander) monomial(factors []term.ID) term.ID {
	slices.Sort(factors)
	product := factors[0]
	for i, f := range factors[1:] {
		if f != factors[i] || !isIndicator(e.store, f) {
			product = e.store.Make(term.Mul, product, f)
		}
	}
	return product
}
