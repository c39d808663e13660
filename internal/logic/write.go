package logic

import (
	"slices"

	"github.com/bitcraig/bitcraig/internal/word/term"
)

// A form is a formula or a one-bit vector that equals a node or its inverse.
type form struct {
	term     term.ID
	inverted bool
}

// A layout is what the writer has decided and built for a node.
type layout struct {
	placed, inverted bool // whether a user has chosen the polarity, and which
	mayBeVector      bool
	freeFormula      bool // it can be a formula without a test of one bit
	mustBeFormula    bool
	formula, vector  form
}

// A writer turns a network back into a term. Testing a one-bit vector costs an application, so a
// compact writer combines vectors as vectors, and ends with a comparison that is also the last gate.
type writer struct {
	*network
	layouts []layout
}

// write returns root as a formula, or term.None if the meter stops.
func (n *network) write(root lit, compact bool) term.ID {
	if root.Node() == 0 {
		return notIf(n.store, term.False, root.Inverted())
	}
	c := n.cone(root)
	w := writer{n, make([]layout, len(c.uses))}
	for _, v := range c.nodes {
		at := &w.layouts[v]
		at.mayBeVector = compact && w.offersVector(v)
		at.freeFormula = !at.mayBeVector || w.offersFormula(v)
	}
	w.layouts[root.Node()].mustBeFormula = true
	w.place(root)
	for _, v := range slices.Backward(c.nodes) {
		w.placeArgs(v)
	}
	for _, v := range c.nodes {
		if w.build(v); !n.Spend(ticksPerGate * (1 + len(n.args(v)))) {
			return term.None
		}
	}
	return w.formula(root)
}

func (w *writer) offersVector(v node) bool {
	offers := func(l lit) bool { return w.layouts[l.Node()].mayBeVector }
	switch args := w.args(v); w.kind(v) {
	case leafKind:
		return w.store.Width(w.leafAt(v).term) > 0
	case iteKind:
		return offers(args[1]) && offers(args[2])
	default:
		return slices.ContainsFunc(args, offers)
	}
}

func (w *writer) offersFormula(v node) bool {
	args := w.args(v)
	switch w.kind(v) {
	case leafKind:
		return w.isSign(v)
	case iteKind:
		return w.layouts[args[1].Node()].freeFormula && w.layouts[args[2].Node()].freeFormula
	}
	vectors := 0
	for _, arg := range args {
		if at := &w.layouts[arg.Node()]; at.freeFormula && at.mayBeVector {
			return true
		} else if at.mayBeVector {
			vectors++
		}
	}
	return vectors > 1
}

func (w *writer) wantsVector(l lit) bool {
	at := &w.layouts[l.Node()]
	return at.mayBeVector && (!at.mustBeFormula || w.kind(l.Node()) == leafKind && !w.isSign(l.Node()))
}

// isSign reports whether the leaf v is a top bit, which a single comparison tests.
func (w *writer) isSign(v node) bool {
	at := w.leafAt(v)
	return at.bit > 0 && at.bit == w.store.Width(at.term)-1
}

func (w *writer) place(l lit) {
	if at := &w.layouts[l.Node()]; !at.placed {
		at.placed, at.inverted = true, l.Inverted()
	}
}

// placeArgs pushes negations down, and asks for a formula where a vector would have no partner.
func (w *writer) placeArgs(v node) {
	args, at := w.args(v), &w.layouts[v]
	vectors := 0
	for i, arg := range args {
		switch {
		case w.kind(v) == iteKind && i == 0:
			w.layouts[arg.Node()].mustBeFormula = true
			w.place(arg)
			continue
		case w.kind(v) == xorKind:
			w.place(arg)
		default:
			w.place(arg.NotIf(at.inverted))
		}
		if w.wantsVector(arg) {
			vectors++
		}
	}
	if !w.wantsVector(v.Lit()) && (vectors == 1 || w.kind(v) == iteKind && (vectors == 0 || at.freeFormula)) {
		for _, arg := range args {
			w.layouts[arg.Node()].mustBeFormula = true
		}
	}
}

func (w *writer) build(v node) {
	at := &w.layouts[v]
	result := form{inverted: at.inverted}
	switch args := w.args(v); w.kind(v) {
	case leafKind:
		result = w.buildLeaf(v)
	case andKind:
		result.term = w.buildJunction(args, at.inverted, w.wantsVector(v.Lit()))
	case xorKind:
		result.term = w.buildXor(args[0], args[1], at.inverted, w.wantsVector(v.Lit()))
	case iteKind:
		branch := w.formula
		if w.hasVector(args[1]) && w.hasVector(args[2]) {
			branch = w.vector
		}
		result.term = ite(w.store, w.formula(args[0]), branch(args[1].NotIf(at.inverted)), branch(args[2].NotIf(at.inverted)))
	}
	if w.store.Width(result.term) == 0 {
		at.formula = result
	} else {
		at.vector = result
	}
}

