package sat

import (
	"context"
	"slices"
	"testing"
	"unsafe"

	"github.com/stretchr/testify/require"

	"github.com/bitcraig/bitcraig/internal/sat/proof"
)

func (x *session) addPigeons(holes int) {
	var pigeons [][]lit
	for range holes + 1 {
		var pigeon []lit
		for hole := range holes {
			pigeon = append(pigeon, x.newLit())
			for _, other := range pigeons {
				x.add(pigeon[hole].Not(), other[hole].Not())
			}
		}
		x.add(pigeon...)
		pigeons = append(pigeons, pigeon)
	}
}

func (x *session) newWord(width int) []lit {
	word := make([]lit, width)
	for i := range word {
		word[i] = x.newLit()
	}
	return word
}

func (x *session) multiply(a, b []lit) []lit {
	product := make([]lit, len(a))
	for i := range a {
		product[i] = x.and(a[i], b[0])
	}
	for shift := 1; shift < len(a); shift++ {
		first := x.and(a[0], b[shift])
		carry := x.and(product[shift], first)
		product[shift] = x.xor(product[shift], first)
		for i := shift + 1; i < len(a); i++ {
			bit := x.and(a[i-shift], b[shift])
			differ := x.xor(product[i], bit)
			product[i], carry = x.xor(differ, carry), x.ite(differ, carry, bit)
		}
	}
	return product
}

// differences returns a literal for each bit in which two words may differ.
func (x *session) differences(a, b []lit) (bits []lit) {
	for i := range a {
		bits = append(bits, x.xor(a[i], b[i]))
	}
	return bits
}

func TestLayout(t *testing.T) {
	require.EqualValues(t, 8, unsafe.Sizeof(watch{}))
	require.Equal(t, headerWords*unsafe.Sizeof(noLit), unsafe.Sizeof(header{}))
}

func TestDegenerateInput(t *testing.T) {
	x := newSession(t, 0, 0)
	require.Equal(t, Sat, x.solve(Query{}))
	p, q := x.newLit(), x.newLit()
	x.add(p, p.Not())
	require.Equal(t, Unsat, x.solve(Query{Assume: []lit{q, p, p, p.Not()}}))
	require.Zero(t, x.s.Conclusion())

	repeated := []lit{p, p, q, p}
	x.add(repeated...)
	require.Equal(t, []lit{p, p, q, p}, repeated)
	x.add(q.Not(), q.Not())
	require.Equal(t, Sat, x.solve(Query{}))
	require.True(t, x.s.Value(p))
	require.Equal(t, Unsat, x.solve(Query{Assume: []lit{p, q}}))
	require.Equal(t, []lit{q}, x.s.Failed())

	x.add()
	x.add(p)
	require.Equal(t, Unsat, x.solve(Query{Assume: []lit{q}}))
	require.Empty(t, x.s.Failed())
}

func TestLongClause(t *testing.T) {
	x := newSession(t, 0, 0)
	long := x.newWord(3000)
	x.add(long...)
	x.random.Shuffle(len(long), func(i, j int) { long[i], long[j] = long[j], long[i] })
	for i := range long {
		long[i] ^= 1
	}
	require.Equal(t, Sat, x.solve(Query{Assume: long[1:]}))
	require.Equal(t, Unsat, x.solve(Query{Assume: long}))
}

func TestFrozenVariablesStay(t *testing.T) {
	x := newSession(t, 0, 0)
	x.newWord(10)
	x.addGates(200)
	for v := range variable(x.s.NumVars()) {
		x.s.flags[v] |= frozen
		x.twin.flags[v] |= frozen
	}
	for range 10 {
		x.simplify()
	}
	require.Equal(t, Sat, x.solve(Query{}))
	require.Positive(t, x.s.stats.Congruent)
	require.Zero(t, x.s.stats.Eliminated+x.s.stats.Substituted)
}

func TestSlicesOfBudgetAddUpToOneSearch(t *testing.T) {
	whole, sliced := newSession(t, 0, 0), newSession(t, 0, 0)
	whole.addPigeons(7)
	sliced.addPigeons(7)
	require.Equal(t, Unsat, whole.solve(Query{}))
	for sliced.solve(Query{Budget: 20000}) == Unknown {
		require.Less(t, sliced.s.Ticks(), 5*whole.s.Ticks())
	}
	stats := sliced.s.stats
	require.Greater(t, stats.Solves, int64(10))
	require.Positive(t, min(stats.Reductions, stats.Restarts, stats.SimplifyTicks))
}

// An expiring context is done after it has been asked a number of times.
type expiring struct {
	context.Context
	left int
}

func (e *expiring) Err() error {
	if e.left--; e.left < 0 {
		return context.Canceled
	}
	return nil
}

