// Package proof records why a set of clauses is unsatisfiable: a SAT solver
// reports each step to a Tracer, and a Store keeps the steps that may matter.
package proof

// A Var is a propositional variable. Variables are dense and start at 0.
type Var uint32

// A Lit is twice its variable, plus one if negated.
type Lit uint32

// Lit returns the positive literal of v.
func (v Var) Lit() Lit { return Lit(v << 1) }

// Var returns the variable of l.
func (l Lit) Var() Var { return Var(l >> 1) }

// Not returns the opposite literal.
func (l Lit) Not() Lit { return l ^ 1 }

// Negated reports whether l is the negation of its variable.
func (l Lit) Negated() bool { return l&1 != 0 }

// An ID names a clause. IDs grow from 1 and are never reused; 0 is no clause.
type ID uint32

// A Tracer follows the clauses of a SAT solver. The slices that it is given
// belong to the solver and last only for the call.
type Tracer interface {
	// Input reports a clause exactly as the caller added it.
	Input(id ID, clause []Lit)
	// Derive reports a clause with its LRUP chain: once the clause's literals
	// are false, each hint in turn is unit, and the last is false.
	Derive(id ID, clause []Lit, chain []ID)
	// Delete reports that no later chain will name the clause.
	Delete(id ID)
	// Weaken reports that the solver set the clause aside and may restore it.
	Weaken(id ID)
	// Restore reports that a weakened clause is in use again, under its old ID.
	Restore(id ID)
}
