package mc

import (
	"context"

	"github.com/bitcraig/bitcraig/internal/base/option"
	"github.com/bitcraig/bitcraig/internal/mc/conjecture"
	"github.com/bitcraig/bitcraig/internal/mc/system"
)

// A member is an engine in a race, with its share of the time. No share is worth more than a whole core.
type member struct {
	engine string
	share  float64
	cores  int // the fewest on which the portfolio has it
	probe  probe
}

// A probe takes the place of an engine in a member that rules out no depth, and gives up after a while.
type probe func(context.Context, *system.System, option.Set) (system.Verdict, error)

const exploration = "exploration"

// portfolio is the default. The first six fail on different models. Bugs that only bmc
// finds take longest, and it also serves kind; most proofs come within a second or not at all.
var portfolio = []member{
	{engine: "bmc", share: 4},
	{engine: "pdr", share: 3},
	{engine: "kind", share: 2},
	{engine: "imc", share: 2},
	{engine: "local:pdr", share: 2},
	{engine: "simulation", share: 1, probe: conjecture.BadRun},
	{engine: exploration, share: 2, probe: conjecture.Explore},
	{engine: "ic3ia", share: 1, cores: 4},
	{engine: "avy", share: 1, cores: 6},
	{engine: "ismc", share: 1, cores: 7},
	{engine: "dar", share: 1, cores: 8},
}

// Portfolio returns the engines that run by default on so many cores.
func Portfolio(cores int) (names []string) {
	for _, m := range (Config{Cores: cores}).members() {
		if m.probe == nil {
			names = append(names, m.engine)
		}
	}
	return names
}

func (c Config) members() (members []member) {
	for _, name := range c.Engines {
		members = append(members, member{engine: name, share: 1})
	}
	for _, m := range portfolio {
		if c.Engines == nil && m.cores <= c.Cores && (m.engine != exploration || !c.NoGuess) {
			members = append(members, m)
		}
	}
	return members
}
