package main

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"os"
	"runtime"
	"slices"
	"strconv"
	"strings"

	"github.com/bitcraig/bitcraig/bitblast"
	"github.com/bitcraig/bitcraig/internal/base/limit"
	"github.com/bitcraig/bitcraig/internal/base/option"
	"github.com/bitcraig/bitcraig/internal/base/spelling"
	"github.com/bitcraig/bitcraig/internal/mc"
	"github.com/bitcraig/bitcraig/internal/mc/btor2"
	"github.com/bitcraig/bitcraig/internal/mc/verilog"
)

const checkUsage = `bitcraig check decides whether an assertion of a Verilog design can fail, or
whether a BTOR2, AIGER or VMT-LIB model can reach a bad state. Horn clauses count as a model too.

Usage:
  bitcraig check [flags] FILE.v...
  bitcraig check [flags] MODEL
  bitcraig check [flags] MODEL WITNESS [CERTIFICATE]   as the competition calls it

The first line of output is sat (it can), unsat (it cannot) or unknown. For AIGER it is 1, 0 or 2.
`

// A modelCheck is one run of the check command.
type modelCheck struct {
	options                                        option.Set
	config                                         mc.Config
	design                                         verilog.Design
	properties                                     []string // or nil for all
	all                                            bool
	list, json, showInvariant, exitStatus, verbose bool
	caller                                         caller

	// The files to write.
	trace, vcd, invariant, certificate, btor2, junit string

	status int // for --exit-status
}

func runCheck(ctx context.Context, args []string) int {
	c := modelCheck{options: option.Default(), config: mc.Config{Bound: mc.Unbounded}}
	c.options.Threads = runtime.GOMAXPROCS(0)
	return c.flags().run(detachValues(c.adaptToSymbiYosys(args)), func(operands []string) int {
		files, err := c.takeOperands(operands)
		if err == nil {
			err = c.configure()
		}
		if err != nil {
			return usageError(err)
		}
		if err := c.run(ctx, files); err != nil {
			return fail(statusOf(err), err)
		}
		if c.exitStatus {
			return c.status
		}
		return statusOK
	})
}

func (c *modelCheck) flags() *flagSet {
	f := newFlagSet(checkUsage)
	f.Func("engine", "run these `NAMES`, with commas between, and not the portfolio: "+strings.Join(mc.Engines(), ", "),
		func(names string) error {
			if c.config.Engines = nil; names != "" {
				c.config.Engines = strings.Split(names, ",")
			}
			return nil
		})
	f.Func("bound", "answer unknown once runs of `N` steps are ruled out", natural(&c.config.Bound))
	f.Func("property", "check only this `PROPERTY`: a number from 0, an id such as b2, a label, FILE:LINE, or a pattern with *", each(&c.properties))
	f.BoolVar(&c.list, "list", false, "list the properties, and check none")
	f.BoolVar(&c.json, "json", false, "give the verdict of each property in JSON")
	f.StringVar(&c.junit, "junit", "", "write the verdict of each property to `FILE` in JUnit's XML")
	f.BoolVar(&c.exitStatus, "exit-status", false, "exit with 0 after a proof, 3 after a failure and 4 after unknown")
	f.BoolVar(&c.showInvariant, "show-invariant", false, "after unsat, print the invariant in infix")
	f.BoolVar(&c.all, "all", false, "give a verdict for each property")
	f.BoolVar(&c.config.NoGuess, "no-guess", false, "do not guess invariants from simulated runs, before the engines or beside them")
	f.BoolVar(&c.verbose, "verbose", false, "report each engine's progress on standard error")

	f.StringVar(&c.trace, "trace", "", "after sat, write the witness to `FILE`")
	f.StringVar(&c.vcd, "vcd", "", "after sat, write the waveform to `FILE`")
	f.StringVar(&c.invariant, "invariant", "", "after unsat, write the proof to `FILE` as an SMT-LIB script")
	f.StringVar(&c.certificate, "certificate", "", "AIGER: after unsat, write the proof to `FILE` as a witness circuit")

	f.StringVar(&c.design.Top, "top", "", "Verilog: check the module `NAME`")
	f.Func("parameter", "Verilog: set a parameter of the top module, as `NAME=VALUE`", each(&c.design.Parameters))
	f.Func("define", "Verilog: define a macro, as `NAME[=TEXT]`", each(&c.design.Defines))
	f.Func("include", "Verilog: look for included files in `FOLDER`", each(&c.design.Includes))
	f.BoolVar(&c.design.SynchronousResets, "synchronous-resets", false, "Verilog: suppose that asynchronous resets change only with the clock")
	f.BoolVar(&c.design.AlignedClocks, "aligned-clocks", false, "Verilog: suppose that a clock which a register makes has no delay")
	f.BoolVar(&c.design.Cover, "cover", false, "Verilog: find a run that reaches each cover statement, or prove that none does")
	f.BoolVar(&c.design.EarlyAssumptions, "early-assumptions", false, "Verilog: let a clocked assumption hold a step earlier, as SymbiYosys does")
	f.Func("accept", "Verilog: give a proof in spite of these `DOUBTS`, with commas between: "+strings.Join(verilog.Doubts, ", "), c.accept)
	f.StringVar(&c.btor2, "btor2", "", "Verilog: write the translated model to `FILE`")

	for letter, name := range map[string]string{"v": "verbose", "G": "parameter", "D": "define", "I": "include"} {
		f.abbreviate(name, letter)
	}
	f.addOptions(&c.options)
	return f
}

