package smtlib

import (
	"slices"
	"strings"

	"github.com/bitcraig/bitcraig/internal/word/term"
)

// A feature is a part of SMT-LIB beyond QF_AUFBV, or of what other solvers add to it.
// Declaring is allowed, using is not: clients declare such things out of habit.
type feature int32

const (
	supported feature = iota
	integers
	reals
	floats
	stringTheory
	quantifiers
	datatypes
	recursion
	higherOrder
	polymorphism
	collections
	finiteFields
	counting
	arrayExtensions
	innerGroups
	largerSizes
)

var features = [...]struct{ name, words string }{
	integers: {"integers", "Int int + - * ** ^ < <= > >= div mod rem abs divisible iand " +
		"bv2nat bv2int nat2bv int2bv ubv_to_int sbv_to_int int_to_bv"},
	reals: {"reals", "Real real / to_real to_int is_int exp sqrt sin cos tan"},
	floats: {"floating-point numbers", "FloatingPoint Float16 Float32 Float64 Float128 RoundingMode fp to_fp to_fp_unsigned NaN +oo -oo +zero -zero " +
		"RNE RNA RTP RTN RTZ roundNearestTiesToEven roundNearestTiesToAway roundTowardPositive roundTowardNegative roundTowardZero"},
	stringTheory:    {"strings", "String RegLan Seq str re seq char"},
	quantifiers:     {"quantifiers", "forall exists"},
	datatypes:       {"datatypes", "match is Tuple tuple declare-datatype declare-datatypes declare-codatatypes"},
	recursion:       {"recursive functions", "define-fun-rec define-funs-rec"},
	higherOrder:     {"higher-order functions", "lambda -> @ map as-array"},
	polymorphism:    {"sort parameters", ""},
	collections:     {"sets or bags", "Set set Bag bag Relation rel"},
	finiteFields:    {"finite fields", "FiniteField ff"},
	counting:        {"cardinality constraints", "at-most at-least pble pbge pbeq"},
	arrayExtensions: {"extensions of arrays", "eqrange default array-ext"},
	innerGroups:     {"groups for parts of an assertion", ""},
	largerSizes:     {"sizes beyond the limits", ""},
}

// featureOf tells which feature a word belongs to. Of fp.add and its like, the prefix tells.
func featureOf(word string) feature {
	word, _, _ = strings.Cut(word, ".")
	if digits, isNegative := strings.CutPrefix(word, "-"); isNegative && strings.Trim(digits, "0123456789") == "" { // as Z3 reads -1
		return integers
	}
	for f := range features {
		if slices.Contains(strings.Fields(features[f].words), word) {
			return feature(f)
		}
	}
	return supported
}

func (s *scanner) unsupported(t token, f feature) error {
	return lacking(t.start, s.show(t), f)
}

func lacking(offset int, what string, f feature) error {
	return shortfall{f, errorAt(offset, "%s needs %s, which are not supported: the logic is QF_AUFBV", what, features[f].name)}
}

// foreignLiteral is the error for a number or a string. Where it stands often
// shows that it is a mistake, as in (bvadd x 1), and no term of another theory.
func (p *parser) foreignLiteral(t token, f feature) error {
	if p.awaitsOwnSort() {
		return errorAt(t.start, "%s cannot stand here: a bit-vector is written like #b0101, #x5f or a list of _, bv5 and the width", p.show(t))
	}
	return p.unsupported(t, f)
}

// awaitsOwnSort reports whether the next term must have a sort that we support.
func (p *parser) awaitsOwnSort() bool {
	if len(p.frames) == 0 {
		return !p.inValues
	}
	f := p.frames[len(p.frames)-1]
	if f.kind != inOperator {
		return f.kind <= inConstArray
	}
	switch before := len(p.values) - int(f.base); term.Operators()[f.detail].Name() {
	case "=", "distinct":
		return before != 0
	case "ite":
		return before != 1
	}
	return true
}
