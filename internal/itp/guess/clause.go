package guess

import (
	"cmp"
	"math/big"
	"math/bits"
	"slices"

	"github.com/bitcraig/bitcraig/internal/word/term"
)

const (
	maxLiterals  = 4   // in a clause; longer ones fit the samples by chance
	maxCube      = 240 // literals that describe a countermodel, whose pairs are all tried
	maxClauses   = 24  // learned from one countermodel; each is a candidate from then on
	maxCubeWords = 8   // of one width, whose pairs are all compared
)

// A cubeLiteral holds in a countermodel, and in the samples of a set.
type cubeLiteral struct {
	literal term.ID
	samples *big.Int
}

// learnClauses proposes short clauses that hold in all samples of n, but not
// in a countermodel: negations of the parts of its cube that no sample is in.
func (g *guesser) learnClauses(n *node, model point) {
	var cube []cubeLiteral
	for _, literal := range g.cube(n, model) {
		samples := new(big.Int)
		for i, p := range n.samples {
			if g.holds(p, literal) {
				samples.SetBit(samples, i, 1)
			}
		}
		cube = append(cube, cubeLiteral{literal, samples})
	}
	for _, part := range g.emptyParts(cube) {
		var literals []term.ID
		for _, l := range part {
			literals = append(literals, g.not(l.literal))
		}
		slices.Sort(literals)
		if clause := g.store.Or(literals...); !n.known[clause] {
			n.known[clause] = true
			g.offer(n.regions[0], clause)
		}
	}
}

// cube returns literals that hold in a model: the vocabulary's atoms, orders
// between words, and comparisons with the problem's constants.
func (g *guesser) cube(n *node, model point) []term.ID {
	s := g.store
	atoms := slices.DeleteFunc(slices.Clone(n.atoms), func(t term.ID) bool { return s.Op(t) == term.And || s.Op(t) == term.Or })
	compare := func(x, y term.ID) {
		atoms = append(atoms, s.Make(term.Eq, x, y))
		for _, o := range g.orders {
			atoms = append(atoms, s.Make(o.strict, x, y), s.Make(o.strict, y, x))
		}
	}
	for _, words := range n.words {
		words = words[:min(len(words), maxCubeWords)]
		for i, x := range words {
			for _, y := range words[:i] {
				compare(y, x)
			}
		}
		for _, c := range g.constants[s.Width(words[0])] {
			for _, x := range words {
				compare(x, s.Const(c))
			}
		}
	}
	var cube []term.ID
	for _, literal := range atoms {
		if !g.holds(model, literal) {
			literal = g.not(literal)
		}
		if len(cube) < maxCube && !slices.Contains(cube, literal) {
			cube = append(cube, literal)
		}
	}
	return cube
}

// emptyParts returns small sets of literals that no sample has together. It
// prefers short literals that many samples have, which make general clauses.
func (g *guesser) emptyParts(cube []cubeLiteral) (parts [][]cubeLiteral) {
	slices.SortStableFunc(cube, func(a, b cubeLiteral) int {
		return cmp.Or(cmp.Compare(g.size(a.literal), g.size(b.literal)), cmp.Compare(population(b.samples), population(a.samples)))
	})
	g.ticks += int64(len(cube) * len(cube))
	common := new(big.Int)
	for i, a := range cube {
		for _, b := range cube[:i] {
			if common.And(a.samples, b.samples).Sign() == 0 && len(parts) < maxClauses {
				parts = append(parts, []cubeLiteral{a, b})
			}
		}
	}
	for _, first := range cube[:min(len(cube), 2*(maxClauses-len(parts)))] {
		part, left := []cubeLiteral{first}, new(big.Int).Set(first.samples)
		for left.Sign() != 0 && len(part) < maxLiterals {
			best, fewest := first, population(left)
			for _, l := range cube {
				if count := population(common.And(left, l.samples)); count < fewest {
					best, fewest = l, count
				}
			}
			part = append(part, best)
			left.And(left, best.samples)
			g.ticks += int64(2 * len(cube))
		}
		if left.Sign() == 0 {
			parts = append(parts, part)
		}
	}
	return parts
}

func population(set *big.Int) (count int) {
	for _, word := range set.Bits() {
		count += bits.OnesCount(uint(word))
	}
	return count
}
