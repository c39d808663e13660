package engine

import (
	"context"
	"fmt"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/bitcraig/bitcraig/internal/base/option"
	"github.com/bitcraig/bitcraig/internal/itp/itptest"
	"github.com/bitcraig/bitcraig/internal/itp/tree"
	"github.com/bitcraig/bitcraig/internal/sat"
	"github.com/bitcraig/bitcraig/internal/testutil/termtest"
	"github.com/bitcraig/bitcraig/internal/word/term"
)

// Each case is a way in which interpolation is known to go wrong. Every
// assertion is a part of its own, and the sequence is asked in both directions.
func TestKnownTraps(t *testing.T) {
	for name, assertions := range map[string]string{
		"gate reached from three parts":       "(bvult (bvadd x y) 3) (or q? (bvugt (bvadd x y) 4)) (= q? (= (bvadd x y) 7))",
		"root of one side inside the other":   "(bvult x y) (xor q? (bvult x y)) q?",
		"root asserted both ways":             "(bvult x y) (not (bvult x y))",
		"shared gate of a term with a local":  "(= ((_ extract 0 0) (bvadd (concat l:2 c:1) y)) #b1) (= c:1 ((_ extract 0 0) y))",
		"one assertion on both sides":         "(bvult x y) (bvult y x) (bvult x y)",
		"division by a shared zero":           "(= q (bvudiv l y)) (= y 0) (distinct q 7)",
		"definitions that cross the cut":      "(= x (bvadd l 1)) (bvult l 2) (= y (bvsub x 1)) (bvugt y 3)",
		"circular definitions":                "(= x (bvadd y 1)) (= y z) (= z x)",
		"symbol defined twice":                "(= x 1) (= y x) (= x 2)",
		"rewriting drops a symbol":            "(bvult (bvor x (bvand y 0)) 2) (= (bvxor l l) 0) (and (bvult 3 y) (bvult y x))",
		"two assertions fold to false":        "(bvult x x) (bvule x y) (distinct y y)",
		"nothing shared":                      "(bvugt z 3) (and (bvult x y) (bvult y x)) true",
		"stand-ins nested and on both sides":  "(= p (bvmul (bvmul x y) y)) (= ((_ extract 0 0) (bvmul x y)) #b0) (= ((_ extract 0 0) p) #b1)",
		"equal products of different symbols": "(and (= l:2 a:2) (= p:2 (bvmul l:2 b:2))) (and (= m:2 b:2) (distinct p:2 (bvmul a:2 m:2)))",
	} {
		for _, algorithm := range []string{option.McMillan, option.Pudlak, option.McMillanDual} {
			for effort := range 2 {
				t.Run(fmt.Sprint(name, "/", algorithm, "/", effort), func(t *testing.T) {
					r := newRig(t, 3, func(o *option.Set) { o.Algorithm, o.Effort, o.AbstractionWidth = algorithm, effort, 1 })
					r.assert(assertions)
					require.Equal(t, sat.Unsat, r.check())
					var forwards, backwards [][]int
					for i := range r.formulas {
						forwards, backwards = append(forwards, []int{i}), append(backwards, []int{len(r.formulas) - 1 - i})
					}
					r.sequence(forwards...)
					r.sequence(backwards...)
				})
			}
		}
	}
}

func TestEmptySidesGiveConstants(t *testing.T) {
	r := newRig(t, 3)
	r.assert("(bvult x y) (bvult y x)")
	require.Equal(t, sat.Unsat, r.check())
	assert.Equal(t, []term.ID{term.True, term.False}, r.sequence(nil, []int{0, 1}))
}

func TestAssumptionsCountAsFormulasUntilTheNextCheck(t *testing.T) {
	r := newRig(t, 3, proofAlone)
	r.assert("(=> go? (bvult x 2)) (bvugt x 4)")
	require.Equal(t, sat.Unsat, r.check(r.Term("go?")))
	r.sequence([]int{0})
	r.sequence([]int{2}, []int{1})
	require.Equal(t, sat.Unsat, r.check(r.Terms("q? (not q?)")...))
	assert.Equal(t, r.Terms("q?"), r.sequence([]int{2}))
	require.Equal(t, sat.Sat, r.check())
}

// A lemma that equal operands give equal products joins local symbols of both sides.
func TestMixedLemmaLeadsToASecondProof(t *testing.T) {
	r := newRig(t, 6, proofAlone, func(o *option.Set) { o.AbstractionWidth, o.Normalize, o.Check = 1, false, true })
	r.assert("(and (bvule l a) (bvule a l) (= p (bvmul l b))) (and (bvule m a) (bvule a m) (distinct p (bvmul m b)))")
	require.Equal(t, sat.Unsat, r.check())
	assert.Subset(t, r.Terms("a b p"), r.store.Symbols(r.ask(Query{Parts: [][]int{{0}}})...))
	assert.EqualValues(t, 1, r.stat("second proofs"))
}

func TestAWordLevelAnswerSparesTheSecondProof(t *testing.T) {
	r := newRig(t, 6, func(o *option.Set) { o.AbstractionWidth = 1 })
	r.assert("(and (= l a) (= p (bvmul l b))) (and (= m b) (= q (bvmul a m)) (distinct p q))")
	require.Equal(t, sat.Unsat, r.check())
	assert.Equal(t, 2, r.store.Size(r.ask(Query{Parts: [][]int{{0}}})...))
	assert.Zero(t, r.stat("second proofs"))
}

