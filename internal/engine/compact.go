package engine

import "github.com/bitcraig/bitcraig/internal/word/term"

// Terms and gates are never freed one by one. A long run sheds them all at once.
const (
	termAllowance = 1 << 15
	gateAllowance = 1 << 18
)

// Wasteful reports whether Compact is due: terms or gates have piled up beyond those that were in use.
func (e *Engine) Wasteful() bool {
	if e.files != nil {
		return false // they follow one solver
	}
	if e.circuit == nil {
		return e.store.Len() > 4*e.liveTerms+termAllowance
	}
	if e.liveTerms == 0 {
		e.liveTerms = e.store.Len()
	}
	return e.store.Len() > 3*e.liveTerms+termAllowance || e.circuit.Graph.Len() > 8*e.liveGates+gateAllowance
}

// Compact moves the assertions, and the terms that keep points to, into a new
// store, which it returns. Every other term becomes invalid, as does the last verdict.
func (e *Engine) Compact(keep []*term.ID) *term.Store {
	store := term.NewStore()
	mover := term.NewMapper(e.store, store)
	for _, t := range keep {
		*t = mover.Map(*t)
	}
	for i, t := range e.assertions {
		e.assertions[i] = mover.Map(t)
	}
	if e.memory != nil {
		e.memory.Move(e.store, mover)
	}
	e.store, e.liveTerms, e.liveGates = store, store.Len(), 0
	e.circuit, e.solver, e.verdict = nil, nil, verdict{}
	return store
}
