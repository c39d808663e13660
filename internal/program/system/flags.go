package system

import (
	"context"
	"slices"

	"github.com/bitcraig/bitcraig/bv"
)

// WithBadState runs an engine that needs Bad to be a single state, which no
// input affects. That state records a failure one frame after it happens.
func (s *System) WithBadState(start func(*System) Engine) Engine {
	m := s.Terms
	failed := m.Symbol("failed", bv.Bool)
	flagged := *s
	flagged.States = append(slices.Clip(s.States), State{failed, m.Bool(false), s.Bad})
	flagged.Bad = failed
	return &adapter{
		engine: start(&flagged), delay: 1,
		restore: func(invariant bv.Term) bv.Term { return assign(invariant, failed, false) },
	}
}

// WithConstantInits runs an engine that needs each first value to be constant
// or open. The others become a constraint, under a state that marks frame 0.
func (s *System) WithConstantInits(start func(*System) Engine) Engine {
	m := s.Terms
	flagged := *s
	flagged.States = slices.Clone(s.States)
	var equations []bv.Term
	for i, state := range s.States {
		if state.Init != state.Symbol && state.Init.Op() != bv.OpConst {
			equations = append(equations, state.Symbol.Eq(state.Init))
			flagged.States[i].Init = state.Symbol
		}
	}
	if len(equations) == 0 {
		return start(s)
	}
	first, initial := m.Symbol("first", bv.Bool), m.And(equations...)
	flagged.States = append(flagged.States, State{first, m.Bool(true), m.Bool(false)})
	flagged.Constraint = m.And(s.Constraint, first.Implies(initial))
	return Restoring(start(&flagged), func(invariant bv.Term) bv.Term {
		return assign(invariant, first, false).Or(assign(invariant, first, true).And(initial))
	})
}

// Restoring hides the states that were added for an engine: restore takes them out of its invariant.
func Restoring(engine Engine, restore func(invariant bv.Term) bv.Term) Engine {
	return &adapter{engine: engine, restore: restore}
}

func assign(t, flag bv.Term, value bool) bv.Term {
	return t.Substitute(bv.NewSubstitution([]bv.Term{flag}, []bv.Term{flag.Manager().Bool(value)}))
}

// An adapter hides an added state from the caller of an engine.
type adapter struct {
	engine  Engine
	delay   int // by which bad runs are longer for the engine
	next    int // depth of the engine
	restore func(invariant bv.Term) bv.Term
}

func (a *adapter) Deepen(ctx context.Context, depth int) (verdict Verdict, err error) {
	for ; a.next <= depth+a.delay && verdict == nil && err == nil; a.next++ {
		verdict, err = a.engine.Deepen(ctx, a.next)
	}
	if invariant, ok := verdict.(Invariant); ok {
		return Invariant{a.restore(invariant.Formula)}, err
	}
	return verdict, err
}
