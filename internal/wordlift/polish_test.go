package wordlift

import (
	"flag"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/bitcraig/bitcraig/internal/term"
)

var seeds = flag.Uint64("seeds", 1000, "random formulas for each property")

var everything = Options{Simplify: true, Extract: true}

func TestPolishKeepsTheMeaning(t *testing.T) {
	for seed := range *seeds {
		g := newGenerator(seed)
		s, before := g.store, g.formula()
		after, _ := Polish(t.Context(), s, before, Options{Simplify: seed%7 != 0, Extract: seed%11 != 0})
		require.LessOrEqual(t, s.Size(after), s.Size(before))
		requireValid(t, s, s.Make(term.Eq, before, after), seed)
	}
}

// Polish drops results that are larger, which could hide a faulty pass.
func TestEachPassKeepsTheMeaning(t *testing.T) {
	passes := map[string]func(*network, *cone) lit{
		"flatten":   (*network).flatten,
		"propagate": (*network).propagate,
		"bounds":    (*network).findBounds,
		"share":     (*network).share,
		"factor":    func(n *network, c *cone) lit { return n.factor(c, c.gates%2 == 0) },
		"extract":   func(n *network, c *cone) lit { return n.extract(c, c.gates%2 == 0) },
	}
	for name, pass := range passes {
		t.Run(name, func(t *testing.T) {
			for seed := range *seeds {
				g := newGenerator(seed)
				s, before := g.store, g.formula()
				n := newNetwork(newMeter(t.Context(), unlimited), s)
				c := n.cone(n.read(before, pick(g, 0, 8)))
				if g.IntN(4) > 0 {
					c = n.flat(c.root)
				}
				requireValid(t, s, s.Make(term.Eq, before, n.write(pass(n, c), g.IntN(2) == 0)), seed)
			}
		})
	}
}
