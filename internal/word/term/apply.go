package term

import (
	"fmt"
	"slices"

	"github.com/bitcraig/bitcraig/internal/base/spelling"
)

// An Operator is a function symbol of SMT-LIB, with the sorts that it takes.
type Operator struct {
	name        string
	takes       operands
	least, most int // arguments
	indices     int
	// check, if set, refuses indices and widths for which build has no term.
	check func(s *Store, indices []int, args []ID) error
	build func(s *Store, indices []int, args []ID) ID
}

// operands says what sorts the arguments of an operator have.
type operands uint8

const (
	formulas  operands = iota
	alike              // any one sort but a function's
	words              // bit-vectors of one width
	anyWords           // bit-vectors
	condition          // a formula, then any one sort
	arrays             // of one sort
	access             // an array, an index of it, and perhaps an element
	floats             // of one format
	rounded            // a rounding mode, then floats of one format
	anything           // that the operator's check allows
)

// Operators returns every operator that Apply knows.
func Operators() []Operator { return operators }

// Name returns the name of o in SMT-LIB.
func (o *Operator) Name() string { return o.name }

// Indices returns how many indices o takes.
func (o *Operator) Indices() int { return o.indices }

// IsConstant reports whether o takes no arguments, as RNE and (_ NaN 8 24) do.
func (o *Operator) IsConstant() bool { return o.most == 0 }

// Apply returns the term (name args...), or ((_ name indices...) args...), for
// any operator of the logic. It is written with the operators of type Op.
func (s *Store) Apply(name string, indices []int, args ...ID) (ID, error) {
	i := slices.IndexFunc(operators, func(o Operator) bool { return o.name == name })
	if i < 0 {
		return None, fmt.Errorf("unknown operator %s", name)
	}
	return operators[i].Apply(s, indices, args)
}

// Apply is Store.Apply for an operator that is already found.
func (o *Operator) Apply(s *Store, indices []int, args []ID) (ID, error) {
	if len(indices) != o.indices {
		return None, fmt.Errorf("%s takes %s, not %d", o.name, spelling.Count(o.indices, "index", "indices"), len(indices))
	}
	if len(args) < o.least || len(args) > o.most {
		wanted := spelling.Count(o.least, "argument", "arguments")
		if o.most == o.least+1 {
			wanted = fmt.Sprint(o.least, " or ", o.most, " arguments")
		} else if o.most > o.least {
			wanted = "at least " + wanted
		}
		return None, fmt.Errorf("%s takes %s, not %d", o.name, wanted, len(args))
	}
	for _, index := range indices {
		if index < 0 {
			return None, fmt.Errorf("%s has the negative index %d", o.name, index)
		}
	}
	for i, arg := range args {
		if wanted := o.wants(s, args, i); wanted != "" {
			return None, fmt.Errorf("argument %d of %s is %s, but must be %s", i+1, o.name, s.Describe(s.Sort(arg)), wanted)
		}
	}
	if o.check != nil {
		if err := o.check(s, indices, args); err != nil {
			return None, fmt.Errorf("%s %w", o.name, err)
		}
	}
	return o.build(s, indices, args), nil
}

// wants describes what argument i must be, unless it is that. Those before it are right.
func (o *Operator) wants(s *Store, args []ID, i int) string {
	first := 0
	if o.takes == condition || o.takes == rounded {
		first = 1
	}
	sort := s.Sort(args[i])
	exactly := func(wanted Sort) string {
		if sort == wanted {
			return ""
		}
		return s.Describe(wanted)
	}
	switch {
	case o.takes == anything:
	case o.takes == rounded && i == 0:
		return exactly(s.ModeSort())
	case (o.takes == floats || o.takes == rounded) && !s.IsFloat(sort):
		return "a float"
	case o.takes == formulas || i < first:
		return exactly(BoolSort)
	case o.takes == access && i == 1:
		return exactly(s.Index(s.Sort(args[0])))
	case o.takes == access && i == 2:
		return exactly(s.Result(s.Sort(args[0])))
	case sort <= BoolSort && (o.takes == words || o.takes == anyWords):
		return "a bit-vector"
	case (o.takes == arrays || o.takes == access) && !s.IsArray(sort):
		return "an array"
	case s.IsFunction(sort):
		return "applied to its arguments"
	case o.takes != anyWords && sort != s.Sort(args[first]):
		return fmt.Sprintf("%s like argument %d", s.Describe(s.Sort(args[first])), first+1)
	}
	return ""
}
