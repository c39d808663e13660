package system

import (
	"cmp"
	"iter"

	"github.com/bitcraig/bitcraig/bv"
	"github.com/bitcraig/bitcraig/internal/base/table"
	"github.com/bitcraig/bitcraig/internal/handle"
	"github.com/bitcraig/bitcraig/internal/word/term"
)

// This file is for passes over a whole system, which work on the store under its terms.

// ID returns the number of t in its store.
func ID(t bv.Term) term.ID { return handle.Term(t).ID() }

// Store returns the store of the terms of s.
func (s *System) Store() *term.Store { return (*handle.Manager)(s.Terms).Store() }

// Term undoes ID.
func (s *System) Term(t term.ID) bv.Term { return bv.Term((*handle.Manager)(s.Terms).Term(t)) }

// Roots returns the terms that define s: Constraint, Bad, and the first and next value of each state.
func (s *System) Roots() []term.ID {
	roots := []term.ID{ID(s.Constraint), ID(s.Bad)}
	for _, state := range s.States {
		roots = append(roots, ID(state.Init), ID(state.Next))
	}
	return roots
}

// HasArrays reports whether any term of s is an array.
func (s *System) HasArrays() bool {
	store := s.Store()
	return !store.OnlyWords() && store.AnyTerm(s.Roots(), func(t term.ID) bool { return !store.Sort(t).IsWord() })
}

// Mapped returns s with each of its terms replaced by its image, which belongs to terms.
func (s *System) Mapped(terms *bv.Manager, image func(term.ID) term.ID) *System {
	t := &System{Terms: terms, NoSimplePaths: s.NoSimplePaths}
	mapped := func(u bv.Term) bv.Term { return t.Term(image(ID(u))) }
	for _, state := range s.States {
		t.States = append(t.States, State{Symbol: mapped(state.Symbol)})
	}
	t.Inputs = table.Map(s.Inputs, mapped)
	for i, state := range s.States {
		t.States[i].Init, t.States[i].Next = mapped(state.Init), mapped(state.Next)
	}
	t.Constraint, t.Bad = mapped(s.Constraint), mapped(s.Bad)
	if s.Known.Err() == nil {
		t.Known = mapped(s.Known)
	}
	return t
}

// SetupTicks estimates what IC3 takes to build the circuit of s. It abstracts no operator, so each product and quotient counts in full.
func (s *System) SetupTicks() int64 {
	const ticksPerGate, gatesPerAdder = 60, 8
	store, roots := s.Store(), s.Roots()
	gates, _ := store.GatesByKind(roots)
	for t := range store.Walk(roots...) {
		if width := int64(store.Width(t)); term.Mul <= store.Op(t) && store.Op(t) <= term.SRem {
			gates += gatesPerAdder * width * width
		}
	}
	return ticksPerGate * gates
}

// Later returns the mapper from a term over states to its value after a step.
func (s *System) Later() *term.Mapper {
	return s.Store().Substitution(table.Map(s.Symbols(), ID), table.Map(s.Nexts(), ID))
}

// Simulate yields the values in each frame of the run of s along a trace. What the trace leaves out is 0.
func (s *System) Simulate(trace Trace) iter.Seq2[int, *term.Model] {
	store := s.Store()
	return func(yield func(int, *term.Model) bool) {
		states := map[term.ID]term.ID{}
		for _, state := range s.States {
			if state.Init != state.Symbol {
				states[ID(state.Symbol)] = ID(state.Init)
			}
		}
		for k, frame := range trace {
			now := term.NewModel(store, func(symbol term.ID) term.ID {
				return cmp.Or(states[symbol], ID(frame[s.Term(symbol)]), store.Nth(store.Sort(symbol), 0))
			})
			if !yield(k, now) {
				return
			}
			next := make(map[term.ID]term.ID, len(s.States))
			for _, state := range s.States {
				next[ID(state.Symbol)] = now.Value(ID(state.Next))
			}
			states = next
		}
	}
}