func (w *writer) buildLeaf(v node) form {
	s, at, inverted := w.store, w.leafAt(v), w.layouts[v].inverted
	switch width := s.Width(at.term); {
	case width <= 1:
		return form{opposite(s, at.term, inverted), inverted}
	case w.layouts[v].mayBeVector && !w.wantsVector(v.Lit()):
		return form{opposite(s, s.Make(term.SLt, at.term, s.Uint(0, width)), inverted), inverted}
	}
	return form{term: s.Extract(at.term, at.bit, at.bit)}
}

// buildJunction returns the conjunction of args or, if inverted, the disjunction of their inverses.
func (w *writer) buildJunction(args []lit, inverted, asVector bool) term.ID {
	s := w.store
	join, joinVectors := s.And, term.BVAnd
	if inverted {
		join, joinVectors = s.Or, term.BVOr
	}
	var formulas, vectors []term.ID
	count := 0
	for _, arg := range args {
		if w.hasVector(arg) {
			count++
		}
	}
	for _, arg := range args {
		if arg = arg.NotIf(inverted); w.hasVector(arg) && (asVector || count > 1) {
			vectors = append(vectors, w.vector(arg))
		} else {
			formulas = append(formulas, w.formula(arg))
		}
	}
	if len(vectors) == 0 {
		return join(formulas...)
	}
	// The first vector is negated in the comparison, so one that is negated already reads best.
	first := max(slices.IndexFunc(vectors, func(t term.ID) bool { return s.Op(t) == term.BVNot }), 0)
	head := vectors[first]
	if !asVector {
		vectors = slices.Delete(vectors, first, first+1)
	}
	joined := s.Fold(joinVectors, vectors...)
	switch {
	case !asVector && inverted:
		return join(append(formulas, s.Make(term.ULe, notIf(s, head, true), joined))...)
	case !asVector:
		return join(append(formulas, s.Make(term.ULt, notIf(s, head, true), joined))...)
	case len(formulas) == 0:
		return joined
	case inverted:
		return ite(s, join(formulas...), s.Uint(1, 1), joined)
	}
	return ite(s, join(formulas...), joined, s.Uint(0, 1))
}

func (w *writer) buildXor(a, b lit, inverted, asVector bool) term.ID {
	s := w.store
	if w.hasVector(a) {
		a, b = b, a
	}
	switch {
	case w.hasVector(a) && asVector:
		return notIf(s, s.Make(term.BVXor, w.vector(b), w.vector(a)), inverted)
	case w.hasVector(a):
		return notIf(s, s.Make(term.Eq, w.vector(b), w.vector(a)), !inverted)
	case w.hasVector(b) && asVector:
		return ite(s, w.formula(a), w.vector(b.NotIf(!inverted)), w.vector(b.NotIf(inverted)))
	case inverted:
		return s.Make(term.Eq, w.formula(a), w.formula(b))
	}
	return s.Make(term.Xor, w.formula(a), w.formula(b))
}

func (w *writer) hasVector(l lit) bool {
	at := &w.layouts[l.Node()]
	return at.mayBeVector && at.vector.term != term.None
}

func (w *writer) vector(l lit) term.ID { return w.layouts[l.Node()].vector.as(w.store, l) }

func (w *writer) formula(l lit) term.ID {
	s, at := w.store, &w.layouts[l.Node()]
	if at.formula.term == term.None {
		vector, value := w.vector(l), uint64(1)
		if s.Op(vector) == term.BVNot {
			vector, value = s.Arg(vector, 0), 0
		}
		at.formula = form{s.Make(term.Eq, vector, s.Uint(value, 1)), l.Inverted()}
	}
	return at.formula.as(s, l)
}

func (f form) as(s *term.Store, l lit) term.ID { return notIf(s, f.term, f.inverted != l.Inverted()) }

// notIf negates a formula or a vector if invert is set, without doubling a negation.
func notIf(s *term.Store, t term.ID, invert bool) term.ID {
	switch {
	case !invert:
		return t
	case s.Width(t) == 0:
		return s.Not(t)
	case s.Op(t) == term.BVNot:
		return s.Arg(t, 0)
	}
	return s.Make(term.BVNot, t)
}

func ite(s *term.Store, cond, yes, no term.ID) term.ID {
	if s.Op(cond) == term.Not {
		return s.Make(term.Ite, s.Arg(cond, 0), no, yes)
	}
	return s.Make(term.Ite, cond, yes, no)
}

// opposite is notIf, but turns a strict order round.
func opposite(s *term.Store, t term.ID, invert bool) term.ID {
	switch {
	case invert && s.Op(t) == term.ULt:
		return s.Make(term.ULe, s.Arg(t, 1), s.Arg(t, 0))
	case invert && s.Op(t) == term.SLt:
		return s.Make(term.SLe, s.Arg(t, 1), s.Arg(t, 0))
	}
	return notIf(s, t, invert)
}
