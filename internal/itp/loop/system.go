package loop

import (
	"slices"

	"github.com/bitcraig/bitcraig/internal/base/table"
	"github.com/bitcraig/bitcraig/internal/program/fold"
	"github.com/bitcraig/bitcraig/internal/program/system"
	"github.com/bitcraig/bitcraig/internal/program/transform"
	"github.com/bitcraig/bitcraig/internal/word/rewrite"
	"github.com/bitcraig/bitcraig/internal/word/term"
)

// read fills in the empty system m. Its states are the outputs of the first step, and any other symbol without a definition is an input.
func (l *Unrolling) read(s *term.Store, m *system.System, r fold.Repetition, rest, shorter []term.ID) {
	own := m.Store()
	before, after := term.NewMapper(s, own), term.NewMapper(s, own) // these take the states for those before and after the step
	l.states = table.Map(l.outputs, after.Map)
	for x, next := range r.Next {
		if i, isOutput := slices.BinarySearch(l.outputs, next); isOutput {
			before.Replace(x, l.states[i])
		}
	}
	l.isFirst, l.always = own.Var("first", 0), term.True
	constraint, others := term.True, term.Finder{}
	for _, c := range define(s, before, r.Repeated) {
		if !others.Finds(s, c, func(t term.ID) bool { return s.Op(t) == term.Var && !l.outputs.Has(t) }) {
			l.always = own.And(l.always, after.Map(c))
		} else {
			constraint = own.And(constraint, before.Map(c))
		}
	}
	inits, start := l.readStart(own, before, r.Once)
	for i, state := range l.states {
		m.States = append(m.States, system.State{Symbol: m.Term(state), Init: m.Term(inits[i]), Next: m.Term(before.Map(l.outputs[i]))})
	}
	m.States = append(m.States, system.State{Symbol: m.Term(l.isFirst), Init: m.Term(term.True), Next: m.Term(term.False)})
	m.Constraint = m.Term(own.And(constraint, own.Make(term.Ite, l.isFirst, start, l.always)))

	// If only a few conjuncts come again, by chance, the states lack next values although no relation gives them any.
	if l.isRelation = s.Size(r.Repeated...) > s.Size(r.Once...) && isRelation(m); l.isRelation {
		rest = shorter // a step within the failure helps IC3, but would stay a relation
	}
	bad := own.Not(l.isFirst)
	for _, c := range define(s, after, s.Conjuncts(rest...)) {
		bad = own.And(bad, after.Map(c))
	}
	m.Bad = m.Term(bad)

	l.system = transform.Unchanged(m.Mapped(m.Terms, rewrite.New(own, l.opts.RewriteLevel).Rewrite).Cone())
	for _, x := range own.Symbols(l.system.Roots()...) {
		if _, isState := slices.BinarySearch(l.states, x); !isState && x != l.isFirst {
			l.system.Inputs = append(l.system.Inputs, m.Term(x))
		}
	}
}

// readStart returns the first value of each state, or the state itself, and what else the conjuncts say of the first frame.
func (l *Unrolling) readStart(own *term.Store, before *term.Mapper, conjuncts []term.ID) (inits []term.ID, others term.ID) {
	inits, others = slices.Clone(l.states), term.True
	for _, c := range conjuncts {
		c = before.Map(c)
		x, value := own.Equation(c)
		if i, isState := slices.BinarySearch(l.states, x); isState && inits[i] == x && own.Op(value) == term.Const {
			inits[i] = value
		} else {
			others = own.And(others, c)
		}
	}
	return inits, others
}

// define makes m replace each symbol that it has not met, and that a conjunct equates with another term. It returns the other conjuncts.
func define(s *term.Store, m *term.Mapper, conjuncts []term.ID) (others []term.ID) {
	defines := func(x, body term.ID) bool {
		if s.Op(x) != term.Var || m.Mapped(x) {
			return false
		}
		image := m.Map(body)
		if m.Mapped(x) { // by the body
			return false
		}
		m.Replace(x, image)
		return true
	}
	for _, c := range conjuncts {
		if x, y := s.Equation(c); !defines(x, y) && !defines(y, x) {
			others = append(others, c)
		}
	}
	return others
}