func TestCancellingAnywhereLeavesTheSolverUsable(t *testing.T) {
	x := newSession(t, 0, 0)
	a, b := x.newWord(6), x.newWord(6)
	x.add(x.differences(x.multiply(a, b), x.multiply(b, a))...)
	require.Equal(t, Unknown, x.s.Solve(&expiring{t.Context(), 0}, Query{}))
	for x.s.Solve(&expiring{t.Context(), x.random.IntN(300)}, Query{}) == Unknown {
		require.Less(t, x.s.stats.Solves, int64(10000))
	}
	require.Greater(t, x.s.stats.Solves, int64(3))
	x.checkConclusion(nil)
}

func TestEqualCircuitsNeedLittleSearch(t *testing.T) {
	x := newSession(t, 0, 0)
	a, b := x.newWord(16), x.newWord(16)
	x.add(x.differences(x.multiply(a, b), x.multiply(a, b))...)
	require.Equal(t, Unsat, x.solve(Query{Budget: 1e7}))
}

func TestStoreKeepsACheckableRefutation(t *testing.T) {
	x, store := newSession(t, 0, 0), proof.NewStore()
	x.s = New(Options{Tracer: proof.Tee(x.checker, store)})
	a, b := x.newWord(6), x.newWord(6)
	x.add(x.differences(x.multiply(a, b), x.multiply(b, a))...)
	require.Equal(t, Unsat, x.solve(Query{}))

	replay := newChecker(t)
	for _, id := range store.Core(x.s.Conclusion()) {
		replay.last = id - 1
		clause := store.Clause(id, nil)
		if chain := store.Chain(id, nil); len(chain) > 0 {
			replay.Derive(id, clause, chain)
			continue
		}
		require.True(t, slices.ContainsFunc(x.clauses, func(c []lit) bool { return slices.Equal(c, clause) }))
		replay.Input(id, clause)
	}
	require.Empty(t, replay.get(replay.live, x.s.Conclusion()))
}

func TestDomainLimitsDecisions(t *testing.T) {
	x := newSession(t, 0, AllTechniques)
	var cones [2][]variable
	var products [2][]lit
	for i := range cones {
		first := x.s.NumVars()
		products[i] = x.multiply(x.newWord(6), x.newWord(6))
		for v := first; v < x.s.NumVars(); v++ {
			cones[i] = append(cones[i], variable(v))
		}
	}
	for round := range 200 {
		x.newLit()
		cone, other := cones[round/2%2], cones[1-round/2%2]
		assumed := slices.Clone(products[round/2%2])
		for i := range assumed {
			assumed[i] ^= lit(x.random.IntN(2))
		}
		assumed = append(assumed, cone[x.random.IntN(12)].Lit().Not(), cone[x.random.IntN(12)].Lit())
		result := x.s.Solve(t.Context(), Query{Assume: assumed, Domain: cone})
		require.Equal(t, x.twin.Solve(t.Context(), Query{Assume: assumed}), result)
		if result == Unsat {
			x.unsat++
			x.checkConclusion(assumed)
			continue
		}
		x.sat++
		for _, clause := range x.clauses {
			if slices.Contains(cone, clause[0].Var()) {
				require.True(t, slices.ContainsFunc(clause, x.s.Value))
			}
		}
		require.False(t, slices.ContainsFunc(other, func(v variable) bool { return x.s.Value(v.Lit()) }))
	}
	require.Greater(t, min(x.sat, x.unsat), 10)
}

// Clauses behind activation literals that are then switched off must not pile up.
func TestRetiredClausesAreFreed(t *testing.T) {
	x := newSession(t, 0, AllTechniques)
	product := x.multiply(x.newWord(4), x.newWord(4))
	words := len(x.s.arena)
	for range 5000 {
		active := x.newLit()
		x.twin.AddClause(active.Not(), product[x.random.IntN(2)], product[2+x.random.IntN(2)])
		require.Equal(t, Sat, x.twin.Solve(t.Context(), Query{Assume: []lit{active}}))
		x.twin.AddClause(active.Not())
	}
	require.Less(t, len(x.twin.arena), words+10000)
	require.Less(t, x.twin.Ticks(), int64(5000*400))
}

// BenchmarkPropagate evaluates a multiplier on changing inputs.
func BenchmarkPropagate(b *testing.B) {
	x := newSession(b, 0, AllTechniques)
	inputs := x.newWord(128)
	x.multiply(inputs[:64], inputs[64:])
	for b.Loop() {
		for i := range inputs {
			inputs[i] ^= lit(x.random.IntN(2))
		}
		x.twin.Solve(b.Context(), Query{Assume: inputs})
	}
	b.ReportMetric(float64(b.Elapsed())/float64(x.twin.stats.Propagations), "ns/propagation")
}

// BenchmarkTinyQuery asks about one small cone of a large circuit.
func BenchmarkTinyQuery(b *testing.B) {
	x := newSession(b, 0, AllTechniques)
	product := x.multiply(x.newWord(3), x.newWord(3))
	var cone []variable
	for v := range variable(x.s.NumVars()) {
		cone = append(cone, v)
	}
	x.multiply(x.newWord(64), x.newWord(64))
	b.ReportAllocs()
	for b.Loop() {
		product[x.random.IntN(3)] ^= 1
		x.twin.Solve(b.Context(), Query{Assume: product, Domain: cone})
	}
}