func TestQuestionsAtTheWrongTime(t *testing.T) {
	r := newRig(t, 3)
	ask := func(q Query) error {
		_, err := r.Interpolate(t.Context(), q)
		return err
	}
	first := Query{Parts: [][]int{{0}}}
	r.assert("(bvult x y)")
	require.ErrorIs(t, ask(first), ErrNotUnsat)
	require.Equal(t, sat.Sat, r.check())
	require.ErrorIs(t, ask(first), ErrNotUnsat)
	r.Push(1)
	r.assert("(bvult y x)")
	require.Equal(t, sat.Unsat, r.check())
	_, err := r.Value(r.Term("x"))
	require.ErrorIs(t, err, ErrNotSat)
	require.ErrorContains(t, ask(Query{Parts: [][]int{{2}}}), "no assertion at position 2")
	require.ErrorIs(t, ask(Query{Parts: make([][]int, 3), Parents: []int{2, 3, 3}}), tree.ErrNotPostOrder)
	r.opts.ProduceInterpolants = false
	require.ErrorIs(t, ask(first), ErrNoInterpolants)
	r.opts.ProduceInterpolants = true
	require.NoError(t, ask(first))
	require.Error(t, r.Pop(2))
	require.NoError(t, r.Pop(1))
	require.ErrorIs(t, ask(first), ErrNotUnsat)
}

func TestCancellationLeavesTheEngineUsable(t *testing.T) {
	r := newRig(t, 3, proofAlone)
	r.assert("(and (bvult x l) (bvult l y)) (bvult y x)")
	done, cancel := context.WithCancel(t.Context())
	cancel()
	result, err := r.Check(done, nil)
	require.Equal(t, sat.Unknown, result)
	require.ErrorIs(t, err, context.Canceled)
	require.Equal(t, sat.Unsat, r.check())
	_, err = r.Interpolate(done, Query{Parts: [][]int{{0}}})
	require.ErrorIs(t, err, context.Canceled)
	r.sequence([]int{0})
}

// The sides take turns in a chain of implications, which leaves room for more than one interpolant.
func TestSystemsAreOrderedByStrength(t *testing.T) {
	r := newRig(t, 1, proofAlone)
	r.assert("(and p? (=> q? r?)) (and (=> p? q?) (not r?))")
	require.Equal(t, sat.Unsat, r.check())
	var terms []term.ID
	for _, algorithm := range []string{option.McMillan, option.Pudlak, option.McMillanDual} {
		r.opts.Algorithm = algorithm
		terms = append(terms, r.sequence([]int{0}, nil)[0])
	}
	assert.False(t, termtest.Satisfiable(r.store, terms[0], r.store.Not(terms[1])))
	assert.False(t, termtest.Satisfiable(r.store, terms[1], r.store.Not(terms[2])))
	assert.False(t, termtest.Equivalent(r.store, terms[0], terms[2]))
}

// generated loads a generated problem, one assertion a part.
func generated(t *testing.T, in itptest.Instance, change ...func(*option.Set)) (*rig, Query) {
	r := newRig(t, 0, change...)
	r.Engine = New(in.Store, r.opts)
	var q Query
	for _, part := range in.Parts {
		q.Parts = append(q.Parts, []int{r.Assert(in.Store.And(part...))})
	}
	q.Parts = q.Parts[:len(q.Parts)-1]
	require.Equal(t, sat.Unsat, r.check())
	return r, q
}

func TestGeneratedProblemsGetShortAnswers(t *testing.T) {
	for i, kind := range itptest.Kinds() {
		t.Run(kind, func(t *testing.T) {
			in := itptest.Generate(kind, 6+i%3, uint64(i))
			r, q := generated(t, in, func(o *option.Set) { o.Check = true })
			ours, known := 0, 0
			for v, interpolant := range r.ask(q) {
				ours, known = ours+in.Store.Size(interpolant), known+in.Store.Size(in.Known[v])
			}
			assert.LessOrEqual(t, ours, 2*known)
		})
	}
}

func TestThreadsDoNotChangeTheAnswer(t *testing.T) {
	for _, kind := range itptest.Kinds()[:6] {
		answer := func(threads int) (texts []string) {
			r, q := generated(t, itptest.Generate(kind, 5, 7), func(o *option.Set) {
				o.Threads, o.Guess, o.Subst, o.Cover = threads, false, false, false
			})
			for _, interpolant := range r.ask(q) {
				texts = append(texts, r.text(interpolant))
			}
			return texts
		}
		assert.Equal(t, answer(1), answer(3), kind)
	}
}

// The worked example of Niemetz and Preiner, with their answer.
func TestAWordThatIsNotZeroIsSaidSo(t *testing.T) {
	r := newRig(t, 2)
	r.assert(`(bvslt #b0000 (bvsub (concat #b00 l) #b0001)) (= x l)
		(= m ((_ extract 1 0) (bvneg (concat #b00 x)))) (= m 0)`)
	require.Equal(t, sat.Unsat, r.check())
	assert.Equal(t, "(not (= x #b00))", r.text(r.sequence([]int{0, 1})[0]))
}

// The exact image of a counter would make a model checker count for ever.
func TestAnImageForgetsTheCounterThatBDoesNotNeed(t *testing.T) {
	r := newRig(t, 4)
	r.assert(`(and (= l 0) (= count (bvadd l 1)) (= mode 0))
		(and (bvugt count 0) (not (ite (bvugt count 0) (= mode 0) p?)))`)
	require.Equal(t, sat.Unsat, r.check())
	assert.Equal(t, "(= mode #b0000)", r.text(r.sequence([]int{0})[0]))
}
