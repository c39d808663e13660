package smtlib

import (
	"slices"

	"github.com/bitcraig/bitcraig/internal/base/spelling"
	"github.com/bitcraig/bitcraig/internal/word/term"
)

// maxSortNesting bounds the recursion over sorts.
const maxSortNesting = 100

// A sort is a width, a foreign sort, or within define-sort a parameter.
type sort struct {
	width     int
	needs     feature
	parameter int // counted from 1
}

// A sortAlias is a named sort. No supported sort is built from others, so
// one with parameters either is one of them or ignores them.
type sortAlias struct {
	arity int
	body  sort
}

func (p *parser) addAlias(e *entry, a sortAlias) {
	e.role, e.detail = alias, int32(len(p.aliases))
	p.aliases = append(p.aliases, a)
}

// sort parses a symbol or a list as a sort.
func (p *parser) sort(t token) (sort, error) {
	if t.kind == list {
		p.at = t.start + 1
		if p.is(p.next(), "_") {
			return p.indexedSort()
		}
	}
	return p.nestedSort(t, 0)
}

func (p *parser) nestedSort(t token, depth int) (sort, error) {
	head, args := t, []token(nil)
	if t.kind == list {
		if args = p.items(t); len(args) < 2 {
			return sort{}, p.unexpected(t, "a sort")
		}
		if head, args = args[0], args[1:]; p.is(head, "_") {
			return p.sort(t)
		}
	}
	if head.kind != symbol {
		return sort{}, p.unexpected(head, "a sort")
	}
	e := p.lookUp(sorts, head)
	switch {
	case e == nil && featureOf(p.value(head)) != supported:
		return sort{needs: featureOf(p.value(head))}, nil
	case e == nil && p.is(head, "BitVec"):
		return sort{}, errorAt(head.start, "BitVec needs an index: a list of _, BitVec and the width")
	case e == nil:
		return sort{}, p.unknown(sorts, head, "sort")
	case depth > maxSortNesting:
		return sort{}, errorAt(head.start, "sorts nest deeper than the limit of %d", maxSortNesting)
	}
	a := p.aliases[e.detail]
	if len(args) != a.arity {
		return sort{}, errorAt(head.start, "the sort %s takes %s, not %d", p.show(head), count(a.arity, "argument", "arguments"), len(args))
	}
	result := a.body
	for i, arg := range args {
		s, err := p.nestedSort(arg, depth+1)
		if err != nil {
			return sort{}, err
		}
		if a.body.parameter == i+1 {
			result = s
		}
	}
	return result, nil
}

// indexedSort parses what follows "(_".
func (p *parser) indexedSort() (sort, error) {
	name, err := p.expect(symbol, "BitVec")
	if err != nil {
		return sort{}, err
	}
	if string(p.name(name)) != "BitVec" {
		if f := featureOf(p.value(name)); f != supported {
			return sort{needs: f}, nil
		}
		return sort{}, errorAt(name.start, "unknown sort %s%s", p.show(name), spelling.Suggest(p.value(name), slices.Values([]string{"BitVec"})))
	}
	width, err := p.width()
	return sort{width: width}, err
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
		return 0, errorAt(t.start, "the width %s is over the limit of %d bits", p.show(t), term.MaxWidth)
	case width == 0:
		return 0, errorAt(t.start, "a bit-vector has at least 1 bit")
	}
	return width, p.expectClosing()
}
