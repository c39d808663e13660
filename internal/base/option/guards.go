package option

// Guards holds the checks of answers that a user can ask for.
type Guards struct {
	Check, CheckModel, CheckUnsatCore bool
}

var guards = []Option{
	{Name: "check-interpolant", Default: "false", Help: "prove each interpolant before giving it", field: func(s *Set) any { return &s.Check }},
	{Name: "check-model", Default: "false", Help: "evaluate the assertions in the model before answering sat", field: func(s *Set) any { return &s.CheckModel }},
	{Name: "check-unsat-core", Default: "false", Help: "prove each unsat and each unsat core again before giving it", field: func(s *Set) any { return &s.CheckUnsatCore }},
}

// Plain returns the options of a solver that checks an answer given under s: it bit-blasts the formulas as
// written, and searches. Every switch of a check is off, whatever s says, and so is any that is added later.
func (s *Set) Plain() Set {
	plain := Default()
	for _, o := range deciding {
		if on, isSwitch := o.field(&plain).(*bool); isSwitch {
			*on = false
		}
	}
	plain.RewriteLevel, plain.Seed = 0, s.Seed
	return plain
}

// BitLevel is Plain with those techniques of s that leave steps in a proof. It is the route for
// large formulas, and like Plain it uses neither the rewriter nor normal forms, on which the word-level methods rest.
func (s *Set) BitLevel() Set {
	b := s.Plain()
	b.Propagate, b.Abstraction, b.AbstractionWidth = s.Propagate, s.Abstraction, s.AbstractionWidth
	b.SATEquivalences, b.SATCongruence, b.SATSubsumption = s.SATEquivalences, s.SATCongruence, s.SATSubsumption
	b.SATVivification, b.SATProbing, b.SATElimination = s.SATVivification, s.SATProbing, s.SATElimination
	return b
}
