package main

import (
	"bufio"
	"context"
	"fmt"
	"io"
	"os/exec"
	"strings"
	"time"
)

// A z3 is one process that serves a whole run, since starting it costs more than most checks.
type z3 struct {
	program string
	limit   time.Duration // of each check

	process *exec.Cmd
	in      io.WriteCloser
	out     *bufio.Scanner
	served  int
}

const (
	// batchesPerProcess keeps z3 from slowing down under what its popped levels leave behind.
	batchesPerProcess = 500
	// limitsPerBatch is how many time limits a batch may take. z3 does not look at its own while it bit-blasts.
	limitsPerBatch = 4
	endMark        = "end-of-batch"
)

func (z *z3) start(ctx context.Context) error {
	process := exec.CommandContext(ctx, z.program, "-in", "-memory:2000", fmt.Sprint("-t:", z.limit.Milliseconds()))
	in, err := process.StdinPipe()
	if err != nil {
		return err
	}
	out, err := process.StdoutPipe()
	if err != nil {
		return err
	}
	if err := process.Start(); err != nil {
		return fmt.Errorf("z3 is needed as the judge: %w", err)
	}
	z.process, z.in, z.out, z.served = process, in, bufio.NewScanner(out), 0
	return nil
}

func (z *z3) stop() {
	if z.process != nil {
		_ = z.process.Process.Kill() // it may have ended by itself
		_ = z.process.Wait()         // which reports the kill
		z.process = nil
	}
}

// ask runs commands in a level of their own, and returns the lines of z3's replies: fewer, if it hangs or dies.
func (z *z3) ask(ctx context.Context, commands []sexpr) (lines []string, err error) {
	if z.served++; z.process == nil || z.served > batchesPerProcess {
		z.stop()
		if err := z.start(ctx); err != nil {
			return nil, err
		}
	}
	process, in := z.process.Process, z.in
	defer time.AfterFunc(limitsPerBatch*z.limit, func() { _ = process.Kill() }).Stop()
	// Replies are a few bytes each, so their pipe does not fill while this waits. A failure shows as missing replies.
	_, _ = io.WriteString(in, "(push)\n"+format(commands)+`(pop)(echo "`+endMark+"\")\n")
	for z.out.Scan() {
		if strings.Contains(z.out.Text(), endMark) {
			return lines, nil
		}
		lines = append(lines, z.out.Text())
	}
	z.stop()
	return lines, ctx.Err()
}
