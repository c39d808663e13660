package smtlib

import (
	"context"
	"errors"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/bitcraig/bitcraig/internal/horn"
	"github.com/bitcraig/bitcraig/internal/program"
	"github.com/bitcraig/bitcraig/internal/program/clausal"
	"github.com/bitcraig/bitcraig/internal/sat"
	"github.com/bitcraig/bitcraig/internal/word/term"
)

// Scripts of Horn clauses, in the logic HORN or with Z3's commands for rules. docs/horn.md describes them.

// evidence is what backs a verdict on Horn clauses.
type evidence struct {
	problem *horn.Problem
	horn.Result
}

// startClauses makes the script one of Horn clauses, until it is reset.
func (s *session) startClauses() error {
	switch {
	case s.borrowed != nil:
		return errors.New("package bv has no terms for Horn clauses; Run answers such a script")
	case !s.horn && len(s.stack.assertions) > 0:
		return shortfall{quantifiers, errors.New("a script of Horn clauses must say so before its first assertion, with the logic HORN")}
	}
	s.horn, s.withoutBV = true, false
	return nil
}

// expectsClauses reports whether the logic is HORN, or a file goes on to say so. The standard puts options first.
func (s *session) expectsClauses() bool {
	return s.horn || s.host.WholeFile && regexp.MustCompile(`(?m)^[^;]*\(\s*set-logic\s+HORN\s*\)`).Match(s.input.buf[s.input.end:])
}

func (s *session) declareRel(name, arguments token) error {
	if err := s.startClauses(); err != nil {
		return err
	}
	return s.declare(name, s.items(arguments), token{})
}

// declareVar declares a symbol over which each rule is quantified.
func (s *session) declareVar(name, result token) error {
	if err := s.startClauses(); err != nil {
		return err
	}
	sort, needs, err := s.sort(result)
	switch {
	case err != nil:
		return err
	case needs != supported:
		return s.bindForeign(name, needs)
	}
	_, err = s.bind(name, entry{role: defined, term: s.store.Symbol(string(s.bytes(name)), sort)})
	return err
}

func (s *session) addRule(text, name token) error {
	if err := s.startClauses(); err != nil {
		return err
	}
	a := assertion{before: s.globals.last}
	t, err := s.formula(text)
	if err != nil {
		return err
	}
	if name != (token{}) { // the names of rules are apart from those of relations, and may repeat
		a.name = s.globals.add(s.name(name), entry{space: groups, quoted: s.text[name.start] == '|'})
	}
	return s.addAssertion(a, t, text)
}

// isRelation reports whether a declared symbol can be a relation.
func (s *session) isRelation(symbol term.ID) bool {
	parameters, result := s.store.Signature(s.store.Sort(symbol))
	return result == term.BoolSort && !slices.ContainsFunc(parameters, func(p term.Sort) bool { return !clausal.Supports(s.store, p) })
}

// argumentsFor returns a new symbol for each parameter of a relation.
func (s *session) argumentsFor(relation term.ID) (symbols []term.ID) {
	parameters, _ := s.store.Signature(s.store.Sort(relation))
	for i, sort := range parameters {
		symbols = append(symbols, s.store.Symbol("x"+strconv.Itoa(i), sort))
	}
	return symbols
}

// clausesOf returns the clauses of a formula, with the entry of each relation for its index.
func (s *session) clausesOf(formula term.ID) ([]program.Clause, error) {
	return clausal.Clauses(s.store, formula, func(symbol term.ID) (int, clausal.Kind) {
		switch id, e := s.globals.find(functions, []byte(strings.Trim(s.store.Name(symbol), "|"))); {
		case e == nil || e.term != symbol || e.role != declared:
			return 0, clausal.Variable
		case s.isRelation(symbol):
			return int(id), clausal.Relation
		}
		return 0, clausal.Constant
	})
}

