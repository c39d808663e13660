package enumerate

import (
	"context"
	"fmt"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/bitcraig/bitcraig/internal/base/option"
	"github.com/bitcraig/bitcraig/internal/itp"
	"github.com/bitcraig/bitcraig/internal/itp/itptest"
	"github.com/bitcraig/bitcraig/internal/testutil/termtest"
	"github.com/bitcraig/bitcraig/internal/word/term"
)

const testBudget = 30_000_000

func request(p itp.Problem, budget int64) Request {
	opts := option.Default()
	return Request{Problem: p, Options: &opts, MaxSize: 1000, Budget: budget}
}

func TestOperatorsAgreeWithTheEvaluator(t *testing.T) {
	for _, w := range []uint8{2, 7, 32, 64} {
		operators := []operator{
			{op: term.Extract, in: [2]uint8{w}, out: w - 1, low: 1}, {op: term.Concat, in: [2]uint8{w - 1, 1}, out: w},
			{op: term.ZeroExtend, in: [2]uint8{w - 1}, out: w}, {op: term.SignExtend, in: [2]uint8{w - 1}, out: w},
		}
		for op := term.BVNot; op <= term.AShr; op++ {
			operators = append(operators, operator{op: op, in: [2]uint8{w, w * uint8(op.Arity()-1)}, out: w})
		}
		corners := []uint64{0, 1, 3, uint64(w), signBit(w), signBit(w) - 1, ones(w), 0x9e3779b97f4a7c15}
		s := term.NewStore()
		for _, o := range operators {
			for _, first := range corners {
				var v, x, y vector
				for i := range v {
					x[i], y[i] = first&ones(o.in[0]), corners[i%len(corners)]&ones(o.in[1])
				}
				o.computeAll(&v, &x, &y)
				for i := range corners {
					expected, _ := s.Compute(o.build(s, s.Uint(x[i], int(o.in[0])), s.Uint(y[i], int(o.in[1]))), s.Value).Uint64()
					require.Equal(t, []uint64{expected, expected}, []uint64{v[i], o.compute(x[i], y[i])}, "%v of %d and %d at width %d", o.op, x[i], y[i], w)
				}
			}
		}
	}
}

func TestFindsWhatNeitherSideSays(t *testing.T) {
	for _, c := range []struct {
		a, b string
		size int
	}{
		{"(bvult i 50) (= p (bvadd base (bvmul i 20)))", "(bvult k 50) (= p (bvadd base 8 (bvmul k 20)))", 3},
		{"(= x (bvshl 1 k))", "(bvult u v) (bvult v 16) (= x (bvor (bvshl 1 u) (bvshl 1 v)))", 3},
		{"(bvult k 300) (bvult l 411) (= x (bvadd k l))", "(bvult 350 m) (bvult m 900) (= x (bvadd m m 8))", 1},
		{"(ite c? (bvult x k) (bvult y k)) (bvule k z)", "(bvule z m) (bvule m x) (bvule m y)", 3},
		{"(= x (bvor (bvand l -11) 2))", "(= (bvand (bvxor x (bvshl m 4)) 10) 8)", 2},
	} {
		scope := termtest.NewScope(16)
		interpolants, _ := Interpolants(t.Context(), scope.Store, request(itptest.ParsePath(scope, c.a, c.b), testBudget)).Answer()
		require.Len(t, interpolants, 1, c.a)
		assert.LessOrEqual(t, scope.Store.Size(interpolants...), c.size, itptest.Formatted(scope.Store, interpolants))
	}
}

func TestHiddenFormulasAreFound(t *testing.T) {
	const seeds = 20
	short := 0
	for seed := range uint64(seeds) {
		in := itptest.Hidden(16, seed)
		if found, _ := Interpolants(t.Context(), in.Store, request(itp.Path(in.Parts...), testBudget/3)).Answer(); found != nil && in.Store.Size(found...) <= 2*in.Store.Size(in.Known...) {
			short++
		}
	}
	assert.GreaterOrEqual(t, short, seeds*8/10)
}

func TestRandomTreesGetValidAnswersOrNone(t *testing.T) {
	var unsatisfiable, answered int
	for seed := range 300 {
		s, p := itptest.RandomTree(seed)
		interpolants, _ := Interpolants(t.Context(), s, request(p, testBudget/20)).Answer()
		if termtest.Satisfiable(s, slices.Concat(p.Parts...)...) {
			require.Nil(t, interpolants, "seed %d", seed)
		} else if unsatisfiable++; interpolants != nil {
			answered++
			itptest.RequireValid(t, s, p, interpolants)
		}
	}
	assert.Greater(t, answered, unsatisfiable*9/10)
}

func TestSearchKeepsToItsBudgetAndRepeatsItself(t *testing.T) {
	for _, budget := range []int64{0, 200_000, 3_000_000} {
		var runs [2]string
		for i := range runs {
			scope := termtest.NewScope(64)
			p := itptest.ParsePath(scope, "(= x (bvxor (bvmul k l) (bvmul l l))) (= y (bvmul k l))", "(= x (bvxor y (bvadd (bvshl m 2) 2)))")
			found, ticks := Interpolants(t.Context(), scope.Store, request(p, budget)).Answer()
			assert.LessOrEqual(t, ticks, budget+budget/2)
			runs[i] = fmt.Sprint(itptest.Formatted(scope.Store, found), ticks)
		}
		assert.Equal(t, runs[0], runs[1])
	}
}

func TestCancelledCallsFindNothing(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	scope := termtest.NewScope(8)
	found, _ := Interpolants(ctx, scope.Store, request(itptest.ParsePath(scope, "(= x 1)", "(= x 2)"), testBudget)).Answer()
	assert.Nil(t, found)
}

func TestInequalitiesSumManyWords(t *testing.T) {
	scope := termtest.NewScope(10)
	p := itptest.ParsePath(scope,
		`(bvult a 8) (bvult b 8) (bvult c 8) (bvult k 64) (bvult l 64) (bvult x 200)
		 (bvule (bvadd (bvmul a 3) b) k) (bvule (bvadd k (bvmul c 5)) l) (bvule (bvadd l b) x)`,
		`(bvult a 8) (bvult b 8) (bvult c 8) (bvult m 64) (bvult x 200)
		 (bvult x (bvadd m (bvmul a 3))) (bvule m (bvadd (bvmul b 2) (bvmul c 5)))`)
	found, _ := Inequalities(t.Context(), scope.Store, request(p, testBudget)).Answer()
	require.Len(t, found, 1)
	assert.LessOrEqual(t, scope.Store.Size(found...), 6, itptest.Formatted(scope.Store, found))
}

func TestKnownAnswersAreReached(t *testing.T) {
	for width, search := range map[int]Search{12: Interpolants, 160: AtSmallWidth} {
		for _, kind := range itptest.Kinds() {
			in := itptest.Generate(kind, width, 1)
			found, _ := search(t.Context(), in.Store, request(itp.Path(in.Parts...), testBudget/2)).Answer()
			require.NotNil(t, found, "%s at width %d", kind, width)
			assert.LessOrEqual(t, itp.TotalSize(in.Store, found), itp.TotalSize(in.Store, in.Known), "%s at width %d", kind, width)
		}
	}
}
