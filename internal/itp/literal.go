package itp

import (
	"github.com/bitcraig/bitcraig/internal/word/linear"
	"github.com/bitcraig/bitcraig/internal/word/term"
)

// maxNegationDepth bounds the recursion, and the terms that a negation copies.
const maxNegationDepth = 8

// Negate returns the negation of a formula, moved inwards through its top connectives and comparisons.
func Negate(s *term.Store, t term.ID) term.ID { return negated(s, t, maxNegationDepth) }

// negated returns the negation of a formula, moved inwards by up to depth levels.
func negated(s *term.Store, t term.ID, depth int) term.ID {
	if depth == 0 {
		return s.Not(t)
	}
	switch args := s.Args(t); s.Op(t) {
	case term.And:
		return s.Or(negated(s, args[0], depth-1), negated(s, args[1], depth-1))
	case term.Or:
		return s.And(negated(s, args[0], depth-1), negated(s, args[1], depth-1))
	case term.ULt:
		return s.Make(term.ULe, args[1], args[0])
	case term.ULe:
		return s.Make(term.ULt, args[1], args[0])
	case term.SLt:
		return s.Make(term.SLe, args[1], args[0])
	case term.SLe:
		return s.Make(term.SLt, args[1], args[0])
	}
	return s.Not(t)
}

// Shorten is linear.Shorten, under a negation too.
func Shorten(s *term.Store, literal term.ID) term.ID {
	if s.Op(literal) == term.Not {
		return s.Not(linear.Shorten(s, s.Arg(literal, 0)))
	}
	return linear.Shorten(s, literal)
}
