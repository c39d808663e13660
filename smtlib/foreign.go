package smtlib

import (
	"slices"
	"strings"
)

// A feature is a part of SMT-LIB beyond QF_AUFBV. Declaring is allowed, using is not:
// clients declare such things out of habit.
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
)

var features = [...]struct{ name, words string }{
	integers:     {"integers", "Int + - * < <= > >= div mod abs divisible bv2nat bv2int nat2bv int2bv ubv_to_int sbv_to_int int_to_bv"},
	reals:        {"reals", "Real / to_real to_int is_int"},
	floats:       {"floating-point numbers", "FloatingPoint Float16 Float32 Float64 Float128 RoundingMode fp to_fp to_fp_unsigned RNE RNA RTP RTN RTZ NaN +oo -oo +zero -zero"},
	stringTheory: {"strings", "String RegLan Seq str re seq"},
	quantifiers:  {"quantifiers", "forall exists"},
	datatypes:    {"datatypes", "match is declare-datatype declare-datatypes"},
	recursion:    {"recursive functions", "define-fun-rec define-funs-rec"},
	higherOrder:  {"higher-order functions", "lambda ->"},
}

// featureOf tells which feature a word belongs to. Of fp.add and its like, the prefix tells.
func featureOf(word string) feature {
	word, _, _ = strings.Cut(word, ".")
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
	return errorAt(offset, "%s needs %s, which are not supported: the logic is QF_AUFBV", what, features[f].name)
}
