package smtlib

import (
	"fmt"
	"slices"
	"strings"

	"github.com/bitcraig/bitcraig/internal/base/spelling"
	"github.com/bitcraig/bitcraig/internal/word/ieee"
	"github.com/bitcraig/bitcraig/internal/word/term"
)

// maxSortNesting bounds the recursion over the text of a sort.
const maxSortNesting = 100

// arraySort is the name of the one sort with arguments that is built in.
const arraySort = "Array"

// formats holds the floats that have names.
var formats = map[string]ieee.Format{
	"Float16": {Exponent: 5, Significand: 11}, "Float32": ieee.Float32, "Float64": ieee.Float64, "Float128": {Exponent: 15, Significand: 113},
}

// A sortForm is a sort as it is written, with its aliases expanded. Unlike a
// term.Sort it outlives a compaction, and may be foreign or have parameters.
type sortForm struct {
	width     int         // of a word
	format    ieee.Format // of a float
	isMode    bool
	declared  string     // the name of an uninterpreted sort, as it was spelled
	args      []sortForm // of that, or else an array's index and element
	parameter int        // within define-sort, counted from 1
	needs     feature
	members   int // how many sorts args are written with
}

// A sortAlias is a named sort. A declared one stands for itself on its parameters.
type sortAlias struct {
	arity int
	body  sortForm
}

func (p *parser) addAlias(e *entry, a sortAlias) {
	e.role, e.detail = alias, int32(len(p.aliases))
	p.aliases = append(p.aliases, a)
}

// compose returns an uninterpreted sort on its arguments or, without a name, an array's.
func compose(declared string, args []sortForm) (sortForm, error) {
	s := sortForm{declared: declared, args: args}
	for _, arg := range args {
		if arg.needs != supported {
			return arg, nil
		}
		if s.members += 1 + arg.members; s.members > term.MaxSortSize {
			return sortForm{}, fmt.Errorf("this sort is made of more others than the limit of %d", term.MaxSortSize)
		}
	}
	return s, nil
}

// substitute returns s with args for its parameters.
func (s sortForm) substitute(args []sortForm) (_ sortForm, err error) {
	switch {
	case s.parameter > 0:
		return args[s.parameter-1], nil
	case len(s.args) == 0:
		return s, nil
	}
	members := make([]sortForm, len(s.args))
	for i, member := range s.args {
		if members[i], err = member.substitute(args); err != nil {
			return sortForm{}, err
		}
	}
	return compose(s.declared, members)
}

// sort parses a symbol or a list as a sort of the store, unless it needs a feature that we lack.
func (p *parser) sort(t token) (term.Sort, feature, error) {
	form, err := p.sortForm(t, 0)
	if err != nil || form.needs != supported {
		return term.BoolSort, form.needs, err
	}
	s, err := p.resolve(form)
	if err != nil {
		return s, supported, overLimit(t.start, "%w", err)
	}
	return s, supported, nil
}

// usableSort is sort where a foreign one is an error.
func (p *parser) usableSort(t token) (term.Sort, error) {
	s, needs, err := p.sort(t)
	if err == nil && needs != supported {
		err = lacking(t.start, "this sort", needs)
	}
	return s, err
}

func (p *parser) resolve(form sortForm) (_ term.Sort, err error) {
	members := make([]term.Sort, len(form.args))
	for i, arg := range form.args {
		if members[i], err = p.resolve(arg); err != nil {
			return term.BoolSort, err
		}
	}
	switch {
	case form.isMode:
		return p.store.ModeSort(), nil
	case form.format != ieee.Format{}:
		return p.store.FloatSort(form.format), nil
	case form.declared == "" && len(members) == 0:
		return term.Sort(form.width), nil
	case form.declared == "":
		return p.store.ArraySort(members[0], members[1])
	}
	name := form.declared
	if len(members) > 0 {
		words := []string{name}
		for _, member := range members {
			words = append(words, p.store.FormatSort(member))
		}
		name = "(" + strings.Join(words, " ") + ")"
	}
	if _, known := p.declaredSorts[name]; !known {
		p.keepSort(name, p.store.DeclareSort(name))
	}
	return p.store.Sort(*p.declaredSorts[name]), nil
}

// keepSort remembers an uninterpreted sort by a term of it, which a compaction can move. One that is
// declared again after a pop is the same as before: no term of the old one is left to tell.
func (p *parser) keepSort(name string, s term.Sort) {
	if p.declaredSorts == nil {
		p.declaredSorts = map[string]*term.ID{}
	}
	p.declaredSorts[name] = new(p.store.Element(s, 0))
}

