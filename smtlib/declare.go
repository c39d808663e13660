package smtlib

import (
	"cmp"

	"github.com/bitcraig/bitcraig/internal/word/term"
)

func (p *parser) bindForeign(name token, needs feature) error {
	_, err := p.bind(name, entry{role: foreign, detail: int32(needs)})
	return err
}

// declare takes the zero token for the result of a relation, which is Bool.
func (p *parser) declare(name token, parameters []token, result token) error {
	n, needs := len(parameters), supported
	signature := make([]term.Sort, n+1)
	for i, text := range append(parameters, result) {
		if text != (token{}) {
			s, foreign, err := p.sort(text)
			if err != nil {
				return err
			}
			signature[i], needs = s, cmp.Or(needs, foreign)
		}
	}
	if needs != supported {
		return p.declareUnusable(name, parameters, result, needs)
	}
	s, err := p.store.FunctionSort(signature[:n], signature[n])
	if err != nil {
		return overLimit(name.start, "%w", err)
	}
	e, err := p.bind(name, entry{role: declared})
	if err != nil {
		return err
	}
	e.term = p.store.Symbol(string(p.bytes(name)), s)
	return p.checkGrowth()
}

// definition parses a body and checks its sort, unless that is foreign.
func (p *parser) definition(name, result, body token) (term.ID, feature, error) {
	s, needs, err := p.sort(result)
	if err != nil || needs != supported {
		return term.None, needs, err
	}
	t, err := p.term(body)
	if err == nil && p.store.Sort(t) != s {
		err = errorAt(body.start, "the body of %s is %s, but must be %s", p.show(name), p.describe(t), p.store.Describe(s))
	}
	return t, supported, err
}

// define binds a name to a term or, if it has parameters, to a macro.
func (p *parser) define(name token, parameters []token, result, body token) (err error) {
	f, needs := function{}, supported
	for _, item := range parameters {
		t, foreign, err := p.parameter(item, 0)
		if err != nil {
			return err
		}
		f.parameters, needs = append(f.parameters, t), cmp.Or(needs, foreign)
	}
	if needs == supported {
		p.parameters = f.parameters
		f.body, needs, err = p.definition(name, result, body)
	}
	switch {
	case err != nil:
		return err
	case needs != supported:
		p.reserveNamed(needs)
		return p.bindForeign(name, needs)
	case len(parameters) == 0:
		_, err = p.bind(name, entry{role: defined, term: f.body})
		return err
	}
	f.name = p.show(name)
	if _, err := p.bind(name, entry{role: macro, detail: int32(len(p.macros))}); err != nil {
		return err
	}
	if err := p.findSteps(&f); err != nil {
		return fatal{err} // what follows would only apply it
	}
	p.macros = append(p.macros, f)
	return nil
}

// parameter binds the name in (name sort) to a new symbol. It must differ from the local names after outer.
func (p *parser) parameter(item token, outer entryID) (term.ID, feature, error) {
	var pair []token
	if item.kind == list {
		pair = p.items(item)
	}
	if len(pair) != 2 || pair[0].kind != symbol {
		return term.None, supported, errorAt(item.start, "a parameter is a list of a name and a sort")
	}
	s, needs, err := p.sort(pair[1])
	if err != nil {
		return term.None, needs, err
	}
	t := p.store.Symbol(string(p.bytes(pair[0])), s)
	return t, needs, p.bindLocal(pair[0], entry{term: t}, outer)
}

func (p *parser) bindSort(name token, a sortAlias) error {
	e, err := p.bind(name, entry{space: sorts})
	if err == nil {
		p.addAlias(e, a)
	}
	return err
}

func (p *parser) declareSortParameter(name token) error {
	e, err := p.bind(name, entry{space: sorts})
	if err == nil {
		p.addSortParameter(e)
	}
	return err
}

func (p *parser) declareSort(name, arity token) error {
	n, err := p.optionalNumber(arity, 0)
	if err != nil {
		return err
	}
	if n > term.MaxSortSize {
		return overLimit(arity.start, "this arity is over the limit of %d", term.MaxSortSize)
	}
	return p.bindSort(name, constructor(term.Quote(string(p.bytes(name))), n))
}

func (p *parser) defineSort(name, parameters, body token) error {
	items, before := p.items(parameters), len(p.aliases)
	for i, item := range items {
		if item.kind != symbol {
			return p.unexpected(item, "the name of a parameter")
		}
		e := entry{space: sorts}
		p.addAlias(&e, sortAlias{body: sortForm{parameter: i + 1}})
		if err := p.bindLocal(item, e, 0); err != nil {
			return err
		}
	}
	s, err := p.sortForm(body, 0)
	if p.aliases = p.aliases[:before]; err != nil {
		return err
	}
	return p.bindSort(name, sortAlias{len(items), s})
}

func (p *parser) optionalNumber(t token, absent int) (int, error) {
	if t == (token{}) {
		return absent, nil
	}
	return p.number(t)
}
