package smtlib

import (
	"cmp"

	"github.com/bitcraig/bitcraig/internal/word/term"
)

func (p *parser) bindForeign(name token, needs feature) error {
	_, err := p.bind(name, entry{role: foreign, detail: int32(needs)})
	return err
}

func (p *parser) declareConst(name, result token) error {
	s, err := p.sort(result)
	if err != nil {
		return err
	}
	if s.needs != supported {
		return p.bindForeign(name, s.needs)
	}
	e, err := p.bind(name, entry{role: declared})
	if err != nil {
		return err
	}
	e.term = p.store.Var(string(p.bytes(name)), s.width)
	return p.checkGrowth()
}

func (p *parser) declareFun(name, arguments, result token) error {
	items := p.items(arguments)
	if len(items) == 0 {
		return p.declareConst(name, result)
	}
	for _, item := range append(items, result) {
		if _, err := p.sort(item); err != nil {
			return err
		}
	}
	return p.bindForeign(name, uninterpretedFunctions)
}

func (p *parser) defineConst(name, result, body token) error {
	t, needs, err := p.definition(name, result, body)
	switch {
	case err != nil:
		return err
	case needs != supported:
		return p.bindForeign(name, needs)
	}
	_, err = p.bind(name, entry{role: defined, term: t})
	return err
}

// definition parses a body and checks its sort, unless that is foreign.
func (p *parser) definition(name, result, body token) (term.ID, feature, error) {
	s, err := p.sort(result)
	if err != nil || s.needs != supported {
		return term.None, s.needs, err
	}
	t, err := p.term(body)
	if err == nil && p.store.Width(t) != s.width {
		err = errorAt(body.start, "the body of %s is %s, but must be %s", p.show(name), term.Describe(p.store.Width(t)), term.Describe(s.width))
	}
	return t, supported, err
}

func (p *parser) defineFun(name, parameters, result, body token) error {
	items := p.items(parameters)
	if len(items) == 0 {
		return p.defineConst(name, result, body)
	}
	f, needs := function{name: p.show(name)}, supported
	for _, item := range items {
		t, s, err := p.parameter(item)
		if err != nil {
			return err
		}
		f.parameters, needs = append(f.parameters, t), cmp.Or(needs, s.needs)
	}
	if needs == supported {
		var err error
		p.inMacro = true
		if f.body, needs, err = p.definition(name, result, body); err != nil {
			return err
		}
	}
	if needs != supported {
		return p.bindForeign(name, needs)
	}
	if _, err := p.bind(name, entry{role: macro, detail: int32(len(p.macros))}); err != nil {
		return err
	}
	if err := p.findSteps(&f); err != nil {
		return fatal{err} // what follows would only apply it
	}
	p.macros = append(p.macros, f)
	return nil
}

// parameter binds the name in (name sort) to a new symbol.
func (p *parser) parameter(item token) (term.ID, sort, error) {
	var pair []token
	if item.kind == list {
		pair = p.items(item)
	}
	if len(pair) != 2 || pair[0].kind != symbol {
		return term.None, sort{}, errorAt(item.start, "a parameter is a list of a name and a sort")
	}
	s, err := p.sort(pair[1])
	if err != nil {
		return term.None, s, err
	}
	t := p.store.Var(string(p.bytes(pair[0])), s.width)
	return t, s, p.bindLocal(pair[0], entry{term: t}, 0)
}

func (p *parser) bindSort(name token, a sortAlias) error {
	e, err := p.bind(name, entry{space: sorts})
	if err == nil {
		p.addAlias(e, a)
	}
	return err
}

func (p *parser) declareSort(name, arity token) error {
	n, err := p.optionalNumber(arity, 0)
	if err != nil {
		return err
	}
	return p.bindSort(name, sortAlias{n, sort{needs: uninterpretedSorts}})
}

func (p *parser) defineSort(name, parameters, body token) error {
	items, before := p.items(parameters), len(p.aliases)
	for i, item := range items {
		if item.kind != symbol {
			return p.unexpected(item, "the name of a parameter")
		}
		e := entry{space: sorts}
		p.addAlias(&e, sortAlias{body: sort{parameter: i + 1}})
		if err := p.bindLocal(item, e, 0); err != nil {
			return err
		}
	}
	s, err := p.sort(body)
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
