package itptest

import (
	"math/rand/v2"
	"slices"

	"github.com/bitcraig/bitcraig/internal/itp"
	"github.com/bitcraig/bitcraig/internal/testutil/termtest"
	"github.com/bitcraig/bitcraig/internal/word/term"
)

// RandomTree returns a tree of random parts, each over some of a few narrow symbols. It may be satisfiable.
func RandomTree(seed int) (*term.Store, itp.Problem) {
	scope := termtest.NewScope(2)
	s, rng := scope.Store, rand.New(rand.NewPCG(uint64(seed), 0))
	words := scope.Terms("a b c d")
	p := itp.Problem{Parent: [][]int{{1, -1}, {1, 2, -1}, {2, 2, -1}, {2, 2, 4, 4, -1}, {3, 2, 3, -1}}[seed%5]}
	for range p.Parent {
		leaves := []term.ID{words[rng.IntN(4)], words[rng.IntN(4)], scope.Term("p?")}
		pool := slices.DeleteFunc(append(termtest.Random(s, rng, leaves, 6), leaves...), func(t term.ID) bool { return s.Width(t) != 2 })
		var part []term.ID
		for range 2 {
			op := []term.Op{term.Eq, term.Eq, term.ULe, term.SLt}[rng.IntN(4)]
			if x, y := leaves[rng.IntN(2)], pool[rng.IntN(len(pool))]; x != y {
				part = append(part, s.Make(op, x, y))
			}
		}
		p.Parts = append(p.Parts, part)
	}
	return s, p
}
