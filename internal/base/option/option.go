package option

import (
	"errors"
	"fmt"
	"maps"
	"slices"
	"strconv"
	"strings"
)

// ErrUnknown is wrapped by the error for a name that Table lacks.
var ErrUnknown = errors.New("unknown option")

// An Option describes one field of a Set.
type Option struct {
	Name, Short   string // the flag's name, and its letter if it has one
	Default, Help string
	Min, Max      int      // the range of a number
	Choices       []string // the values of a string, unless it is free text
	Members       []string // what a string may list, if it is a list
	FlagOnly      bool     // it starts a program or writes a file, so no script may set it

	field func(*Set) any // a *bool, *int or *string
}

// Find returns the option of that name.
func Find(name string) (*Option, error) {
	for i := range Table {
		if Table[i].Name == name {
			return &Table[i], nil
		}
	}
	return nil, fmt.Errorf("%w %s", ErrUnknown, name)
}

// Kind returns "bool", "int" or "string".
func (o *Option) Kind() string {
	switch o.field(new(Set)).(type) {
	case *bool:
		return "bool"
	case *int:
		return "int"
	}
	return "string"
}

// Default returns every option at its default.
func Default() Set {
	var s Set
	for i := range Table {
		if err := Table[i].set(&s, Table[i].Default); err != nil {
			panic(err)
		}
	}
	return s
}

// Set gives an option the value that the text spells. After an error s is unchanged.
func (s *Set) Set(name, value string) error {
	o, err := Find(name)
	if err != nil {
		return err
	}
	return o.set(s, value)
}

// SetAll is Set for several options. It reports the first error in the order of their names.
func (s *Set) SetAll(values map[string]string) error {
	for _, name := range slices.Sorted(maps.Keys(values)) {
		if err := s.Set(name, values[name]); err != nil {
			return err
		}
	}
	return nil
}

// Changes returns the values that are not the default, as SetAll takes them.
func (s *Set) Changes() map[string]string {
	changes := map[string]string{}
	for _, o := range Table {
		if value, err := s.Get(o.Name); err == nil && value != o.Default {
			changes[o.Name] = value
		}
	}
	return changes
}

func (o *Option) set(s *Set, value string) error {
	switch field := o.field(s).(type) {
	case *bool:
		on, err := strconv.ParseBool(value)
		if err != nil {
			return fmt.Errorf("%s takes true or false, not %s", o.Name, value)
		}
		*field = on
	case *int:
		n, err := strconv.Atoi(value)
		if err != nil || n < o.Min || n > o.Max {
			return fmt.Errorf("%s takes a number from %d to %d, not %s", o.Name, o.Min, o.Max, value)
		}
		*field = n
	case *string:
		if o.Choices != nil && !slices.Contains(o.Choices, value) {
			return fmt.Errorf("%s takes one of %s, not %s", o.Name, strings.Join(o.Choices, ", "), value)
		}
		for _, member := range Split(value) {
			if o.Members != nil && !slices.Contains(o.Members, member) {
				return fmt.Errorf("%s takes some of %s, not %s", o.Name, strings.Join(o.Members, ", "), member)
			}
		}
		*field = value
	}
	return nil
}

// Split returns the members of a list, which commas or spaces divide.
func Split(list string) []string {
	return strings.FieldsFunc(list, func(c rune) bool { return c == ',' || c == ' ' })
}

// Get returns the value of an option, spelled as Set reads it.
func (s *Set) Get(name string) (string, error) {
	o, err := Find(name)
	if err != nil {
		return "", err
	}
	switch field := o.field(s).(type) {
	case *bool:
		return strconv.FormatBool(*field), nil
	case *int:
		return strconv.Itoa(*field), nil
	default:
		return *field.(*string), nil
	}
}
