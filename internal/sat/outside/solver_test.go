//go:build linux

package outside

import (
	"context"
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/bitcraig/bitcraig/internal/sat"
	"github.com/bitcraig/bitcraig/internal/sat/proof"
)

// solve asks a command about clauses that imply literal 4, under the assumption z. It requires that no file is left.
func solve(ctx context.Context, t *testing.T, command string, z proof.Lit) (s *Solver, result sat.Result, failure error) {
	temporary := t.TempDir()
	t.Setenv("TMPDIR", temporary)
	s = New(command, proof.NewStore(), func(err error) { failure = err })
	for range 3 {
		s.NewVar()
	}
	s.AddClause(0, 2)
	s.AddClause(0, 3)
	s.AddClause(1, 2, 4)
	s.AddClause(1, 3, 4)
	result = s.Solve(ctx, sat.Query{Assume: []proof.Lit{z}})
	left, err := os.ReadDir(temporary)
	require.NoError(t, err)
	require.Empty(t, left)
	return s, result, failure
}

// script returns a command that has the problem as $1 and the proof as $2.
func script(text string) string { return "sh -c '" + text + "' solver" }

func TestTakesAnswersThatHold(t *testing.T) {
	s, result, err := solve(t.Context(), t, script("echo c hello; echo s SATISFIABLE; echo v 1; echo v 3 0; exit 10"), 4)
	require.NoError(t, err)
	assert.Equal(t, sat.Sat, result)
	assert.Equal(t, []bool{true, false, true}, []bool{s.Value(0), s.Value(2), s.Value(4)})

	s, result, err = solve(t.Context(), t, script("echo 1 0 >$2; echo s UNSATISFIABLE; exit 20"), 5)
	require.NoError(t, err)
	assert.Equal(t, sat.Unsat, result)
	assert.Equal(t, []proof.Lit{5}, s.Failed())
}

func TestNamesEachFailure(t *testing.T) {
	for command, want := range map[string]string{
		"no-such-solver":                      "the SAT solver no-such-solver: it cannot be started",
		"'open":                               "a quote that is not closed",
		"true":                                "it ended without the line s SATISFIABLE",
		script("kill -SEGV $$"):               "it failed (signal: segmentation fault",
		script("echo bad flag >&2; exit 1"):   "it failed (exit status 1): bad flag",
		script("echo s SATISFIABLE"):          "does not satisfy clause 1",
		script("echo v 1 9 0; exec sleep 60"): `line 1 of its output: "9" is no literal`,
		script("echo s UNSATISFIABLE"):        "wrote no proof",

		script("echo 0 >$2; echo s UNSATISFIABLE"):        "it does not follow by unit propagation",
		script("echo 4 0 -4 0 >$2; echo s UNSATISFIABLE"): "with --no-factor",
		script("echo factor=$CADICAL_FACTOR >&2; exit 1"): "factor=0",
	} {
		_, result, err := solve(t.Context(), t, command, 4)
		assert.Equal(t, sat.Unknown, result, command)
		assert.ErrorContains(t, err, want, command)
	}
}

func TestStoppingEndsWhatTheProgramStarted(t *testing.T) {
	idFile := filepath.Join(t.TempDir(), "id")
	ctx, cancel := context.WithCancelCause(t.Context())
	var id []byte
	go func() {
		for ; len(id) == 0 && ctx.Err() == nil; time.Sleep(time.Millisecond) {
			id, _ = os.ReadFile(idFile)
		}
		cancel(context.DeadlineExceeded)
	}()
	_, _, err := solve(ctx, t, script("sleep 600 & echo $! >"+idFile+"; wait"), 4)
	require.ErrorContains(t, err, "it was stopped: context deadline exceeded")
	require.Eventually(t, func() bool {
		status, err := os.ReadFile(fmt.Sprintf("/proc/%s/stat", strings.TrimSpace(string(id))))
		return err != nil || strings.Contains(string(status), ") Z ")
	}, time.Minute, time.Millisecond)
}

func FuzzReply(f *testing.F) {
	f.Add("c comment\ns SATISFIABLE\nv 1 -2\nv 3 0\n")
	f.Fuzz(func(t *testing.T, output string) {
		r := reply{variables: 3}
		if r.read(strings.NewReader(output)) == nil && r.result != sat.Unknown {
			require.Contains(t, output, "SATISFIABLE")
		}
	})
}
