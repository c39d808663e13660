package drup

import (
	"encoding/binary"
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/bitcraig/bitcraig/internal/sat"
	"github.com/bitcraig/bitcraig/internal/sat/proof"
	"github.com/bitcraig/bitcraig/internal/sat/resolution"
)

// A scribe writes a solver's steps as DRUP, in both encodings.
type scribe struct {
	clauses      map[proof.ID][]proof.Lit
	text, binary []byte
}

func (s *scribe) write(kind byte, lits []proof.Lit) {
	if s.binary = append(s.binary, kind); kind == 'd' {
		s.text = append(s.text, "d "...)
	}
	for _, l := range lits {
		s.text, s.binary = fmt.Append(s.text, l.DIMACS(), " "), binary.AppendUvarint(s.binary, uint64(l)+2)
	}
	s.text, s.binary = append(s.text, "0\n"...), append(s.binary, 0)
}

func (s *scribe) Input(id proof.ID, lits []proof.Lit) { s.clauses[id] = slices.Clone(lits) }
func (s *scribe) Derive(id proof.ID, lits []proof.Lit, _ []proof.ID) {
	s.Input(id, lits)
	s.write('a', lits)
}
func (s *scribe) Delete(id proof.ID) { s.write('d', s.clauses[id]) }
func (*scribe) Weaken(proof.ID)      {}
func (*scribe) Restore(proof.ID)     {}

// A rebuilder checks chains by resolution. The owner of an input is its ID modulo three.
type rebuilder struct {
	scribe
	*resolution.Proof
	t *testing.T
}

func rebuild(t *testing.T, p Problem) *rebuilder {
	r := &rebuilder{scribe{clauses: map[proof.ID][]proof.Lit{}}, resolution.New(), t}
	for i, lits := range p.Clauses {
		r.Assume(r.Declare(lits), resolution.Leaf{Owner: int32(i % 3)})
	}
	return r
}

func (r *rebuilder) Derive(id proof.ID, lits []proof.Lit, chain []proof.ID) {
	require.EqualValues(r.t, id, r.Declare(lits))
	var hints []resolution.Ref
	for _, hint := range chain {
		hints = append(hints, resolution.Ref(hint))
	}
	require.NoError(r.t, r.Proof.Derive(resolution.Ref(id), hints))
}

func problemOf(clauses ...[]int64) Problem {
	p := Problem{Variables: 4}
	for i, numbers := range clauses {
		var lits []proof.Lit
		for _, n := range numbers {
			lits = append(lits, proof.FromDIMACS(n))
		}
		p.Clauses, p.IDs = append(p.Clauses, lits), append(p.IDs, proof.ID(i+1))
	}
	return p
}

// refuted yields random problems with their proofs.
func refuted(t *testing.T, maxAssumed int, each func(Problem, *scribe)) {
	count := 0
	for seed := range uint64(200) {
		rng := rand.New(rand.NewPCG(seed, 2))
		p := Problem{Variables: 5 + rng.IntN(70)}
		steps := &scribe{clauses: map[proof.ID][]proof.Lit{}}
		solver := sat.New(sat.Options{Tracer: steps})
		for range p.Variables {
			solver.NewVar()
		}
		for i := range p.Variables * 9 / 2 {
			clause := make([]proof.Lit, 3-rng.IntN(30)/29)
			for j := range clause {
				clause[j] = proof.Lit(rng.IntN(2 * p.Variables))
			}
			p.Clauses, p.IDs = append(p.Clauses, clause), append(p.IDs, proof.ID(i+1))
			solver.AddClause(clause...)
		}
		for v := range rng.IntN(maxAssumed + 1) {
			p.Assumed = append(p.Assumed, proof.Lit(2*v+rng.IntN(2)))
			solver.AddClause(p.Assumed[v])
		}
		if solver.Solve(t.Context(), sat.Query{}) == sat.Unsat {
			count++
			each(p, steps)
		}
	}
	require.Greater(t, count, 50)
}

func trace(t *testing.T, p Problem, steps []byte) (*rebuilder, resolution.Ref, []proof.Lit) {
	core, err := Trim(t.Context(), p, strings.NewReader(string(steps)))
	require.NoError(t, err)
	r := rebuild(t, p)
	conclusion, failed, err := core.Trace(t.Context(), r, proof.ID(len(p.Clauses)))
	require.NoError(t, err)
	return r, resolution.Ref(conclusion), failed
}

