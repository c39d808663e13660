package itptest

import (
	"slices"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/bitcraig/bitcraig/internal/base/table"
	"github.com/bitcraig/bitcraig/internal/itp"
	"github.com/bitcraig/bitcraig/internal/testutil/termtest"
	"github.com/bitcraig/bitcraig/internal/word/term"
)

// Path returns the problem of a sequence.
func Path(parts ...[]term.ID) itp.Problem {
	p := itp.Problem{Parts: parts}
	for i := range parts {
		p.Parent = append(p.Parent, i+1)
	}
	p.Parent[len(parts)-1] = -1
	return p
}

// ParsePath is Path for parts in the notation of termtest.
func ParsePath(scope *termtest.Scope, parts ...string) itp.Problem {
	terms := table.Map(parts, scope.Terms)
	return Path(terms...)
}

// Formatted returns the text of each term.
func Formatted(s *term.Store, terms []term.ID) (texts []string) {
	for _, t := range terms {
		texts = append(texts, term.Format(s, t))
	}
	return texts
}

// Obligations checks the symbols of interpolants, and returns for each part
// the formula that must be unsatisfiable for them to be valid.
func Obligations(t *testing.T, s *term.Store, p itp.Problem, interpolants []term.ID) (formulas []term.ID) {
	t.Helper()
	require.Len(t, interpolants, len(p.Parts)-1)
	for i, goal := range append(slices.Clone(interpolants), term.False) {
		var inside, outside []term.ID
		premises := slices.Clone(p.Parts[i])
		for j, part := range p.Parts {
			if p.Parent[j] == i {
				premises = append(premises, interpolants[j])
			}
			ancestor := j
			for ancestor >= 0 && ancestor != i {
				ancestor = p.Parent[ancestor]
			}
			if ancestor == i {
				inside = append(inside, part...)
			} else {
				outside = append(outside, part...)
			}
		}
		require.Subset(t, s.Symbols(inside...), s.Symbols(goal))
		require.Subset(t, s.Symbols(outside...), s.Symbols(goal))
		formulas = append(formulas, s.And(append(premises, s.Not(goal))...))
	}
	return formulas
}

// RequireValid checks interpolants by enumeration.
func RequireValid(t *testing.T, s *term.Store, p itp.Problem, interpolants []term.ID) {
	t.Helper()
	for i, formula := range Obligations(t, s, p, interpolants) {
		require.False(t, termtest.Satisfiable(s, formula), "part %d of %v", i, Formatted(s, interpolants))
	}
}
