package smtlib

import (
	"bytes"
	"strconv"
	"strings"

	"github.com/bitcraig/bitcraig/internal/word/term"
)

// The identifiers that are lists: indexed ones, as in (_ extract 7 0), and qualified ones, as in (as x Bool).

// compoundOperator parses what follows the second parenthesis of ((_ extract 7 0) x) or ((as f Bool) x).
func (p *parser) compoundOperator(f *frame) error {
	if p.is(p.peek(), "as") {
		p.next()
		return p.qualifiedOperator(f)
	}
	return p.indexedOperator(f)
}

func (p *parser) indexedOperator(f *frame) error {
	if t := p.next(); !p.is(t, "_") {
		return p.unexpected(t, "the _ of an indexed operator")
	}
	name, err := p.expect(symbol, "an operator")
	if err != nil {
		return err
	}
	e := p.lookUp(indexedFunctions, name)
	if e == nil {
		return p.unknown(indexedFunctions, name, "indexed operator")
	}
	f.detail, f.start = e.detail, int32(name.start)
	for ; int(f.nIndices) < term.Operators()[e.detail].Indices(); f.nIndices++ {
		index, err := p.number(p.next())
		if err != nil {
			return err
		}
		f.indices[f.nIndices] = int32(index)
	}
	return p.expectClosing()
}

func (p *parser) qualifiedOperator(f *frame) error {
	var err error
	name := p.next()
	f.start = int32(name.start)
	switch {
	case name.kind == opening:
		err = p.indexedOperator(f)
	case name.kind != symbol:
		err = p.unexpected(name, "an operator")
	case string(p.name(name)) == term.ConstArray.String() && !p.takesArguments(name):
		f.kind = inConstArray
	default:
		err = p.operator(name, f)
	}
	if err != nil {
		return err
	}
	s, at, err := p.qualifier()
	if f.kind == inConstArray {
		f.detail = int32(s)
	} else {
		p.frames = append(p.frames, frame{kind: inQualified, start: int32(at), detail: int32(s)})
	}
	return err
}

func (p *parser) takesArguments(name token) bool {
	e := p.lookUp(functions, name)
	return e != nil && (e.role == macro || p.isFunction(e))
}

// qualified parses what follows "(as" in (as x Bool).
func (p *parser) qualified() (t term.ID, err error) {
	switch name := p.next(); {
	case name.kind == opening && p.is(p.next(), "_"):
		t, err = p.indexedConstant()
	case name.kind != symbol:
		err = p.unexpected(name, "a symbol")
	case p.inValues && bytes.HasPrefix(p.name(name), []byte("@")) && p.lookUp(functions, name) == nil:
		return p.abstractValue(name)
	default:
		t, err = p.constant(name)
	}
	if err != nil {
		return term.None, err
	}
	s, at, err := p.qualifier()
	if err != nil {
		return term.None, err
	}
	return t, p.checkQualified(t, s, at)
}

// abstractValue reads back a value of an uninterpreted sort, such as (as @U_0 U).
func (p *parser) abstractValue(name token) (term.ID, error) {
	s, _, err := p.qualifier()
	if err != nil {
		return term.None, err
	}
	word := p.value(name)
	number, err := strconv.ParseUint(word[strings.LastIndexByte(word, '_')+1:], 10, 31)
	if err == nil && p.store.IsDeclared(s) {
		if t := p.store.Element(s, int(number)); elementName(p.store, t) == term.Quote(word) {
			return t, nil
		}
	}
	return term.None, errorAt(name.start, "%s is no value of this sort", p.show(name))
}

// qualifier parses the sort of an as, and the parenthesis after it.
func (p *parser) qualifier() (s term.Sort, at int, err error) {
	given := p.item()
	if s, err = p.usableSort(given); err != nil {
		return s, given.start, err
	}
	p.at = given.end
	return s, given.start, p.expectClosing()
}

func (p *parser) checkQualified(t term.ID, s term.Sort, at int) error {
	if p.store.Sort(t) != s {
		return errorAt(at, "the term is %s, which is not this sort", p.describe(t))
	}
	return nil
}
