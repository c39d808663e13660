// Bitcraig decides SMT-LIB scripts over bit-vectors, arrays and functions, and computes their Craig interpolants.
package main

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"os/signal"
	"syscall"
	"time"
)

// The exit statuses. The last two are what a shell reports after SIGINT and SIGPIPE.
const (
	statusOK          = 0
	statusFailed      = 1
	statusUsage       = 2
	statusInterrupted = 130
	statusClosedPipe  = 141
)

// The causes with which the context of a command can end, besides its limits.
var (
	errInterrupted = errors.New("interrupted")
	errClosedPipe  = errors.New("the output was closed")
)

// cleanUpTime passes before a second signal kills: timeout sends two, and temporary files are still to be removed.
const cleanUpTime = time.Second / 2

// A subcommand is selected by the first argument. Its run gets the others, and returns the exit status.
type subcommand struct {
	name, arguments, summary string
	run                      func(ctx context.Context, args []string) int
}

var subcommands = []subcommand{
	{"check", "[flags] FILE...", "prove or refute a Verilog design, or a BTOR2 or AIGER model", runCheck},
	{"explain", "[flags] FILE", "show what the interpolants of a script say", runExplain},
	{"verify", "PROBLEM PROOF", "check an LRAT or LIDRUP proof", runVerify},
}

func main() { os.Exit(run(os.Args[1:])) }

func run(args []string) int {
	ctx, cancel := context.WithCancelCause(context.Background())
	defer cancel(nil)
	signals := make(chan os.Signal, 1)
	signal.Notify(signals, os.Interrupt, syscall.SIGTERM)
	go func() {
		<-signals
		cancel(errInterrupted)
		time.Sleep(cleanUpTime)
		signal.Stop(signals)
	}()
	go func() {
		if awaitClosedPipe(os.Stdout) {
			cancel(errClosedPipe)
		}
	}()
	for _, c := range subcommands {
		if len(args) > 0 && args[0] == c.name {
			return c.run(ctx, args[1:])
		}
	}
	if callsModelChecker(args) {
		return runCheck(ctx, args)
	}
	return runScript(ctx, args)
}

// fail reports what keeps a command from running, and returns status.
func fail(status int, err error) int {
	fmt.Fprintln(os.Stderr, "bitcraig:", err)
	return status
}

// statusOf returns the exit status of a command that ended with err.
func statusOf(err error) int {
	switch {
	case err == nil:
		return statusOK
	case errors.Is(err, errInterrupted):
		return statusInterrupted
	case errors.Is(err, errClosedPipe):
		return statusClosedPipe
	}
	return statusFailed
}

// openInput opens a file, or standard input for "-", and returns its name for messages.
func openInput(path string) (in io.ReadCloser, name string, err error) {
	if path == "-" {
		return os.Stdin, "<stdin>", nil
	}
	in, err = os.Open(path)
	return in, path, err
}
