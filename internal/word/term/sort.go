package term

import (
	"fmt"
	"math"
	"strconv"
	"strings"

	"github.com/bitcraig/bitcraig/internal/base/spelling"
	"github.com/bitcraig/bitcraig/internal/word/ieee"
)

// A Sort is the width of a word, or else a negative number that names a sort of one Store.
// Equal sorts have equal numbers.
type Sort int32

// BoolSort is the sort of formulas.
const BoolSort Sort = 0

// MaxSortSize bounds the sorts that one sort is written with, and so the parameters of a function.
// What recurses on a sort relies on it.
const MaxSortSize = 1 << 12

// IsWord reports whether the sort is Bool or a bit-vector's.
func (sort Sort) IsWord() bool { return sort >= 0 }

type sortKind uint8

const (
	word sortKind = iota
	array
	function
	declared
	float // its index and result are the widths of its format
	roundingMode
)

// A shape is all that tells one sort from another, unless it is declared.
type shape struct {
	kind          sortKind
	index, result Sort
}

type sortInfo struct {
	shape
	name string // of a declared sort
	size int
}

// sorts holds those of a Store that are no words.
type sorts struct {
	infos   []sortInfo
	byShape map[shape]Sort

	hasFloats bool
}

func (s *sorts) info(sort Sort) sortInfo {
	if sort.IsWord() {
		return sortInfo{size: 1}
	}
	return s.infos[^sort]
}

func (s *sorts) add(info sortInfo) Sort {
	s.infos = append(s.infos, info)
	return ^Sort(len(s.infos) - 1)
}

func (s *sorts) compose(kind sortKind, index, result Sort) Sort {
	key := shape{kind, index, result}
	sort, known := s.byShape[key]
	if !known {
		if s.byShape == nil {
			s.byShape = map[shape]Sort{}
		}
		sort = s.add(sortInfo{shape: key, size: s.info(index).size + s.info(result).size})
		s.byShape[key] = sort
		s.hasFloats = s.hasFloats || kind >= float
	}
	return sort
}

// OnlyWords reports whether the store has never had any other sort.
func (s *sorts) OnlyWords() bool { return len(s.infos) == 0 }

// DeclareSort returns a new uninterpreted sort, distinct from any other of the same name.
// The name is kept as it is to be written, so it may be a sort constructor with its arguments.
func (s *sorts) DeclareSort(name string) Sort {
	return s.add(sortInfo{shape: shape{kind: declared}, name: name, size: 1})
}

// ArraySort returns the sort of arrays from index to element.
func (s *sorts) ArraySort(index, element Sort) (Sort, error) {
	if err := s.checkMembers(index, element); err != nil {
		return BoolSort, err
	}
	return s.compose(array, index, element), nil
}

// FunctionSort returns the sort of functions from parameters to result, which is result if there are none.
func (s *sorts) FunctionSort(parameters []Sort, result Sort) (Sort, error) {
	if err := s.checkMembers(append([]Sort{result}, parameters...)...); err != nil {
		return BoolSort, err
	}
	for i := len(parameters) - 1; i >= 0; i-- {
		result = s.compose(function, parameters[i], result)
	}
	return result, nil
}

func (s *sorts) checkMembers(members ...Sort) error {
	size := 0
	for _, sort := range members {
		if s.IsFunction(sort) {
			return fmt.Errorf("a function cannot be part of another sort")
		}
		if size += s.info(sort).size; size > MaxSortSize {
			return fmt.Errorf("this sort is made of over %d others", MaxSortSize)
		}
	}
	return nil
}

// IsArray reports whether sort is an array's.
func (s *sorts) IsArray(sort Sort) bool { return s.info(sort).kind == array }

// IsFunction reports whether sort is a function's.
func (s *sorts) IsFunction(sort Sort) bool { return s.info(sort).kind == function }

// IsDeclared reports whether sort is uninterpreted.
func (s *sorts) IsDeclared(sort Sort) bool { return s.info(sort).kind == declared }

// HasDeclared reports whether sort is declared, or is written with one that is.
func (s *sorts) HasDeclared(sort Sort) bool {
	return !sort.IsWord() && (s.IsDeclared(sort) || s.HasDeclared(s.Index(sort)) || s.HasDeclared(s.Result(sort)))
}

// Index returns the sort of an array's indices, or of a function's first parameter.
func (s *sorts) Index(sort Sort) Sort { return s.info(sort).index }

// Result returns the sort of an array's elements, or of a function on its first argument.
func (s *sorts) Result(sort Sort) Sort { return s.info(sort).result }

// Signature undoes FunctionSort.
func (s *sorts) Signature(sort Sort) (parameters []Sort, result Sort) {
	for ; s.IsFunction(sort); sort = s.Result(sort) {
		parameters = append(parameters, s.Index(sort))
	}
	return parameters, sort
}

// Countless is the cardinality of a sort with more values than any problem can name.
const Countless = math.MaxInt32

// Cardinality returns how many values a sort has, or Countless. A declared sort may have any number.
func (s *sorts) Cardinality(sort Sort) int {
	if sort.IsWord() {
		return int(min(int64(1)<<min(max(sort, 1), 32), Countless))
	}
	switch s.info(sort).kind {
	case declared:
		return Countless
	case roundingMode:
		return int(ieee.Modes)
	case float:
		return int(min(2*numbers(s.FloatFormat(sort))+1, Countless))
	}
	count, elements := int64(1), int64(s.Cardinality(s.Result(sort)))
	for cells := s.Cardinality(s.Index(sort)); cells > 0 && count < Countless; cells-- {
		count *= elements
	}
	return int(min(count, Countless))
}

// FormatSort returns a sort in SMT-LIB.
func (s *sorts) FormatSort(sort Sort) string {
	switch info := s.info(sort); info.kind {
	case array:
		return "(Array " + s.FormatSort(info.index) + " " + s.FormatSort(info.result) + ")"
	case function:
		parameters, result := s.Signature(sort)
		text := []string{"(->"}
		for _, member := range append(parameters, result) {
			text = append(text, s.FormatSort(member))
		}
		return strings.Join(text, " ") + ")"
	case declared:
		return info.name
	case float:
		return fmt.Sprintf("(_ FloatingPoint %d %d)", info.index, info.result)
	case roundingMode:
		return "RoundingMode"
	}
	return SortName(int(sort))
}

// SortName returns the sort of words of the given width in SMT-LIB.
func SortName(width int) string {
	if width == 0 {
		return "Bool"
	}
	return "(_ BitVec " + strconv.Itoa(width) + ")"
}

// Describe names a sort for an error message, where parentheses would confuse clients.
func (s *sorts) Describe(sort Sort) string {
	switch info := s.info(sort); info.kind {
	case array:
		return "an array from " + s.Describe(info.index) + " to " + s.Describe(info.result)
	case function:
		parameters, _ := s.Signature(sort)
		return "a function of " + spelling.Count(len(parameters), "argument", "arguments")
	case declared:
		return "a value of sort " + strings.NewReplacer("(", "", ")", "").Replace(info.name)
	case float:
		return fmt.Sprintf("a float of format %d %d", info.index, info.result)
	case roundingMode:
		return "a rounding mode"
	}
	return Describe(int(sort))
}

// Describe is Store.Describe for the sort of a word.
func Describe(width int) string {
	if width == 0 {
		return "Bool"
	}
	return fmt.Sprintf("a bit-vector of width %d", width)
}
