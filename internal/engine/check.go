package engine

import (
	"context"

	"github.com/bitcraig/bitcraig/internal/itp/portfolio"
	"github.com/bitcraig/bitcraig/internal/sat"
	"github.com/bitcraig/bitcraig/internal/smt/lower"
	"github.com/bitcraig/bitcraig/internal/smt/stack"
	"github.com/bitcraig/bitcraig/internal/word/term"
)

// A verdict is what the last check found. It lasts until the stack changes.
type verdict struct {
	*lower.Verdict
	result  sat.Result
	answers []answer // to the queries for a single cut
}

// Expect announces the query that Interpolate will get after the next Check. Under the option
// interpolants-on-the-fly, that check then interpolates as it goes and keeps no proof.
// Any other query is still answered, at the cost of a second search.
func (e *Engine) Expect(q Query) { e.expected = &q }

// Check decides the assertions together with the assumptions, which take the
// positions after them. Unknown comes with the reason for it.
func (e *Engine) Check(ctx context.Context, assumptions []term.ID) (sat.Result, error) {
	stop := e.log.Time("solve")
	var divert stack.Diversion
	if e.expected != nil && e.opts.OnTheFly && e.opts.ProduceInterpolants {
		divert = portfolio.OnTheFly(*e.expected)
	}
	e.verdict, e.expected = verdict{}, nil
	v, result, err := e.stack.Check(ctx, assumptions, divert)
	stop()
	e.verdict = verdict{Verdict: v, result: result}
	if err := e.verifyVerdict(ctx); err != nil {
		e.verdict.result = sat.Unknown
		return sat.Unknown, err
	}
	return result, err
}

// Value returns the value of the word t in the model of the last check.
func (e *Engine) Value(t term.ID) (term.Value, error) {
	if e.verdict.result != sat.Sat {
		return term.Value{}, ErrNotSat
	}
	return e.verdict.Word(t), nil
}

// Constant returns the value of a term of any sort in that model, as term.Model writes it.
func (e *Engine) Constant(t term.ID) (term.ID, error) {
	if e.verdict.result != sat.Sat {
		return term.None, ErrNotSat
	}
	return e.verdict.Constant(t), nil
}

// Core returns, in order, the positions of formulas that the last check found unsatisfiable together.
func (e *Engine) Core(ctx context.Context) ([]int, error) {
	return e.CoreAmong(ctx, func(int) bool { return true })
}

// CoreAmong is Core for a caller to whom only some positions matter. Any of the others may be in it.
func (e *Engine) CoreAmong(ctx context.Context, matters func(position int) bool) (positions []int, err error) {
	if e.verdict.result != sat.Unsat {
		return nil, ErrNotUnsat
	}
	if e.store.OnlyWords() { // no lemma then stands between the positions
		positions = e.verdict.Search.CoreWithoutProof(ctx, matters)
	}
	if positions == nil {
		if positions, err = e.verdict.Core(ctx); err != nil {
			return nil, err
		}
	}
	if err := e.verifyCore(ctx, positions); err != nil {
		return nil, err
	}
	return positions, nil
}

// FailedAssumptions returns the indices of assumptions that, with the assertions, are unsatisfiable.
func (e *Engine) FailedAssumptions() ([]int, error) {
	if e.verdict.result != sat.Unsat {
		return nil, ErrNotUnsat
	}
	return e.verdict.Failed(), nil
}
