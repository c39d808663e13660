package cover

import (
	"os"
	"strconv"
	"strings"
)

var Debug = os.Getenv("DEBUG") != ""

var tuned = func() map[string]int {
	m := map[string]int{}
	for _, e := range os.Environ() {
		if k, v, _ := strings.Cut(e, "="); strings.HasPrefix(k, "T_") {
			m[k[2:]], _ = strconv.Atoi(v)
		}
	}
	return m
}()

func Tune(name string, def int) int {
	if v, ok := tuned[name]; ok {
		return v
	}
	return def
}
