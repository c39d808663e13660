// Package onthefly interpolates while a SAT solver runs, after Hsu et al., "Interpolant generation
// without constructing resolution graph". Each clause carries its partial interpolant, and no proof is kept.
//
// Every variable has a home: the part that first used it. For a cut, a clause of A has the OR of
// its literals whose home is in B, and a clause of B has the negated OR of those whose home is in A.
// Resolution takes the OR if the pivot's home is in A, and else the AND. This is a labelled
// interpolation system whose labels never change as clauses arrive, and it suits any tree.
package onthefly

import (
	"slices"

	"github.com/bitcraig/bitcraig/internal/sat/proof"
	"github.com/bitcraig/bitcraig/internal/sat/resolution"
)

// A Tracer gives each clause of a solver one formula, which is its partial interpolant for every cut.
type Tracer struct {
	part     func() int32
	homes    []int32 // by variable, plus one
	clauses  clauses
	formulas formulas
	err      error

	isFalse []bool // by literal; clear between chains
	trail   []proof.Lit
	steps   []step
	members []uint32
}

// A step is a hint whose pivot has a home.
type step struct {
	partial formula
	home    int32
}

// NewTracer returns a tracer for so many parts. It asks part where each input clause belongs.
func NewTracer(parts int, part func() int32) *Tracer {
	return &Tracer{part: part, formulas: newFormulas(parts)}
}

// Bytes returns the memory that the tracer holds.
func (t *Tracer) Bytes() int {
	return 4*cap(t.homes) + cap(t.isFalse) + t.clauses.bytes() + t.formulas.bytes
}

func (t *Tracer) home(l proof.Lit) int32 { return t.homes[l.Var()] - 1 }

// Input implements proof.Tracer.
func (t *Tracer) Input(id proof.ID, lits []proof.Lit) {
	part := t.part()
	for _, l := range lits {
		if more := int(l.Var()) + 1 - len(t.homes); more > 0 {
			t.homes, t.isFalse = append(t.homes, make([]int32, more)...), append(t.isFalse, make([]bool, 2*more)...)
		}
		if t.home(l) < 0 {
			t.homes[l.Var()] = part + 1
		}
	}
	t.addLeaf(id, lits, part)
}

func (t *Tracer) addLeaf(id proof.ID, lits []proof.Lit, part int32) {
	t.members = t.members[:0]
	for _, l := range lits {
		if t.home(l) != part {
			t.members = append(t.members, uint32(l))
		}
	}
	t.clauses.add(id, clause{lits, t.formulas.leaf(part, t.members), part})
}

// Derive implements proof.Tracer. A clause that follows from one part counts as a clause of that part.
func (t *Tracer) Derive(id proof.ID, lits []proof.Lit, chain []proof.ID) {
	if t.formulas.crowded() {
		t.formulas.collect(t.clauses.partials)
		t.formulas.collectAt += t.clauses.bytes() / 8 // a pass visits these too
	}
	if part := t.findSteps(lits, chain); part != mixed {
		t.addLeaf(id, lits, part)
	} else {
		t.clauses.add(id, clause{lits, t.resolve(), mixed})
	}
}

// findSteps propagates along a chain to find its pivots. It returns the part of all hints, or mixed.
func (t *Tracer) findSteps(lits []proof.Lit, chain []proof.ID) (part int32) {
	t.trail, t.steps = append(t.trail[:0], lits...), t.steps[:0]
	for _, l := range lits {
		t.isFalse[l] = true
	}
	part, refuted := t.clauses.get(chain[0]).part, false
	for i := 0; i < len(chain) && !refuted; i++ {
		hint := t.clauses.get(chain[i])
		if hint.part != part {
			part = mixed
		}
		s := step{partial: hint.partial}
		refuted = true
		for _, l := range hint.lits {
			if t.isFalse[l] || !refuted && l.Not() == t.trail[len(t.trail)-1] {
				continue
			}
			if !refuted {
				t.err = resolution.ErrInvalid
			}
			t.isFalse[l.Not()], t.trail = true, append(t.trail, l.Not())
			s.home, refuted = t.home(l), false
		}
		t.steps = append(t.steps, s)
	}
	if !refuted {
		t.err = resolution.ErrInvalid
	}
	for _, l := range t.trail {
		t.isFalse[l] = false
	}
	return part
}

// resolve walks the steps back from the conflict. Steps in a row with one home make one junction.
func (t *Tracer) resolve() formula {
	last := len(t.steps) - 1
	members, home := append(t.members[:0], uint32(t.steps[last].partial)), int32(0)
	for _, s := range slices.Backward(t.steps[:last]) {
		if s.partial == neutral(s.home) {
			continue
		}
		if s.home != home {
			members, home = append(members[:0], uint32(t.formulas.junction(home, members))), s.home
		}
		if members[0] == uint32(neutral(home)) {
			members = members[:0]
		}
		members = append(members, uint32(s.partial))
	}
	t.members = members
	return t.formulas.junction(home, members)
}

// Delete implements proof.Tracer.
func (t *Tracer) Delete(id proof.ID) { t.clauses.remove(id) }

// Weaken implements proof.Tracer. The clause is kept, since it may come back.
func (*Tracer) Weaken(proof.ID) {}

// Restore implements proof.Tracer.
func (*Tracer) Restore(proof.ID) {}
