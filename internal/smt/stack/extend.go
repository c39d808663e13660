package stack

import (
	"context"

	"github.com/bitcraig/bitcraig/internal/sat"
	"github.com/bitcraig/bitcraig/internal/smt/decide"
	"github.com/bitcraig/bitcraig/internal/word/term"
)

// Each model of the SAT solver assigns all of its variables, so a check after each of n assertions
// would take n² steps. But the last model often needs only values for the new symbols to satisfy
// the new assertions too. A solver of its own looks for those, and sees nothing of the older ones.

const (
	// A solver of its own costs about as much as assigning so many variables, and so many more for each new term.
	extensionVariables, variablesPerTerm = 512, 256
	extensionTicks                       = 100_000
	// maxExtensionPause is how many checks, at most, go without a try after failures in a row.
	maxExtensionPause = 64
)

// An extension is the model of the first assertions of a stack.
type extension struct {
	satisfied int                      // how many those are
	base      func(term.ID) term.Value // the last model of the stack's solver, or nil if that is lost
	added     map[term.ID]term.Value   // the symbols that are newer

	walker term.Walker // has seen the symbols of the first assertions
	walked int         // how many those are

	pause, waited int
}

// keep remembers the model of a search, which lasts until its solver is used again.
func (x *extension) keep(s *Search, assertions int) {
	x.base, x.satisfied, x.added = s.Value, assertions, nil
}

// drop forgets the model, and the symbols if some of their assertions are gone.
func (x *extension) drop(assertionsLeft int) {
	if x.base = nil; x.walked > assertionsLeft {
		*x = extension{pause: x.pause, waited: x.waited}
	}
}

func (x *extension) value(symbol term.ID) term.Value {
	if v, isAdded := x.added[symbol]; isAdded {
		return v
	}
	return x.base(symbol)
}

// extend gives s a model without its solver, and reports whether it could.
func (x *extension) extend(ctx context.Context, s *Search) bool {
	store, room := s.Env.Store, s.Solver.Variables()-extensionVariables
	if x.base == nil || len(s.assumptions) > 0 || room < 0 || !store.SizeIsAtMost(1+room/variablesPerTerm, s.Formulas[x.satisfied:]) {
		return false
	}
	if x.waited++; x.waited <= x.pause {
		return false
	}
	for range x.walker.Unseen(store, s.Formulas[x.walked:x.satisfied]...) {
	}
	x.walked, x.waited = x.satisfied, 0
	solver := s.Env.Circuit.NewSolver(decide.Config{Light: true}, s.Formulas[x.satisfied:]...)
	symbols := store.Symbols(s.Formulas[x.satisfied:]...)
	for _, symbol := range symbols {
		if x.walker.Seen(symbol) {
			solver.Assert(store.Make(term.Eq, symbol, store.Const(x.value(symbol))))
		}
	}
	result, _ := solver.Check(ctx, nil, extensionTicks) // the stack's solver meets an error again
	if s.ticks += solver.Ticks(); result != sat.Sat {
		x.pause = min(2*x.pause+1, maxExtensionPause)
		return false
	}
	if x.added == nil {
		x.added = map[term.ID]term.Value{}
	}
	for _, symbol := range symbols {
		x.added[symbol] = solver.Value(symbol)
	}
	x.satisfied, x.pause, s.model = len(s.Formulas), 0, term.NewEvaluator(store, x.value)
	s.Env.Log.Add("checks by extending a model", 1)
	return true
}
