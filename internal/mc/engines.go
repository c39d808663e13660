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
}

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

// findEngine returns the engine of that name.
func findEngine(name string) (engine, error) {
	i := slices.Index(Engines(), name)
	if i < 0 {
		return engine{}, fmt.Errorf("unknown engine %q", name)
	}
	return engines[i], nil
}