func (p *parser) sortForm(t token, depth int) (sortForm, error) {
	head, items := t, []token(nil)
	if t.kind == list {
		if p.at = t.start + 1; p.is(p.next(), "_") {
			return p.indexedSort()
		}
		if items = p.items(t); len(items) < 2 {
			return sortForm{}, p.unexpected(t, "a sort")
		}
		head, items = items[0], items[1:]
	}
	a, err := p.sortAlias(head)
	switch {
	case err != nil || a.body.needs != supported:
		return a.body, err
	case depth > maxSortNesting:
		return sortForm{}, overLimit(head.start, "sorts nest deeper than the limit of %d", maxSortNesting)
	case len(items) > a.arity && a.arity > 0 && a.body.declared == "" && p.lookUp(sorts, head) == nil:
		return sortForm{}, lacking(head.start, "an array with several indices", arrayExtensions)
	case len(items) != a.arity:
		return sortForm{}, errorAt(head.start, "the sort %s takes %s, not %d", p.show(head), spelling.Count(a.arity, "argument", "arguments"), len(items))
	case len(items) == 0:
		return a.body, nil
	}
	args := make([]sortForm, len(items))
	for i, item := range items {
		if args[i], err = p.sortForm(item, depth+1); err != nil {
			return sortForm{}, err
		}
	}
	form, err := a.body.substitute(args)
	if err != nil {
		return form, overLimit(head.start, "%w", err)
	}
	return form, nil
}

// sortAlias looks up the name of a sort. A script may have its own meaning for any but Bool.
func (p *parser) sortAlias(name token) (sortAlias, error) {
	if name.kind != symbol {
		return sortAlias{}, p.unexpected(name, "a sort")
	}
	if e := p.lookUp(sorts, name); e != nil {
		return p.aliases[e.detail], nil
	}
	switch word := p.value(name); {
	case word == arraySort:
		return constructor("", 2), nil
	case word == "RoundingMode":
		return sortAlias{body: sortForm{isMode: true}}, nil
	case formats[word] != ieee.Format{}:
		return sortAlias{body: sortForm{format: formats[word]}}, nil
	case word == "FloatingPoint":
		return sortAlias{}, errorAt(name.start, "FloatingPoint needs indices: a list of _, FloatingPoint and two widths")
	case word == "BitVec":
		return sortAlias{}, errorAt(name.start, "BitVec needs an index: a list of _, BitVec and the width")
	case featureOf(word) != supported:
		return sortAlias{body: sortForm{needs: featureOf(word)}}, nil
	}
	return sortAlias{}, p.unknown(sorts, name, "sort")
}

// constructor returns the alias that composes its arguments.
func constructor(declared string, arity int) sortAlias {
	body := sortForm{declared: declared, members: arity}
	for i := range arity {
		body.args = append(body.args, sortForm{parameter: i + 1})
	}
	return sortAlias{arity, body}
}

// indexedSort parses what follows "(_".
func (p *parser) indexedSort() (sortForm, error) {
	name, err := p.expect(symbol, "BitVec")
	if err != nil {
		return sortForm{}, err
	}
	if string(p.name(name)) == "FloatingPoint" {
		f, err := p.format()
		return sortForm{format: f}, err
	}
	if string(p.name(name)) != "BitVec" {
		if f := featureOf(p.value(name)); f != supported {
			return sortForm{needs: f}, nil
		}
		return sortForm{}, unknownWord{errorAt(name.start, "unknown sort %s%s", p.show(name), spelling.Suggest(p.value(name), slices.Values([]string{"BitVec", "FloatingPoint"})))}
	}
	width, err := p.width()
	return sortForm{width: width}, err
}

// format parses the indices of a float's sort or constant, and the parenthesis after them.
func (p *parser) format() (f ieee.Format, err error) {
	first := p.next()
	if f.Exponent, err = p.number(first); err != nil {
		return f, err
	}
	if f.Significand, err = p.number(p.next()); err != nil {
		return f, err
	}
	if err = term.CheckFormat(f); err != nil {
		return f, storeError(first.start, err)
	}
	return f, p.expectClosing()
}

// width parses the last index of a bit-vector sort or constant, and the parenthesis after it.
func (p *parser) width() (int, error) {
	t, err := p.expect(numeral, "a width")
	if err != nil {
		return 0, err
	}
	width, err := p.number(t)
	switch {
	case err != nil || width > term.MaxWidth:
		return 0, overLimit(t.start, "the width %s is over the limit of %d bits", p.show(t), term.MaxWidth)
	case width == 0:
		return 0, errorAt(t.start, "a bit-vector has at least 1 bit")
	}
	return width, p.expectClosing()
}
