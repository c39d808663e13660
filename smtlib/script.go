package smtlib

import (
	"context"
	"errors"
	"fmt"
	"io"
	"strings"

	"github.com/bitcraig/bitcraig/bv"
	"github.com/bitcraig/bitcraig/internal/base/textfile"
	"github.com/bitcraig/bitcraig/internal/handle"
	"github.com/bitcraig/bitcraig/internal/host"
	"github.com/bitcraig/bitcraig/internal/word/term"
)

// A Script is what is in force at the end of a script. Like its manager, it belongs to one goroutine at a time.
type Script struct {
	Symbols    []bv.Term // in the order of their declarations
	Assertions []bv.Term
	Names      []string // for each assertion its :named attribute, without bars, or ""

	terms   *handle.Manager
	session *session
}

// Parse reads a script into terms of m, and solves nothing. It obeys declarations, definitions,
// assertions, push, pop and the resets, and skips the commands that ask for a reply, such as
// check-sat. It stops at the first bad command, with an error that starts with its line and column.
func Parse(m *bv.Manager, script io.Reader) (*Script, error) {
	parsed, err := newScript(m)
	if err == nil {
		err = parsed.Extend(script)
	}
	if err != nil {
		return nil, err
	}
	return parsed, nil
}

var errNotParsed = errors.New("the script was not made by Parse")

// Extend reads further commands as Parse does, and renews the fields of s. After an error, whose
// line counts from the start of more, the commands before the bad one are in force.
func (s *Script) Extend(more io.Reader) error {
	switch {
	case s == nil || s.session == nil:
		return errNotParsed
	case more == nil:
		return errors.New("the script is nil")
	}
	s.Symbols, s.Assertions, s.Names = nil, nil, nil
	defer s.collect()
	s.session.exited = false
	return s.session.readAll(textfile.NewReader(more), func(command string) (bool, error) { return !asksForReply(command), nil })
}

// ParseTerm reads one term of m, in which the given symbols go by their names.
func ParseTerm(m *bv.Manager, text string, symbols ...bv.Term) (bv.Term, error) {
	scope, err := newScript(m)
	if err != nil {
		return invalid(err)
	}
	for _, symbol := range symbols {
		t, err := scope.terms.Open(handle.Term(symbol))
		if err == nil {
			err = scope.session.adopt(t)
		}
		if err != nil {
			return invalid(err)
		}
	}
	return scope.Term(text)
}

// Term reads one term, which may use all that the script has declared, defined or named.
func (s *Script) Term(text string) (bv.Term, error) {
	if s == nil || s.session == nil {
		return invalid(errNotParsed)
	}
	// In parentheses the text is a command, whose balance the reader checks.
	enclosed := "(" + text + "\n)"
	input := reader{in: strings.NewReader(enclosed), position: position{column: -1}}
	command, err := input.next()
	if err == nil && len(command) < len(enclosed) {
		err = errorAt(len(command)-1, "this closing parenthesis closes nothing")
	}
	t := term.None
	if err == nil {
		t, err = s.session.loneTerm(command)
	}
	if err != nil {
		return invalid(input.place(err))
	}
	return s.wrap(t), nil
}

// Sort reads one sort, which may use those that the script has declared or defined.
func (s *Script) Sort(text string) (bv.Sort, error) {
	if s == nil || s.session == nil {
		return bv.Sort{}, errNotParsed
	}
	// In parentheses the text is a command, whose balance the reader checks.
	enclosed, p := "("+text+"\n)", &s.session.parser
	input := reader{in: strings.NewReader(enclosed), position: position{column: -1}}
	var err error
	if p.text, err = input.next(); err != nil {
		return bv.Sort{}, input.place(err)
	}
	items := p.items(token{})
	if len(items) != 1 || len(p.text) < len(enclosed) {
		return bv.Sort{}, input.place(errorAt(1, "expected one sort"))
	}
	sort, err := p.usableSort(items[0])
	if err != nil {
		return bv.Sort{}, input.place(err)
	}
	return bv.Sort(s.terms.Sort(sort)), nil
}

func newScript(m *bv.Manager) (*Script, error) {
	if m == nil {
		return nil, errors.New("the manager is nil")
	}
	terms := (*handle.Manager)(m)
	s := &session{ctx: context.Background(), host: *host.New(), stdout: io.Discard, stderr: io.Discard, borrowed: terms.Store()}
	s.start()
	return &Script{terms: terms, session: s}, nil
}

func (s *Script) collect() {
	names := &s.session.globals
	for _, e := range names.after(s.session.builtIns) {
		if e.role == declared {
			s.Symbols = append(s.Symbols, s.wrap(e.term))
		}
	}
	for position, t := range s.session.engine.Assertions() {
		name := strings.Trim(names.spelling(s.session.stack.assertions[position].name), "|")
		s.Assertions, s.Names = append(s.Assertions, s.wrap(t)), append(s.Names, name)
	}
}

func (s *Script) wrap(t term.ID) bv.Term { return bv.Term(s.terms.Term(t)) }

// invalid returns err, and a term that passes it on.
func invalid(err error) (bv.Term, error) { return bv.Term(handle.Fault(err)), err }

// adopt declares a symbol that was made outside.
func (p *parser) adopt(t term.ID) error {
	if p.store.Op(t) != term.Var {
		return errors.New("a term that is given as a symbol is none")
	}
	name := []byte(strings.Trim(p.store.Name(t), "|"))
	switch id, old := p.globals.find(functions, name); {
	case id > p.builtIns && old.term != t:
		return fmt.Errorf("two symbols are named %s", name)
	case old != nil && id <= p.builtIns && !p.mayHide(old):
		return fmt.Errorf("the name %s is built in", name)
	}
	p.globals.add(name, entry{role: declared, term: t})
	return p.adoptSorts(p.store.Sort(t))
}

// adoptSorts declares the uninterpreted sorts that s is made of.
func (p *parser) adoptSorts(s term.Sort) error {
	switch {
	case s.IsWord():
		return nil
	case !p.store.IsDeclared(s):
		return errors.Join(p.adoptSorts(p.store.Index(s)), p.adoptSorts(p.store.Result(s)))
	}
	name := p.store.FormatSort(s)
	if kept := p.declaredSorts[name]; kept == nil {
		p.keepSort(name, s)
		p.addAlias(p.globals.at(p.globals.add([]byte(strings.Trim(name, "|")), entry{space: sorts})), constructor(name, 0))
	} else if p.store.Sort(*kept) != s {
		return fmt.Errorf("two sorts are named %s", name)
	}
	return nil
}

// loneTerm parses the one term in a list, and forgets the names that it gives.
func (p *parser) loneTerm(text []byte) (term.ID, error) {
	defer p.globals.truncate(p.globals.last)
	defer p.endCommand()
	p.text = text
	switch items := p.items(token{}); len(items) {
	case 0:
		return term.None, errorAt(1, "expected a term, found nothing")
	case 1:
		return p.term(items[0])
	default:
		return term.None, p.unexpected(items[1], "the end of the text")
	}
}
