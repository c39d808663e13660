package main

import (
	"math"
	"slices"
	"strconv"
	"strings"
)

// translateFlags rewrites what model checkers pass to the solver that they take
// us for. Time limits become ours, and what only tunes that solver is dropped.
func translateFlags(args []string) (ours []string) {
	for i, arg := range args {
		name, value, _ := strings.Cut(arg, "=")
		switch {
		case arg == "--":
			return append(ours, args[i:]...)
		case slices.Contains(ignoredFlags, arg) || strings.HasPrefix(name, "-theory.") || strings.HasPrefix(name, "-preprocessor."):
			continue
		case name == "--time" && value != "":
			arg = "--time-limit=" + toMilliseconds(value)
		case name == "-timeout":
			arg = "--time-limit-per" + arg[len(name):]
		case name == "-rwl":
			arg = "--rewrite-level" + arg[len(name):]
		}
		ours = append(ours, arg)
	}
	return ours
}

var ignoredFlags = []string{"--smt2", "-smt2", "-i", "-in", "--incremental", "-q", "+stdin", "+incremental", "+quiet"}

// toMilliseconds leaves what is no number of seconds for the flag to refuse.
func toMilliseconds(seconds string) string {
	n, err := strconv.ParseFloat(seconds, 64)
	if err != nil {
		return seconds
	}
	return strconv.FormatFloat(math.Ceil(1000*n), 'f', 0, 64)
}
