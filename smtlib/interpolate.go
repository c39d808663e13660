package smtlib

import (
	"context"
	"fmt"
	"slices"

	"github.com/bitcraig/bitcraig/internal/base/option"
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
		return s.interpolateParts("%s", func(p *partition) error { return p.addList(first) })
	case len(args) == 1:
		return errorAt(first.start, "get-interpolant takes a list of assertions: put %s in parentheses", s.show(first))
	case first.kind == symbol && s.lookUp(functions, first) == nil:
		if len(args) > 2 && args[2].kind == list {
			return errorAt(args[2].start, "a grammar for the interpolant is not supported")
		} else if len(args) > 2 {
			return s.unknown(functions, first, "assertion")
		}
		return s.interpolateConjecture(first, args[1])
	case len(args) == 2:
		return s.interpolateFormulas("%s", args)
	case s.isRefutedTree(first):
		return s.interpolateParts(z3Sequence, func(p *partition) error { return p.addTree(first) })
	}
	return s.interpolateFormulas(z3Sequence, args)
}

// z3Sequence is the reply of Z3, up to version 4.7, to more than two parts.
const z3Sequence = "(interpolants %s)"

// isRefutedTree reports whether the arguments from first on are a tree of assertions that the last check has refuted.
func (s *session) isRefutedTree(first token) bool {
	defer s.globals.truncate(s.globals.last)
	defer s.endCommand()
	if s.requireRefutation() != nil {
		return false
	}
	p := s.newPartition(s.last)
	return p.addTree(first) == nil && len(p.emptyGroups) == 0
}

func (s *session) getInterpolants(args []token) error {
	return s.interpolateParts("(%s)", func(p *partition) error { return p.addParts(args) })
}

func (s *session) requireRefutation() error {
	return s.require(s.options.ProduceInterpolants, "produce-interpolants", sat.Unsat)
}

// interpolateParts answers from the refutation of the last check, with the terms in place of the frame's %s.
func (s *session) interpolateParts(frame string, read func(*partition) error) error {
	if err := s.requireRefutation(); err != nil {
		return err
	}
	p := s.newPartition(s.last)
	if err := read(p); err != nil {
		return err
	}
	p.warnOfEmptyGroups()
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
	return s.present(frame, answer, s.stack.assertions)
}

// present shows an answer to the host, and replies with its terms in place of the frame's %s.
// Its formulas start with the given assertions.
func (s *session) present(frame string, answer host.Interpolation, assertions []assertion) error {
	terms := answer.Terms()
	if err := s.checkWritable(terms...); err != nil {
		return err
	}
	if s.host.OnInterpolate != nil {
		answer.Line, answer.Store, answer.Names = s.line(), s.store, make([]string, len(answer.Formulas))
		for position, a := range assertions {
			answer.Names[position] = s.globals.spelling(a.name)
		}
		s.host.OnInterpolate(answer)
	}
	return s.reply(fmt.Sprintf(frame, s.format(terms...)))
}

// interpolateFormulas is Z3's form: a sequence of formulas, whatever is asserted.
func (s *session) interpolateFormulas(frame string, args []token) error {
	formulas, err := s.formulaList(args)
	if err != nil {
		return err
	}
	answer, result, err := s.interpolateApart(s.options, slices.Collect(slices.Chunk(formulas, 1))...)
	if err != nil {
		return err
	} else if result != sat.Unsat {
		return s.reply(result.String())
	}
	answer.Parts = s.echoAll(args[:len(args)-1])
	return s.present(frame, answer, nil)
}

// interpolateApart solves and interpolates a sequence in an engine of its own, so that the last check stands.
func (s *session) interpolateApart(options option.Set, parts ...[]term.ID) (answer host.Interpolation, result sat.Result, err error) {
	options.ProduceInterpolants = true
	e := engine.New(s.store, &options)
	positions := make([][]int, len(parts))
	for i, part := range parts {
		for _, t := range part {
			positions[i] = append(positions[i], e.Assert(t))
		}
	}
	answer = host.Interpolation{Engine: e, Formulas: e.Assertions(), Query: engine.Query{Parts: positions[:len(parts)-1]}}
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
