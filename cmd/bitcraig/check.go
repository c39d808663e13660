package main

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"runtime"
	"slices"
	"strconv"
	"strings"
	"sync/atomic"

	"github.com/bitcraig/bitcraig/bitblast"
	"github.com/bitcraig/bitcraig/internal/base/limit"
	"github.com/bitcraig/bitcraig/internal/base/option"
	"github.com/bitcraig/bitcraig/internal/base/spelling"
	"github.com/bitcraig/bitcraig/internal/mc"
	"github.com/bitcraig/bitcraig/internal/mc/btor2"
)

const checkUsage = `bitcraig check decides whether a BTOR2 model can reach a bad state.

Usage:
  bitcraig check [flags] MODEL

The first line of output is sat (it can, and a witness follows), unsat (it cannot) or unknown.
`

// A modelCheck is one run of the check command.
type modelCheck struct {
	options         option.Set
	engines         string
	bound, property int
	vcd, invariant  string
	verbose         bool
}

func runCheck(ctx context.Context, args []string) int {
	c := modelCheck{options: option.Default()}
	c.options.Threads = runtime.GOMAXPROCS(0)
	flags := newFlagSet(checkUsage)
	flags.StringVar(&c.engines, "engine", "", "run these `NAMES`, with commas between, and not the portfolio: "+strings.Join(mc.Engines(), ", "))
	c.bound, c.property = mc.Unbounded, -1
	flags.Func("bound", "answer unknown once runs of `N` steps are ruled out", natural(&c.bound))
	flags.Func("property", "check only bad property `N`, counting from 0", natural(&c.property))
	flags.StringVar(&c.vcd, "vcd", "", "after sat, write the waveform to `FILE`")
	flags.StringVar(&c.invariant, "invariant", "", "after unsat, write the proof to `FILE` as an SMT-LIB script")
	flags.BoolVar(&c.verbose, "verbose", false, "report each engine's progress on standard error")
	flags.abbreviate("verbose", "v")
	flags.addOptions(&c.options)
	return flags.run(args, func(files []string) int {
		if len(files) != 1 {
			return usageError(errors.New("check takes one model, or - for standard input"))
		}
		config, err := c.config()
		if err != nil {
			return usageError(err)
		}
		if err := c.run(ctx, files[0], config); err != nil {
			return fail(statusOf(err), err)
		}
		return statusOK
	})
}

func natural(n *int) func(string) error {
	return func(text string) (err error) {
		if *n, err = strconv.Atoi(text); err != nil || *n < 0 {
			return errors.New("it takes a number from 0 up")
		}
		return nil
	}
}

func (c *modelCheck) config() (mc.Config, error) {
	config := mc.Config{Engines: mc.Portfolio(c.options.Threads), Bound: c.bound, Options: map[string]string{}}
	if c.engines != "" {
		config.Engines = strings.Split(c.engines, ",")
	}
	for _, name := range config.Engines {
		if !slices.Contains(mc.Engines(), name) {
			return config, fmt.Errorf("unknown engine %q%s", name, spelling.Suggest(name, slices.Values(mc.Engines())))
		}
	}
	// The limits of the whole run are in its context, and its threads go to the engines.
	forSolvers, defaults := c.options, option.Default()
	forSolvers.TimeLimit, forSolvers.MemoryLimit, forSolvers.Threads = 0, 0, 1
	for _, o := range option.Table {
		if value := (optionFlag{&forSolvers, &o}).String(); value != (optionFlag{&defaults, &o}).String() {
			config.Options[o.Name] = value
		}
	}
	return config, nil
}

func (c *modelCheck) run(ctx context.Context, path string, config mc.Config) error {
	tuneMemory(&c.options, dialogueGCPercent)
	shareCores()(c.options.Threads)
	ctx, cancel := limit.Within(ctx, c.options.TimeLimit, c.options.MemoryLimit)
	defer cancel()

	stopProgress := c.watch(&config)
	var result mc.Result
	done := make(chan error, 1)
	go func() {
		var err error
		result, err = c.decide(ctx, path, config)
		done <- err
	}()
	var err error
	select {
	case err = <-done:
	case <-ctx.Done(): // without waiting, since the input may be a pipe that stays open
		err = ctx.Err()
	}
	stopProgress()

	if err == nil {
		return c.report(result)
	}
	if ctx.Err() != nil {
		err = context.Cause(ctx)
	}
	for _, reason := range []error{mc.ErrBound, limit.ErrTime, limit.ErrMemory, bitblast.ErrTooLarge} {
		if errors.Is(err, reason) {
			_, unwritten := fmt.Println("unknown")
			fmt.Fprintln(os.Stderr, "bitcraig:", err)
			return unwritten
		}
	}
	return err
}

func (c *modelCheck) decide(ctx context.Context, path string, config mc.Config) (mc.Result, error) {
	in, name, err := openInput(path)
	if err != nil {
		return mc.Result{}, err
	}
	defer in.Close()
	model, err := btor2.Read(ctx, in)
	if fault, located := errors.AsType[*btor2.Error](err); located {
		err = fmt.Errorf("%s:%d: %w", name, fault.Line, fault.Err)
	}
	switch {
	case err != nil:
		return mc.Result{}, err
	case len(model.Bads) == 0:
		return mc.Result{}, fmt.Errorf("%s has no bad property; Yosys writes one for each assert that read_verilog -formal finds", name)
	case c.property >= len(model.Bads):
		return mc.Result{}, fmt.Errorf("%s has no property %d; its last is %d", name, c.property, len(model.Bads)-1)
	}
	for i := range model.Bads {
		if c.property < 0 || c.property == i {
			config.Properties = append(config.Properties, i)
		}
	}
	return mc.Check(ctx, model, config)
}

// watch makes config report the depth of each engine, until the function that it returns is called.
func (c *modelCheck) watch(config *mc.Config) (stop func()) {
	if c.verbose {
		config.Progress = func(engine string, depth int) { fmt.Fprintf(os.Stderr, "%s: depth %d done\n", engine, depth) }
	}
	if c.verbose || !onTerminal() {
		return func() {}
	}
	engines := config.Engines
	depths := make([]atomic.Int64, len(engines))
	config.Progress = func(engine string, depth int) { depths[slices.Index(engines, engine)].Store(int64(depth) + 1) }
	return showProgress(os.Stderr, func() string {
		line := "at depth"
		for i, engine := range engines {
			line += fmt.Sprintf("  %s %d", engine, depths[i].Load())
		}
		return line
	})
}

// report writes the evidence and then the verdict, after which a reader may close the pipe.
func (c *modelCheck) report(result mc.Result) error {
	if c.verbose {
		fmt.Fprintf(os.Stderr, "%s: decided\n", result.Engine)
	}
	if result.Trace != nil {
		return cmp.Or(writeEvidence(c.vcd, result.Trace.WriteVCD), result.Trace.WriteWitness(os.Stdout))
	}
	unsaved := writeEvidence(c.invariant, result.Certificate.WriteScript)
	_, err := fmt.Println("unsat")
	return cmp.Or(unsaved, err)
}

func writeEvidence(path string, write func(io.Writer) error) error {
	if path == "" {
		return nil
	}
	file, err := os.Create(path)
	if err != nil {
		return err
	}
	return cmp.Or(write(file), file.Close())
}
