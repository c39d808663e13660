package netlist

// A Tseitin gives the clauses that define a gate (Tseitin, "On the Complexity
// of Derivation in Propositional Calculus", 1968). Its zero value is ready.
type Tseitin[L ~uint32] struct{ clause []L }

// Define calls add with each of the clauses that make out the output of a gate.
// The clause is add's to change, and lasts for that call.
func (t *Tseitin[L]) Define(k Kind, out L, args []L, add func(clause []L)) {
	emit := func(lits ...L) {
		t.clause = append(t.clause[:0], lits...)
		add(t.clause)
	}
	switch k {
	case Leaf:
	case And:
		for _, arg := range args {
			emit(out^1, arg)
		}
		t.clause = append(t.clause[:0], out)
		for _, arg := range args {
			t.clause = append(t.clause, arg^1)
		}
		add(t.clause)
	case Xor, Ite:
		cond, yes, no := args[0], args[1], args[len(args)-1]
		if k == Xor {
			yes ^= 1
		}
		emit(out^1, cond^1, yes)
		emit(out, cond^1, yes^1)
		emit(out^1, cond, no)
		emit(out, cond, no^1)
	}
}
