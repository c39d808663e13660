package stack

import (
	"slices"

	"github.com/bitcraig/bitcraig/internal/smt/certify"
	"github.com/bitcraig/bitcraig/internal/word/term"
)

// Levels is what a pass writes to: a Stack, or the next pass. The methods are those of Stack.
type Levels interface {
	Assert(term.ID) (position int)
	Assertions() []term.ID
	Push(n int)
	Pop(n int) error
	Record(*certify.Files)
	IsRecorded() bool
	Wasteful() bool
}

// A Pass keeps the books of a stack that writes its formulas to other Levels, without the sorts of
// some theory. Lemmas of type L go there too, and last as long as the level that they were found at.
type Pass[L any] struct {
	Levels
	Written []term.ID // the formulas as they were given
	Lemmas  Lemmas[L]
}

// Lemmas are in the order of their positions.
type Lemmas[L any] []Placed[L]

// A Placed is a lemma with its position in the levels that a pass writes to.
type Placed[L any] struct {
	Lemma    L
	Position int
}

// At returns the lemma at such a position, or else nil and the position of that formula as it was given.
func (list Lemmas[L]) At(position int) (l *L, origin int) {
	before, isLemma := slices.BinarySearchFunc(list, position, func(l Placed[L], position int) int { return l.Position - position })
	if isLemma {
		return &list[before].Lemma, -1
	}
	return nil, position - before
}

// Add asserts a formula by its image, and returns its position.
func (p *Pass[L]) Add(formula, image term.ID) (position int) {
	p.Written = append(p.Written, formula)
	p.Levels.Assert(image)
	return len(p.Written) - 1
}

// AddLemma asserts the formula of a lemma.
func (p *Pass[L]) AddLemma(l L, formula term.ID) {
	p.Lemmas = append(p.Lemmas, Placed[L]{l, p.Levels.Assert(formula)})
}

// Assertions returns the formulas in force, which the caller must not change.
func (p *Pass[L]) Assertions() []term.ID { return p.Written }

// Pop closes n levels, and drops their assertions and lemmas.
func (p *Pass[L]) Pop(n int) error {
	err := p.Levels.Pop(n)
	left := len(p.Levels.Assertions())
	for len(p.Lemmas) > 0 && p.Lemmas[len(p.Lemmas)-1].Position >= left {
		p.Lemmas = p.Lemmas[:len(p.Lemmas)-1]
	}
	p.Written = p.Written[:left-len(p.Lemmas)]
	return err
}
