package guess

import (
	"context"
	"fmt"
	"os/exec"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/bitcraig/bitcraig/internal/base/option"
	"github.com/bitcraig/bitcraig/internal/itp"
	"github.com/bitcraig/bitcraig/internal/itp/itptest"
	"github.com/bitcraig/bitcraig/internal/itp/project"
	"github.com/bitcraig/bitcraig/internal/smt/decide"
	"github.com/bitcraig/bitcraig/internal/testutil/termtest"
	"github.com/bitcraig/bitcraig/internal/testutil/testenv"
	"github.com/bitcraig/bitcraig/internal/word/term"
)

const testBudget = 40_000_000

func guess(ctx context.Context, s *term.Store, p itp.Problem, budget int64) ([]term.ID, int64) {
	opts := option.Default()
	return Interpolants(ctx, decide.NewCircuit(s, opts), &opts, p, budget)
}

// conjunctiveKinds leaves out those whose answers need a case split on both sides.
func conjunctiveKinds() []string {
	return slices.DeleteFunc(itptest.Kinds(), func(kind string) bool { return kind == "phases" || kind == "late-start" })
}

func solveGenerated(t *testing.T, kind string, width int) (itptest.Instance, []term.ID) {
	t.Helper()
	in := itptest.Generate(kind, width, 1)
	interpolants, _ := guess(t.Context(), in.Store, itp.Path(in.Parts...), testBudget)
	assert.NotNil(t, interpolants, "%s at width %d", kind, width)
	return in, interpolants
}

func TestGeneratedProblemsGetShortAnswers(t *testing.T) {
	for _, kind := range conjunctiveKinds() {
		for _, width := range []int{4, 24, 128} {
			in, interpolants := solveGenerated(t, kind, width)
			assert.LessOrEqual(t, 4*itp.TotalSize(in.Store, interpolants), 5*itp.TotalSize(in.Store, in.Known),
				"%s at width %d: %v", kind, width, itptest.Formatted(in.Store, interpolants))
		}
	}
}

func TestZ3AcceptsGuessedAndKnownAnswers(t *testing.T) {
	z3 := exec.CommandContext(t.Context(), testenv.Need(t, "z3"), "-in")
	var script strings.Builder
	var checks []string
	for _, kind := range conjunctiveKinds() {
		in, interpolants := solveGenerated(t, kind, 4)
		s, p := in.Store, itp.Path(in.Parts...)
		for _, formula := range append(itptest.Obligations(t, s, p, interpolants), itptest.Obligations(t, s, p, in.Known)...) {
			script.WriteString("(reset)(set-logic QF_BV)")
			for _, x := range s.Symbols(formula) {
				fmt.Fprintf(&script, "(declare-const %s %s)", term.Quote(s.Name(x)), term.SortName(s.Width(x)))
			}
			fmt.Fprintf(&script, "(assert %s)(echo %q)(check-sat)\n", term.Format(s, formula), kind)
			checks = append(checks, kind, "unsat")
		}
	}
	z3.Stdin = strings.NewReader(script.String())
	output, err := z3.Output()
	require.NoError(t, err)
	assert.Equal(t, checks, strings.Fields(string(output)))
}

func TestRandomTrees(t *testing.T) {
	var unsatisfiable, guessed, eliminated int
	for seed := range 400 {
		s, p := itptest.RandomTree(seed)
		interpolants, _ := guess(t.Context(), s, p, testBudget/20)
		if termtest.Satisfiable(s, slices.Concat(p.Parts...)...) {
			require.Nil(t, interpolants, "seed %d", seed)
			continue
		}
		if unsatisfiable++; interpolants != nil {
			guessed++
			itptest.RequireValid(t, s, p, interpolants)
		}
		if interpolants, _ = project.Eliminate(t.Context(), s, p, testBudget); interpolants != nil {
			eliminated++
			itptest.RequireValid(t, s, p, interpolants)
		}
	}
	assert.Greater(t, guessed, unsatisfiable*9/10)
	assert.Greater(t, eliminated, unsatisfiable/3)
}