func (c *modelCheck) accept(names string) error {
	for name := range strings.SplitSeq(names, ",") {
		if !slices.Contains(verilog.Doubts, name) {
			return fmt.Errorf("there is no doubt %q%s", name, spelling.Suggest(name, slices.Values(verilog.Doubts)))
		}
		c.design.Accept = append(c.design.Accept, name)
	}
	return nil
}

// detachValues splits -DNAME, -GNAME=VALUE and -IFOLDER, as compilers take them, into a flag and its value.
func detachValues(args []string) (split []string) {
	for i, arg := range args {
		switch {
		case arg == "--":
			return append(split, args[i:]...)
		case len(arg) > 2 && arg[0] == '-' && strings.Contains("DGI", arg[1:2]) && arg[2] != '=':
			split = append(split, arg[:2], arg[2:])
		default:
			split = append(split, arg)
		}
	}
	return split
}

func natural(n *int) func(string) error {
	return func(text string) (err error) {
		if *n, err = strconv.Atoi(text); err != nil || *n < 0 {
			return errors.New("it takes a number from 0 up")
		}
		return nil
	}
}

// each collects the values of a flag that may be repeated.
func each(values *[]string) func(string) error {
	return func(text string) error {
		*values = append(*values, text)
		return nil
	}
}

// configure completes c.config from the other flags.
func (c *modelCheck) configure() error {
	if c.all = c.all || c.json || c.junit != "" || c.design.Cover; c.all && c.caller != person {
		return errors.New("a verdict for each property does not go with the calls of SymbiYosys and the competition")
	}
	for _, name := range c.config.Engines {
		if err := mc.CheckEngine(name); err != nil {
			return fmt.Errorf("%w%s", err, spelling.Suggest(name, slices.Values(mc.Engines())))
		}
	}
	c.config.Cores = c.options.Threads
	c.config.Warn = func(err error) { fmt.Fprintln(os.Stderr, "bitcraig: warning:", err) }
	// The limits of the whole run are in its context, and its threads go to the engines.
	forSolvers := c.options
	forSolvers.TimeLimit, forSolvers.MemoryLimit, forSolvers.Threads = 0, 0, 1
	c.config.Options = forSolvers.Changes()
	return nil
}

// A result is an mc.Result with the trace in the model's terms.
type result struct {
	mc.Result
	Trace *btor2.Trace
}

