package smtlib

import (
	"cmp"
	"context"
	"errors"
	"fmt"

	"github.com/bitcraig/bitcraig/internal/base/limit"
	"github.com/bitcraig/bitcraig/internal/host"
	"github.com/bitcraig/bitcraig/internal/sat"
	"github.com/bitcraig/bitcraig/internal/word/term"
)

type verdict struct {
	result      sat.Result
	assumptions []term.ID
	texts       []string  // of the assumptions
	evidence    *evidence // of Horn clauses
}

func (s *session) checkSat(texts []token) error {
	assumptions, err := s.formulaList(texts)
	switch {
	case err != nil:
	case s.horn:
		err = s.solveClauses(assumptions...) // each is one more clause
	default:
		v := &verdict{assumptions: assumptions, texts: s.echoAll(texts)}
		s.announceQuery(v)
		err = s.decide(v, func(ctx context.Context) (err error) {
			v.result, err = s.engine.Check(ctx, assumptions)
			return err
		})
	}
	if err != nil {
		return err
	}
	return s.reply(s.last.result.String())
}

// decide lets work find the result of v under the limits, and makes v the last verdict.
func (s *session) decide(v *verdict, work func(context.Context) error) error {
	s.output.checking.Store(true)
	s.conjecture = nil
	reason := s.solve(s.engine, work)
	s.last = v
	outOfMemory := errors.Is(reason, limit.ErrMemory)
	if outOfMemory {
		defer s.compact() // gives the memory back, for the next check
	}
	// A bare unknown would hide that the problem is beyond a limit that the user did not set.
	if outOfMemory && s.host.MemoryCapped {
		return fmt.Errorf("the problem needs more than the %d MB that the cap on this process leaves", s.options.MemoryLimit)
	} else if reason != nil && !isStop(reason) {
		return reason
	}
	if v.result == sat.Unknown {
		s.gaveUp = cmp.Or(s.gaveUp, errIncomplete)
	}
	v.result = s.qualify(v.result)
	if s.host.OnCheck != nil {
		s.host.OnCheck(host.Check{Line: s.line(), Result: v.result})
	}
	return nil
}

func (s *session) line() int { return s.input.locate(0).line + 1 }

// require refuses the command unless an option is on and the last check, which still stands, had the given result.
func (s *session) require(on bool, option string, result sat.Result) error {
	name := s.show(s.words[0])
	switch {
	case s.horn:
		return fmt.Errorf("%s is not for Horn clauses, whose evidence get-model and get-proof give", name)
	case !on:
		return fmt.Errorf("%s needs an option: add the command set-option :%s true as the first line", name, option)
	}
	return s.requireResult(result)
}

func (s *session) requireResult(result sat.Result) error {
	switch name := s.show(s.words[0]); {
	case s.last == nil:
		return fmt.Errorf("%s needs a check-sat that answered %v, with no assert, push or pop after it", name, result)
	case s.last.result != result:
		return fmt.Errorf("%s needs a check-sat that answered %v, but the last answered %v", name, result, s.last.result)
	}
	return nil
}

func (s *session) getUnsatCore() error {
	if err := s.require(s.options.ProduceUnsatCores, "produce-unsat-cores", sat.Unsat); err != nil {
		return err
	}
	var core []int
	isNamed := func(position int) bool {
		return position < len(s.stack.assertions) && s.stack.assertions[position].name != 0
	}
	err := s.solve(s.engine, func(ctx context.Context) (err error) {
		core, err = s.engine.CoreAmong(ctx, isNamed)
		return err
	})
	if err != nil {
		return err
	}
	var names []string
	for _, position := range core {
		if isNamed(position) {
			names = append(names, s.globals.spelling(s.stack.assertions[position].name))
		}
	}
	return s.replyList(names)
}

func (s *session) getUnsatAssumptions() error {
	if err := s.require(s.options.ProduceUnsatAssumptions, "produce-unsat-assumptions", sat.Unsat); err != nil {
		return err
	}
	failed, err := s.engine.FailedAssumptions()
	if err != nil {
		return err
	}
	var texts []string
	for _, i := range failed {
		texts = append(texts, s.last.texts[i])
	}
	return s.replyList(texts)
}