func TestBoundsAreAsWideAsTheOtherSideAllows(t *testing.T) {
	scope := termtest.NewScope(12)
	p := itptest.ParsePath(scope, "(bvult k 100) (bvult l 50) (= x (bvadd k l))", "(bvugt m 341) (bvuge x (bvmul m 3)) (bvult m 1000)")
	interpolants, _ := guess(t.Context(), scope.Store, p, testBudget)
	assert.Equal(t, []term.ID{scope.Term("(bvule x 1025)")}, interpolants)
}

func counters(scope *termtest.Scope, steps int) itp.Problem {
	parts := []string{"(= y0 (bvadd x0 x0))"}
	for i := range steps {
		parts = append(parts, fmt.Sprintf("(= x%d (ite go%d? (bvadd x%[2]d 1) x%[2]d)) (= y%[1]d (ite go%[2]d? (bvadd y%[2]d 2) y%[2]d))", i+1, i))
	}
	return itptest.ParsePath(scope, append(parts, fmt.Sprintf("(distinct y%d (bvshl x%[1]d 1))", steps))...)
}

func TestSequencesCostLinearWork(t *testing.T) {
	var ticks [2]int64
	for i, steps := range []int{20, 160} {
		scope := termtest.NewScope(64)
		var interpolants []term.ID
		interpolants, ticks[i] = guess(t.Context(), scope.Store, counters(scope, steps), testBudget)
		require.Len(t, interpolants, steps+1)
	}
	assert.Less(t, ticks[1], 10*ticks[0])
}

func TestGuessKeepsToItsBudget(t *testing.T) {
	for _, budget := range []int64{0, 200_000, 3_000_000} {
		scope := termtest.NewScope(64)
		p := itptest.ParsePath(scope, "(= x (bvxor (bvmul k l) (bvmul l l))) (= y (bvmul k l))", "(= x (bvxor y (bvadd (bvshl m 2) 2)))")
		_, ticks := guess(t.Context(), scope.Store, p, budget)
		assert.LessOrEqual(t, ticks, budget)
	}
}

func TestCancelledCallsFindNothing(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	scope := termtest.NewScope(8)
	p := itptest.ParsePath(scope, "(= x 1)", "(= x 2)")
	interpolants, _ := guess(ctx, scope.Store, p, testBudget)
	assert.Nil(t, interpolants)
	eliminated, _ := project.Eliminate(ctx, scope.Store, p, testBudget)
	assert.Nil(t, eliminated)
}

func TestGuessRepeatsItself(t *testing.T) {
	var runs [2]string
	for i := range runs {
		in := itptest.Generate("closing-in", 8, 2)
		interpolants, ticks := guess(t.Context(), in.Store, itp.Path(in.Parts...), testBudget)
		runs[i] = fmt.Sprint(itptest.Formatted(in.Store, interpolants), ticks)
	}
	assert.Equal(t, runs[0], runs[1])
}

// That the flag is below the count would be shorter, and would mean nothing.
func TestWordsThatNothingRelatesAreNotCompared(t *testing.T) {
	scope := termtest.NewScope(4)
	p := itptest.ParsePath(scope, "(= flag 0) (bvult 0 count)", "(or (and (= flag 1) (= count 1)) (and (= flag 0) (= count 0)))")
	interpolants, _ := guess(t.Context(), scope.Store, p, testBudget)
	itptest.RequireValid(t, scope.Store, p, interpolants)
	for u := range scope.Store.Walk(interpolants[0]) {
		isOrder := scope.Store.Op(u).Compares() && scope.Store.Op(u) != term.Eq
		assert.False(t, isOrder && len(scope.Store.Symbols(u)) > 1, term.Format(scope.Store, interpolants[0]))
	}
}
