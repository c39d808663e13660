package theory

import (
	"slices"

	"github.com/bitcraig/bitcraig/internal/base/table"
	"github.com/bitcraig/bitcraig/internal/word/term"
)

// An atom is a proxy whose value the formulas depend on in a model. The others may be wrong.
type atom struct {
	proxy     term.ID
	part      int
	isWatched bool // only a watch depends on it
}

// A relevance walks from formulas to their atoms, past branches that the model does not take.
type relevance struct {
	*Problem
	value func(term.ID) term.Value
	seen  table.Table[term.ID, bool]
	todo  []term.ID
	atoms []atom

	steps      int
	hasStopped bool

	arrayIndices []term.ID
	// isPremature is set if an atom lacked a lemma that it always needs.
	isPremature bool
}

func (p *Problem) findAtoms(value func(term.ID) term.Value) *relevance {
	r := &relevance{Problem: p, value: value}
	r.walk(p.roots...)
	needed := len(r.atoms)
	for _, w := range p.watched {
		if !w.ifTrue || r.holds(w.term) {
			r.walk(w.term)
		}
	}
	for i := range r.atoms[needed:] {
		r.atoms[needed+i].isWatched = true
	}
	return r
}

func (r *relevance) holds(bit term.ID) bool { return r.value(bit).Bit(0) }

func (r *relevance) walk(roots ...term.ID) {
	for _, root := range roots {
		for r.todo = append(r.todo, root); len(r.todo) > 0 && !r.isStopped(); {
			t := r.todo[len(r.todo)-1]
			if r.todo = r.todo[:len(r.todo)-1]; !r.isSettled(t) {
				r.seen.Set(t, true)
				r.visit(t)
			}
		}
	}
}

// pollInterval is enough terms to hide the cost of asking a context.
const pollInterval = 1024

func (r *relevance) isStopped() bool {
	r.steps++
	r.hasStopped = r.hasStopped || r.steps%pollInterval == 0 && r.ctx.Err() != nil
	return r.hasStopped
}

func (r *relevance) isSettled(t term.ID) bool {
	return r.seen.Get(t) || r.store.Sort(t).IsWord() && !r.HasProxy(t)
}

func (r *relevance) need(terms ...term.ID) { r.todo = append(r.todo, terms...) }

func (r *relevance) visit(t term.ID) {
	s, args := r.store, r.store.Args(t)
	if op := s.Op(t); (op == term.Select || op == term.Write || op == term.Call) && s.IsArray(s.Sort(args[1])) && !slices.Contains(r.arrayIndices, args[1]) {
		r.arrayIndices = append(r.arrayIndices, args[1])
	}
	switch op := s.Op(t); {
	case r.Meaning(t) != term.None:
		r.visitProxy(t)
	case op == term.Ite:
		r.need(s.Branch(t, r.holds), args[0])
	case (op == term.And || op == term.Or || (op == term.BVAnd || op == term.BVOr) && s.Width(t) == 1) && r.holds(t) == (op == term.Or || op == term.BVOr):
		// One argument decides, and one that brings no new atoms is best.
		if x, y := args[0], args[1]; r.holds(x) == r.holds(t) && (r.holds(y) != r.holds(t) || !r.isSettled(y)) {
			r.need(x)
		} else {
			r.need(y)
		}
	default:
		for i := range args {
			r.need(args[len(args)-1-i])
		}
	}
}

func (r *relevance) visitProxy(proxy term.ID) {
	s, meaning := r.store, r.Meaning(proxy)
	switch op := s.Op(meaning); {
	case op == term.Eq && s.IsArray(s.Sort(s.Arg(meaning, 0))) && !r.holds(proxy):
		r.compareDefinitions(proxy)
		r.needGiven(r.extensionality(proxy))
		return
	case op == term.Ite && s.IsDeclared(s.Sort(proxy)):
		r.needAxiom(proxy)
		return
	case op == term.Diff:
		r.needAxiom(proxy)
	}
	r.atoms = append(r.atoms, atom{proxy: proxy, part: r.part})
	r.visit(meaning)
}

func (r *relevance) needAxiom(proxy term.ID) {
	axiom := r.axiom(proxy)
	r.needGiven(axiom, axiom)
}

// needGiven needs a formula that the model satisfies once it has a lemma.
func (r *relevance) needGiven(formula, lemma term.ID) {
	if r.learn(Lemma{Formula: lemma}) {
		r.isPremature = true
	} else {
		r.need(formula)
	}
}

// compareArrayIndices needs the equality of each two arrays that serve as indices, and of each with the first
// constants, at which constant arrays are compared. What other parts know of them then cannot make more of them equal.
func (r *relevance) compareArrayIndices() {
	s := r.store
	for i := 0; i < len(r.arrayIndices); i++ {
		t, alike := r.arrayIndices[i], 0
		for _, other := range r.arrayIndices {
			if s.Sort(other) == s.Sort(t) {
				alike++ // counting other sorts would not end, since each comparison has a witness of a smaller one
			}
		}
		for _, other := range r.arrayIndices[:i] {
			if s.Sort(other) == s.Sort(t) {
				r.walk(r.Equal(other, t))
			}
		}
		for n := 0; n <= alike && n < s.Cardinality(s.Sort(t)) && !s.HasDeclared(s.Sort(t)); n++ {
			r.walk(r.Equal(r.Abstract(s.Nth(s.Sort(t), n)), t))
		}
	}
	for i := 0; i < len(r.atoms) && r.arrayIndices != nil; i++ {
		r.atoms[i].isWatched = false // it may be what tells two apart
	}
}
