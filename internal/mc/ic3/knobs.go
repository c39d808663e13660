package ic3

import (
	"os"
	"strconv"
)

func Knob(name string, d int) int {
	if n, err := strconv.Atoi(os.Getenv(name)); err == nil {
		return n
	}
	return d
}

var (
	CTG    = Knob("CTG", 2)
	DropPO = float64(Knob("DROP", 0))
	Dist   = Knob("DIST", 1)
	Parent = Knob("PARENT", 1)
	Fails  = Knob("FAILS", 1000000)
)
