package main

import (
	"context"
	"fmt"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"time"
)

// A status is how a run ended.
type status string

const (
	answered status = "answered"
	timedOut status = "timeout"
	failed   status = "failed" // an error, a crash, unknown, or a missing reply
	wrong    status = "wrong"  // a verdict against the script's :status
)

type outcome struct {
	status             status
	seconds, megabytes float64
	size               int // of all interpolants
}

type benchmark struct {
	solvers  []solver
	scripts  []string
	limit    time.Duration
	outcomes [][]outcome // by script and solver
}

// measure reads no reply until all runs are over. Linux starts a child's peak
// memory at its parent's, so this process must stay small until then.
func (b *benchmark) measure(ctx context.Context, progress io.Writer) error {
	folder, err := os.MkdirTemp("", "bitcraig-bench")
	if err != nil {
		return err
	}
	defer os.RemoveAll(folder)
	replies := func(script, solver int) string { return filepath.Join(folder, fmt.Sprint(script, "-", solver)) }
	for i, script := range b.scripts {
		b.outcomes = append(b.outcomes, make([]outcome, len(b.solvers)))
		for k, s := range b.solvers {
			if b.outcomes[i][k], err = b.runOnce(ctx, s, script, replies(i, k)); err != nil {
				return fmt.Errorf("%s on %s: %w", s.name, script, err)
			}
			fmt.Fprintf(progress, "%d/%d %s: %s %.2f s\n", i+1, len(b.scripts), script, s.name, b.outcomes[i][k].seconds)
		}
	}
	for i, path := range b.scripts {
		script, err := os.ReadFile(path)
		if err != nil {
			return err
		}
		asked := questions(string(script))
		for k := range b.solvers {
			reply, err := os.ReadFile(replies(i, k))
			if err != nil {
				return err
			}
			if o := &b.outcomes[i][k]; o.status == answered {
				o.status, o.size = readReplies(asked, string(reply))
			}
		}
	}
	return nil
}

// runOnce takes a solver that ends well for one that has answered.
func (b *benchmark) runOnce(ctx context.Context, s solver, script, replies string) (outcome, error) {
	out, err := os.Create(replies)
	if err != nil {
		return outcome{}, err
	}
	defer out.Close()
	limited, cancel := context.WithTimeout(ctx, b.limit)
	defer cancel()
	cmd := exec.CommandContext(limited, s.command[0], slices.Concat(s.command[1:], []string{script})...)
	cmd.Stdout = out
	killWithChildren(cmd)
	start := time.Now()
	err = cmd.Run()
	o := outcome{status: answered, seconds: time.Since(start).Seconds()}
	switch {
	case ctx.Err() != nil:
		return o, context.Cause(ctx)
	case limited.Err() != nil:
		o.status = timedOut
	case cmd.ProcessState == nil:
		return o, err
	case err != nil:
		o.status = failed
	default:
		o.megabytes = peakMegabytes(cmd.ProcessState)
	}
	return o, nil
}
