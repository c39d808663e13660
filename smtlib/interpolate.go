package smtlib

import (
	"context"
	"slices"

	"github.com/bitcraig/bitcraig/internal/engine"
	"github.com/bitcraig/bitcraig/internal/host"
	"github.com/bitcraig/bitcraig/internal/sat"
	"github.com/bitcraig/bitcraig/internal/word/term"
)

// getInterpolant tells the dialects apart by the shape of the arguments.
func (s *session) getInterpolant(args []token) error {
	first := args[0]
	switch {
	case len(args) == 1 && first.kind == list:
		return s.interpolateParts("", "", func(p *partition) error { return p.addList(first) })
	case len(args) == 1:
		return errorAt(first.start, "get-interpolant takes a list of assertions: put %s in parentheses", s.show(first))
	case first.kind == symbol && s.lookUp(functions, first) == nil:
		if len(args) > 2 {
			return errorAt(args[2].start, "a grammar for the interpolant is not supported")
		}
		return s.interpolateConjecture(first, args[1])
	case len(args) == 2:
		return s.interpolatePair(first, args[1])
	}
	return errorAt(args[2].start, "get-interpolant gives one interpolant; for a sequence use get-interpolants")
}

func (s *session) getInterpolants(args []token) error {
	return s.interpolateParts("(", ")", func(p *partition) error { return p.addParts(args) })
}

// interpolateParts answers from the refutation of the last check.
func (s *session) interpolateParts(before, after string, read func(*partition) error) error {
	if err := s.require(s.options.ProduceInterpolants, "produce-interpolants", sat.Unsat); err != nil {
		return err
	}
	p := partition{session: s, formulas: slices.Concat(s.engine.Assertions(), s.last.assumptions)}
	if err := read(&p); err != nil {
		return err
	}
	if len(p.query.Parts) == 0 {
		return s.replyList(nil)
	}
	answer := host.Interpolation{Engine: s.engine, Formulas: p.formulas, Query: p.query, Parts: p.texts}
	err := s.solve(s.engine, func(ctx context.Context) (err error) {
		answer.Interpolants, err = s.engine.Interpolate(ctx, p.query)
		return err
	})
	if err != nil {
		return err
	}
	return s.reply(before + s.present(answer, s.stack.assertions) + after)
}

// present shows an answer to the hook, and returns its terms as text. Its formulas start with the given assertions.
func (s *session) present(answer host.Interpolation, assertions []assertion) string {
	if s.host.OnInterpolate != nil {
		answer.Line, answer.Store, answer.Names = s.line(), s.store, make([]string, len(answer.Formulas))
		for position, a := range assertions {
			if a.name != 0 {
				answer.Names[position] = s.globals.spelling(a.name)
			}
		}
		s.host.OnInterpolate(answer)
	}
	var terms []term.ID
	for _, interpolant := range answer.Interpolants {
		terms = append(terms, interpolant.Term)
	}
	return s.format(terms...)
}

// interpolateConjecture is cvc5's form: the assertions imply the interpolant, and that implies the conjecture.
func (s *session) interpolateConjecture(name, conjecture token) error {
	goal, err := s.formula(conjecture)
	if err != nil {
		return err
	}
	answer, result, err := s.interpolateApart(s.engine.Assertions(), s.store.Not(goal))
	if err != nil {
		return err
	} else if result != sat.Unsat {
		return s.reply("fail")
	}
	answer.Parts = []string{"the assertions"}
	return s.reply("(define-fun " + s.echo(name) + " () Bool " + s.present(answer, s.stack.assertions) + ")")
}

// interpolatePair is Z3's form: two formulas, whatever is asserted.
func (s *session) interpolatePair(first, second token) error {
	a, err := s.formula(first)
	if err != nil {
		return err
	}
	b, err := s.formula(second)
	if err != nil {
		return err
	}
	answer, result, err := s.interpolateApart([]term.ID{a}, b)
	if err != nil {
		return err
	} else if result != sat.Unsat {
		return s.reply(result.String())
	}
	answer.Parts = []string{s.echo(first)}
	return s.reply(s.present(answer, nil))
}

// interpolateApart solves and interpolates in an engine of its own, so that the last check stands.
func (s *session) interpolateApart(a []term.ID, b term.ID) (answer host.Interpolation, result sat.Result, err error) {
	options := s.options
	options.ProduceInterpolants = true
	e := engine.New(s.store, &options)
	var part []int
	for _, t := range a {
		part = append(part, e.Assert(t))
	}
	e.Assert(b)
	answer = host.Interpolation{Engine: e, Formulas: e.Assertions(), Query: engine.Query{Parts: [][]int{part}}}
	e.Expect(answer.Query)
	err = s.solve(e, func(ctx context.Context) (err error) {
		if result, err = e.Check(ctx, nil); result == sat.Unsat {
			answer.Interpolants, err = e.Interpolate(ctx, answer.Query)
		}
		return err
	})
	if isStop(err) {
		return answer, sat.Unknown, nil
	}
	return answer, result, err
}
