package transform

import (
	"github.com/bitcraig/bitcraig/internal/word/rewrite"
	"github.com/bitcraig/bitcraig/internal/word/term"
)

// A Simplifier rewrites terms of any sort, and remembers its results.
type Simplifier struct {
	*rewrite.Simplifier
	store *term.Store
}

// NewSimplifier returns a simplifier that applies the rules of a rewrite level.
func NewSimplifier(store *term.Store, level int) *Simplifier {
	return &Simplifier{rewrite.NewSimplifier(store, level), store}
}

// under returns the function that simplifies terms in which each of symbols has the value at its index.
func (p *Simplifier) under(symbols, values []term.ID) func(term.ID) term.ID {
	replace := p.store.Substitution(symbols, values)
	return func(t term.ID) term.ID { return p.Simplify(replace.Map(t)) }
}
