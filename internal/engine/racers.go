package engine

import (
	"github.com/bitcraig/bitcraig/internal/itp/portfolio"
	"github.com/bitcraig/bitcraig/internal/smt/stack"
)

// racers are all methods of deciding that take turns with the SAT solver, in this order.
var racers = []stack.Racer{
	{Name: "local search", Start: stack.LocalSearch, Early: true},
	{Name: "equations", Start: stack.Equations},
	{Name: "integers", Start: stack.Integers},
	{Name: "narrowing", Start: stack.Narrowing},
	{Name: "normal form", Start: stack.NormalForm},
	{Name: "simulation", Start: stack.Simulation},
	{Name: "word-level steps", Start: portfolio.WordLevelSteps},
}