// problem returns the clauses in force, and those of some more assertions.
func (s *session) problem(more []assertion) (*horn.Problem, error) {
	p := &horn.Problem{Program: &program.Program{Store: s.store}}
	index := map[int]int{program.Failure: program.Failure}
	for id, e := range s.globals.after(s.builtIns) {
		if e.role == declared && s.isRelation(e.term) {
			index[int(id)] = len(p.Relations)
			p.Relations = append(p.Relations, program.Relation{Name: s.globals.spelling(id), Params: s.argumentsFor(e.term)})
		}
	}
	for position, a := range slices.Concat(s.stack.assertions, more) {
		clauses, err := s.clausesOf(a.clauses)
		if err != nil {
			return nil, err
		}
		source := horn.Source{Number: position + 1, Line: int(a.line), Name: s.globals.spelling(a.name)}
		for _, c := range clauses {
			c.Head.Relation = index[c.Head.Relation]
			for i := range c.Body {
				c.Body[i].Relation = index[c.Body[i].Relation]
			}
			p.Clauses, p.Sources = append(p.Clauses, c), append(p.Sources, source)
		}
	}
	return p, nil
}

// query answers as Z3 does: sat if the goal can be derived, which is when the rules and its negation have no model.
func (s *session) query(text token, attributes []token) error {
	if err := s.startClauses(); err != nil {
		return err
	}
	goal, err := s.goal(text)
	if err == nil {
		err = s.solveClauses(s.store.Not(goal))
	}
	if err != nil {
		return err
	}
	opposite := map[sat.Result]sat.Result{sat.Sat: sat.Unsat, sat.Unsat: sat.Sat, sat.Unknown: sat.Unknown}
	err = s.reply(opposite[s.last.result].String())
	for pair := range slices.Chunk(attributes, 2) {
		if (s.is(pair[0], ":print-certificate") || s.is(pair[0], ":print-answer")) && s.is(pair[1], "true") && s.last.result != sat.Unknown {
			return s.printEvidence()
		}
	}
	return err
}

// goal parses what a query asks for. The bare name of a relation asks for any arguments.
func (s *session) goal(text token) (term.ID, error) {
	if text.kind == symbol {
		if e := s.lookUp(functions, text); e != nil && s.isFunction(e) && s.isRelation(e.term) {
			return s.store.Call(e.term, s.argumentsFor(e.term)...)
		}
	}
	return s.formula(text)
}

func (s *session) solveClauses(formulas ...term.ID) error {
	var more []assertion
	for _, f := range formulas {
		more = append(more, assertion{clauses: f, line: int32(s.line())})
	}
	p, err := s.problem(more)
	if err != nil {
		return err
	}
	if c := s.host.Collect; c != nil {
		c.Problems, s.last = append(c.Problems, p), &verdict{}
		return nil
	}
	solve := horn.Solve
	if s.host.SolveClauses != nil {
		solve = s.host.SolveClauses
	}
	v := &verdict{}
	return s.decide(v, func(ctx context.Context) error {
		result, err := solve(ctx, p, horn.Config{Options: s.options, Warn: func(err error) { s.warn(0, "%v", err) }})
		switch {
		case errors.Is(err, horn.ErrGaveUp):
			return stop{err}
		case err != nil:
			return err
		case result.Derivation != nil:
			v.result = sat.Unsat
		case len(s.omitted.illFormed) > 0: // a verifier would take sat for a proof of all that it sent
			s.warn(0, "the answer is unknown, since the command at line %d has an error", s.omitted.illFormed[0].line)
			return stop{errIncomplete}
		default:
			v.result = sat.Sat
		}
		v.evidence = &evidence{p, result}
		return nil
	})
}

func (s *session) getAnyModel() error {
	if !s.horn {
		return s.getModel()
	}
	if err := s.requireResult(sat.Sat); err != nil {
		return err
	}
	return s.printEvidence()
}

func (s *session) getProof() error {
	if !s.horn {
		return errorAt(s.words[0].start, "get-proof is not supported: the flag --proof writes a proof to a file")
	}
	if err := s.requireResult(sat.Unsat); err != nil {
		return err
	}
	return s.printEvidence()
}

func (s *session) printEvidence() error {
	e := s.last.evidence
	if err := s.checkWritable(slices.Concat(e.Solution, slices.Concat(e.Heads...))...); err != nil {
		return err
	}
	return s.replyList(e.problem.Evidence(e.Result, s.printer()))
}
