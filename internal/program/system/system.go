// Package system is what the model checking engines have in common: the
// transition system that they are given, and the evidence that they return.
package system

import (
	"context"
	"slices"

	"github.com/bitcraig/bitcraig/bv"
	"github.com/bitcraig/bitcraig/internal/base/table"
)

// A System is unsafe if some run satisfies Constraint in every frame and Bad in its last.
type System struct {
	Terms           *bv.Manager
	States          []State
	Inputs          []bv.Term
	Constraint, Bad bv.Term // over states and inputs

	// Known is the part of Constraint that is only a help: it holds anyway, up to the first bad frame. It may be the zero Term.
	Known bv.Term
	// NoSimplePaths forbids an Induction to assume that frames differ.
	NoSimplePaths bool
}

// A State is a symbol with its first and next value.
type State struct {
	Symbol bv.Term
	Init   bv.Term // over states; Symbol itself if any value will do
	Next   bv.Term // over states and inputs
}

// An Engine decides one System.
type Engine interface {
	// Deepen is called with depth 0, 1 and so on. It returns a verdict, or else
	// nil once it knows that no run of so many steps is bad. After an error the engine is spent.
	Deepen(ctx context.Context, depth int) (Verdict, error)
}

// Options are settings of the solver, by name.
type Options = map[string]string

// A Start makes an engine for a system.
type Start = func(*System, Options) Engine

// A Verdict is a Trace, an Invariant or an Induction.
type Verdict interface{ verdict() }

// A Trace gives constants for the inputs of each frame and the states of the
// first, where they matter. Some frame is bad, not always the last.
type Trace []map[bv.Term]bv.Term

// An Invariant is a formula over states. It holds initially, survives every
// step that satisfies the constraint, and rules out Bad.
type Invariant struct{ Formula bv.Term }

// An Induction says that none of the first Depth frames of a run is bad, and
// that Depth good frames are never followed by a bad one.
type Induction struct {
	Depth    int
	Distinct [][2]int // pairs of frames whose states must differ for the latter to hold
}

func (Trace) verdict()     {}
func (Invariant) verdict() {}
func (Induction) verdict() {}

// Symbols returns the symbols of the states.
func (s *System) Symbols() []bv.Term {
	return table.Map(s.States, func(state State) bv.Term { return state.Symbol })
}

// Nexts returns the next values of the states.
func (s *System) Nexts() []bv.Term {
	return table.Map(s.States, func(state State) bv.Term { return state.Next })
}

// Variables returns the symbols of the states, then the inputs.
func (s *System) Variables() []bv.Term { return slices.Concat(s.Symbols(), s.Inputs) }

// Initial returns the formula for the initial states.
func (s *System) Initial() bv.Term {
	var equations []bv.Term
	for _, state := range s.States {
		if state.Init != state.Symbol {
			equations = append(equations, state.Symbol.Eq(state.Init))
		}
	}
	return s.Terms.And(equations...)
}
