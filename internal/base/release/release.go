// Package release tells which version of bitcraig is running.
package release

import (
	"runtime/debug"
	"strings"
)

const (
	module = "github.com/bitcraig/bitcraig"
	base   = "0.1.0" // of a build from a checkout
)

// Version returns the release that the go command fetched, if it fetched one.
func Version() string {
	info, known := debug.ReadBuildInfo()
	if !known {
		return base
	}
	for _, m := range append([]*debug.Module{&info.Main}, info.Deps...) {
		if m.Path == module && m.Replace == nil && strings.HasPrefix(m.Version, "v") && !strings.ContainsAny(m.Version, "-+") {
			return m.Version[1:]
		}
	}
	return base
}
