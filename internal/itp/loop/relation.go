package loop

import (
	"context"
	"slices"

	"github.com/bitcraig/bitcraig/bv"
	"github.com/bitcraig/bitcraig/internal/base/table"
	"github.com/bitcraig/bitcraig/internal/itp"
	"github.com/bitcraig/bitcraig/internal/program/conjecture"
	"github.com/bitcraig/bitcraig/internal/program/pdr"
	"github.com/bitcraig/bitcraig/internal/program/system"
	"github.com/bitcraig/bitcraig/internal/program/transform"
	"github.com/bitcraig/bitcraig/internal/word/term"
)

// maxRelation is the size from which solving a relation takes seconds.
const maxRelation = 30_000

// isRelation reports whether most next values are inputs, in a system that is not huge.
// Translators of programs write that, with a formula for the right choices.
func isRelation(m *system.System) bool {
	s, nexts := m.Store(), table.Map(m.Nexts(), system.ID)
	states := itp.Symbols(s.Symbols(table.Map(m.Symbols(), system.ID)...))
	isInput := func(t term.ID) bool { return s.Op(t) == term.Var && !states.Has(t) }
	return s.SizeIsAtMost(maxRelation, nexts) && 2*len(slices.DeleteFunc(nexts, isInput)) < len(states)
}

// solveRelation makes the next values functions, which the searches can simulate.
func (l *Unrolling) solveRelation(ctx context.Context) error {
	simplifier := transform.NewSimplifier(l.system.Store(), l.opts.RewriteLevel)
	step := withFormulas(l.system.System)
	step = step.Then(transform.Functional(ctx, step.System, simplifier))
	reduced, err := transform.Reduce(ctx, step.System, simplifier)
	if err == nil {
		l.system, l.isRelation = step.Then(reduced), false
		l.search, l.exploration = pdr.NewSearch(l.system.System), conjecture.NewExploration(ctx, l.system.System, l.opts)
	}
	return err
}

// withFormulas makes a formula of each state and input of one bit. It has no way back for a trace.
func withFormulas(m *system.System) transform.Step {
	s := m.Store()
	there, back := term.NewMapper(s, s), term.NewMapper(s, s)
	formulas := map[bv.Term]bv.Term{}
	for _, v := range m.Variables() {
		if x := system.ID(v); s.Width(x) == 1 {
			formulas[v] = m.Terms.Symbol(s.Name(x), bv.Bool)
			there.Replace(x, s.Make(term.Ite, system.ID(formulas[v]), s.Uint(1, 1), s.Uint(0, 1)))
			back.Replace(system.ID(formulas[v]), s.Bit(x, 0))
		}
	}
	isSet := func(t bv.Term) bv.Term {
		if formula, isSymbol := formulas[t]; isSymbol {
			return formula
		}
		return m.Term(s.Bit(there.Map(system.ID(t)), 0))
	}
	step := transform.Step{System: m.Mapped(m.Terms, there.Map)}
	for i, input := range m.Inputs {
		if input.Width() == 1 {
			step.Inputs[i] = isSet(input)
		}
	}
	for i, state := range m.States {
		if state.Symbol.Width() == 1 {
			step.States[i] = system.State{Symbol: isSet(state.Symbol), Init: isSet(state.Init), Next: isSet(state.Next)}
		}
	}
	step.Proof = func(p transform.Proof) transform.Proof {
		return transform.Proof{Invariant: m.Term(back.Map(system.ID(p.Invariant)))}
	}
	return step
}
