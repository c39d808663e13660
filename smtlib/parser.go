package smtlib

import (
	"fmt"

	"github.com/bitcraig/bitcraig/internal/base/table"
	"github.com/bitcraig/bitcraig/internal/program/clausal"
	"github.com/bitcraig/bitcraig/internal/word/term"
)

// maxTerms stops definitions that expand without measure.
const maxTerms = 1 << 24

// pollTerms is the number of new terms between two looks at the limits.
const pollTerms = 1 << 15

var errTooManyTerms = fmt.Errorf("the script has more distinct terms than the limit of %d", maxTerms)

// A parser turns the text of terms and sorts into what they stand for. Terms
// nest deeper than recursion should go, so it keeps its own stack.
type parser struct {
	scanner
	store *term.Store

	globals     scope
	builtIns    entryID // the last of them in globals
	locals      scope   // of let, and parameters
	macros      []function
	aliases     []sortAlias
	suggestions int
	withoutBV   bool // the script's logic has no bit-vectors, so their operators' names are free
	horn        bool // the script is one of Horn clauses, so terms may have quantifiers

	declaredSorts map[string]*term.ID // by their text; see keepSort

	inValues   bool      // the term is for get-value, so it may hold the values of a model
	parameters []term.ID // of the function that is being defined
	grouping   []group   // the :interpolation-group attributes of the command

	onAttribute func(of term.ID, key, value token) error // hears of those that mean nothing here
	onWrap      func(number token, width int)            // hears of a constant like (_ bv300 8)

	poll     func() error          // ends the run if a limit says so
	reserve  func(terms int) error // the same, before so many are made at once
	nextPoll int

	frames   []frame
	values   []term.ID // of the finished subterms of all frames
	letNames []token   // of the bindings that are not in force yet
	indices  [2]int
	images   table.Table[term.ID, term.ID]
}

type group struct {
	name token
	of   term.ID
}

type frameKind uint8

const (
	inOperator frameKind = iota
	inMacroCall
	inFunctionCall
	inConstArray // the last of the applications
	inQualified  // lies under an application, and checks its sort
	inBinding
	inLetBody
	inAnnotation
	inForall
	inExists
)

// A frame is a list whose closing parenthesis is still to come.
type frame struct {
	kind     frameKind
	nIndices uint8
	start    int32 // of its head in the text
	base     int32 // where its values start
	detail   int32 // the operator, macro, function or sort, or for the body of a let or a quantifier the last local outside it
	indices  [2]int32
}

// endCommand forgets what held only within a command, however that ended.
func (p *parser) endCommand() {
	p.locals.truncate(0)
	p.inValues, p.parameters, p.grouping = false, nil, p.grouping[:0]
}

// term parses the term that starts at t.
func (p *parser) term(t token) (term.ID, error) {
	p.at, p.frames, p.values, p.letNames = t.start, p.frames[:0], p.values[:0], p.letNames[:0]
	for {
		value, err := p.step()
		for err == nil && value != term.None {
			if len(p.frames) == 0 {
				return value, nil
			}
			value, err = p.deliver(value)
		}
		if err != nil {
			return term.None, err
		}
	}
}

// formula parses a term that must be Boolean.
func (p *parser) formula(t token) (term.ID, error) {
	f, err := p.term(t)
	if err == nil && p.store.Sort(f) != term.BoolSort {
		return term.None, errorAt(t.start, "this term is %s, but must be Bool", p.describe(f))
	}
	return f, err
}

func (p *parser) formulaList(texts []token) (formulas []term.ID, err error) {
	formulas = make([]term.ID, len(texts))
	for i := 0; i < len(texts) && err == nil; i++ {
		formulas[i], err = p.formula(texts[i])
	}
	return formulas, err
}

func (p *parser) describe(t term.ID) string { return p.store.Describe(p.store.Sort(t)) }

