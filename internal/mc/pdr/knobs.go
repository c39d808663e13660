package pdr

import "github.com/bitcraig/bitcraig/internal/mc/ic3"

var (
	Rev   = ic3.Knob("REV", 1)
	Exact = ic3.Knob("EXACT", 1)
	Learn = ic3.Knob("LEARN", 4000)
)