func TestChainsResolveToTheFailedAssumptions(t *testing.T) {
	refuted(t, 4, func(p Problem, steps *scribe) {
		for _, encoded := range [][]byte{steps.text, steps.binary} {
			r, conclusion, failed := trace(t, p, encoded)
			require.Subset(t, p.Assumed, failed)
			require.Len(t, r.Lits(conclusion), len(failed))
			for _, l := range failed {
				require.Contains(t, r.Lits(conclusion), l.Not())
			}
		}
	})
}

func TestReplayRefutesTheSameLeaves(t *testing.T) {
	part := func(owner int32) int32 { return owner }
	refuted(t, 0, func(p Problem, steps *scribe) {
		old, conclusion, _ := trace(t, p, steps.binary)
		require.NoError(t, old.Conclude(conclusion))
		replayed, err := Replay(t.Context(), old.Proof, 3, part, 1<<40)
		require.NoError(t, err)
		for _, c := range replayed.Order() {
			if leaf, is := replayed.Leaf(c); is {
				found := false
				for i := int(leaf.Owner); i < len(p.Clauses) && !found; i += 3 {
					found = !slices.ContainsFunc(p.Clauses[i], func(l proof.Lit) bool { return !slices.Contains(replayed.Lits(c), l) })
				}
				require.True(t, found)
			}
		}
		if old.NumSteps() > 500 {
			_, err = Replay(t.Context(), old.Proof, 3, part, 10)
			require.ErrorIs(t, err, ErrBudget)
		}
	})
}

// square has all four clauses over two variables.
var square = problemOf([]int64{1, 2}, []int64{1, -2}, []int64{-1, 2}, []int64{-1, -2})

func TestRefusesWhatTheCoreCannotUse(t *testing.T) {
	guarded := problemOf([]int64{1, 2, 3}, []int64{1, -2, 3}, []int64{-1, 2, 3}, []int64{-1, -2, 3}, []int64{-3, 4}, []int64{-3, -4})
	resolvable := problemOf([]int64{-3, 4}, []int64{3, 4, 1}, []int64{3, 4, -1}, []int64{-4, 2}, []int64{-4, -2})
	for _, c := range []struct {
		problem      Problem
		steps, error string
	}{
		{square, "", "ends without a contradiction"},
		{square, "0\n", "needs step 1, but it does not follow"},
		{square, "d 2 1 0\n1 0\n", "needs step 2, but it does not follow"},
		{square, "1", "step 1: the proof ends in the middle"},
		{square, "a\x02", "step 1: the proof ends in the middle"},
		{square, "a\x02\x04\x00x", "step 2: a binary step starts with a or d"},
		{square, "c note\n1 two 0", `step 1: expected a literal, found "two"`},
		{square, "99999999 0", "beyond the limit"},
		{square, "5 1 0\n-5 0\n", "it is a RAT step"},
		{guarded, "3 0\n", "needs step 1, but it does not follow"},
		{resolvable, "3 0\n", "needs step 1, but it is a RAT step"},
	} {
		_, err := Trim(t.Context(), c.problem, strings.NewReader(c.steps))
		assert.ErrorContains(t, err, c.error, c.steps)
	}
	_, err := Trim(t.Context(), square, strings.NewReader("3 0\n9 0\n1 0\n"))
	assert.NoError(t, err, "steps outside the core do not matter")
}

func FuzzTrim(f *testing.F) {
	f.Add("1 0\nd 1 2 0\n0\n")
	f.Add("a\x02\x00d\x02\x04\x00a\x00")
	satisfiable := problemOf([]int64{1, 2}, []int64{1, -2}, []int64{-1, 2, 3}, []int64{-1, -2, 4}, []int64{-3, -4})
	f.Fuzz(func(t *testing.T, steps string) {
		_, err := Trim(t.Context(), satisfiable, strings.NewReader(steps))
		require.Error(t, err)
		if _, err := Trim(t.Context(), square, strings.NewReader(steps)); err == nil {
			trace(t, square, []byte(steps))
		}
	})
}