// step reads on, and returns the term that this completes, or None if it opened a frame.
func (p *parser) step() (term.ID, error) {
	switch t := p.next(); t.kind {
	case symbol:
		return p.constant(t)
	case literal:
		return p.literal(t)
	case opening:
		return p.open(t)
	case numeral:
		if p.awaitsReal() {
			return p.rounded(t.start)
		}
		return term.None, p.foreignLiteral(t, integers)
	case stringLiteral:
		return term.None, p.foreignLiteral(t, stringTheory)
	default:
		if n := len(p.frames); t.kind == closing && n > 0 && p.frames[n-1].kind <= inConstArray {
			return p.apply()
		}
		return term.None, p.unexpected(t, "a term")
	}
}

func (p *parser) constant(t token) (term.ID, error) {
	switch e := p.lookUp(functions, t); {
	case e == nil && p.startsReal(t):
		return p.rounded(t.start)
	case e == nil:
		return p.undeclared(t)
	case e.term != term.None && !p.isFunction(e):
		return e.term, nil
	case e.role == foreign:
		return term.None, p.unsupported(t, feature(e.detail))
	case e.role == builtIn && term.Operators()[e.detail].IsConstant():
		return term.Operators()[e.detail].Apply(p.store, nil, nil)
	}
	return term.None, errorAt(t.start, "%s must be applied to arguments", p.show(t))
}

func (p *parser) isFunction(e *entry) bool {
	return e.role == declared && p.store.IsFunction(p.store.Sort(e.term))
}

// open reads the head of the list that starts at a parenthesis.
func (p *parser) open(parenthesis token) (term.ID, error) {
	head := p.next()
	f := frame{start: int32(head.start), base: int32(len(p.values))}
	var err error
	switch word := p.bytes(head); {
	case head.kind == opening:
		err = p.compoundOperator(&f)
	case head.kind != symbol:
		err = p.unexpected(head, "an operator")
	case string(word) == "_":
		return p.indexedConstant()
	case string(word) == "as":
		return p.qualified()
	case string(word) == "!":
		f.kind = inAnnotation
	case string(word) == "let":
		f.kind = inBinding
		if _, err = p.expect(opening, "a list of bindings"); err == nil {
			err = p.openBinding(p.next())
		}
	case p.horn && (string(word) == "forall" || string(word) == "exists"):
		err = p.openQuantifier(head, &f)
	default:
		if err = p.operator(head, &f); err != nil && p.startsReal(head) {
			return p.rounded(parenthesis.start)
		}
	}
	p.frames = append(p.frames, f)
	return term.None, err
}

func (p *parser) operator(head token, f *frame) error {
	e := p.lookUp(functions, head)
	switch {
	case e == nil:
		return p.unknown(functions, head, "operator")
	case e.role == foreign:
		return p.unsupported(head, feature(e.detail))
	case e.role == macro:
		f.kind = inMacroCall
	case p.isFunction(e):
		f.kind, f.detail = inFunctionCall, int32(e.term)
		return nil
	case e.role != builtIn:
		return errorAt(head.start, "%s is a constant and takes no arguments", p.show(head))
	}
	f.detail = e.detail
	return nil
}

func (p *parser) pop() frame {
	f := p.frames[len(p.frames)-1]
	p.frames = p.frames[:len(p.frames)-1]
	return f
}

// apply closes the application on top of the stack.
func (p *parser) apply() (t term.ID, err error) {
	f := p.pop()
	args := p.values[f.base:]
	p.values = p.values[:f.base]
	switch f.kind {
	case inMacroCall:
		t, err = p.expand(&p.macros[f.detail], args)
	case inFunctionCall:
		t, err = p.store.Call(term.ID(f.detail), args...)
	case inConstArray:
		if len(args) != 1 {
			return term.None, errorAt(int(f.start), "a constant array takes 1 argument, not %d", len(args))
		}
		t, err = p.store.ConstArray(term.Sort(f.detail), args[0])
	default:
		p.indices = [2]int{int(f.indices[0]), int(f.indices[1])}
		operator := term.Operators()[f.detail]
		if n := len(args); operator.Name() == "distinct" && p.reserve != nil {
			err = p.reserve(3 * n * (n - 1) / 2) // a comparison, a negation and a conjunction for each pair
		}
		if err == nil {
			t, err = operator.Apply(p.store, p.indices[:f.nIndices], args)
		}
	}
	if err == nil {
		err = p.checkGrowth()
	}
	if err != nil {
		return term.None, storeError(int(f.start), err)
	}
	return t, nil
}

