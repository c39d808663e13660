package mc

import (
	"context"

	"github.com/bitcraig/bitcraig/bv"
	"github.com/bitcraig/bitcraig/internal/base/option"
	"github.com/bitcraig/bitcraig/internal/program/conjecture"
	"github.com/bitcraig/bitcraig/internal/program/pdr"
	"github.com/bitcraig/bitcraig/internal/program/system"
)

// A member is an engine in a race, with its share of the time. No share is worth more than a whole core.
type member struct {
	name    string
	share   float64
	cores   int // the fewest on which the portfolio has it
	probe   probe
	guesses bool // it proves guessed invariants, which Config.NoGuess forbids
}

// A probe takes the place of an engine in a member that rules out no depth, and gives up after a while. It knows only words.
type probe func(context.Context, *system.System, option.Set) (system.Verdict, error)

// portfolio is the default. It follows the engines' rows in docs/benchmarks.md: each that runs on one core, but for imc, decides
// some model long before the rest of those. The first three also win late, and the others soon or not at all.
// Two cores give it about a second in ten for each share.
var portfolio = []member{
	{name: "pdr", share: 4},
	{name: "bmc", share: 4},
	{name: "kind", share: 6}, // which gives most of that up while its step cases are easy
	{name: "ic3ia", share: 2},
	{name: "local:pdr", share: 2},
	{name: "pdr-signals", share: 2},
	{name: "imc", share: 1},
	{name: "prophecy:pdr", share: 1},
	{name: "prophecy:ic3ia", share: 1},
	{name: "pdr-cells", share: 1},
	{name: "correspondence", share: 6, guesses: true, probe: pdrOnMerged}, // which soon leaves, unless it has the easier system
	{name: "exploration", share: 2, guesses: true, probe: conjecture.Explore},
	{name: "simulation", share: 1, probe: conjecture.BadRun},
	{name: "imc-backward-reuse", share: 3, cores: 3},
	{name: "igr", share: 2, cores: 4},
	{name: "pdr-lazy", share: 2, cores: 4},
	{name: "avy", share: 1, cores: 6},
	{name: "ismc", share: 1, cores: 7},
	{name: "dar", share: 1, cores: 8},
}

// pdrOnMerged runs pdr to its end, if the system has many signals that are always equal.
func pdrOnMerged(ctx context.Context, s *system.System, options option.Set) (verdict system.Verdict, err error) {
	merged, invariant := conjecture.Correspond(ctx, s, options)
	if merged == nil {
		return nil, ctx.Err()
	}
	engine := system.Restoring(pdr.New(merged, nil), func(rest bv.Term) bv.Term { return s.Term(invariant).And(rest) })
	for depth := 0; verdict == nil && err == nil; depth++ {
		verdict, err = engine.Deepen(ctx, depth)
	}
	return verdict, err
}

// Portfolio returns the engines that run by default on so many cores.
func Portfolio(cores int) (names []string) {
	for _, m := range (Config{Cores: cores}).members() {
		if m.probe == nil {
			names = append(names, m.name)
		}
	}
	return names
}

func (c Config) members() (members []member) {
	for _, name := range c.Engines {
		members = append(members, member{name: name, share: 1})
	}
	for _, m := range portfolio {
		if c.Engines == nil && m.cores <= c.Cores && (!m.guesses || !c.NoGuess) {
			members = append(members, m)
		}
	}
	return members
}
