package portfolio

import (
	"context"
	"errors"
	"maps"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/bitcraig/bitcraig/internal/base/fault"
	"github.com/bitcraig/bitcraig/internal/base/option"
	"github.com/bitcraig/bitcraig/internal/base/stats"
	"github.com/bitcraig/bitcraig/internal/base/table"
	"github.com/bitcraig/bitcraig/internal/itp/itptest"
	"github.com/bitcraig/bitcraig/internal/itp/tree"
	"github.com/bitcraig/bitcraig/internal/smt/decide"
	"github.com/bitcraig/bitcraig/internal/smt/stack"
	"github.com/bitcraig/bitcraig/internal/testutil/termtest"
	"github.com/bitcraig/bitcraig/internal/word/term"
)

// refuted returns the job for a sequence of parts, once the SAT solver has its proof.
func refuted(t *testing.T, p *Portfolio, opts option.Set, width int, parts ...string) *job {
	t.Helper()
	scope := termtest.NewScope(width)
	var formulas []term.ID
	var q tree.Query
	for v, part := range parts {
		formulas, q.Parts = append(formulas, scope.Store.And(scope.Terms(part)...)), append(q.Parts, []int{v})
	}
	q.Parts = q.Parts[:len(parts)-1]
	s := stack.NewEnv(scope.Store, &opts, new(stats.Log)).NewSearch(formulas, decide.Config{Proof: true})
	require.NoError(t, stack.MustRefute(s.Run(t.Context(), 0)))
	sequence, err := tree.New(scope.Store, formulas, q)
	require.NoError(t, err)
	j, err := p.newJob(t.Context(), s, sequence)
	require.NoError(t, err)
	return j
}

// followed follows the schedule, checks the answer by enumeration, and returns the steps that were taken.
func followed(t *testing.T, j *job) []string {
	t.Helper()
	require.NoError(t, j.follow(t.Context(), interpolationRows))
	itptest.RequireValid(t, j.env.Store, j.tree.Problem, Terms(j.best))
	return slices.Sorted(maps.Keys(j.budgets))
}

var (
	order   = []string{"(bvult a l) (bvule l b)", "(bvule b r) (bvule r a)"}
	control = []string{"(or a? l?) (or b? (not l?))", "(not a?) (not b?)"}
)

func always(*job) bool { return true }

// spy returns a step that notes its budgets, and wins as it is told.
func spy(name string, budgets *[]int64, wins bool, err error) step {
	return step{name: name, run: func(_ *job, _ context.Context, budget int64) (outcome, error) {
		*budgets = append(*budgets, budget)
		return wonIf(wins), err
	}}
}

func TestABudgetIsAFixedPartAndAShareUpToTheGain(t *testing.T) {
	opts := option.Default()
	j := &job{features: features{solved: 1000}, env: &stack.Env{Opts: &opts}}
	for level, want := range []int64{0, 75, 300, 3000} {
		opts.Effort = level
		assert.Equal(t, want, j.budget(effort{100, 20, nil}))
		assert.Equal(t, want/3, j.budget(effort{100, 20, func(*job) int64 { return 100 }}))
	}
}

func TestAStepRunsAgainOnlyWithALargerBudget(t *testing.T) {
	var budgets []int64
	var rows []row
	for _, ticks := range []int64{20, 20, 10, 30} {
		rows = append(rows, row{spy("step", &budgets, false, nil), always, effort{ticks: ticks}, never})
	}
	require.NoError(t, refuted(t, new(Portfolio), option.Default(), 2, order...).follow(t.Context(), rows))
	assert.Equal(t, []int64{20, 30}, budgets)
}

func TestRowsThatKeepLosingAreTriedEverMoreRarely(t *testing.T) {
	p := new(Portfolio)
	var tried []int
	for query := range 21 {
		var budgets []int64
		j := refuted(t, p, option.Default(), 2, order...)
		require.NoError(t, j.follow(t.Context(), []row{{spy("step", &budgets, query == 16, nil), always, effort{ticks: 1}, shortening}}))
		if p.learn(j.outcomes); budgets != nil {
			tried = append(tried, query)
		}
	}
	assert.Equal(t, []int{0, 1, 2, 4, 8, 16, 17, 18, 19}, tried)
}

func TestAFailedStepDropsTheDraftAndLeavesTheOtherRows(t *testing.T) {
	var budgets []int64
	j, planted := refuted(t, new(Portfolio), option.Default(), 2, order...), errors.New("planted")
	err := j.follow(t.Context(), []row{
		{step: cutting, when: always}, {step: spy("fails", &budgets, false, planted), when: always},
		{step: lifting, when: hasDraft}, {whole(guessing), isLifted, effort{ticks: million}, never},
	})
	require.ErrorIs(t, err, planted)
	assert.NotContains(t, j.budgets, lifting.name)
	itptest.RequireValid(t, j.env.Store, j.tree.Problem, Terms(j.best))
}

