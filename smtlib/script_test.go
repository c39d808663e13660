package smtlib_test

import (
	"context"
	"io"
	"path/filepath"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/bitcraig/bitcraig/bv"
	"github.com/bitcraig/bitcraig/smtlib"
)

func TestParseKeepsWhatIsInForceAtTheEnd(t *testing.T) {
	m := bv.NewManager()
	mine := m.Symbol("p", bv.Bool)
	script, err := smtlib.Parse(m, strings.NewReader(`
		(declare-const gone Bool) (assert gone) (reset)
		(declare-const lost Bool) (assert lost) (reset-assertions)
		(declare-const p Bool) (assert (! p :named |it holds|))
		(push 1) (declare-const q Bool) (assert q) (check-sat) (get-model) (pop 1)
		(assert (not p)) (check-sat-assuming (p)) (get-interpolant (|it holds|)) (echo "done")
		(exit) (assert false)`))
	require.NoError(t, err)
	require.Len(t, script.Symbols, 1)
	p := script.Symbols[0]
	assert.NotEqual(t, mine, p)
	assert.Equal(t, []bv.Term{p, p.Not()}, script.Assertions)
	assert.Equal(t, []string{"it holds", ""}, script.Names)
	assert.NoError(t, m.And(mine, p).Err())

	for range 2 { // a term's own names do not stay
		named, err := script.Term("(! |it holds| :named again) ; a comment")
		require.NoError(t, err)
		assert.Equal(t, p, named)
	}
	_, err = script.Term("q")
	assert.ErrorContains(t, err, "unknown symbol q")
}

func TestBadTextSaysWhere(t *testing.T) {
	m := bv.NewManager()
	p := m.Symbol("p", bv.Bool)
	for text, want := range map[string]string{
		"":             "1:1: expected a term, found nothing",
		"p p":          "1:3: expected the end of the text, found p",
		"p) (p":        "1:2: this closing parenthesis closes nothing",
		"(not (not p":  "lacks 2 closing parentheses",
		"(and p\n  q)": "2:3: unknown symbol q",
		"(not |p)":     "1:6: the input ends inside this quoted symbol",
	} {
		parsed, err := smtlib.ParseTerm(m, text, p)
		assert.ErrorContains(t, err, want, text)
		assert.Equal(t, err, parsed.Err())
	}
	for script, want := range map[string]string{
		"(check-sat)\n (assert q)": "2:10: unknown symbol q",
		"(get-nothing)":            "1:2: unknown command get-nothing",
		"()":                       "1:1: this command is empty",
	} {
		_, err := smtlib.Parse(m, strings.NewReader(script))
		assert.ErrorContains(t, err, want)
	}
}

func TestMisuseIsAnError(t *testing.T) {
	m, empty := bv.NewManager(), strings.NewReader("")
	p := m.Symbol("p", bv.Bool)
	second := func(_ any, err error) error { return err }
	var noContext context.Context
	for want, err := range map[string]error{
		"context is nil":       smtlib.Run(noContext, empty, io.Discard, smtlib.Config{}),
		"the script is nil":    smtlib.Run(t.Context(), nil, io.Discard, smtlib.Config{}),
		"replies is nil":       smtlib.Run(t.Context(), empty, nil, smtlib.Config{}),
		"unknown option speed": smtlib.Run(t.Context(), empty, io.Discard, smtlib.Config{Options: map[string]string{"speed": "1"}}),
		"script is nil":        second(smtlib.Parse(m, nil)),
		"the manager is nil":   second(smtlib.Parse(nil, empty)),
		"manager is nil":       second(smtlib.ParseTerm(nil, "true")),
		"another manager":      second(smtlib.ParseTerm(bv.NewManager(), "p", p)),
		"the zero Term":        second(smtlib.ParseTerm(m, "p", bv.Term{})),
		"as a symbol is none":  second(smtlib.ParseTerm(m, "p", p.Not())),
		"two symbols":          second(smtlib.ParseTerm(m, "p", p, m.Symbol("p", 1))),
		"true is built in":     second(smtlib.ParseTerm(m, "true", m.Symbol("true", bv.Bool))),
		"not made by Parse":    second(new(smtlib.Script).Term("true")),
	} {
		assert.ErrorContains(t, err, want)
	}
}

func TestRunWritesNoFileAndStartsNoProgram(t *testing.T) {
	path := filepath.Join(t.TempDir(), "out")
	var replies strings.Builder
	script := `(set-option :regular-output-channel "` + path + `") (set-option :sat-command "cat")`
	assert.ErrorIs(t, smtlib.Run(t.Context(), strings.NewReader(script), &replies, smtlib.Config{}), smtlib.ErrFailed)
	assert.Equal(t, 2, strings.Count(replies.String(), `(error "<script>:1:`))
	assert.NoFileExists(t, path)
}

func TestParseTermKnowsTheSortsOfItsSymbols(t *testing.T) {
	m := bv.NewManager()
	state := m.DeclareSort("State")
	s, seen := m.Declare("s", state), m.Declare("seen", m.ArraySort(state, m.WordSort(bv.Bool)))
	next := m.Declare("next", m.FunctionSort([]bv.Sort{state}, state))
	const text = "(= seen (store ((as const (Array State Bool)) false) (next s) true))"
	parsed, err := smtlib.ParseTerm(m, text, s, seen, next)
	require.NoError(t, err)
	assert.Equal(t, text, parsed.String())
	_, err = smtlib.ParseTerm(m, "s", s, m.Declare("t", m.DeclareSort("State")))
	assert.ErrorContains(t, err, "two sorts are named State")
}
