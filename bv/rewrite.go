package bv

import (
	"slices"

	"github.com/bitcraig/bitcraig/internal/base/option"
	"github.com/bitcraig/bitcraig/internal/word/rewrite"
	"github.com/bitcraig/bitcraig/internal/word/term"
)

// Rewrite returns an equivalent of t without new symbols, by the local rules that the solver applies
// before bit-blasting. They are rules of words, to which a read or an application is like a symbol.
// Which equivalent it is may change between releases.
func (t Term) Rewrite() Term {
	return t.Manager().build([]Term{t}, func(s *term.Store, _ []term.ID) (term.ID, error) {
		if t.Width() < 0 {
			return t.id(), nil
		}
		hide, reveal := term.NewMapper(s, s), term.NewMapper(s, s)
		for u := range s.Walk(t.id()) {
			if s.Sort(u).IsWord() && slices.ContainsFunc(s.Args(u), func(arg term.ID) bool { return !s.Sort(arg).IsWord() }) {
				symbol := s.Var("", s.Width(u))
				hide.Replace(u, symbol)
				reveal.Replace(symbol, u)
			}
		}
		return reveal.Map(rewrite.New(s, option.Default().RewriteLevel).Rewrite(hide.Map(t.id()))), nil
	})
}
