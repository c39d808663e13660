package mc

import "github.com/bitcraig/bitcraig/internal/mc/ic3"

var Chunk = ic3.Knob("CHUNK", 16)
var NoCert = ic3.Knob("NOCERT", 0)
