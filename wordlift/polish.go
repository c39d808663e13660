package wordlift

import (
	"context"
	"errors"
	"time"

	"github.com/bitcraig/bitcraig/bv"
	"github.com/bitcraig/bitcraig/internal/handle"
	"github.com/bitcraig/bitcraig/internal/logic"
	"github.com/bitcraig/bitcraig/internal/word/term"
)

// Steps is a set of the steps of [Polish]. Together they find more than one after the other.
type Steps uint8

// The steps.
const (
	Simplify Steps = 1 << iota // simplify the Boolean structure, to a fixed point
	Extract                    // recognise word-level operators among the gates
)

// A Stage reports a step: its name, the number of distinct operator applications after it, and the time that it took.
type Stage struct {
	Name string
	Size int
	Time time.Duration
}

// Polish returns a formula that is equivalent to the given one and no larger, with a report on each step.
// The formula has Booleans and bit-vectors only. If ctx ends, the result is the best so far.
func Polish(ctx context.Context, formula bv.Term, steps Steps) (bv.Term, []Stage, error) {
	if err := formula.Err(); err != nil {
		return bv.Term{}, nil, err
	}
	terms, id := handle.Term(formula).Manager(), handle.Term(formula).ID()
	switch {
	case ctx == nil:
		return bv.Term{}, nil, errNoContext
	case steps > Simplify|Extract:
		return bv.Term{}, nil, errors.New("the steps are Simplify and Extract")
	case !isWordFormula(terms.Store(), id):
		return bv.Term{}, nil, errors.New("only a formula over Booleans and bit-vectors can be polished")
	}
	polished, reports := logic.Polish(ctx, terms.Store(), id, logic.Options{Simplify: steps&Simplify != 0, Extract: steps&Extract != 0})
	var stages []Stage
	for _, report := range reports {
		stages = append(stages, Stage(report))
	}
	return bv.Term(terms.Term(polished)), stages, nil
}

func isWordFormula(s *term.Store, t term.ID) bool {
	return s.Width(t) == 0 && !s.AnyTerm([]term.ID{t}, func(u term.ID) bool { return !s.Sort(u).IsWord() })
}