func TestAShortAnswerInWordsSparesTheProof(t *testing.T) {
	j := refuted(t, new(Portfolio), option.Default(), 4, order...)
	steps := followed(t, j)
	assert.Contains(t, steps, ByGuess)
	assert.NotContains(t, steps, cutting.name)
	assert.Equal(t, won, j.outcomes[beforeProof])
}

func TestWithoutEffortOnlyTheProofIsUsed(t *testing.T) {
	opts := option.Default()
	opts.Effort = 0
	assert.Equal(t, []string{"choosing", "cutting", "lifting"}, followed(t, refuted(t, new(Portfolio), opts, 4, order...)))
}

func TestControlLogicIsNotSearchedForArithmetic(t *testing.T) {
	opts := option.Default()
	opts.Subst, opts.Guess = false, false
	steps := followed(t, refuted(t, new(Portfolio), opts, 1, control...))
	assert.Contains(t, steps, cutting.name)
	assert.NotContains(t, steps, ByEnumeration)
}

func TestWordsThatBackOffStillReplaceLiftedGates(t *testing.T) {
	opts, p := option.Default(), new(Portfolio)
	opts.Cover, opts.Sweep, opts.Extract, opts.Lift, p.losses[beforeProof] = false, false, false, false, 3
	j := refuted(t, p, opts, 4, order...)
	assert.Contains(t, followed(t, j), cutting.name)
	assert.Equal(t, 1, j.size(j.best))
	p.learn(j.outcomes)
	assert.Zero(t, p.losses[beforeProof])
}

func TestWordsDoNotBackOffWithoutAProof(t *testing.T) {
	p := new(Portfolio)
	p.losses[beforeProof] = 3
	j := refuted(t, p, option.Default(), 4, order...)
	j.hasProof = false
	assert.NotContains(t, followed(t, j), cutting.name)
}

// The proof that two sums agree has far more gates than the equation that substitution finds has operators.
func TestAHopelessProofIsNotLifted(t *testing.T) {
	opts, p := option.Default(), new(Portfolio)
	opts.Cover, opts.Guess, opts.Normalize, p.losses[beforeProof] = false, false, false, 1
	j := refuted(t, p, opts, 6, "(= l (bvadd x y)) (= p (bvadd l z))",
		"(bvule m p) (bvule p m) (bvule k y) (bvule y k) (distinct (bvsub (bvsub m z) x) k)")
	require.NoError(t, j.follow(t.Context(), interpolationRows))
	assert.Contains(t, j.budgets, cutting.name)
	assert.NotContains(t, j.budgets, lifting.name)
	assert.Equal(t, BySubstitution, j.best[0].Method)
}

func TestAShortAnswerBoundsWhatItsRivalsGet(t *testing.T) {
	j := refuted(t, new(Portfolio), option.Default(), 4, order...)
	j.solved = 100 * million
	j.best = []Interpolant{{Term: j.tree.Parts[0][0], Method: ByEnumeration}}
	var budgets []int64
	rival := spy("rival", &budgets, false, nil)
	require.NoError(t, j.follow(t.Context(), []row{{step: cutting, when: always}, {rival, always, effort{53 * million, 150, coveredGates}, never}}))
	assert.Equal(t, []int64{3 * ticksPerOperator}, budgets)
}

func TestAFallbackSparesOnlyTheSearchForAProof(t *testing.T) {
	opts := option.Default()
	opts.Effort = 0
	for _, hasProof := range []bool{false, true} {
		j := refuted(t, new(Portfolio), opts, 4, order...)
		s := j.env.Store
		shared := slices.DeleteFunc(s.Symbols(j.tree.Parts[0]...), func(x term.ID) bool { return !j.tree.Shared(0)(x) })
		j.hasProof, j.fallback = hasProof, []term.ID{s.Make(term.ULt, shared[0], shared[1])}
		assert.Equal(t, hasProof, slices.Contains(followed(t, j), cutting.name))
	}
}

func TestTicksAreWastedUnlessTheAnswerComesOfThem(t *testing.T) {
	j := refuted(t, new(Portfolio), option.Default(), 4, order...)
	followed(t, j)
	j.finish()
	log := j.env.Log
	assert.Positive(t, log.Count("guess ticks"))
	assert.Zero(t, log.Count("guess ticks wasted"))
	assert.Positive(t, log.Count("substitution ticks"))
	assert.Equal(t, log.Count("substitution ticks"), log.Count("substitution ticks wasted"))
}

func TestAPanicInAWorkerBecomesAnError(t *testing.T) {
	opts := option.Default()
	opts.Threads = 2
	j := &job{env: &stack.Env{Opts: &opts}}
	require.ErrorIs(t, j.parallel(table.Range(0, 3), func(int) error { panic("planted") }), fault.ErrInternal)
}
