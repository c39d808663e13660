package system

import (
	"slices"

	"github.com/bitcraig/bitcraig/bv"
	"github.com/bitcraig/bitcraig/internal/handle"
	"github.com/bitcraig/bitcraig/internal/word/term"
)

// Cone returns the part of s that can influence Bad or Constraint.
func (s *System) Cone() *System {
	id := func(t bv.Term) term.ID { return handle.Term(t).ID() }
	states := map[term.ID]State{}
	for _, state := range s.States {
		states[id(state.Symbol)] = state
	}
	var walker term.Walker
	for todo := []bv.Term{s.Bad, s.Constraint}; len(todo) > 0; todo = todo[1:] {
		for t := range walker.Unseen((*handle.Manager)(s.Terms).Store(), id(todo[0])) {
			if state, isState := states[t]; isState {
				todo = append(todo, state.Init, state.Next)
			}
		}
	}
	part := *s
	part.States = slices.DeleteFunc(slices.Clone(s.States), func(state State) bool { return !walker.Seen(id(state.Symbol)) })
	part.Inputs = slices.DeleteFunc(slices.Clone(s.Inputs), func(input bv.Term) bool { return !walker.Seen(id(input)) })
	return &part
}
