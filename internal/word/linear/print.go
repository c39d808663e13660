package linear

import (
	"slices"

	"github.com/bitcraig/bitcraig/internal/word/term"
)

// maxArranged is the number of summands up to which printing looks for the best arrangement.
const maxArranged = 12

// printSum writes a sum with few operators: it subtracts rather than
// multiplies by negative numbers, and multiplies by each number once.
func printSum(s *term.Store, a sum) term.ID {
	var added, subtracted []term.ID
	for rest := a.summands; len(rest) > 0; {
		var group []summand
		group, rest = splitAlike(rest)
		switch c := group[0].coefficient; {
		case Magnitude(c).Is(1):
			plus, minus := bySign(s, group, false)
			added, subtracted = append(added, plus...), append(subtracted, minus...)
		case c.Negative():
			subtracted = append(subtracted, printMultiple(s, group))
		default:
			added = append(added, printMultiple(s, group))
		}
	}
	switch c := a.constant; {
	case len(a.summands) == 0:
		return s.Const(c)
	case c.Is(0):
	case c.Negative() && len(added) > 0:
		subtracted = append(subtracted, s.Const(c.Neg()))
	default:
		added = append(added, s.Const(c))
	}
	return printDifference(s, added, subtracted)
}

// splitAlike separates the summands whose coefficient is the first one's, up to sign.
func splitAlike(summands []summand) (alike, rest []summand) {
	if len(summands) > maxArranged {
		return summands[:1], summands[1:]
	}
	for _, x := range summands {
		if Magnitude(x.coefficient).Equal(Magnitude(summands[0].coefficient)) {
			alike = append(alike, x)
		} else {
			rest = append(rest, x)
		}
	}
	return alike, rest
}

// bySign sorts words by whether their coefficient's sign is the given one.
func bySign(s *term.Store, summands []summand, negative bool) (same, other []term.ID) {
	for _, x := range summands {
		if x.coefficient.Negative() == negative {
			same = append(same, printMonomial(s, x.word))
		} else {
			other = append(other, printMonomial(s, x.word))
		}
	}
	return same, other
}

// printMultiple writes summands that are alike, taking the first one as positive.
func printMultiple(s *term.Store, group []summand) term.ID {
	c := group[0].coefficient
	added, subtracted := bySign(s, group, c.Negative())
	word := printDifference(s, added, subtracted)
	if Magnitude(c).Is(2) {
		return s.Make(term.Add, word, word)
	}
	return s.Make(term.Mul, word, s.Const(Magnitude(c)))
}

func printDifference(s *term.Store, added, subtracted []term.ID) term.ID {
	if len(added) == 0 {
		return s.Make(term.Neg, s.Fold(term.Add, subtracted...))
	}
	return s.Fold(term.Sub, slices.Insert(subtracted, 0, s.Fold(term.Add, added...))...)
}

// printMonomial turns products with indicators into choices, which need no multiplier.
func printMonomial(s *term.Store, monomial term.ID) term.ID {
	var conditions []term.ID
	product := term.None
	for _, f := range slices.Backward(factors(s, nil, monomial)) {
		switch {
		case isIndicator(s, f):
			conditions = append(conditions, s.Arg(f, 0))
		case product == term.None:
			product = f
		default:
			product = s.Make(term.Mul, product, f)
		}
	}
	if len(conditions) == 0 {
		return product
	}
	if product == term.None {
		product = s.Uint(1, s.Width(monomial))
	}
	return s.Make(term.Ite, s.And(conditions...), product, s.Uint(0, s.Width(monomial)))
}

// printEquation writes that a is zero, in the shortest way that it finds.
// When all coefficients are even, the equation speaks of low bits alone.
func printEquation(s *term.Store, a sum) term.ID {
	if decided := decideEquation(a); decided != term.None {
		return decided
	}
	twos := a.twos()
	kept := a.width() - twos
	lowBits := func(side sum) term.ID {
		side = side.mapped(func(c term.Value) term.Value { return reduced(c, kept) })
		switch {
		case twos == 0:
			return printSum(s, side)
		case len(side.summands) == 0:
			return s.Const(side.constant.Resize(kept))
		}
		return s.Extract(printSum(s, side), kept-1, 0)
	}
	a = a.mapped(func(c term.Value) term.Value { return reduced(c.AShr(twos), kept) })
	subject := bestSubject(a)
	left, right := single(a.summands[subject].word, a.width()), a.solvedFor(subject)
	if twos > 0 {
		left, right = left.minus(sum{term.Uint(0, a.width()), right.summands}), sum{constant: right.constant}
	}
	return s.Make(term.Eq, lowBits(left), lowBits(right))
}

// Equation writes, with few operators, that a constant and the multiples of distinct words sum to zero.
func Equation(store *term.Store, words []term.ID, factors []term.Value, constant term.Value) term.ID {
	total := sum{constant: constant}
	for i, word := range words {
		total = total.plus(single(word, constant.Width()).times(factors[i]))
	}
	return printEquation(store, total)
}

// reduced returns the number nearest to zero that shares its lowest bits with c.
func reduced(c term.Value, bits int) term.Value {
	if bits == 1 {
		return c.Resize(1).Resize(c.Width())
	}
	return c.Resize(bits).SignExtend(c.Width())
}

// decideEquation returns the truth of a = 0 if its constant settles it, and else term.None.
func decideEquation(a sum) term.ID {
	switch {
	case a.constant.TrailingZeros() < a.twos():
		return term.False
	case len(a.summands) == 0:
		return term.True
	}
	return term.None
}

// bestSubject returns the summand with an odd coefficient whose solution has the shortest numbers.
func bestSubject(a sum) int {
	best, fewest := -1, 0
	for i, x := range a.summands {
		if !x.coefficient.Bit(0) || best >= 0 && i >= maxArranged {
			continue
		}
		solution, digits := a.solvedFor(i), 0
		for _, y := range solution.summands {
			digits += 2 * Magnitude(y.coefficient).Big().BitLen()
		}
		if solution.constant.Negative() {
			digits++ // people would rather add
		}
		if best < 0 || digits < fewest {
			best, fewest = i, digits
		}
	}
	return best
}
