package program

import (
	"fmt"

	"github.com/bitcraig/bitcraig/internal/base/table"
	"github.com/bitcraig/bitcraig/internal/word/term"
)

// A Derivation shows that a program is unsafe. Its last step has the head Failure.
type Derivation []Step

// A Step applies a clause to the heads of earlier steps.
type Step struct {
	Clause   int
	Premises []int               // an earlier step for each atom of the body
	Values   map[term.ID]term.ID // a constant for each symbol of the clause; one that is left out is zero
}

// Model returns the values of all terms in a step.
func (p *Program) Model(step Step) *term.Model {
	return term.NewModel(p.Store, func(symbol term.ID) term.ID {
		if value, given := step.Values[symbol]; given {
			return value
		}
		return p.Store.Nth(p.Store.Sort(symbol), 0)
	})
}

// Replay checks a derivation by evaluation alone, and returns the arguments of each step's head as constants.
func (p *Program) Replay(d Derivation) (heads [][]term.ID, err error) {
	for k, step := range d {
		if step.Clause < 0 || step.Clause >= len(p.Clauses) || len(step.Premises) != len(p.Clauses[step.Clause].Body) {
			return nil, fmt.Errorf("step %d fits no clause", k+1)
		}
		c, m := p.Clauses[step.Clause], p.Model(step)
		m.Choose = func(t term.ID) term.ID {
			err = fmt.Errorf("step %d rests on a result of %v that the standard leaves open", k+1, p.Store.Op(t))
			return p.Store.Nth(p.Store.Sort(t), 0)
		}
		if !m.Holds(c.Constraint) {
			return nil, fmt.Errorf("step %d breaks the constraint of its clause", k+1)
		}
		for i, a := range c.Body {
			premise := step.Premises[i]
			fits := 0 <= premise && premise < k && p.Clauses[d[premise].Clause].Head.Relation == a.Relation
			for j := 0; fits && j < len(a.Args); j++ {
				fits = m.Value(a.Args[j]) == heads[premise][j]
			}
			if !fits {
				return nil, fmt.Errorf("premise %d of step %d is not derived", i+1, k+1)
			}
		}
		heads = append(heads, table.Map(c.Head.Args, m.Value))
	}
	if len(d) == 0 || p.Clauses[d[len(d)-1].Clause].Head.Relation != Failure {
		return nil, fmt.Errorf("the derivation ends after %d steps without a failure", len(d))
	}
	return heads, err
}
