package word

import "github.com/bitcraig/bitcraig/internal/mc/ic3"

var Skip = ic3.Knob("SKIP", 1)
var InitPreds = ic3.Knob("INITP", 0)
