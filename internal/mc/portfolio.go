package mc

import (
	"cmp"
	"context"
	"fmt"
	"slices"

	"github.com/bitcraig/bitcraig/internal/mc/system"
	"github.com/bitcraig/bitcraig/internal/mc/word"
)

// portfolio is in the order in which more cores take the engines on.
var portfolio = []string{"pdr", "bmc", "kind", "imc", "ic3ia", "avy", "ismc", "dar"}

const (
	leastEngines   = 3  // one for bugs and two for proofs, which fail on different models
	pendingReports = 64 // so that an engine with quick depths seldom waits to be heard
)

// Portfolio returns the engines to run on so many cores.
func Portfolio(cores int) []string {
	return slices.Clone(portfolio[:min(max(cores, leastEngines), len(portfolio))])
}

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
	reports, over := make(chan report, pendingReports), make(chan struct{})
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
		e, err := findEngine(name)
		if err != nil {
			return "", nil, err
		}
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
