package interp

import (
	"context"
	"math/rand/v2"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/bitcraig/bitcraig/aig"
	"github.com/bitcraig/bitcraig/internal/sat"
	"github.com/bitcraig/bitcraig/internal/sat/proof"
	"github.com/bitcraig/bitcraig/internal/sat/resolution"
)

const parts = 4

// A problem is random clauses in parts, each part over a window of the variables.
type problem struct {
	clauses [parts][][]proof.Lit
	proof   *resolution.Proof // nil if satisfiable
}

func newProblem(t testing.TB, seed uint64, stride, window, perPart int) problem {
	rng, store := rand.New(rand.NewPCG(seed, 0)), proof.NewStore()
	solver := sat.New(sat.Options{Tracer: store})
	for range (parts-1)*stride + window {
		solver.NewVar()
	}
	var p problem
	owners := map[proof.ID]int32{}
	for part := range parts {
		for range perPart {
			var clause []proof.Lit
			for _, v := range rng.Perm(window)[:3] {
				clause = append(clause, proof.Var(part*stride+v).Lit()^proof.Lit(rng.IntN(2)))
			}
			p.clauses[part], owners[solver.AddClause(clause...)] = append(p.clauses[part], clause), int32(part)
		}
	}
	if solver.Solve(context.Background(), sat.Query{}) == sat.Sat {
		return p
	}
	p.proof = resolution.New()
	refs := map[proof.ID]resolution.Ref{}
	for _, id := range store.Core(solver.Conclusion()) {
		refs[id] = p.proof.Declare(store.Clause(id, nil))
		var hints []resolution.Ref
		for _, hint := range store.Chain(id, nil) {
			hints = append(hints, refs[hint])
		}
		if p.proof.Assume(refs[id], resolution.Leaf{Owner: owners[id]}); hints != nil {
			require.NoError(t, p.proof.Derive(refs[id], hints))
		}
	}
	require.NoError(t, p.proof.Conclude(refs[solver.Conclusion()]))
	return p
}

func (p problem) holds(part int, row uint) bool {
	for _, clause := range p.clauses[part] {
		satisfied := false
		for _, l := range clause {
			satisfied = satisfied || row>>l.Var()&1 != uint(l&1)
		}
		if !satisfied {
			return false
		}
	}
	return true
}

func (i Interpolant) holds(row uint) bool {
	values := make([]bool, i.Graph.Len())
	value := func(l aig.Lit) bool { return values[l.Node()] != l.Inverted() }
	for n := aig.Node(1); int(n) < len(values); n++ {
		if a, b := i.Graph.Args(n); i.Graph.IsAnd(n) {
			values[n] = value(a) && value(b)
		} else {
			values[n] = row>>i.Inputs[n].Node()&1 != 0
		}
	}
	return value(i.Root)
}

// refutation lets each variable stand for the node of its number.
func (p problem) refutation() *Refutation {
	meanings := make([]aig.Lit, p.proof.NumVars())
	for v := range meanings {
		meanings[v] = aig.Node(v).Lit()
	}
	return (*Refutation)(resolution.NewPartition(p.proof, meanings, parts, func(owner int32) int32 { return owner }))
}

func TestSequencesAreInductiveAndOrderedByStrength(t *testing.T) {
	const stride, window = 2, 5
	refuted := 0
	for seed := range uint64(60) {
		p := newProblem(t, seed, stride, window, 14)
		if p.proof == nil {
			continue
		}
		refuted++
		partition := p.refutation()
		var cuts [McMillanDual + 1][parts]Interpolant
		for system := range cuts {
			for k := range parts {
				cut, err := partition.Cut(t.Context(), 0, k, System(system))
				require.NoError(t, err)
				for _, input := range cut.Inputs {
					v := input.Node()
					require.True(t, (k+1)*stride <= int(v) && int(v) < k*stride+window, "variable %d is not shared", v)
				}
				cuts[system][k] = cut
			}
			require.Equal(t, aig.False, cuts[system][parts-1].Root)
		}
		for row := range uint(1) << ((parts-1)*stride + window) {
			for system, sequence := range cuts {
				for k, cut := range sequence {
					follows := p.holds(k, row) && (k == 0 || sequence[k-1].holds(row))
					if (follows || system > 0 && cuts[system-1][k].holds(row)) && !cut.holds(row) {
						t.Fatalf("seed %d, system %d: cut %d is too strong", seed, system, k)
					}
				}
			}
		}
	}
	require.Greater(t, refuted, 20)
}

func BenchmarkCut(b *testing.B) {
	p := newProblem(b, 1, 15, 130, 210)
	require.NotNil(b, p.proof)
	partition := p.refutation()
	for b.Loop() {
		_, err := partition.Cut(b.Context(), 0, 1, McMillan)
		require.NoError(b, err)
	}
	b.ReportMetric(float64(p.proof.NumSteps()), "steps/op")
}
