package separate

import (
	"context"
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/bitcraig/bitcraig/internal/base/option"
	"github.com/bitcraig/bitcraig/internal/base/stats"
	"github.com/bitcraig/bitcraig/internal/itp/portfolio"
	"github.com/bitcraig/bitcraig/internal/itp/tree"
	"github.com/bitcraig/bitcraig/internal/sat"
	"github.com/bitcraig/bitcraig/internal/smt/stack"
	"github.com/bitcraig/bitcraig/internal/smt/theory"
	"github.com/bitcraig/bitcraig/internal/testutil/termtest"
	"github.com/bitcraig/bitcraig/internal/word/term"
)

// drawFrame returns parts that write to an array of four bits, mostly below a limit, and a last one that reads it at or above that.
func drawFrame(t *testing.T, s *term.Store, random *rand.Rand) (parts []term.ID) {
	memory, err := s.ArraySort(2, 1)
	require.NoError(t, err)
	limit, named, first := s.Var("limit", 2), s.Var("named", 2), s.Symbol("first", memory)
	if random.IntN(4) == 0 {
		first = s.Fill(memory, s.Var("rest", 1))
	}
	array := first
	for v := range 1 + random.IntN(3) {
		written, guard := array, term.True
		for range 1 + random.IntN(2) {
			index := s.Var(fmt.Sprint("i", v), 2)
			if random.IntN(4) == 0 {
				index = named
			} else {
				guard = s.And(guard, s.Make(term.ULt, index, limit))
			}
			next := s.Make(term.Write, written, index, s.Uint(random.Uint64N(2), 1))
			if random.IntN(4) == 0 {
				next = s.Make(term.Ite, s.Var("taken", 0), next, written)
			}
			written = next
		}
		array = s.Symbol(fmt.Sprint("a", v), memory)
		parts = append(parts, s.And(guard, s.Make(term.Eq, array, written)))
	}
	spared, changed := term.True, term.False
	for range 1 + random.IntN(2) {
		j := s.Var("j", 2)
		spared = s.And(spared, s.Make(term.ULe, limit, j), s.Not(s.Make(term.Eq, j, named)))
		changed = s.Or(changed, s.Not(s.Make(term.Eq, s.Make(term.Select, first, j), s.Make(term.Select, array, j))))
	}
	return append(parts, s.And(spared, changed))
}

// hasModel enumerates a formula of few bits, and else asks the solver, which counts the stores that the construction does not.
func hasModel(t *testing.T, s *term.Store, formula term.ID) bool {
	assignments := 1
	for _, symbol := range s.Symbols(formula) {
		assignments *= s.Cardinality(s.Sort(symbol))
	}
	if assignments <= 1<<14 {
		return termtest.HasModel(s, formula)
	}
	_, result, err := theory.NewStack(s, new(option.Default()), new(stats.Log), nil).Check(t.Context(), []term.ID{formula}, nil)
	require.NoError(t, err)
	return result == sat.Sat
}

func TestFramesAgreeWithEnumeration(t *testing.T) {
	answered, withDiff := 0, 0
	for seed := range uint64(80) {
		s, random, opts := term.NewStore(), rand.New(rand.NewPCG(seed, 5)), option.Default()
		opts.ProduceInterpolants, opts.Diff, opts.Effort = true, seed%8 > 0, random.IntN(2)
		parts := drawFrame(t, s, random)
		root := len(parts) - 1
		turn := random.IntN(len(parts)) * random.IntN(2) // so that the reader may be anywhere
		parts = append(parts[turn:], parts[:turn]...)
		q := tree.Query{Parts: make([][]int, root), Parents: make([]int, root)}
		for v := range root {
			if q.Parts[v], q.Parents[v] = []int{v}, v+1; seed%3 == 0 {
				q.Parents[v] = root
			}
		}
		written, err := tree.New(s, parts, q)
		require.NoError(t, err)
		try := newQuery(stack.NewEnv(s, &opts, new(stats.Log)), theory.NewAbstraction(s), written, written.Parts, term.None).newAttempt()
		stalled, err := try.refute(t.Context(), remedies, func(try *attempt, _ *round) bool { return try.rounds > 1 })
		if require.NoError(t, err); stalled == nil {
			continue
		}
		interpolants, err := stalled.byFrames(t.Context(), func(ctx context.Context, search *stack.Search, words *tree.Tree, _ []term.ID) (terms []term.ID, err error) {
			results, err := new(portfolio.Portfolio).Interpolate(ctx, search, words)
			for _, r := range results {
				terms = append(terms, r.Term)
			}
			return terms, err
		})
		if require.NoError(t, err); interpolants == nil {
			continue
		}
		answered++
		steps := slices.Clone(parts)
		for v, i := range interpolants {
			steps[v], steps[q.Parents[v]] = s.And(steps[v], s.Not(i)), s.And(steps[q.Parents[v]], i)
			require.False(t, slices.ContainsFunc(s.Symbols(i), func(x term.ID) bool { return !written.Shared(v)(x) }), "seed %d", seed)
		}
		if strings.Contains(term.Format(s, s.And(interpolants...)), "@diff") {
			withDiff++
			require.True(t, opts.Diff, "seed %d", seed)
		}
		for _, step := range steps {
			require.False(t, hasModel(t, s, step), "seed %d: %s", seed, term.Format(s, step))
		}
	}
	require.Greater(t, answered, 25)
	require.Greater(t, withDiff, 15)
}
