package interp

import (
	"context"
	"errors"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/bitcraig/bitcraig/aig"
)

// truth returns the truth table of a gate in a graph whose first six nodes are its inputs, and the set of those that it reads.
func truth(g *aig.Graph, root aig.Lit) (table uint64, inputs uint) {
	tables := map[aig.Node]uint64{}
	value := func(l aig.Lit) uint64 { return tables[l.Node()] ^ -uint64(l&1) }
	for _, n := range g.Cone(root) {
		if a, b := g.Args(n); g.IsAnd(n) {
			tables[n] = value(a) & value(b)
			continue
		}
		inputs |= 1 << n
		for row := range 64 {
			tables[n] |= uint64(row>>(n-1)&1) << row
		}
	}
	return value(root), inputs
}

// randomParts returns circuits over windows of six inputs, which share some of their gates.
func randomParts(rng *rand.Rand) (g *aig.Graph, roots []aig.Lit) {
	g = aig.New()
	var inputs, earlier []aig.Lit
	for range 6 {
		inputs = append(inputs, g.Input())
	}
	for range 3 {
		first := rng.IntN(4)
		pool := slices.Clone(inputs[first : first+3])
		if len(earlier) > 0 && rng.IntN(2) == 0 {
			pool = append(pool, earlier[rng.IntN(len(earlier))])
		}
		pick := func() aig.Lit { return pool[rng.IntN(len(pool))].NotIf(rng.IntN(2) == 0) }
		for range 3 {
			pool = append(pool, g.And(pick(), pick()), g.Ite(pick(), pick(), pick()))
		}
		roots, earlier = append(roots, g.And(g.And(pick(), pick()), pool[len(pool)-1])), append(earlier, pool...)
	}
	return g, roots
}

func TestEveryRunOfPartsHasItsInterpolant(t *testing.T) {
	proper := 0
	for seed := range uint64(3000) {
		g, roots := randomParts(rand.New(rand.NewPCG(seed, 2)))
		r, err := Refute(t.Context(), g, roots...)
		if all, _ := truth(g, g.And(roots[0], g.And(roots[1], roots[2]))); all != 0 {
			require.ErrorIs(t, err, ErrSatisfiable)
			continue
		}
		require.NoError(t, err)
		for _, run := range [][2]int{{0, 0}, {0, 1}, {1, 1}, {1, 2}, {0, 2}} {
			tables, inputs := map[bool]uint64{true: 1<<64 - 1, false: 1<<64 - 1}, map[bool]uint{}
			for k, root := range roots {
				inA := run[0] <= k && k <= run[1]
				table, reads := truth(g, root)
				tables[inA], inputs[inA] = tables[inA]&table, inputs[inA]|reads
			}
			for system := range McMillanDual + 1 {
				cut, err := r.Cut(t.Context(), run[0], run[1], system)
				require.NoError(t, err)
				gate, err := cut.Into(g)
				require.NoError(t, err)
				table, reads := truth(g, gate)
				require.Zero(t, tables[true]&^table|tables[false]&table, "seed %d, %v of %v", seed, system, run)
				require.Zero(t, reads&^(inputs[true]&inputs[false]), "seed %d, %v of %v", seed, system, run)
				if gate > aig.True {
					proper++
				}
			}
		}
	}
	require.Greater(t, proper, 1000)
}

func TestMisuseIsAnError(t *testing.T) {
	g := aig.New()
	p := g.Input()
	r, err := Refute(t.Context(), g, p, p.Not())
	require.NoError(t, err)
	cut, err := r.Cut(t.Context(), 0, 0, McMillan)
	require.NoError(t, err)
	cause := errors.New("stopped")
	done, cancel := context.WithCancelCause(t.Context())
	cancel(cause)
	var none context.Context

	refuted := func(_ *Refutation, err error) error { return err }
	taken := func(_ Interpolant, err error) error { return err }
	built := func(_ aig.Lit, err error) error { return err }
	require.ErrorIs(t, refuted(Refute(t.Context(), g)), ErrSatisfiable)
	require.ErrorIs(t, taken(r.Cut(done, 0, 0, McMillan)), cause)
	for name, err := range map[string]error{
		"no graph":         refuted(Refute(t.Context(), nil, p)),
		"no such gate":     refuted(Refute(t.Context(), g, p, 100)),
		"no context":       refuted(Refute(none, g, p, p.Not())),
		"no context again": taken(r.Cut(none, 0, 0, McMillan)),
		"no refutation":    taken((*Refutation)(nil).Cut(t.Context(), 0, 0, McMillan)),
		"zero refutation":  taken(new(Refutation).Cut(t.Context(), 0, 0, McMillan)),
		"no such part":     taken(r.Cut(t.Context(), 0, 2, McMillan)),
		"a backward run":   taken(r.Cut(t.Context(), 1, 0, McMillan)),
		"no such system":   taken(r.Cut(t.Context(), 0, 0, 3)),
		"zero interpolant": built(Interpolant{}.Into(g)),
		"another graph":    built(cut.Into(aig.New())),
	} {
		require.Error(t, err, name)
	}
}
