package pdr

import (
	"slices"

	"github.com/bitcraig/bitcraig/bv"
	"github.com/bitcraig/bitcraig/internal/base/option"
	"github.com/bitcraig/bitcraig/internal/base/table"
	"github.com/bitcraig/bitcraig/internal/program/system"
	"github.com/bitcraig/bitcraig/internal/word/rewrite"
	"github.com/bitcraig/bitcraig/internal/word/term"
)

// NewWithSignals returns the engine whose lemmas also speak of internal signals, after Dureja, Gurfinkel, Ivrii and Vizel,
// "IC3 with Internal Signals" (FMCAD 2021). A comparison of two words is then one literal, where its bits take many lemmas.
// Each signal becomes a state of its own, which the logic reads in its place.
func NewWithSignals(s *system.System, options system.Options) system.Engine {
	store, signals := s.Store(), Signals(s)
	simplify, later := rewrite.NewSimplifier(store, option.Default().RewriteLevel).Simplify, s.Later()
	firsts := table.Map(s.States, func(state system.State) term.ID { return system.ID(state.Init) })
	initially := store.Substitution(table.Map(s.Symbols(), system.ID), firsts)
	latches := table.Map(signals, func(t term.ID) term.ID { return store.Symbol("signal", store.Sort(t)) })
	cut := store.Substitution(signals, latches)
	wider, definitions := s.Mapped(s.Terms, cut.Map), s.Terms.Bool(true)
	for i, t := range signals {
		state := system.State{Symbol: s.Term(latches[i]), Init: s.Term(simplify(initially.Map(t))), Next: s.Term(cut.Map(simplify(later.Map(t))))}
		wider.States = append(wider.States, state)
		definitions = definitions.And(state.Symbol.Eq(s.Term(store.Over(t, cut.Map))))
	}
	if wider.Constraint = wider.Constraint.And(definitions); wider.Known.Err() == nil {
		definitions = definitions.And(wider.Known)
	}
	wider.Known = definitions
	return system.Restoring(New(wider, options), func(invariant bv.Term) bv.Term {
		return s.Term(store.Substitution(latches, signals).Map(system.ID(invariant)))
	})
}

// Signals returns the comparisons of words in s that read no input. Other gates, and the comparisons
// of the step before, slowed the engine down and decided no more.
func Signals(s *system.System) (signals []term.ID) {
	store := s.Store()
	var readsInput table.Table[term.ID, bool]
	for _, input := range s.Inputs {
		readsInput.Set(system.ID(input), true)
	}
	for t := range store.Walk(s.Roots()...) {
		if slices.ContainsFunc(store.Args(t), readsInput.Get) {
			readsInput.Set(t, true)
		} else if store.Op(t).Compares() && store.Width(store.Arg(t, 0)) > 1 {
			signals = append(signals, t)
		}
	}
	return signals
}
