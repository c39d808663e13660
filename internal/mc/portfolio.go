package mc

import (
	"cmp"
	"context"
	"fmt"
	"slices"
	"strings"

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
	{"kind", word.NewInduction},
	{"imc", word.NewIMC},
	{"bmc", word.NewBMC},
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
func Portfolio(cores int) []string { return Engines()[:min(max(cores, 2), len(engines))] }

// race runs the engines until one has a verdict. One that fails leaves the others running.
func race(ctx context.Context, s *system.System, c Config) (winner string, verdict system.Verdict, err error) {
	type outcome struct {
		engine  string
		verdict system.Verdict
		restore func(system.Verdict) system.Verdict
		err     error
	}
	ctx, cancel := context.WithCancel(ctx)
	defer cancel()
	outcomes := make(chan outcome, len(c.Engines))
	for _, name := range c.Engines {
		i := slices.Index(Engines(), name)
		if i < 0 {
			return "", nil, fmt.Errorf("unknown engine %q; there are %s", name, strings.Join(Engines(), ", "))
		}
		own, restore := isolate(s)
		go func() {
			verdict, err := engines[i].run(ctx, own, c)
			outcomes <- outcome{name, verdict, restore, err}
		}()
	}
	for range c.Engines {
		o := <-outcomes
		if o.err != nil {
			err = cmp.Or(err, fmt.Errorf("%s: %w", o.engine, o.err))
		} else if o.verdict != nil {
			return o.engine, o.restore(o.verdict), nil
		}
	}
	return "", nil, cmp.Or(err, ErrBound)
}

// run returns no verdict if the engine reaches the bound.
func (e engine) run(ctx context.Context, s *system.System, c Config) (system.Verdict, error) {
	running := e.start(s, c.Options)
	for depth := 0; depth <= c.Bound; depth++ {
		if verdict, err := running.Deepen(ctx, depth); verdict != nil || err != nil {
			return verdict, err
		}
		if c.Progress != nil {
			c.Progress(e.name, depth)
		}
	}
	return nil, nil
}
