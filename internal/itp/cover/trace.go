package cover

import (
	"slices"

	"github.com/bitcraig/bitcraig/internal/base/meter"
	"github.com/bitcraig/bitcraig/internal/base/table"
	"github.com/bitcraig/bitcraig/internal/word/term"
)

const (
	maxAtoms     = 64  // in one cube; generalising asks about each
	maxAtomSize  = 8   // operators, counted as a tree; a longer atom makes no short clause
	maxAtomSteps = 256 // through definitions and choices, which bounds the recursion
)

// A tracer finds the comparisons of words that make a conjunction true in a
// model, and writes them over shared symbols: a local symbol gives way to its
// definition, and an if-then-else to the branch that the model takes.
type tracer struct {
	store     *term.Store
	shared    func(term.ID) bool
	roots     []term.ID
	bodies    table.Table[term.ID, term.ID]
	value     func(term.ID) term.Value
	size, run int // left for the atom in hand
	work      int64
}

func newTracer(s *term.Store, formulas []term.ID, shared func(term.ID) bool) *tracer {
	t := &tracer{store: s, shared: shared}
	for _, conjunct := range s.Conjuncts(formulas...) {
		if !t.define(conjunct) {
			t.roots = append(t.roots, conjunct)
		}
	}
	return t
}

func (t *tracer) define(conjunct term.ID) bool {
	s := t.store
	if s.Op(conjunct) != term.Eq {
		return false
	}
	x, y := max(s.Arg(conjunct, 0), s.Arg(conjunct, 1)), min(s.Arg(conjunct, 0), s.Arg(conjunct, 1))
	for range 2 {
		if s.Op(x) == term.Var && !t.shared(x) && t.bodies.Get(x) == term.None {
			t.bodies.Set(x, y)
			return true
		}
		x, y = y, x
	}
	return false
}

// comparisons returns the atoms for a model, those nearest to the roots first.
func (t *tracer) comparisons(value func(term.ID) term.Value) (atoms []term.ID) {
	s := t.store
	t.value = value
	var seen table.Table[term.ID, bool]
	var queue []term.ID
	reach := func(terms ...term.ID) {
		for _, u := range terms {
			if u != term.None && !seen.Get(u) {
				seen.Set(u, true)
				queue = append(queue, u)
			}
		}
	}
	reach(t.roots...)
	for i := 0; i < len(queue) && len(atoms) < maxAtoms; i++ {
		u := queue[i]
		t.work += meter.TicksPerTerm
		if s.Op(u).Compares() && s.Width(s.Arg(u, 0)) > 1 {
			t.size, t.run = maxAtomSize, maxAtomSteps
			if atom := t.specialize(u); atom != term.None {
				atoms = append(atoms, atom)
			}
		}
		reach(t.bodies.Get(u))
		reach(t.reasons(u)...)
	}
	return atoms
}

// reasons returns the arguments that settle the value of u.
func (t *tracer) reasons(u term.ID) []term.ID {
	s := t.store
	args := s.Args(u)
	switch op := s.Op(u); op {
	case term.Ite:
		return []term.ID{args[0], s.Branch(u, t.holds)}
	case term.And, term.BVAnd, term.Or, term.BVOr:
		for i, arg := range args {
			v := t.value(arg)
			if op == term.Or || op == term.BVOr {
				v = v.Not()
			}
			if v.Is(0) {
				return args[i : i+1]
			}
		}
	}
	return args
}

func (t *tracer) holds(formula term.ID) bool { return t.value(formula).Bit(0) }

// specialize returns a small term over shared symbols with the value of u, or None.
func (t *tracer) specialize(u term.ID) term.ID {
	s := t.store
	if t.run--; u == term.None || t.run < 0 {
		return term.None
	}
	t.work++
	switch op := s.Op(u); {
	case op == term.Const || op == term.Var && t.shared(u):
		return u
	case op == term.Var:
		return t.specialize(t.bodies.Get(u))
	case op == term.Ite:
		return t.specialize(s.Branch(u, t.holds))
	case s.Width(u) == 1 && op != term.Extract:
		return s.Const(t.value(u)) // control logic, which the bits of the cube describe
	case t.size == 0:
		return term.None
	}
	t.size--
	args := slices.Clone(s.Args(u))
	for i, arg := range args {
		if args[i] = t.specialize(arg); args[i] == term.None {
			return term.None
		}
	}
	return s.With(u, args...)
}
