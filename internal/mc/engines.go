package mc

import (
	"fmt"
	"slices"

	"github.com/bitcraig/bitcraig/internal/mc/pdr"
	"github.com/bitcraig/bitcraig/internal/mc/system"
	"github.com/bitcraig/bitcraig/internal/mc/word"
)

type engine struct {
	name  string
	start func(*system.System, system.Options) system.Engine
	// arrays says that the engine takes states and inputs that are arrays.
	arrays bool
}

var engines = []engine{
	{name: "pdr", start: pdr.New},
	{name: "bmc", start: word.NewBMC, arrays: true},
	{name: "kind", start: word.NewInduction, arrays: true},
	{name: "imc", start: word.NewIMC},
	{name: "ic3ia", start: word.NewIC3IA},
	{name: "avy", start: pdr.NewAvy},
	{name: "ismc", start: word.NewISMC},
	{name: "dar", start: word.NewDAR},
}

// Engines returns the name of every engine.
func Engines() []string {
	var names []string
	for _, e := range engines {
		names = append(names, e.name)
	}
	return names
}

// findEngine returns the engine of that name.
func findEngine(name string) (engine, error) {
	i := slices.Index(Engines(), name)
	if i < 0 {
		return engine{}, fmt.Errorf("unknown engine %q", name)
	}
	return engines[i], nil
}
