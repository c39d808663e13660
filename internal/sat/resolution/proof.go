// Package resolution holds a refutation in the form that interpolation reads:
// chains of resolution steps with their pivots, over leaves that have owners.
package resolution

import (
	"errors"
	"slices"

	"github.com/bitcraig/bitcraig/internal/sat/proof"
)

// ErrInvalid reports a proof that does not hold, which is a fault of the solver.
var ErrInvalid = errors.New("internal fault: a step of the proof does not follow")

// A Ref names a clause of a Proof; 0 is no clause.
type Ref uint32

// A Step resolves the clause so far with Clause, which holds the literal Pivot.
// The first step of a chain only names the clause to start from.
type Step struct {
	Pivot  proof.Lit
	Clause Ref
}

// A Leaf says where a clause without a derivation comes from.
type Leaf struct {
	Owner int32 // the caller's tag for the formula that the clause is charged to
	Valid bool  // the clause holds whatever is asserted, like the definition of a gate
}

type span struct{ start, end uint32 }

type clause struct {
	lits, steps span
	leaf        Leaf
}

// A Proof is built by declaring clauses, giving each its reason in any order, and concluding.
type Proof struct {
	clauses []clause
	lits    []proof.Lit
	steps   []Step
	order   []Ref

	inResolvent []bool // by literal
	resolvent   []proof.Lit
}

// New returns a proof without clauses.
func New() *Proof { return &Proof{clauses: make([]clause, 1)} }

// Declare adds a clause whose reason is still to come.
func (p *Proof) Declare(lits []proof.Lit) Ref {
	start := len(p.lits)
	p.lits = append(p.lits, lits...)
	for _, l := range lits {
		if need := int(l|1) + 1; need > len(p.inResolvent) {
			p.inResolvent = append(p.inResolvent, make([]bool, need-len(p.inResolvent))...)
		}
	}
	p.clauses = append(p.clauses, clause{lits: span{uint32(start), uint32(len(p.lits))}})
	return Ref(len(p.clauses) - 1)
}

// Assume makes c a leaf.
func (p *Proof) Assume(c Ref, leaf Leaf) { p.clauses[c].leaf = leaf }

// Derive gives c its reason as LRUP hints. It walks them back from the
// conflict, skips those that go unused, and checks that they do yield c.
func (p *Proof) Derive(c Ref, hints []Ref) error {
	if len(hints) == 0 {
		return ErrInvalid
	}
	start, last := len(p.steps), len(hints)-1
	p.steps = append(p.steps, Step{Clause: hints[last]})
	p.resolvent = p.resolvent[:0]
	p.merge(p.Lits(hints[last]))
	for _, hint := range slices.Backward(hints[:last]) {
		lits := p.Lits(hint)
		for _, pivot := range lits {
			if p.inResolvent[pivot.Not()] {
				p.steps = append(p.steps, Step{pivot, hint})
				had := p.inResolvent[pivot]
				p.merge(lits)
				p.inResolvent[pivot], p.inResolvent[pivot.Not()] = had, false
				break
			}
		}
	}
	p.clauses[c].steps = span{uint32(start), uint32(len(p.steps))}

	for _, l := range p.Lits(c) {
		p.inResolvent[l] = false
	}
	var err error
	for _, l := range p.resolvent {
		if p.inResolvent[l] {
			p.inResolvent[l], err = false, ErrInvalid
		}
	}
	return err
}

func (p *Proof) merge(lits []proof.Lit) {
	for _, l := range lits {
		if !p.inResolvent[l] {
			p.inResolvent[l] = true
			p.resolvent = append(p.resolvent, l)
		}
	}
}

// Conclude trims the proof to what the empty clause root needs, and checks that no reason is circular.
func (p *Proof) Conclude(root Ref) error {
	if len(p.Lits(root)) > 0 {
		return ErrInvalid
	}
	type visit struct {
		clause Ref
		done   uint32
	}
	const onPath, finished = 1, 2
	state := make([]uint8, len(p.clauses))
	state[root] = onPath
	p.order = make([]Ref, 0, len(p.clauses))
	for path := []visit{{clause: root}}; len(path) > 0; {
		v := &path[len(path)-1]
		steps := p.Steps(v.clause)
		for int(v.done) < len(steps) && state[steps[v.done].Clause] == finished {
			v.done++
		}
		if int(v.done) == len(steps) {
			state[v.clause], p.order, path = finished, append(p.order, v.clause), path[:len(path)-1]
			continue
		}
		next := steps[v.done].Clause
		if state[next] == onPath {
			return ErrInvalid
		}
		state[next], path = onPath, append(path, visit{clause: next})
	}
	return nil
}

// Order returns the clauses of a concluded proof, each after those that it
// is derived from. The last is the empty clause.
func (p *Proof) Order() []Ref { return p.order }

// Len returns a number above every Ref in use.
func (p *Proof) Len() int { return len(p.clauses) }

// NumVars returns a number above every variable in use.
func (p *Proof) NumVars() int { return len(p.inResolvent) / 2 }

// NumSteps counts the resolution steps.
func (p *Proof) NumSteps() int { return len(p.steps) }

// Lits returns the literals of c, which the caller must not change.
func (p *Proof) Lits(c Ref) []proof.Lit {
	s := p.clauses[c].lits
	return p.lits[s.start:s.end]
}

// Steps returns the chain that derives c, which is empty for a leaf.
func (p *Proof) Steps(c Ref) []Step {
	s := p.clauses[c].steps
	return p.steps[s.start:s.end]
}

// Leaf returns the source of c, and whether c is a leaf at all.
func (p *Proof) Leaf(c Ref) (Leaf, bool) {
	s := p.clauses[c].steps
	return p.clauses[c].leaf, s.start == s.end
}
