package mc

import (
	"fmt"
	"slices"

	"github.com/bitcraig/bitcraig/bv"
	"github.com/bitcraig/bitcraig/internal/mc/system"
)

// A Certificate proves a model safe by claims that a solver can refute one by
// one. Both the check before a verdict and the script for the user are read off it.
type Certificate struct {
	unrolling *system.Unrolling
	arguments []argument

	initial, constraint, bad, transition, invariant *predicate
}

// A predicate is a named formula over frame 0 of the unrolling, and perhaps the states of frame 1.
type predicate struct {
	name    string
	formula bv.Term
	scope   scope
}

type scope uint8

const (
	overStates scope = iota
	overFrame        // states and inputs
	overStep         // states, inputs and the states of another frame
)

// A fact is a predicate, or its negation, in a frame.
type fact struct {
	*predicate
	frame, other int
	negated      bool
}

func (p *predicate) at(frame int) fact { return fact{predicate: p, frame: frame, other: frame + 1} }

func (f fact) not() fact {
	f.negated = !f.negated
	return f
}

// An argument is a series of claims, each under its own hypotheses and those of the claims before.
type argument []claim

// A claim says that its hypotheses rule out a fact.
type claim struct {
	name       string
	hypotheses []fact
	impossible fact
}

// newCertificate returns the claims that invariant holds in s. They prove safety once more are added.
func newCertificate(s *system.System, invariant bv.Term) *Certificate {
	u := s.Unroll()
	c := &Certificate{
		unrolling: u, initial: &predicate{"initial", s.Initial(), overStates},
		constraint: &predicate{"constraint", s.Constraint, overFrame}, bad: &predicate{"bad", s.Bad, overFrame},
		transition: &predicate{"transition", u.Update(0), overStep}, invariant: &predicate{"invariant", invariant, overStates},
	}
	if invariant != s.Terms.Bool(true) {
		c.arguments = []argument{
			{{"initiation", []fact{c.initial.at(0)}, c.invariant.at(0).not()}},
			{{"consecution", []fact{c.invariant.at(0), c.constraint.at(0), c.transition.at(0)}, c.invariant.at(1).not()}},
		}
	}
	return c
}

// byInvariant returns the certificate for an invariant that rules out bad states.
func byInvariant(s *system.System, invariant bv.Term) *Certificate {
	c := newCertificate(s, invariant)
	c.arguments = append(c.arguments, argument{{"safety", []fact{c.invariant.at(0), c.constraint.at(0)}, c.bad.at(0)}})
	return c
}

// byInduction returns the certificate for k-induction (Sheeran, Singh and Stålmarck) that
// leans on an invariant, and whose simple path tells frames apart by the tracked states.
func byInduction(s *system.System, invariant bv.Term, tracked []bv.Term, proof system.Induction) *Certificate {
	c := newCertificate(s, invariant)
	var base argument
	hypotheses := []fact{c.initial.at(0), c.constraint.at(0)}
	step := []fact{c.invariant.at(0), c.constraint.at(0)}
	for k := range proof.Depth {
		base = append(base, claim{fmt.Sprint("base case ", k), hypotheses, c.bad.at(k)})
		hypotheses = []fact{c.bad.at(k).not(), c.transition.at(k), c.constraint.at(k + 1)}
		step = append(step, hypotheses...)
	}
	if len(proof.Distinct) > 0 {
		same := &predicate{"same", c.unrolling.Same(0, 1, tracked), overStep}
		for _, pair := range proof.Distinct {
			step = append(step, fact{same, pair[0], pair[1], true})
		}
		c.arguments = append(c.arguments, argument{{
			"the states in same decide all that matters, so a shortest bad run never repeats them",
			[]fact{c.invariant.at(0), c.invariant.at(1), same.at(0)}, c.agreement(tracked).at(0).not(),
		}})
	}
	c.arguments = append(c.arguments, base, argument{{"step case", step, c.bad.at(proof.Depth)}})
	return c
}

// agreement says that two states, on the same inputs, agree on the constraint,
// on being bad, and on the next values of the tracked states.
func (c *Certificate) agreement(tracked []bv.Term) *predicate {
	u := c.unrolling
	other := bv.NewSubstitution(u.Symbols(), c.states(1))
	agree := func(t bv.Term) bv.Term { return t.Eq(t.Substitute(other)) }
	formula := agree(u.Constraint).And(agree(u.Bad))
	for _, state := range u.States {
		if slices.Contains(tracked, state.Symbol) {
			formula = formula.And(agree(state.Next))
		}
	}
	return &predicate{"agree", formula, overStep}
}

func (c *Certificate) states(frame int) []bv.Term {
	return c.variables(frame)[:len(c.unrolling.States)]
}

func (c *Certificate) variables(frame int) []bv.Term {
	variables := c.unrolling.Variables()
	for i, v := range variables {
		variables[i] = c.unrolling.At(frame, v)
	}
	return variables
}

// operands returns the symbols that f applies its predicate to.
func (c *Certificate) operands(f fact) []bv.Term {
	switch f.scope {
	case overStates:
		return c.states(f.frame)
	case overFrame:
		return c.variables(f.frame)
	}
	return slices.Concat(c.variables(f.frame), c.states(f.other))
}
