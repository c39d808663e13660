package smtlib

import (
	"errors"
	"fmt"
	"maps"
	"slices"
	"strconv"
	"strings"

	"github.com/bitcraig/bitcraig/internal/sat"
	"github.com/bitcraig/bitcraig/internal/word/term"
)

func (s *session) getValue(texts []token) error {
	if err := s.require(s.options.ProduceModels, "produce-models", sat.Sat); err != nil {
		return err
	}
	if len(texts) == 0 {
		return errors.New("get-value takes at least one term")
	}
	s.inValues = true
	var pairs []string
	printer := s.printer()
	for _, text := range texts {
		t, err := s.termOrFunction(text)
		if err == nil {
			t, err = s.engine.Constant(t)
		}
		if err == nil && !s.store.Sort(t).IsWord() {
			err = s.checkWritable(t)
		}
		if err != nil {
			return err
		}
		parameters, _, body := s.tabulate(printer, t)
		if parameters != "" {
			body = "(lambda (" + parameters + ") " + body + ")"
		}
		pairs = append(pairs, "("+s.echo(text)+" "+body+")")
	}
	return s.replyList(pairs)
}

func (s *session) termOrFunction(text token) (term.ID, error) {
	if text.kind == symbol {
		if e := s.lookUp(functions, text); e != nil && e.role == declared {
			return e.term, nil
		}
	}
	return s.term(text)
}

// tabulate returns the text of a value as the parts of a definition. Only a function has parameters.
func (s *session) tabulate(printer *term.Printer, value term.ID) (parameters, result, body string) {
	if s.store.Op(value) == term.Const {
		return "", s.store.FormatSort(s.store.Sort(value)), s.store.Value(value).String()
	}
	domain, sort := s.store.Signature(s.store.Sort(value))
	symbols, texts := make([]term.ID, len(domain)), make([]string, len(domain))
	for i, parameter := range domain {
		// The body has no other symbols, so these names can hide none that it needs.
		name := "_x" + strconv.Itoa(i)
		symbols[i], texts[i] = s.store.Symbol(name, parameter), "("+name+" "+s.store.FormatSort(parameter)+")"
	}
	return strings.Join(texts, " "), s.store.FormatSort(sort), string(printer.Append(nil, s.store, s.store.Tabulate(value, symbols...)))
}

// getModel declares the values of uninterpreted sorts before it uses them, as Z3 does, so that a model is a script.
// The standard has definitions only, and so does a model without the option model-declarations.
func (s *session) getModel() error {
	if err := s.require(s.options.ProduceModels, "produce-models", sat.Sat); err != nil {
		return err
	}
	names, values, err := s.valuesOf(func(e *entry) bool { return e.role == declared })
	if err == nil {
		err = s.checkWritable(values...)
	}
	if err != nil {
		return err
	}
	var items []string
	for t := range s.store.Walk(values...) {
		if s.options.ModelDeclarations && s.store.Op(t) == term.Element {
			items = append(items, fmt.Sprintf("(declare-fun %s () %s)", elementName(s.store, t), s.store.FormatSort(s.store.Sort(t))))
		}
	}
	printer := s.printer()
	for i, value := range values {
		parameters, result, body := s.tabulate(printer, value)
		items = append(items, modelItem(names[i], parameters, result, body))
	}
	for _, id := range slices.Sorted(maps.Keys(s.globals.unusable)) {
		items = append(items, s.globals.unusable[id])
	}
	return s.replyList(items)
}

func modelItem(name, parameters, result, body string) string {
	return fmt.Sprintf("(define-fun %s (%s) %s %s)", name, parameters, result, body)
}

// elementName returns the name in the text of a value of an uninterpreted sort, which is (as NAME SORT).
func elementName(store *term.Store, element term.ID) string {
	s := scanner{[]byte(term.Format(store, element)), len("(as")}
	return string(s.bytes(s.next()))
}

func (s *session) getAssignment() error {
	if err := s.require(s.settings.produceAssignments || s.options.ProduceModels, "produce-assignments", sat.Sat); err != nil {
		return err
	}
	items, values, err := s.valuesOf(func(e *entry) bool { return e.role == named && s.store.Sort(e.term) == term.BoolSort })
	if err != nil {
		return err
	}
	for i, value := range values {
		items[i] = fmt.Sprintf("(%s %v)", items[i], s.store.Value(value))
	}
	return s.replyList(items)
}

func (s *session) valuesOf(wanted func(*entry) bool) (names []string, values []term.ID, err error) {
	for id, e := range s.globals.after(s.builtIns) {
		if wanted(e) {
			value, err := s.engine.Constant(e.term)
			if err != nil {
				return nil, nil, err
			}
			names, values = append(names, s.globals.spelling(id)), append(values, value)
		}
	}
	return names, values, nil
}