func (p *parser) checkGrowth() error {
	switch size := p.store.Len(); {
	case size < p.nextPoll:
		return nil
	case size > maxTerms:
		return fatal{errTooManyTerms}
	default:
		p.nextPoll = size + pollTerms
		return p.poll()
	}
}

// deliver hands a finished term to the top frame, and returns that frame's term if it is finished too.
func (p *parser) deliver(value term.ID) (term.ID, error) {
	switch f := &p.frames[len(p.frames)-1]; f.kind {
	case inBinding:
		p.values = append(p.values, value)
		return term.None, p.closeBinding(f)
	case inLetBody:
		p.locals.truncate(entryID(p.pop().detail))
		return value, p.expectClosing()
	case inForall, inExists:
		return p.closeQuantifier(value)
	case inQualified:
		qualifier := p.pop()
		return value, p.checkQualified(value, term.Sort(qualifier.detail), int(qualifier.start))
	case inAnnotation:
		p.pop()
		return value, p.attributes(value)
	}
	p.values = append(p.values, value)
	return term.None, nil
}

func (p *parser) openBinding(t token) error {
	if t.kind != opening {
		return p.unexpected(t, "a binding: a list of a name and a term")
	}
	name, err := p.expect(symbol, "a name")
	p.letNames = append(p.letNames, name)
	return err
}

// closeBinding brings the names of a let into force after the last of them, since it binds in parallel.
func (p *parser) closeBinding(f *frame) error {
	if err := p.expectClosing(); err != nil {
		return err
	}
	if t := p.next(); t.kind != closing {
		return p.openBinding(t)
	}
	outer, values := p.locals.last, p.values[f.base:]
	first := len(p.letNames) - len(values)
	for i, name := range p.letNames[first:] {
		if err := p.bindLocal(name, entry{term: values[i]}, outer); err != nil {
			return err
		}
	}
	p.letNames, p.values = p.letNames[:first], p.values[:f.base]
	f.kind, f.detail = inLetBody, int32(outer)
	return nil
}

// openQuantifier binds the variables of a quantifier, each to a new symbol.
func (p *parser) openQuantifier(head token, f *frame) error {
	if f.kind, f.detail = inExists, int32(p.locals.last); p.is(head, "forall") {
		f.kind = inForall
	}
	variables := p.item()
	if variables.kind != list {
		return p.unexpected(variables, "a list of variables")
	}
	for _, item := range p.items(variables) {
		if _, needs, err := p.parameter(item, entryID(f.detail)); err != nil {
			return err
		} else if needs != supported {
			return lacking(item.start, "this variable", needs)
		}
	}
	p.at = variables.end
	return nil
}

func (p *parser) closeQuantifier(body term.ID) (term.ID, error) {
	f := p.pop()
	if p.locals.truncate(entryID(f.detail)); p.store.Sort(body) != term.BoolSort {
		return term.None, errorAt(int(f.start), "the body of this quantifier is %s, but must be Bool", p.describe(body))
	}
	return clausal.Quantify(p.store, f.kind == inForall, body), p.expectClosing()
}

// attributes parses the rest of (! t ...). Those that mean nothing here are skipped.
func (p *parser) attributes(t term.ID) error {
	for key := p.next(); key.kind != closing; key = p.next() {
		if key.kind != keyword {
			return p.unexpected(key, "an attribute like :named")
		}
		value := p.peek()
		if value.kind != keyword && value.kind != closing {
			value = p.item()
		}
		isName, isGroup := p.is(key, ":named"), p.is(key, ":interpolation-group")
		switch {
		case !isName && !isGroup:
			if err := p.onAttribute(t, key, value); err != nil {
				return err
			}
		case value.kind != symbol:
			return p.unexpected(value, "a name")
		case p.hasParameter(t):
			return errorAt(key.start, "a term with a parameter in it cannot have %s", p.show(key))
		case isGroup:
			p.grouping = append(p.grouping, group{value, t})
		default:
			if _, err := p.bind(value, entry{role: named, term: t, detail: -1}); err != nil {
				return err
			}
		}
	}
	return nil
}
