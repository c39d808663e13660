package cnf

import (
	"context"
	"math/bits"
	"math/rand/v2"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/bitcraig/bitcraig/aig"
	"github.com/bitcraig/bitcraig/internal/sat"
	"github.com/bitcraig/bitcraig/internal/sat/proof"
)

// A bench is a circuit over six free inputs, so that a word holds the truth table of a literal.
type bench struct {
	*Encoder
	store  *proof.Store
	free   []aig.Lit
	bodies map[aig.Node]aig.Lit
	pool   []aig.Lit
}

func newBench() *bench {
	b := &bench{store: proof.NewStore(), bodies: map[aig.Node]aig.Lit{}}
	define := func(_ context.Context, input aig.Node, _ int32) (Fact, bool, error) {
		body, defined := b.bodies[input]
		return Fact{Lit: body}, defined, nil
	}
	b.Encoder = NewEncoder(aig.New(), sat.New(sat.Options{Tracer: b.store}), define, true)
	for range 6 {
		b.free = append(b.free, b.graph.Input())
	}
	b.pool = append([]aig.Lit{aig.False}, b.free...)
	return b
}

func (b *bench) alias(body aig.Lit) aig.Lit {
	input := b.graph.Input()
	b.bodies[input.Node()] = body
	return input
}

func (b *bench) pick(rng *rand.Rand) aig.Lit {
	return b.pool[max(rng.IntN(len(b.pool)), rng.IntN(len(b.pool)))].NotIf(rng.IntN(2) == 0)
}

// grow adds gates, often a second time over aliases, which only propagation can see through.
func (b *bench) grow(rng *rand.Rand) {
	x, y, z := b.pick(rng), b.pick(rng), b.pick(rng)
	shape := rng.IntN(3)
	for range 1 + rng.IntN(2) {
		b.pool = append(b.pool, [...]aig.Lit{b.graph.And(x, y), b.graph.Xor(x, y), b.graph.Ite(x, y, z)}[shape])
		x, y, z = b.alias(x), b.alias(y), b.alias(z)
	}
	b.pool = append(b.pool, b.alias([...]aig.Lit{x, aig.True, aig.False, y}[rng.IntN(4)]))
}

func (b *bench) tables() func(aig.Lit) uint64 {
	tables := make([]uint64, b.graph.Len())
	table := func(l aig.Lit) uint64 { return tables[l.Node()] ^ -uint64(l&1) }
	for n := aig.Node(1); int(n) < len(tables); n++ {
		if body, defined := b.bodies[n]; defined {
			tables[n] = table(body)
		} else if x, y := b.graph.Args(n); b.graph.IsAnd(n) {
			tables[n] = table(x) & table(y)
		} else {
			for row := range 64 {
				tables[n] |= uint64(row>>(n-1)&1) << row
			}
		}
	}
	return table
}

func TestModelsAndProofsHoldForTheGraph(t *testing.T) {
	refuted := 0
	for seed := range uint64(300) {
		rng, b := rand.New(rand.NewPCG(seed, 0)), newBench()
		for range 25 {
			b.grow(rng)
		}
		for range 6 {
			facts := []Fact{{Lit: b.pick(rng)}, {Lit: b.pick(rng)}, {Lit: b.pick(rng)}}
			table := b.tables()
			rows := table(facts[0].Lit) & table(facts[1].Lit) & table(facts[2].Lit)
			result, err := b.Solve(t.Context(), facts, 0)
			require.NoError(t, err)
			require.Equal(t, rows != 0, result == sat.Sat, "seed %d", seed)
			if result == sat.Sat {
				b.checkSupport(t, facts, rows)
			} else {
				b.checkProof(t, facts)
				refuted++
			}
			b.Undo(0)
		}
	}
	assert.Greater(t, refuted, 300)
}

func (b *bench) checkSupport(t *testing.T, facts []Fact, rows uint64) {
	table, cube := b.tables(), ^uint64(0)
	b.Justify([]aig.Lit{facts[0].Lit, facts[1].Lit, facts[2].Lit}, func(l aig.Lit) []aig.Lit {
		require.True(t, b.InputValue(l))
		cube &= table(l)
		return nil
	})
	require.Zero(t, bits.OnesCount64(cube&^rows))
}

// checkProof relies on the proof to check its own steps, and checks that each leaf is a fact or always true.
func (b *bench) checkProof(t *testing.T, facts []Fact) {
	r, err := b.Refutation(t.Context(), b.store)
	require.NoError(t, err)
	table := b.tables()
	for _, c := range r.Order() {
		if _, isLeaf := r.Leaf(c); isLeaf {
			var rows uint64
			for _, l := range r.Lits(c) {
				rows |= table(r.Meanings[l.Var()].NotIf(l.Negated()))
			}
			require.Contains(t, []uint64{^uint64(0), table(facts[0].Lit), table(facts[1].Lit), table(facts[2].Lit)}, rows)
		}
	}
}

func TestOnlyWhatRemainsIsEncoded(t *testing.T) {
	for name, c := range map[string]struct {
		build     func(b *bench, g *aig.Graph, x []aig.Lit) aig.Lit
		variables int
	}{
		"if-then-else": {func(_ *bench, g *aig.Graph, x []aig.Lit) aig.Lit { return g.Ite(x[0], x[1], x[2]) }, 4},
		"exclusive or": {func(_ *bench, g *aig.Graph, x []aig.Lit) aig.Lit { return g.Xor(x[0], x[1]) }, 3},
		"wide and":     {func(_ *bench, g *aig.Graph, x []aig.Lit) aig.Lit { return g.And(g.And(x[0], x[1]), g.And(x[2], x[3])) }, 5},
		"dead branch": {func(b *bench, g *aig.Graph, x []aig.Lit) aig.Lit {
			return g.Ite(b.alias(aig.True), x[0], g.Xor(x[1], x[2]))
		}, 1},
		"equal gates": {func(b *bench, g *aig.Graph, x []aig.Lit) aig.Lit {
			return g.Xor(g.And(x[0], x[1]), g.And(b.alias(x[0]), b.alias(x[1])))
		}, 0},
	} {
		b := newBench()
		require.NoError(t, b.Assert(t.Context(), Fact{Lit: c.build(b, b.graph, b.free)}))
		all, _ := b.Encoded()
		assert.Equal(t, c.variables, all, name)
	}
}
