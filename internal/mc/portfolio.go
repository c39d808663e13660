package mc

import (
	"cmp"
	"context"
	"fmt"
	"slices"

	"github.com/bitcraig/bitcraig/internal/mc/pdr"
	"github.com/bitcraig/bitcraig/internal/mc/system"
	"github.com/bitcraig/bitcraig/internal/mc/word"
)

type engine struct {
	name  string
	start func(*system.System, system.Options) system.Engine
}

// engines is in the order in which a portfolio takes them on.
var engines = []engine{
	{"pdr", pdr.New},
	{"bmc", word.NewBMC},
	{"kind", word.NewInduction},
	{"imc", word.NewIMC},
	{"ic3ia", word.NewIC3IA},
	{"avy", pdr.NewAvy},
	{"ismc", word.NewISMC},
	{"dar", word.NewDAR},
}

// Engines returns the name of every engine.
func Engines() []string {
	var names []string
	for _, e := range engines {
		names = append(names, e.name)
	}
	return names
}

// Portfolio returns the engines to run on so many cores.
func Portfolio(cores int) []string { return Engines()[:min(max(cores, 3), len(engines))] }

// A report says that an engine has finished a depth or, if final, that it has stopped.
type report struct {
	engine  string
	depth   int
	final   bool
	verdict func() system.Verdict // if it has one; to be called where the terms of the race belong
	err     error
}

// race runs the engines until one has a verdict. One that fails leaves the others running.
func race(ctx context.Context, s *system.System, c Config) (winner string, verdict system.Verdict, err error) {
	ctx, cancel := context.WithCancel(ctx)
	reports, over := make(chan report, 64), make(chan struct{})
	defer close(over)
	defer cancel()
	send := func(r report) {
		select {
		case reports <- r:
		case <-over:
		}
	}
	// Beside bmc, kind has no need to check its own base cases.
	borrowsBase := func(name string) bool { return name == "kind" && slices.Contains(c.Engines, "bmc") }
	for _, name := range c.Engines {
		i := slices.Index(Engines(), name)
		if i < 0 {
			return "", nil, fmt.Errorf("unknown engine %q", name)
		}
		e := engines[i]
		if borrowsBase(name) {
			e.start = word.NewInductionStep
		}
		own, restore := isolate(s)
		go e.run(ctx, own, restore, c, send)
	}

	safe := -1 // no run of up to so many steps is bad
	var awaitingBase *report
	for running := len(c.Engines); running > 0; {
		switch r := <-reports; {
		case !r.final:
			if c.Progress != nil {
				c.Progress(r.engine, r.depth)
			}
			if !borrowsBase(r.engine) {
				safe = max(safe, r.depth)
			}
		case r.verdict == nil:
			running, err = running-1, cmp.Or(err, r.err)
		case borrowsBase(r.engine):
			running, awaitingBase = running-1, &r
		default:
			return r.engine, r.verdict(), nil
		}
		if awaitingBase != nil && awaitingBase.depth <= safe {
			return awaitingBase.engine, awaitingBase.verdict(), nil
		}
	}
	return "", nil, cmp.Or(err, ErrBound)
}

func (e engine) run(ctx context.Context, s *system.System, restore func(system.Verdict) system.Verdict, c Config, send func(report)) {
	running := e.start(s, c.Options)
	last := report{engine: e.name, final: true}
	for ; last.depth <= c.Bound; last.depth++ {
		verdict, err := running.Deepen(ctx, last.depth)
		if err = cmp.Or(err, ctx.Err()); err != nil {
			last.err = fmt.Errorf("%s: %w", e.name, err)
			break
		}
		if verdict != nil {
			last.verdict = func() system.Verdict { return restore(verdict) }
			break
		}
		send(report{engine: e.name, depth: last.depth})
	}
	send(last)
}
