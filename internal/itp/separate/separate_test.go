package separate_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/bitcraig/bitcraig/smtlib"
)

const declarations = `(set-option :produce-interpolants true)(set-option :check-interpolant true)
(define-sort W () (_ BitVec 16))(define-sort M () (Array W W))(declare-sort U 0)
(declare-const a M)(declare-const b M)(declare-const c M)(declare-const heap (Array W M))
(declare-const i W)(declare-const j W)(declare-const k W)(declare-const p W)(declare-const q W)(declare-const x W)
(declare-const s U)(declare-const t U)(declare-const u U)
(declare-fun f (W) W)(declare-fun g (W W) Bool)(declare-fun h (U) W)`

func interpolate(t *testing.T, options, a, b string) (string, error) {
	var replies strings.Builder
	script := fmt.Sprintf("%s%s(assert (! %s :named A))(assert %s)(check-sat)(get-interpolant (A))", options, declarations, a, b)
	err := smtlib.Run(t.Context(), strings.NewReader(script), &replies, smtlib.Config{})
	return strings.TrimSpace(strings.TrimPrefix(replies.String(), "unsat")), err
}

func TestMixedLemmasGetTheTermThatAPersonWouldUse(t *testing.T) {
	for _, c := range []struct{ name, a, b, has string }{
		{"a solved equation", "(and (= (bvadd i i p) (bvadd i x)) (= (bvxor i p) q) (g i q))", "(and (= (bvxor j q) p) (not (g j q)))", "(g (bvxor "},
		{"a quotient", "(and (bvult i #x0100) (= (bvmul i #x000c) x) (g i i))", "(and (= j (bvudiv x #x000c)) (not (g j j)))", "(bvudiv x "},
		{"a product that wraps", "(and (= (bvmul #x0003 i) x) (g i p))", "(and (= (bvmul j #x0003) x) (not (g j p)))", "#b1010101010101011"},
		{"a pointer in memory", "(and (= i (select a p)) (distinct i p) (= b (store a i x)))", "(distinct (select b (select b p)) x)", "(select b (select b p))"},
		{"inequalities of both sides", "(and (bvule p i) (bvule i q) (g i x))", "(and (bvule q j) (bvule j p) (not (g j x)))", "(g "},
		{"equal arrays", "(and (= b (store a i x)) (= x (select a i)))", "(distinct (select a j) (select b j))", "(= a b)"},
		{"one known exception", "(= b (store a p i))", "(and (distinct j p) (distinct (select a j) (select b j)))", "(store a p (select b p))"},
		{"a constant array", "(= a (store ((as const M) x) i x))", "(distinct (select a j) x)", "((as const "},
		{"an inner array", "(and (= i p) (= (select (select heap i) q) x))", "(and (= a (select heap p)) (= j q) (distinct (select a j) x))", "(select (select heap p) q)"},
		{"a declared sort", "(and (= s t) (= (h s) x))", "(and (= t u) (distinct (h u) x))", "(h t)"},
		{"one unknown exception", "(and (bvult i p) (= b (store a i x)))", "(and (bvule p j) (distinct (select a j) (select b j)))", "(@diff a b)"},
	} {
		t.Run(c.name, func(t *testing.T) {
			answer, err := interpolate(t, "", c.a, c.b)
			require.NoError(t, err, answer)
			require.Contains(t, answer, c.has)
			require.Equal(t, strings.Contains(c.has, "@diff"), strings.Contains(answer, "@diff"), answer)
			require.LessOrEqual(t, strings.Count(answer, "("), 20, answer)
		})
	}
}

func TestWithoutDiffTheCellsAreListed(t *testing.T) {
	const a, b = "(and (bvult i #x0006) (= b (store a i x)))", "(and (distinct j k) (distinct (select a j) (select b j)) (distinct (select a k) (select b k)) (bvult j #x0006) (bvult k #x0006))"
	answer, err := interpolate(t, "(set-option :interpolants-diff false)", a, b)
	require.NoError(t, err, answer)
	require.NotContains(t, answer, "@diff")
}

func TestAQueryThatNeedsDiffMeetsItsLimitAndTheSolverLivesOn(t *testing.T) {
	var replies strings.Builder
	script := "(set-option :interpolants-diff false)" + declarations + `(push)(assert (! (= b (store a i x)) :named A))
		(assert (and (distinct j k) (distinct (select a j) (select b j)) (distinct (select a k) (select b k))))(check-sat)
		(set-option :time-limit-per 50)(get-interpolant (A))(set-option :time-limit-per 0)(pop)(check-sat)`
	require.ErrorIs(t, smtlib.Run(t.Context(), strings.NewReader(script), &replies, smtlib.Config{}), smtlib.ErrFailed)
	require.Regexp(t, `^unsat\n\(error ".*time limit.*"\)\nsat\n$`, replies.String())
}
