package main

import (
	"encoding/xml"
	"fmt"
	"io"
	"math/rand/v2"
	"os"
	"path/filepath"
	"runtime"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/bitcraig/bitcraig/internal/base/sexp"
	"github.com/bitcraig/bitcraig/internal/testutil/termtest"
	"github.com/bitcraig/bitcraig/internal/word/term"
)

const script = `(set-info :source |(check-sat)|) ; (check-sat)
(set-info :status unsat)(check-sat)(get-interpolant (a))(get-interpolants (a) (b))(exit)(check-sat)`

// TestMain lets the test program stand in for a solver.
func TestMain(m *testing.M) {
	switch os.Args[min(1, len(os.Args)-1)] {
	case "hungry":
		ballast := slices.Repeat([]byte{1}, 200<<20)
		runtime.KeepAlive(ballast)
		fallthrough
	case "good":
		fmt.Println("unsat (bvult x y) (true (and p q r))")
	case "slow":
		time.Sleep(time.Hour)
	case "crash":
		os.Exit(3)
	default:
		os.Exit(m.Run())
	}
}

func sizeOfText(t *testing.T, text string) int {
	terms, err := sexp.Parse(text)
	require.NoError(t, err)
	return sizeOfTerms(terms...)
}

func TestSizeIsThatOfTheStore(t *testing.T) {
	for seed := range uint64(50) {
		store := term.NewStore()
		leaves := []term.ID{store.Var("x", 4), store.Var("a (name)", 4), store.Var("_let1", 2), store.Var("p", 0)}
		for _, root := range termtest.Random(store, rand.New(rand.NewPCG(seed, 0)), leaves, 60) {
			text := term.Format(store, root)
			require.Equal(t, store.Size(root), sizeOfText(t, text), text)
		}
	}
}

func TestSizeOfOtherSpellings(t *testing.T) {
	for text, want := range map[string]int{
		"(and (= x (_ bv1 8)) (= |x| (_ bv1 8)) (= x (_ bv2 8)))":              4,
		"(let ((a (f x))) (and (let ((a (g a)) (b a)) (or a b)) (not (h a))))": 5,
		"(define-fun I () Bool (= x y))":                                       1,
		"(= x y) (= x y)":                                                      2,
		"(let) (let (()) x) (let ((a)) (()))":                                  0,
	} {
		assert.Equal(t, want, sizeOfText(t, text), text)
	}
}

func TestReplies(t *testing.T) {
	for reply, want := range map[string]outcome{
		"success\nunsat\n(= x y)\n(\n(not p) (or p q)\n)\n": {status: answered, size: 2},
		"unsat p (p q)":                    {status: answered},
		"sat p (p q)":                      {status: wrong},
		"unknown p (p q)":                  {status: failed},
		`unsat (error "no ) proof") (p q)`: {status: failed},
		"unsat p (p (or p":                 {status: failed},
		"unsat ) (p q)":                    {status: failed},
		"unsat p ) |":                      {status: failed},
		"":                                 {status: failed},
	} {
		var got outcome
		got.status, got.size = readReplies(questions(script), reply)
		assert.Equal(t, want, got, reply)
	}
}

func TestTablesAndPlot(t *testing.T) {
	b := benchmark{
		solvers: []solver{{name: "bitcraig"}, {name: "<peer>"}}, scripts: []string{"dir/a|b.smt2", "c.smt2"}, limit: 7950 * time.Millisecond,
		outcomes: [][]outcome{
			{{answered, 0.45, 16, 1}, {answered, 0.95, 112, 19}},
			{{answered, 0.95, 500, 500}, {status: failed, seconds: 0.01}},
		},
	}
	tables := b.markdown()
	assert.Contains(t, tables, "| bitcraig | 2 of 2 | 0 | 1.4 | – | – | – |\n")
	assert.Contains(t, tables, `| \<peer> | 1 of 2 | 0 | 8.9 | 0.250 | 0.250 | 0.100 |`) // the root of 1/2 times 1/8
	assert.Contains(t, tables, `| a\|b | 0.450 | 16 | 1 | 0.950 | 112 | 19 |`)
	assert.Contains(t, tables, "| c | 0.950 | 500 | 500 | failed | – | – |")

	var plot struct {
		Lines []struct {
			Points string `xml:"points,attr"`
		} `xml:"polyline"`
		Texts []string `xml:"text"`
	}
	require.NoError(t, xml.Unmarshal([]byte(b.cactus()), &plot))
	assert.Subset(t, plot.Texts, []string{"bitcraig: 2", "<peer>: 1", "0.1 s", "1 s", "7.95 s"})
	assert.Equal(t, "382.0,242.1 700.0,188.4", plot.Lines[0].Points)
	assert.Equal(t, "382.0,188.4", plot.Lines[1].Points)
}

func TestRunsEachSolver(t *testing.T) {
	folder := t.TempDir()
	path, plot := filepath.Join(folder, "one.smt2"), filepath.Join(folder, "plot.svg")
	require.NoError(t, os.WriteFile(path, []byte(script), 0o600))
	as := func(role string) solver { return solver{role, []string{os.Args[0], role}} }

	b := benchmark{solvers: []solver{as("hungry"), as("good"), as("crash")}, scripts: []string{path}, limit: time.Minute}
	require.NoError(t, b.measure(t.Context(), io.Discard))
	hungry, good, crash := b.outcomes[0][0], b.outcomes[0][1], b.outcomes[0][2]
	assert.Equal(t, []any{answered, 3, failed}, []any{good.status, good.size, crash.status})
	if runtime.GOOS == "linux" {
		assert.Greater(t, hungry.megabytes, max(200, good.megabytes))
	}

	var tables strings.Builder
	args := []string{"--no-peers", "--timeout", "50ms", "--plot", plot, "--solver", "bitcraig=" + os.Args[0] + " slow", folder}
	require.NoError(t, run(t.Context(), args, &tables, io.Discard))
	assert.Contains(t, tables.String(), "| one | timeout |")
	assert.FileExists(t, plot)
}

func TestBadUsage(t *testing.T) {
	self := "--solver=bitcraig=" + os.Args[0]
	for want, args := range map[string][]string{
		"NAME=COMMAND":         {"--solver", "z3"},
		"must be positive":     {"--timeout", "0s"},
		"no scripts":           {self, t.TempDir()},
		"missing.smt2":         {self, "missing.smt2"},
		"--solver new=COMMAND": {self, "--solver", "new=./no-such-solver"},
	} {
		assert.ErrorContains(t, run(t.Context(), args, io.Discard, io.Discard), want)
	}
}
