package main

import (
	"bufio"
	"context"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"runtime"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

// A conversation is a running solver as a client has it: standard error is merged into the replies.
type conversation struct {
	*testing.T
	process *exec.Cmd
	in      io.WriteCloser
	out     io.ReadCloser
	replies *bufio.Reader
}

func converse(t *testing.T, args ...string) *conversation {
	// Only a solver that fails to reply meets this limit.
	ctx, cancel := context.WithTimeout(t.Context(), time.Minute)
	t.Cleanup(cancel)
	c := &conversation{T: t, process: exec.CommandContext(ctx, "bitcraig", args...)}
	var err error
	c.in, err = c.process.StdinPipe()
	require.NoError(t, err)
	c.out, err = c.process.StdoutPipe()
	require.NoError(t, err)
	c.process.Stderr, c.replies = c.process.Stdout, bufio.NewReader(c.out)
	require.NoError(t, c.process.Start())
	return c
}

func (c *conversation) send(text string) {
	_, err := io.WriteString(c.in, text)
	require.NoError(c, err)
}

// expect waits for one line, in which "..." stands for any text.
func (c *conversation) expect(reply string) {
	line, err := c.replies.ReadString('\n')
	require.NoError(c, err, "while waiting for %s", reply)
	require.Regexp(c, "^"+strings.ReplaceAll(regexp.QuoteMeta(reply), `\.\.\.`, ".*")+"\n$", line)
}

// end waits for the solver to exit by itself, and returns its status and what else it wrote.
func (c *conversation) end() (status int, rest string) {
	text, _ := io.ReadAll(c.replies) // the test may have closed the pipe
	_ = c.process.Wait()             // the status tells
	return c.process.ProcessState.ExitCode(), string(text)
}

// TestClients plays transcripts. The first line holds the flags. Each later one is sent
// without its newline, and if it has " => ", what follows that is awaited before going on.
func TestClients(t *testing.T) {
	files, err := filepath.Glob("testdata/clients/*.txt")
	require.NoError(t, err)
	require.NotEmpty(t, files)
	for _, file := range files {
		t.Run(filepath.Base(file), func(t *testing.T) {
			transcript, err := os.ReadFile(file)
			require.NoError(t, err)
			lines := strings.Split(strings.TrimSpace(strings.ReplaceAll(string(transcript), "\r", "")), "\n")
			c := converse(t, strings.Fields(lines[0])[1:]...)
			for _, line := range lines[1:] {
				command, reply, waits := strings.Cut(line, " => ")
				if waits {
					c.send(command)
					c.expect(reply)
				} else {
					c.send(command + "\n")
				}
			}
			status, rest := c.end()
			assert.Equal(t, statusOK, status)
			assert.Empty(t, rest)
		})
	}
}

// factoring asks for the factors of a product of two primes, which no test will live to see.
const factoring = `(declare-const x (_ BitVec 64)) (declare-const y (_ BitVec 64))
	(assert (= (bvmul ((_ zero_extend 64) x) ((_ zero_extend 64) y)) (bvmul (_ bv18446744073709551557 128) (_ bv11400714819323198393 128))))`

func TestTimeLimitEndsTheRun(t *testing.T) {
	c := converse(t, "--time-limit", "1000")
	c.send(factoring + "(check-sat)")
	c.expect("unknown")
	status, rest := c.end()
	assert.Equal(t, statusFailed, status)
	assert.Equal(t, "(error \"<stdin>: the time limit was reached\")\n", rest)
}

func TestMemoryLimitEndsOnlyTheCheck(t *testing.T) {
	c := converse(t, "--memory-limit", "30", "--no-abstraction")
	c.send(strings.NewReplacer("64", "1024", "128", "2048").Replace("(push 1)"+factoring) + "(check-sat) (get-info :reason-unknown)")
	c.expect("unknown")
	c.expect("(:reason-unknown memout)")
	c.send("(pop 1) (check-sat) (exit)")
	c.expect("sat")
	status, _ := c.end()
	assert.Equal(t, statusOK, status)
}

func TestInterrupt(t *testing.T) {
	if runtime.GOOS == "windows" {
		t.Skip("Windows cannot send an interrupt to one process")
	}
	for _, work := range []string{"", factoring + "(check-sat)"} {
		c := converse(t)
		c.send(`(echo "ready")` + work)
		c.expect(`"ready"`)
		require.NoError(t, c.process.Process.Signal(os.Interrupt))
		status, rest := c.end()
		assert.Equal(t, statusInterrupted, status)
		assert.Regexp(t, `^(unknown\n)?(\(error ".*interrupted"\)\n)?$`, rest)
	}
}

func TestClosedPipeEndsTheCheck(t *testing.T) {
	if runtime.GOOS != "linux" {
		t.Skip("only Linux reports a closed pipe before the next write")
	}
	c := converse(t)
	c.send(factoring + `(echo "ready") (check-sat)`)
	c.expect(`"ready"`)
	require.NoError(t, c.out.Close())
	status, _ := c.end()
	assert.True(t, status == statusClosedPipe || c.process.ProcessState.String() == "signal: broken pipe", c.process.ProcessState)
}
