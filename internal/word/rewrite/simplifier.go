package rewrite

import (
	"slices"

	"github.com/bitcraig/bitcraig/internal/word/term"
)

// A Simplifier rewrites terms of any sort, and remembers its results. The rules
// know only words, so they see a symbol in place of each word that is made of arrays.
type Simplifier struct {
	store    *term.Store
	rewriter *Rewriter
	level    int
	hide     *term.Mapper // gives each term as the rules see it
	symbols  map[term.ID]term.ID
	reveal   *term.Mapper
}

// NewSimplifier returns a simplifier that applies the rules of a rewrite level.
func NewSimplifier(store *term.Store, level int) *Simplifier {
	p := &Simplifier{store: store, rewriter: New(store, level), level: level, symbols: map[term.ID]term.ID{}}
	p.hide, p.reveal = term.NewTransformer(store, p.rewrite), term.NewMapper(store, store)
	return p
}

// Simplify returns an equivalent of t.
func (p *Simplifier) Simplify(t term.ID) term.ID {
	if p.level == 0 || p.store.OnlyWords() {
		return p.rewriter.Rewrite(t)
	}
	return p.reveal.Map(p.hide.Map(t))
}

func (p *Simplifier) rewrite(t term.ID) term.ID {
	s := p.store
	op, args, isWord := s.Op(t), s.Args(t), s.Sort(t).IsWord()
	switch {
	case isWord && !slices.ContainsFunc(args, func(arg term.ID) bool { return !s.Sort(arg).IsWord() }):
		return p.rewriter.Rewrite(t)
	case op == term.Ite && (args[0] == term.True || args[1] == args[2]):
		return args[1]
	case op == term.Ite && args[0] == term.False:
		return args[2]
	case op == term.Eq && args[0] == args[1]:
		return term.True
	case op == term.Select && s.Op(args[0]) == term.ConstArray:
		return s.Arg(args[0], 0)
	case op == term.Select && s.Op(args[0]) == term.Write && s.Arg(args[0], 1) == args[1]:
		return s.Arg(args[0], 2)
	case !isWord:
		return t
	}
	if p.symbols[t] == term.None {
		p.symbols[t] = s.Var("", s.Width(t))
		p.reveal.Replace(p.symbols[t], p.reveal.Map(t))
	}
	return p.symbols[t]
}
