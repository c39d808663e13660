package decide

import (
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/bitcraig/bitcraig/internal/base/option"
	"github.com/bitcraig/bitcraig/internal/sat"
	"github.com/bitcraig/bitcraig/internal/testutil/termtest"
	"github.com/bitcraig/bitcraig/internal/word/term"
)

// Each is unsatisfiable at 32 bits, and far beyond a SAT solver that has only the circuits.
var identities = map[string]string{
	"monotone product":   "(bvule i n) (not (bvumulo n k)) (bvult (bvmul n k) (bvmul k i))",
	"index in a matrix":  "(bvult i n) (bvult j k) (bvult n 50000) (bvult k 50000) (bvuge (bvadd (bvmul i k) j) (bvmul n k))",
	"both factors grow":  "(bvule a c) (bvule b d) (not (bvumulo c d)) (bvugt (bvmul a b) (bvmul c d))",
	"check by division":  "(distinct x 0) (= (= (bvudiv (bvmul x y) x) y) (bvumulo x y))",
	"guard by quotient":  "(distinct s 0) (= (bvule n (bvudiv -1 s)) (bvumulo n s))",
	"signed check":       "(bvsgt x 0) (not (bvsmulo x y)) (distinct (bvsdiv (bvmul x y) x) y)",
	"signed guard":       "(bvsgt s 0) (bvsge n 0) (bvsle n (bvsdiv 2147483647 s)) (bvsmulo n s)",
	"remainder":          "(distinct (bvurem n d) (bvsub n (bvmul d (bvudiv n d))))",
	"signed remainder":   "(distinct n (bvadd (bvsrem n d) (bvmul (bvsdiv n d) d)))",
	"rounding down":      "(bvugt (bvmul (bvudiv n d) d) n)",
	"monotone quotient":  "(bvule m n) (bvugt (bvudiv m d) (bvudiv n d))",
	"antitone quotient":  "(bvule d e) (distinct d 0) (bvult (bvudiv n d) (bvudiv n e))",
	"multiple":           "(not (bvumulo i d)) (distinct (bvurem (bvmul i d) d) 0)",
	"ring buffer":        "(bvult i -1) (distinct d 0) (distinct (bvurem (bvadd i 1) d) (bvurem (bvadd (bvurem i d) 1) d))",
	"distribution":       "(= s (bvadd y z)) (distinct (bvmul x s) (bvadd (bvmul x y) (bvmul z x)))",
	"one more round":     "(= s (bvmul i k)) (distinct (bvadd s k) (bvmul k (bvadd i 1)))",
	"negated factor":     "(distinct (bvneg (bvmul x y)) (bvmul (bvneg x) y))",
	"widened by symbols": "(= w:64 (bvmul ((_ sign_extend 32) x) ((_ sign_extend 32) y))) (distinct ((_ extract 31 0) w:64) (bvmul x y))",
	"square":             "(bvule x y) (bvult y 65536) (bvugt (bvmul x x) (bvmul y y))",
	"negated dividend":   "(distinct y 0) (bvsgt x -2147483648) (distinct (bvsdiv (bvneg x) y) (bvneg (bvsdiv x y)))",
	"shifted factor":     "(distinct (bvmul (bvshl x i) y) (bvshl (bvmul x y) i))",
	"stride":             "(bvult i 100000000) (= x (bvadd (bvmul i 12) 4)) (distinct (bvurem x 12) 4)",
	"index of a stride":  "(bvult i 100000) (bvult r 1000) (distinct (bvudiv (bvadd (bvmul i 1000) r) 1000) i)",
	"next multiple":      "(= (bvurem x 12) 0) (bvult x 1000000000) (distinct (bvurem (bvadd x 12) 12) 0)",
	"digits":             "(distinct x (bvadd (bvmul (bvudiv x 1000) 1000) (bvurem x 1000)))",
	"shift of a shift":   "(bvult i 99) (bvult j 99) (distinct (bvashr (bvashr w i) j) (bvashr w (bvadd j i)))",
}

func TestIdentitiesOfProgramsAreProved(t *testing.T) {
	const budget = 30_000_000
	for name, assertions := range identities {
		t.Run(strings.ReplaceAll(name, " ", "-"), func(t *testing.T) {
			r := newRig(t, 32, assertions)
			result, err := r.Check(t.Context(), nil, budget)
			require.NoError(t, err)
			require.Equal(t, sat.Unsat, result)
			t.Log(r.Ticks(), "ticks")
			_, err = r.Refutation(t.Context())
			require.NoError(t, err)
		})
	}
}

func TestRefinementAgreesWithEnumeration(t *testing.T) {
	opts := option.Default()
	opts.AbstractionWidth = 1
	ops := []term.Op{
		term.Mul, term.Mul, term.UDiv, term.URem, term.SDiv, term.SRem, term.Add, term.Neg,
		term.ZeroExtend, term.SignExtend, term.Extract, term.Eq, term.ULt, term.ULe,
	}
	counts := map[sat.Result]int{}
	for seed := range uint64(600) {
		scope := termtest.NewScope(3)
		s, solver := scope.Store, NewCircuit(scope.Store, opts).NewSolver(Config{})
		var formulas []term.ID
		for _, f := range termtest.Random(s, rand.New(rand.NewPCG(seed, 0)), scope.Terms("x y z"), 24, ops...) {
			if s.Width(f) == 0 && termtest.Satisfiable(s, f) {
				formulas = append(formulas, f)
				solver.Push()
				solver.Assert(f)
				result, err := solver.Check(t.Context(), nil, 0)
				require.NoError(t, err)
				require.Equal(t, termtest.Satisfiable(s, formulas...), result == sat.Sat, "seed %d", seed)
				if counts[result]++; result == sat.Sat {
					require.True(t, solver.Value(s.And(formulas...)).Bit(0), "seed %d", seed)
				} else {
					solver.Pop()
					formulas = formulas[:len(formulas)-1]
				}
			}
		}
	}
	require.Greater(t, min(counts[sat.Sat], counts[sat.Unsat]), 50)
}

func TestStandInsOnBranchesNotTakenAreLeftAlone(t *testing.T) {
	variables := func(condition string) int {
		r := newRig(t, 32, "(bvugt x 99999) (bvugt y 99999) (= z (ite "+condition+" (bvurem (bvmul x y) 1021) x)) (= (bvand z 255) 77)")
		result, err := r.Check(t.Context(), nil, 0)
		require.NoError(t, err)
		require.Equal(t, sat.Sat, result)
		require.True(t, r.Value(r.circuit.Store.And(r.assertions...)).Bit(0))
		return r.Variables()
	}
	require.Less(t, 3*variables("(bvult x 5)"), variables("(bvugt x 5)"))
}