// A finding is what is known of some properties: that one of them fails, that none does, or why neither.
type finding struct {
	properties []int
	checked    []int // those and any others that a certificate is about
	result
	unknown error
}

func (c *modelCheck) run(ctx context.Context, files []string) error {
	tuneMemory(&c.options, dialogueGCPercent)
	shareCores()(c.options.Threads)
	c.config.MemoryLimit = c.options.MemoryLimit
	limited, cancel := limit.Within(ctx, c.options.TimeLimit, c.options.MemoryLimit)
	defer cancel()

	s, err := c.load(limited, files)
	if isLimit(err) {
		return c.reportAll(ctx, &subject{name: files[0]}, finding{unknown: err})
	} else if err != nil {
		return err
	}
	if s.clauses != nil {
		return c.checkClauses(limited, s)
	}
	properties, err := c.chooseProperties(s)
	if err != nil {
		return err
	}
	if c.list {
		return s.list(os.Stdout, properties)
	} else if c.certificate != "" && properties[len(properties)-1] >= len(s.Bads) {
		return errors.New("a witness circuit cannot prove a justice property; choose the others with --property, or use --invariant")
	}
	if c.config.InductionFirst = s.design != nil; c.all {
		return c.checkEach(ctx, limited, s, properties)
	}
	// The verdict at a limit does not wait for the engines to stop.
	stopProgress := c.watch()
	r, err := await(limited, func() (result, error) { return c.check(limited, s, properties) })
	if stopProgress(); err != nil && !isLimit(err) {
		return err
	}
	return c.reportAll(ctx, s, finding{properties, properties, r, err})
}

// check decides whether any of the properties fails. One that the model cannot decide keeps only a proof from being given.
func (c *modelCheck) check(ctx context.Context, s *subject, properties []int) (r result, err error) {
	var unchecked error
	properties = slices.DeleteFunc(slices.Clone(properties), func(i int) bool {
		if s.design == nil {
			return false
		}
		unchecked = cmp.Or(unchecked, s.design.Properties[i].Unchecked)
		return s.design.Properties[i].Unchecked != nil
	})
	whole := s.System(properties)
	whole.NoSimplePaths = c.certificate != ""
	switch r.Result, err = mc.Check(ctx, whole, c.config); {
	case r.Result.Trace != nil:
		r.Trace, err = s.Follow(ctx, properties, whole, r.Result.Trace)
	case r.Certificate != nil && unchecked != nil:
		err = unchecked
	case r.Certificate != nil:
		if err = c.vouch(ctx, s); err == nil && s.design != nil {
			err = s.design.CheckLateResets(ctx, properties, c.config)
		}
	}
	if err != nil && ctx.Err() != nil {
		err = context.Cause(ctx)
	}
	if err != nil {
		return result{}, err
	}
	return r, nil
}

// isLimit reports whether err is a reason to answer unknown.
func isLimit(err error) bool {
	return slices.ContainsFunc([]error{mc.ErrBound, limit.ErrTime, limit.ErrMemory, bitblast.ErrTooLarge, verilog.ErrDoubt},
		func(reason error) bool { return errors.Is(err, reason) })
}

// await returns what work does, or the cause of ctx as soon as that ends. The work may then still be running.
func await[T any](ctx context.Context, work func() (T, error)) (none T, _ error) {
	var value T
	done := make(chan error, 1)
	go func() {
		var err error
		value, err = work()
		done <- err
	}()
	select {
	case err := <-done:
		return value, err
	case <-ctx.Done():
		return none, context.Cause(ctx)
	}
}

// watch makes the engines report their depths, until the function that it returns is called.
func (c *modelCheck) watch() (stop func()) {
	if c.verbose {
		c.config.Progress = reportDepth
	}
	if c.verbose || !onTerminal() {
		return func() {}
	}
	var d depths
	c.config.Progress = d.note
	return showProgress(os.Stderr, d.line)
}
