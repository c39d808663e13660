package exhaust

import (
	"context"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/bitcraig/bitcraig/aig"
	"github.com/bitcraig/bitcraig/internal/sat"
)

func holds(g *aig.Graph, conjuncts []aig.Lit, cone []aig.Node, input func(aig.Node) bool) bool {
	values := make([]bool, g.Len())
	value := func(l aig.Lit) bool { return values[l.Node()] != l.Inverted() }
	for _, n := range cone {
		if a, b := g.Args(n); g.IsAnd(n) {
			values[n] = value(a) && value(b)
		} else {
			values[n] = input(n)
		}
	}
	return !slices.ContainsFunc(conjuncts, func(l aig.Lit) bool { return !value(l) })
}

func TestRandomCircuitsAgainstOneAssignmentAtATime(t *testing.T) {
	counts := map[sat.Result]int{}
	for seed := range 260 {
		g, random, inputs := aig.New(), rand.New(rand.NewPCG(uint64(seed), 0)), seed%13+1
		var pool []aig.Lit
		for range inputs {
			pool = append(pool, g.Input())
		}
		pick := func() aig.Lit { return pool[random.IntN(len(pool))].NotIf(random.IntN(2) == 0) }
		for range 20 {
			pool = append(pool, g.And(pick(), pick()), g.Xor(pick(), pick()), g.Ite(pick(), pick(), pick()))
		}
		var conjuncts []aig.Lit
		for range random.IntN(8) {
			conjuncts = append(conjuncts, pick())
		}
		if seed%2 == 0 {
			conjuncts = append(conjuncts, g.Or(g.And(pick(), pick()), g.And(pick(), pick())))
		}
		want, cone := sat.Unsat, g.Cone(conjuncts...)
		for n := 0; n < 1<<inputs && want == sat.Unsat; n++ {
			if holds(g, conjuncts, cone, func(input aig.Node) bool { return n>>(input-1)&1 != 0 }) {
				want = sat.Sat
			}
		}
		s := New(g, conjuncts)
		require.Equal(t, want, s.Run(t.Context()), "seed %d", seed)
		require.True(t, want == sat.Unsat || holds(g, conjuncts, cone, s.Holds), "seed %d", seed)
		counts[want]++
	}
	require.Greater(t, min(counts[sat.Sat], counts[sat.Unsat]), 50)
}

// onlyOne returns a gate over n new inputs that holds for just one assignment, and shows that no sooner than at the last.
func onlyOne(g *aig.Graph, n int) aig.Lit {
	all := aig.True
	for range n {
		all = g.And(all, g.Input())
	}
	return all
}

func TestCasesAreTakenOneByOne(t *testing.T) {
	g := aig.New()
	left, right := onlyOne(g, 22), onlyOne(g, 22)
	require.Nil(t, New(g, []aig.Lit{left, right}))
	require.Equal(t, sat.Sat, New(g, []aig.Lit{g.Or(left, right)}).Run(t.Context()))
}

func TestCancellation(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	g := aig.New()
	require.Equal(t, sat.Unknown, New(g, []aig.Lit{onlyOne(g, maxInputs)}).Run(ctx))
}
