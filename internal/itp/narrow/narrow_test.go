package narrow

import (
	"math/rand/v2"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/bitcraig/bitcraig/internal/testutil/termtest"
	"github.com/bitcraig/bitcraig/internal/word/term"
)

func TestWhatTheProblemMentionsComesBack(t *testing.T) {
	scope := termtest.NewScope(256)
	formulas := scope.Terms(`(= ((_ zero_extend 96) ((_ extract 159 0) x)) (bvlshr y 96)) (bvult (bvadd x -1) 1000000007) (bvslt x (bvshl 1 255))`)
	c := New(scope.Store, formulas, 24)
	for _, f := range formulas {
		for u := range scope.Store.Walk(c.Down(f)) {
			assert.LessOrEqual(t, scope.Store.Width(u), 24)
		}
		assert.Equal(t, term.Format(scope.Store, f), term.Format(scope.Store, c.Up(c.Down(f))))
	}
}

func TestImagesAreWellSorted(t *testing.T) {
	for seed := range uint64(300) {
		scope := termtest.NewScope(7)
		s, rng := scope.Store, rand.New(rand.NewPCG(seed, 0))
		terms := termtest.Random(s, rng, scope.Terms("a b c:3"), 8)
		c := New(s, terms, 6)
		if c == nil {
			continue
		}
		var images []term.ID
		for _, u := range terms {
			images = append(images, c.Down(u))
		}
		for _, u := range termtest.Random(s, rng, append(images, c.Down(scope.Term("a"))), 8) {
			images = append(images, c.Up(u))
		}
		for u := range s.Walk(images...) {
			if op := s.Op(u); op == term.Extract {
				high, _ := s.Range(u)
				require.Less(t, high, s.Width(s.Arg(u, 0)), "seed %d", seed)
			} else if args := s.Args(u); len(args) > 1 && op != term.Concat {
				require.Equal(t, s.Width(args[len(args)-2]), s.Width(args[len(args)-1]), "seed %d", seed)
			}
		}
	}
}
