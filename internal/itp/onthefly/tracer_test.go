package onthefly

import (
	"math/rand/v2"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/bitcraig/bitcraig/aig"
	"github.com/bitcraig/bitcraig/internal/sat"
	"github.com/bitcraig/bitcraig/internal/sat/proof"
	"github.com/bitcraig/bitcraig/internal/sat/resolution"
)

const parts = 3

// hasty collects formulas far more often than their size calls for.
type hasty struct{ *Tracer }

func (h hasty) Derive(id proof.ID, lits []proof.Lit, chain []proof.ID) {
	if id%64 == 0 {
		h.formulas.collectAt = 0
	}
	h.Tracer.Derive(id, lits, chain)
}

func newSolver(variables int, tracer proof.Tracer) *sat.Solver {
	solver := sat.New(sat.Options{Tracer: tracer})
	for range variables {
		solver.NewVar()
	}
	return solver
}

// requireValue adds to solver that a cut has the given value.
func requireValue(solver *sat.Solver, cut Interpolant, value bool) {
	lits := map[aig.Node]proof.Lit{0: solver.NewVar().Lit()}
	solver.AddClause(lits[0].Not())
	lit := func(l aig.Lit) proof.Lit { return lits[l.Node()] ^ proof.Lit(l&1) }
	for _, n := range cut.Graph.Cone(cut.Root) {
		if lits[n] = cut.Variables[n].Lit(); cut.Graph.IsAnd(n) {
			a, b := cut.Graph.Args(n)
			lits[n] = solver.NewVar().Lit()
			solver.AddClause(lits[n].Not(), lit(a))
			solver.AddClause(lits[n].Not(), lit(b))
			solver.AddClause(lits[n], lit(a).Not(), lit(b).Not())
		}
	}
	solver.AddClause(lit(cut.Root.NotIf(!value)))
}

func TestEveryCutSeparatesItsSides(t *testing.T) {
	refuted := 0
	for seed := range uint64(40) {
		rng := rand.New(rand.NewPCG(seed, 3))
		step := 2 + rng.IntN(12)
		variables := (parts + 3) * step
		var part int32
		tracer := NewTracer(parts, func() int32 { return part })
		solver := newSolver(variables, hasty{tracer})
		var clauses [parts][][]proof.Lit
		for range 9 * variables / 2 {
			part = rng.Int32N(parts)
			draw := func() proof.Lit { return proof.Lit(2*int(part)*step + rng.IntN(8*step)) }
			clause := []proof.Lit{draw(), draw(), draw()}
			clauses[part] = append(clauses[part], clause)
			solver.AddClause(clause...)
		}
		if solver.Solve(t.Context(), sat.Query{}) != sat.Unsat {
			continue
		}
		refuted++
		interpolants, err := tracer.Conclude(solver.Conclusion())
		require.NoError(t, err)
		for _, inA := range [][]bool{{true, false, false}, {true, true, false}, {false, true, false}} {
			cut, err := interpolants.Cut(t.Context(), inA)
			require.NoError(t, err)
			for _, side := range []bool{true, false} {
				checker, used := newSolver(variables, nil), map[proof.Var]bool{}
				for part := range parts {
					for _, clause := range clauses[part] {
						if inA[part] == side {
							checker.AddClause(clause...)
							used[clause[0].Var()], used[clause[1].Var()], used[clause[2].Var()] = true, true, true
						}
					}
				}
				for _, v := range cut.Variables {
					require.True(t, used[v])
				}
				requireValue(checker, cut, !side)
				require.Equal(t, sat.Unsat, checker.Solve(t.Context(), sat.Query{}))
			}
		}
	}
	require.Greater(t, refuted, 15)
}

func TestDeletedClausesAreFreed(t *testing.T) {
	var part int32
	tracer := NewTracer(2, func() int32 { return part })
	tracer.Input(1, []proof.Lit{0, 2})
	part = 1
	tracer.Input(2, []proof.Lit{1, 4})
	tracer.Input(3, []proof.Lit{3, 4})
	for id := proof.ID(4); id < 400_000; id++ {
		tracer.Derive(id, []proof.Lit{4}, []proof.ID{2, 3, 1})
		tracer.Delete(id)
	}
	require.Less(t, tracer.Bytes(), 4*firstCollection)
}

func TestWrongChainIsAFault(t *testing.T) {
	tracer := NewTracer(2, func() int32 { return 0 })
	tracer.Input(1, []proof.Lit{0, 2})
	tracer.Input(2, []proof.Lit{1})
	tracer.Derive(3, nil, []proof.ID{1, 2})
	_, err := tracer.Conclude(3)
	require.ErrorIs(t, err, resolution.ErrInvalid)
}
