package smtlib

import (
	"slices"
	"strings"

	"github.com/bitcraig/bitcraig/internal/word/term"
)

// A feature is a part of SMT-LIB beyond QF_AUFBVFP, or of what other solvers add to it.
// A script may declare a name that needs one, as clients do so out of habit. Only using the name is an error.
type feature int32

const (
	supported feature = iota
	integers
	reals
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
	overloading
	extensions
)

var features = [...]struct{ name, words string }{
	integers: {"integers", "Int int + - * ** ^ < <= > >= div mod rem abs divisible iand piand div0 mod0 rem0 div_total mod_total ~ " +
		"bv2nat bv2int nat2bv int2bv ubv_to_int sbv_to_int int_to_bv"},
	reals: {"reals", "Real real / /_total to_real to_int is_int exp sqrt pi euler " +
		"sin cos tan csc sec cot asin acos atan arcsin arccos arctan arccsc arcsec arccot sinh cosh tanh asinh acosh atanh"},
	stringTheory: {"strings", "String RegLan RegEx Unicode Seq str re seq char"},
	quantifiers:  {"quantifiers", "forall exists"},
	datatypes: {"datatypes", "match is update update-field List Tuple tuple Nullable nullable " +
		"declare-datatype declare-datatypes declare-codatatype declare-codatatypes"},
	recursion:       {"recursive functions", "define-fun-rec define-funs-rec"},
	higherOrder:     {"higher-order functions", "lambda -> @ map as-array"},
	polymorphism:    {"sort parameters", ""},
	collections:     {"sets or bags", "Set set Bag bag Relation rel Table table union intersection setminus complement subset"},
	finiteFields:    {"finite fields", "FiniteField ff"},
	counting:        {"cardinality constraints", "at-most at-least pble pbge pbeq"},
	arrayExtensions: {"extensions of arrays", "eqrange default array-ext"},
	innerGroups:     {"groups for parts of an assertion", ""},
	largerSizes:     {"sizes beyond the limits", ""},
	overloading:     {"overloaded names", ""},
	extensions:      {"the extensions of another solver", "sep pto wand bv"},
}

// featureOf tells which feature a word belongs to. Of str.len and its like, the prefix tells.
func featureOf(word string) feature {
	if word == "fp.to_real" {
		return reals
	}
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
	return shortfall{f, errorAt(offset, "%s needs %s, which are not supported: the logic is QF_AUFBVFP", what, features[f].name)}
}

// bits holds Z3's names for the two bit-vectors of width 1.
var bits = map[string]uint64{"bit0": 0, "bit1": 1}

// undeclared returns what a symbol stands for that the script has not declared.
func (p *parser) undeclared(t token) (term.ID, error) {
	if bit, isBit := bits[string(p.name(t))]; isBit {
		return p.store.Uint(bit, 1), nil
	}
	return term.None, p.unknown(functions, t, "symbol")
}

// A sort parameter can only be declared: what is declared with it cannot be used.
func (p *parser) addSortParameter(e *entry) {
	p.addAlias(e, sortAlias{body: sortForm{needs: polymorphism}})
	e.role = sortParameter
}

// forgetGlobals drops the names after last, and the macros and aliases beyond the given counts.
// Sort parameters stay, since the standard makes them global whatever the options are.
func (p *parser) forgetGlobals(last entryID, macros, aliases int) {
	var parameters []string
	for id, e := range p.globals.after(last) {
		if e.role == sortParameter {
			parameters = append(parameters, string(p.globals.name(id)))
		}
	}
	p.globals.truncate(last)
	p.macros, p.aliases = p.macros[:macros], p.aliases[:aliases]
	for _, name := range parameters {
		p.addSortParameter(p.globals.at(p.globals.add([]byte(name), entry{space: sorts})))
	}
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
	case "to_fp": // Z3 has one of a real and an integer
		return false
	}
	return true
}
