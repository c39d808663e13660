package cover

import (
	"os"
	"strconv"
)

var Debug = os.Getenv("DEBUG") != ""

func Tune(name string, def int) int {
	if v, err := strconv.Atoi(os.Getenv("T_" + name)); err == nil {
		return v
	}
	return def
}
