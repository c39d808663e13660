package smtlib

import (
	"fmt"
	"os/exec"
	"regexp"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/bitcraig/bitcraig/internal/testutil/testenv"
)

const memoryAndFunctions = `(declare-sort State 0) (declare-sort |Pair of| 2) (define-sort Row (T) (Array (_ BitVec 2) T))
	(define-sort Grid () (Row (Row Bool))) (define-sort Both () (|Pair of| State (Row Bool)))`

// symbolsOfEverySort and factsOfEverySort leave few choices to a model.
const symbolsOfEverySort = `(declare-const a (Row (_ BitVec 8))) (declare-const b (Row (_ BitVec 8))) (declare-const grid Grid)
	(declare-const flags (Array Bool State)) (declare-const s State) (declare-const u State) (declare-const pair Both) (declare-const i (_ BitVec 2))
	(declare-fun next (State) State) (declare-fun f ((_ BitVec 2) Bool) (_ BitVec 8)) (declare-fun full ((Row (_ BitVec 8))) Bool)
	(declare-fun left (Both) State) (declare-fun unused (State Bool) Grid)`

const factsOfEverySort = `(define-fun put ((m Grid) (k (_ BitVec 2))) Grid (store m k (store (select m k) k true)))
	(assert (= b (store a i (f i true)))) (assert (distinct a b ((as const (Row (_ BitVec 8))) #x05)))
	(assert (distinct (f i true) (f i false) (f (bvnot i) true))) (assert (and (full a) (not (full b))))
	(assert (distinct grid (put grid i))) (assert (select (select grid (bvnot i)) i))
	(assert (distinct s u (next s))) (assert (= s (next (next s)) (left pair)))
	(assert (= (select flags true) (ite (full b) s u)))`

// membersOf returns the texts of the members of a list.
func membersOf(list string) (texts []string) {
	s := scanner{text: []byte(list)}
	for _, item := range s.items(token{}) {
		texts = append(texts, string(s.bytes(item)))
	}
	return texts
}

func askZ3(t *testing.T, script string) string {
	z3 := exec.CommandContext(t.Context(), testenv.Need(t, "z3"), "-in")
	z3.Stdin = strings.NewReader(script)
	out, _ := z3.CombinedOutput() // the text tells of an error
	return string(out)
}

func TestZ3ReadsBackModelsAndValues(t *testing.T) {
	const terms = "(a (select grid i) (next u) flags (f i true))"
	got := replies(t, "(set-option :produce-models true)"+memoryAndFunctions+symbolsOfEverySort+factsOfEverySort+"(check-sat) (get-model) (get-value "+terms+")")
	require.Equal(t, "sat", got[0])
	model := strings.Join(membersOf(got[1]), "\n")
	// Values of one sort that are spelled differently are different.
	var states []string
	for _, declaration := range regexp.MustCompile(`declare-fun (\S+) \(\) State`).FindAllStringSubmatch(model, -1) {
		states = append(states, declaration[1])
	}
	model = memoryAndFunctions + model + "(assert (distinct " + strings.Join(states, " ") + "))"
	definition, facts, _ := strings.Cut(factsOfEverySort, "\n")
	claims := strings.ReplaceAll(facts, "(assert ", "(and ")
	for _, pair := range membersOf(got[2]) {
		claims += "(= " + pair[1:]
	}
	assert.Equal(t, "sat\nunsat\n", askZ3(t, model+definition+"(check-sat) (assert (not (and "+claims+"))) (check-sat)"), model)
}

func TestValuesOfOtherSorts(t *testing.T) {
	assert.Equal(t, []string{
		"sat",
		"((a (store ((as const (Array (_ BitVec 4) Bool)) false) #b0011 true)) (f (lambda ((_x0 Bool)) (ite (= _x0 true) #b1 #b0))))",
		"((s (as @U_0 U)) ((= s (as @U_0 U)) true) ((= s (as @U_7 U)) false))",
		`(error "f:5:21: @V_0 is no value of this sort")`,
	}, replies(t, `(set-option :produce-models true) (declare-sort U 0) (declare-const s U)
		(declare-const a (Array (_ BitVec 4) Bool)) (assert (= a (store ((as const (Array (_ BitVec 4) Bool)) false) #x3 true)))
		(declare-fun f (Bool) (_ BitVec 1)) (assert (bvult (f false) (f true))) (check-sat)
		(get-value (a f)) (get-value (s (= s (as @U_0 U)) (= s (as @U_7 U))))
		(get-value (s (as @V_0 U)))`))
}

