package mc

import (
	"fmt"
	"slices"
	"strings"

	"github.com/bitcraig/bitcraig/internal/mc/abstract"
	"github.com/bitcraig/bitcraig/internal/mc/arrays"
	"github.com/bitcraig/bitcraig/internal/mc/session"
	"github.com/bitcraig/bitcraig/internal/mc/word"
	"github.com/bitcraig/bitcraig/internal/program/pdr"
	"github.com/bitcraig/bitcraig/internal/program/system"
)

type engine struct {
	name  string
	start system.Start
	// arrays says that the engine takes states and inputs that are arrays.
	arrays bool
	// inducts says that its proofs are by k-induction.
	inducts bool
	// keepsArrays says that it gets small arrays as they are, and not as a word for each cell.
	keepsArrays bool
	// prophesies says that it follows the cells which a failure reads, and so may prove with a quantifier.
	prophesies bool
	// isNeedless, if set, reports whether it would do as its plain form does on a system, given whole and prepared.
	isNeedless func(whole, prepared *system.System) bool
	// bases says that it does nothing but rule out depths, which are the base cases of an induction.
	bases bool
	// steps, if set, replaces start beside such an engine. It rules out no depth, and its verdict waits for theirs.
	steps system.Start
}

// engines is what docs/engines.md describes.
var engines = []engine{
	{name: "pdr", start: pdr.New},
	{name: "bmc", start: word.NewBMC, arrays: true, bases: true},
	{name: "kind", start: word.NewInduction, arrays: true, inducts: true, steps: word.NewInductionStep},
	{name: "imc", start: word.IMC{}.New, arrays: true},
	{name: "ic3ia", start: word.NewIC3IA, arrays: true},
	{name: "avy", start: newAvy},
	{name: "ismc", start: word.NewISMC, arrays: true},
	{name: "dar", start: word.NewDAR, arrays: true},
	{name: "imc-reuse", start: word.IMC{Reuse: true}.New, arrays: true},
	{name: "imc-backward", start: word.IMC{Backward: true}.New, arrays: true},
	{name: "imc-backward-reuse", start: word.IMC{Backward: true, Reuse: true}.New, arrays: true},
	{name: "igr", start: word.NewIGR, arrays: true},
	{name: "approx", start: word.NewApproximation, arrays: true},
	{name: "pdr-lazy", start: pdr.NewLazy},
	{name: "pdr-signals", start: pdr.NewWithSignals, isNeedless: lacksSignals},
	{name: "pdr-cells", start: pdr.New, keepsArrays: true, isNeedless: lacksSmallArrays},
	{name: "pdr-words", start: word.NewWordPDR},
}

func lacksSignals(_, prepared *system.System) bool { return len(pdr.Signals(prepared)) == 0 }

func lacksSmallArrays(whole, _ *system.System) bool {
	return whole.Store().OnlyWords() || !arrays.HasSmall(whole.Cone())
}

func lacksReadCells(_, prepared *system.System) bool { return !arrays.SuitsProphecy(prepared) }

func newAvy(s *system.System, options system.Options) system.Engine {
	return pdr.NewAvy(s, session.New(s.Terms, options, session.Interpolating))
}

// abstractions go before any engine, as in local:imc.
var abstractions = map[string]func(system.Start) system.Start{"local": abstract.Local, "relation": abstract.Relation}

// Engines returns the name of every engine, and of one under each abstraction.
func Engines() []string {
	var names []string
	for _, e := range engines {
		names = append(names, e.name)
	}
	return append(names, "local:pdr", "relation:pdr", "prophecy:pdr")
}

// CheckEngine returns an error unless there is an engine of that name.
func CheckEngine(name string) error {
	_, err := findEngine(name)
	return err
}

// findEngine returns the engine of that name, which may have each abstraction once, and prophecy before them.
func findEngine(name string) (engine, error) {
	unknown := fmt.Errorf("unknown engine %q", name)
	rest, prophesies := strings.CutPrefix(name, "prophecy:")
	words := strings.Split(rest, ":")
	prefixes, base := words[:len(words)-1], words[len(words)-1]
	i := slices.IndexFunc(engines, func(e engine) bool { return e.name == base })
	if i < 0 {
		return engine{}, unknown
	}
	e := engines[i]
	for i, prefix := range slices.Backward(prefixes) {
		wrap, known := abstractions[prefix]
		if !known || slices.Index(prefixes, prefix) != i {
			return engine{}, unknown
		}
		e = engine{name: name, start: wrap(e.start), arrays: e.arrays, inducts: e.inducts, keepsArrays: e.keepsArrays}
	}
	if prophesies && e.inducts { // its depth would add to the prophecy's
		return engine{}, unknown
	} else if prophesies {
		e.prophesies, e.isNeedless = true, lacksReadCells
	}
	return e, nil
}
