package main

import (
	"math/big"
	"slices"
	"strings"

	"github.com/bitcraig/bitcraig/internal/word/ieee"
	"github.com/bitcraig/bitcraig/internal/word/term"
)

// addFloats makes most terms floats. Their formats are so small that z3 is quick, and that overflow and subnormals are common.
func (g *generator) addFloats() {
	s := g.store
	format := func() term.Sort {
		exponent := pick(g.Rand, 2, 3, 3, 3, 4)
		return s.FloatSort(ieee.Format{Exponent: exponent, Significand: exponent + 1 + g.IntN(2)}) // z3 cannot add in some other formats
	}
	g.soloist, g.word, g.float = "", term.Sort(2+g.IntN(3)), format()
	g.sorts = []term.Sort{g.float, g.float, g.float, g.float, pick(g.Rand, g.float, g.word), pick(g.Rand, g.float, g.word, format(), s.ModeSort(), term.BoolSort)}
	// z3 4.8 gets fp.fma and fp.rem wrong, so the tests of their circuits have to do.
	g.floatOperators = []string{"fp.add", pick(g.Rand, "fp.add", "fp.sub", "fp.mul"), pick(g.Rand, "fp.mul", "fp.div", "fp.min", "fp.max")}
}

func (g *generator) floatConstant(sort term.Sort) term.ID {
	s, f := g.store, g.store.FloatFormat(sort)
	if g.oneIn(3) {
		return s.Nth(sort, g.IntN(s.Cardinality(sort)))
	}
	if g.oneIn(6) {
		return s.FloatConst(pick(g.Rand, f.NaN(), f.Infinity(g.oneIn(2)), f.Zero(true)))
	}
	return s.FloatConst(f.FromRat(ieee.RNE, big.NewRat(g.Int64N(7)-2, pick[int64](g.Rand, 1, 1, 2))))
}

// floatLeaf takes the sort of floats or of rounding modes.
func (g *generator) floatLeaf(sort term.Sort) sexpr {
	if name, found := g.symbol(sort); found && !g.oneIn(4) {
		return name
	}
	if g.store.IsMode(sort) {
		return atom(pick(g.Rand, ieee.RNE, ieee.Mode(g.IntN(int(ieee.Modes)))).String())
	}
	return mustParse(term.Format(g.store, g.floatConstant(sort)))[0]
}

// floatTerm returns a float, or at times a word or a formula about one.
func (g *generator) floatTerm(sort term.Sort, below func(term.Sort) sexpr) (t sexpr, ok bool) {
	s := g.store
	if g.float == term.BoolSort {
		return t, false
	}
	mode := g.floatLeaf(s.ModeSort())
	switch {
	case sort == term.BoolSort && g.oneIn(4):
		return list(pick(g.Rand, "fp.isNaN", "fp.isNaN", "fp.isInfinite", "fp.isZero", "fp.isNormal", "fp.isSubnormal", "fp.isNegative", "fp.isPositive"), below(g.float)), true
	case sort == g.word && g.oneIn(2):
		return list(list("_", pick(g.Rand, "fp.to_ubv", "fp.to_sbv"), sort), mode, below(g.float)), true
	case !s.IsFloat(sort) || g.oneIn(8):
		return t, false
	}
	f := s.FloatFormat(sort)
	switch operator := pick(g.Rand, g.floatOperators...); g.IntN(12) {
	case 0, 1:
		return list(pick(g.Rand, "fp.neg", "fp.abs"), below(sort)), true
	case 2:
		if f.Exponent == 2 || g.oneIn(2) { // z3 4.8 rounds a subnormal half to the wrong integer
			return list("fp.sqrt", mode, below(sort)), true
		}
		return list("fp.roundToIntegral", mode, below(sort)), true
	case 3:
		return list(list("_", pick(g.Rand, "to_fp", "to_fp_unsigned"), f.Exponent, f.Significand), mode, below(g.word)), true
	case 4:
		if from := pick(g.Rand, g.sorts...); s.IsFloat(from) {
			return list(list("_", "to_fp", f.Exponent, f.Significand), mode, below(from)), true
		}
		return list(list("_", "to_fp", f.Exponent, f.Significand), below(term.Sort(f.Width()))), true
	default:
		if operator == "fp.min" || operator == "fp.max" {
			return list(operator, below(sort), below(sort)), true
		}
		return list(operator, mode, below(sort), below(sort)), true
	}
}

// blasting is how z3 decides floats quickly. Between push and pop it would take a way that is a hundred times slower.
var blasting = mustParse("(check-sat-using (then simplify solve-eqs fpa2bv simplify bit-blast smt))")[0]

// checkOf returns the command with which z3 decides formulas over some declarations. Its blasting fails on arrays and functions.
func checkOf(declarations []sexpr) sexpr {
	text := format(declarations)
	isFunction := func(d sexpr) bool { return len(d.At(2).List) > 0 }
	if strings.Contains(text, "FloatingPoint") && !strings.Contains(text, "Array") && !slices.ContainsFunc(declarations, isFunction) {
		return blasting
	}
	return list("check-sat")
}