func TestSortsOutliveCompaction(t *testing.T) {
	assert.Equal(t, []string{"unsat", "sat"}, replies(t, "(set-option :global-declarations true)"+memoryAndFunctions+`
		(declare-const x Both) (define-fun same ((p Both) (q Both)) Bool (= p q)) (declare-const lone (Array State Bool))
		(reset-assertions) (declare-const y (|Pair of| State (Array (_ BitVec 2) Bool))) (declare-const s State)
		(check-sat-assuming ((same x y) (distinct y x))) (check-sat-assuming ((select lone s)))`))
}

func TestEveryDialectTakesArraysAndFunctions(t *testing.T) {
	const symbols = `(declare-sort U 0) (declare-const u U) (declare-fun f (U) (_ BitVec 8)) (declare-const i (_ BitVec 8)) (declare-const j (_ BitVec 8))
		(declare-const a (Array (_ BitVec 8) (_ BitVec 8))) (declare-const b (Array (_ BitVec 8) (_ BitVec 8)))`
	const a, b = "(= b (store a i (f u)))", "(and (= i j) (distinct (select b j) (f u)))"
	const first = "(set-option :produce-interpolants true)" + symbols + "(assert (! " + a + " :named A :interpolation-group g))"
	const both = first + "(assert (! " + b + " :named B)) (check-sat)"
	whole := func(reply string) string { return reply }
	member := func(i int) func(string) string { return func(reply string) string { return membersOf(reply)[i] } }
	for script, termOf := range map[string]func(string) string{
		both + "(get-interpolant (A))":                whole,
		both + "(get-interpolant (g))":                whole,
		both + "(get-interpolants (A))":               member(0),
		both + "(get-interpolants A B)":               member(0),
		both + "(get-interpolants)":                   member(0),
		both + "(get-interpolant A B (and))":          member(1),
		first + "(get-interpolant A " + b + ")":       whole,
		first + "(get-interpolant I (not " + b + "))": member(4),
	} {
		got := replies(t, script)
		interpolant := termOf(got[len(got)-1])
		assert.NotRegexp(t, `\b[aj]\b`, interpolant)
		assert.Equal(t, "unsat\n", askZ3(t, fmt.Sprintf("%s (assert (ite %s %s %s)) (check-sat)", symbols, interpolant, b, a)), script)
	}
}

func TestAScriptMayHaveItsOwnSelect(t *testing.T) {
	assert.Equal(t, []string{"unsat", "sat", `(error "f:3:15: the answer needs the operator store, but the script has its own meaning for that name")`},
		replies(t, `(set-option :produce-models true) (declare-sort Array 0) (declare-const store Array) (define-fun select ((x Array)) Bool false)
		(check-sat-assuming ((select store))) (reset) (set-option :produce-models true) (declare-const store (Array Bool Bool)) (assert (xor (select store true) (select store false)))
		(check-sat) (get-model)`))
}

func TestSortsThatExplodeAreRefused(t *testing.T) {
	script := "(define-sort S0 (T) (Array T T))"
	for i := range 4 {
		script += fmt.Sprintf("(define-sort S%d (T) (S%d (S%[2]d T)))", i+1, i)
	}
	got := replies(t, script)
	require.Len(t, got, 1)
	assert.Contains(t, got[0], "than the limit of 4096")
}

func TestWhatDependsOnTheSizeOfADeclaredSortIsUnknown(t *testing.T) {
	// This holds only if u is the one value of U.
	const script = `(declare-sort U 0) (declare-const u U) (define-sort Set () (Array U Bool))
		(assert (= (store ((as const Set) false) u true) ((as const Set) true)))
		(check-sat) (get-info :reason-unknown) (get-interpolant I false)`
	assert.Equal(t, []string{"unknown", "(:reason-unknown incomplete)", "unknown"}, replies(t, script))
	assert.Contains(t, warningsOf(t, script), "f:3:3: warning: the answer is unknown")
}
