package smtlib

import (
	"errors"
	"slices"
	"strings"

	"github.com/bitcraig/bitcraig/internal/base/option"
	"github.com/bitcraig/bitcraig/internal/sat"
	"github.com/bitcraig/bitcraig/internal/smt/theory"
	"github.com/bitcraig/bitcraig/internal/word/term"
)

// A conjecture is a query in cvc5's form: the assertions imply the interpolant, and that implies the goal.
type conjecture struct {
	name  string
	goal  term.ID
	given []term.ID // the interpolants so far
	tried int       // of the variants
}

// variants change the options so that the same query is likely to get another
// interpolant. They go from those that give short ones to those that give long ones.
var variants = []func(*option.Set){
	func(*option.Set) {},
	func(o *option.Set) { o.Guess, o.Cover = false, false },
	func(o *option.Set) { o.Effort, o.Subst, o.Algorithm = 0, false, option.McMillan },
	func(o *option.Set) { o.Effort, o.Subst, o.Algorithm = 0, false, option.McMillanDual },
	func(o *option.Set) { o.Effort, o.Subst, o.Algorithm = 0, false, option.Pudlak },
}

func (s *session) interpolateConjecture(name, text token) error {
	goal, err := s.formula(text)
	if err != nil {
		return err
	}
	s.conjecture = &conjecture{name: s.echo(name), goal: goal}
	return s.getInterpolantNext()
}

// getInterpolantNext replies with an interpolant that the conjecture has not had yet.
func (s *session) getInterpolantNext() error {
	c := s.conjecture
	if c == nil {
		return errors.New("get-interpolant-next needs a get-interpolant with a name and a conjecture, with no assert, check-sat, push or pop after it")
	}
	for ; c.tried < len(variants); c.tried++ {
		options := s.options
		variants[c.tried](&options)
		answer, result, err := s.interpolateApart(options, s.engine.Assertions(), []term.ID{s.store.Not(c.goal)})
		switch {
		case err != nil:
			return err
		case result == sat.Sat && s.qualify(result) == sat.Unknown, errors.Is(s.gaveUp, theory.ErrUniverse):
			return s.reply("unknown")
		case result != sat.Unsat:
			return s.reply("fail")
		}
		if t := answer.Interpolants[0].Term; !slices.Contains(c.given, t) {
			c.given, c.tried, answer.Parts = append(c.given, t), c.tried+1, []string{"the assertions"}
			s.qualify(result)
			return s.present("(define-fun "+strings.ReplaceAll(c.name, "%", "%%")+" () Bool %s)", answer, s.stack.assertions)
		}
	}
	return s.reply("fail")
}
