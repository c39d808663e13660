// Bitcraig-bench runs bitcraig and its peers on the same scripts, and writes tables and a cactus plot.
package main

import (
	"context"
	"errors"
	"flag"
	"fmt"
	"io"
	"os"
	"os/exec"
	"os/signal"
	"path/filepath"
	"slices"
	"strings"
	"syscall"
	"time"
)

const usage = `Usage: bitcraig-bench [flags] FILE_OR_FOLDER...

Runs bitcraig, and those of its peers that are on the path (%s),
in turn on each script, and prints tables in Markdown. It compares verdicts with
the scripts' :status, but does not check interpolants.

`

var peers = []string{"bitwuzla", "mathsat", "smtinterpol"}

// A solver is run as its command followed by the path of a script.
type solver struct {
	name    string
	command []string
}

func main() {
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt, syscall.SIGTERM)
	err := run(ctx, os.Args[1:], os.Stdout, os.Stderr)
	if stop(); err != nil && !errors.Is(err, flag.ErrHelp) {
		fmt.Fprintln(os.Stderr, "bitcraig-bench:", err)
		os.Exit(1)
	}
}

func run(ctx context.Context, args []string, stdout, stderr io.Writer) error {
	flags := flag.NewFlagSet("bitcraig-bench", flag.ContinueOnError)
	flags.SetOutput(stderr)
	flags.Usage = func() {
		fmt.Fprintf(stderr, usage, strings.Join(peers, ", "))
		flags.PrintDefaults()
	}
	limit := flags.Duration("timeout", 30*time.Second, "the time limit of each run")
	plot := flags.String("plot", "", "write a cactus plot to `FILE`, as SVG")
	noPeers := flags.Bool("no-peers", false, "do not look for peers on the path")
	var given []solver
	flags.Func("solver", "add or replace a solver, as `NAME=COMMAND`; the command is split at spaces (repeatable)", func(value string) error {
		name, command, _ := strings.Cut(value, "=")
		if given = append(given, solver{name, strings.Fields(command)}); name == "" || strings.TrimSpace(command) == "" {
			return errors.New("expected NAME=COMMAND")
		}
		return nil
	})
	if err := flags.Parse(args); err != nil {
		return err
	} else if *limit <= 0 {
		return errors.New("--timeout must be positive")
	}
	solvers, err := chooseSolvers(given, !*noPeers)
	if err != nil {
		return err
	}
	scripts, err := findScripts(flags.Args())
	if err != nil {
		return err
	}
	b := benchmark{solvers: solvers, scripts: scripts, limit: *limit}
	if err := b.measure(ctx, stderr); err != nil {
		return err
	}
	if _, err := io.WriteString(stdout, b.markdown()); err != nil || *plot == "" {
		return err
	}
	return os.WriteFile(*plot, []byte(b.cactus()), 0o666)
}

// chooseSolvers puts bitcraig first.
func chooseSolvers(given []solver, findPeers bool) ([]solver, error) {
	solvers := []solver{{"bitcraig", []string{"bitcraig"}}}
	for _, name := range peers {
		if _, err := exec.LookPath(name); err == nil && findPeers {
			solvers = append(solvers, solver{name, []string{name}})
		}
	}
	for _, s := range given {
		if i := slices.IndexFunc(solvers, func(known solver) bool { return known.name == s.name }); i >= 0 {
			solvers[i] = s
		} else {
			solvers = append(solvers, s)
		}
	}
	for _, s := range solvers {
		if _, err := exec.LookPath(s.command[0]); err != nil {
			return nil, fmt.Errorf("%w; say where it is with --solver %s=COMMAND", err, s.name)
		}
	}
	return solvers, nil
}

func findScripts(paths []string) (scripts []string, err error) {
	for _, path := range paths {
		if info, err := os.Stat(path); err != nil {
			return nil, err
		} else if !info.IsDir() {
			scripts = append(scripts, path)
			continue
		}
		entries, err := os.ReadDir(path)
		if err != nil {
			return nil, err
		}
		for _, entry := range entries {
			if strings.HasSuffix(entry.Name(), ".smt2") && !entry.IsDir() {
				scripts = append(scripts, filepath.Join(path, entry.Name()))
			}
		}
	}
	if len(scripts) == 0 {
		return nil, errors.New("no scripts: name .smt2 files, or folders that hold some")
	}
	return scripts, nil
}
