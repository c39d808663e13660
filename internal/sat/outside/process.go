package outside

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"os/exec"
	"strings"
	"time"
	"unicode"

	"github.com/bitcraig/bitcraig/internal/base/fault"
)

// The exit statuses with which SAT solvers answer.
const (
	statusSat   = 10
	statusUnsat = 20
)

// outputPatience is how long the output may stay open after the program has ended, held by something that it started.
const outputPatience = time.Second

// noVariableAddition turns off in CaDiCaL a technique that version 3.0.0 has on, and whose steps have
// no interpolant. As a flag it would make older versions, and other solvers, refuse to run.
const noVariableAddition = "CADICAL_FACTOR=0"

// run starts the command, without a shell, and gives its output to read. Nothing of it runs on afterwards.
func run(ctx context.Context, command string, read func(io.Reader) error, files ...string) error {
	words, err := split(command)
	if err != nil {
		return err
	}
	process := exec.CommandContext(ctx, words[0], append(words[1:], files...)...)
	process.Env = append([]string{noVariableAddition}, os.Environ()...) // the user's setting comes later, and wins
	output, input := io.Pipe()
	var complaint lastLine
	process.Stdout, process.Stderr, process.WaitDelay = input, &complaint, outputPatience
	kill := setProcessGroup(process)
	process.Cancel = kill
	if err := process.Start(); err != nil {
		return fmt.Errorf("it cannot be started: %w", err)
	}
	unreadable := make(chan error, 1)
	go func() {
		err := func() (err error) {
			defer fault.Recover(&err)
			return read(output)
		}()
		if _ = output.Close(); err != nil {
			_ = kill()
		}
		unreadable <- err
	}()
	_ = process.Wait() // its state says more
	_ = kill()
	_ = input.Close()
	if err := <-unreadable; err != nil {
		return err
	}
	if status := process.ProcessState.ExitCode(); status != 0 && status != statusSat && status != statusUnsat {
		return fmt.Errorf("it failed (%v)%s", process.ProcessState, complaint.quote())
	}
	return nil
}

// split cuts a command at blanks that are not within quotes.
func split(command string) (words []string, err error) {
	var quote rune
	inWord := false
	for _, c := range command {
		if quote == 0 && unicode.IsSpace(c) {
			inWord = false
			continue
		}
		if !inWord {
			words, inWord = append(words, ""), true
		}
		switch {
		case c == quote:
			quote = 0
		case quote == 0 && (c == '"' || c == '\''):
			quote = c
		default:
			words[len(words)-1] += string(c)
		}
	}
	if quote != 0 || len(words) == 0 {
		return nil, errors.New("the command is blank, or has a quote that is not closed")
	}
	return words, nil
}

// A lastLine keeps the end of what is written to it.
type lastLine struct{ text []byte }

// maxComplaint is how many bytes of the program's standard error fit into our one-line error.
const maxComplaint = 200

func (l *lastLine) Write(p []byte) (int, error) {
	l.text = append(l.text, p...)
	l.text = l.text[max(0, len(l.text)-maxComplaint):]
	return len(p), nil
}

func (l *lastLine) quote() string {
	text := strings.TrimSpace(strings.ToValidUTF8(string(l.text), ""))
	if text == "" {
		return ""
	}
	return ": " + text[strings.LastIndexByte(text, '\n')+1:]
}
