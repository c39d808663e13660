package main

import (
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

func TestRandomHornProblemsAgreeWithEnumeration(t *testing.T) {
	var out strings.Builder
	require.NoError(t, runHorn(t.Context(), &out, 1, 150, time.Second), out.String())
	assert.Regexp(t, `(?s) sat by predicates\n.* unsat by predicates\n`, out.String())
	t.Log(out.String())
}

func TestTheJudgeOfHornProblemsKnowsWrongReplies(t *testing.T) {
	clause := func(text string) hornClause {
		parts := mustParse(text)
		return hornClause{body: parts[0].List, constraint: parts[1], head: parts[2]}
	}
	const first, second = "(step 1 (R0 #b00) :clause 1 :line 0 :premises ())", "(step 2 (R0 #b10) :clause 2 :line 0 :premises (1))"
	const last = "(step 3 false :clause 3 :line 0 :premises (2))"
	for _, c := range []struct{ bad, replies, kind string }{
		{"#b01", "sat ((define-fun R0 ((a (_ BitVec 2))) Bool (= ((_ extract 0 0) a) #b0))) ()", ""},
		{"#b01", "sat ((define-fun R0 ((a (_ BitVec 2))) Bool (distinct a #b01))) ()", "wrong model"},
		{"#b01", "unsat () ()", "wrong verdict"},
		{"#b10", "sat () ()", "wrong verdict"},
		{"#b10", "unsat () (" + first + second + last + ")", ""},
		{"#b10", "unsat () (" + first + second + ")", "wrong derivation"},
		{"#b10", "unsat () (" + first + first + last + ")", "wrong derivation"},
	} {
		p := hornProblem{[][]sexpr{{hornWord}}, []hornClause{
			clause("() true (R0 #b00)"), clause("((R0 x)) true (R0 (bvadd x #b10))"), clause("((R0 x)) (= x " + c.bad + ") false"),
		}}
		if err := p.judge(mustParse(c.replies)); c.kind == "" {
			assert.NoError(t, err, c.replies)
		} else {
			assert.ErrorContains(t, err, c.kind, c.replies)
		}
	}
}
