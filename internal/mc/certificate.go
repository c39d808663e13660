package mc

import (
	"fmt"
	"slices"

	"github.com/bitcraig/bitcraig/bv"
	"github.com/bitcraig/bitcraig/internal/program/system"
	"github.com/bitcraig/bitcraig/internal/program/transform"
	"github.com/bitcraig/bitcraig/internal/word/term"
)

// A Certificate proves a model safe by claims that a solver can refute one by
// one. Both the check before a verdict and the script for the user are read off it.
type Certificate struct {
	unrolling *system.Unrolling
	proof     transform.Proof
	arguments []argument

	initial, constraint, bad, transition, invariant *predicate
}

// A Proof is the gist of a Certificate, for those who write it in another format.
type Proof struct {
	// Invariant is over the model's states. It holds initially, and after each step from a good frame within the constraints.
	Invariant term.ID
	// Depth is 0 if Invariant rules out bad states, and otherwise that of the k-induction that does so with its help.
	Depth      int
	SimplePath bool
	// Universal are the symbols of Invariant that are no states. It holds for all of their values.
	Universal []term.ID
}

// Proof returns the gist of c.
func (c *Certificate) Proof() Proof {
	p := Proof{Invariant: system.ID(c.proof.Invariant), Depth: c.proof.Depth, SimplePath: len(c.proof.Distinct) > 0}
	for _, prophecy := range c.proof.Prophecies {
		p.Universal = append(p.Universal, system.ID(prophecy.Index))
	}
	return p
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

// certify returns the claims by which a proof shows that s is safe.
func certify(s *system.System, proof transform.Proof) *Certificate {
	symbols := s.Store().Symbols(system.ID(proof.Invariant))
	proof.Prophecies = slices.DeleteFunc(slices.Clone(proof.Prophecies), func(p transform.Prophecy) bool { return !slices.Contains(symbols, system.ID(p.Index)) })
	u := s.Unroll()
	c := &Certificate{
		unrolling: u, proof: proof, initial: &predicate{"initial", s.Initial(), overStates},
		constraint: &predicate{"constraint", s.Constraint, overFrame}, bad: &predicate{"bad", s.Bad, overFrame},
		transition: &predicate{"transition", u.Update(0), overStep}, invariant: &predicate{"invariant", proof.Invariant, overStates},
	}
	if proof.Invariant != s.Terms.Bool(true) {
		before := []fact{c.invariant.at(0), c.constraint.at(0), c.transition.at(0)}
		if proof.Depth > 0 {
			before = append(before, c.bad.at(0).not()) // a shortest bad run is good until its end
		}
		c.arguments = []argument{
			{{"initiation", []fact{c.initial.at(0)}, c.invariant.at(0).not()}},
			{{"consecution", before, c.invariant.at(1).not()}},
		}
	}
	if proof.Depth > 0 {
		c.addInduction()
	} else {
		c.arguments = append(c.arguments, argument{{"safety", []fact{c.invariant.at(0), c.constraint.at(0)}, c.bad.at(0)}})
	}
	return c
}

// addInduction adds the claims of k-induction (Sheeran, Singh and Stålmarck), with the invariant in every frame.
func (c *Certificate) addInduction() {
	var base argument
	hypotheses := []fact{c.initial.at(0), c.invariant.at(0), c.constraint.at(0)}
	step := slices.Clone(hypotheses[1:])
	for k := range c.proof.Depth {
		base = append(base, claim{fmt.Sprint("base case ", k), hypotheses, c.bad.at(k)})
		hypotheses = []fact{c.bad.at(k).not(), c.transition.at(k), c.invariant.at(k + 1), c.constraint.at(k + 1)}
		step = append(step, hypotheses...)
	}
	if len(c.proof.Distinct) > 0 {
		same := &predicate{"same", c.unrolling.Same(0, 1, c.proof.Compared), overStep}
		for _, pair := range c.proof.Distinct {
			step = append(step, fact{same, pair[0], pair[1], true})
		}
		c.arguments = append(c.arguments, argument{{
			"the states in same decide all that matters, so a shortest bad run never repeats them",
			[]fact{c.invariant.at(0), c.invariant.at(1), same.at(0)}, c.agreement().at(0).not(),
		}})
	}
	c.arguments = append(c.arguments, base, argument{{"step case", step, c.bad.at(c.proof.Depth)}})
}

// agreement says that two states, on the same inputs, agree on the constraint,
// on being bad, and on the next values of the terms that a simple path compares.
func (c *Certificate) agreement() *predicate {
	u := c.unrolling
	later, other := bv.NewSubstitution(u.Symbols(), u.Nexts()), bv.NewSubstitution(u.Symbols(), c.states(1))
	agree := func(t bv.Term) bv.Term { return t.Eq(t.Substitute(other)) }
	formula := agree(u.Constraint).And(agree(u.Bad))
	for _, t := range c.proof.Compared {
		formula = formula.And(agree(t.Substitute(later)))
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
