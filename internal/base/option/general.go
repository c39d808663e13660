package option

import "math"

// General holds what a run produces, and its limits.
type General struct {
	ProduceModels, ProduceUnsatCores, ProduceUnsatAssumptions, ProduceInterpolants bool

	TimeLimit, TimeLimitPer int // milliseconds
	MemoryLimit             int // megabytes
	Seed, Threads           int

	StopOnError bool
}

var general = []Option{
	{Name: "produce-interpolants", Default: "false", Help: "keep the proof that interpolation needs", field: func(s *Set) any { return &s.ProduceInterpolants }},
	{Name: "produce-models", Short: "m", Default: "false", Help: "allow get-value and get-model", field: func(s *Set) any { return &s.ProduceModels }},
	{Name: "produce-unsat-cores", Default: "false", Help: "allow get-unsat-core", field: func(s *Set) any { return &s.ProduceUnsatCores }},
	{Name: "produce-unsat-assumptions", Default: "false", Help: "allow get-unsat-assumptions", field: func(s *Set) any { return &s.ProduceUnsatAssumptions }},

	{Name: "time-limit", Short: "t", Default: "0", Max: unbounded, Help: "milliseconds for the whole run; 0 is no limit", field: func(s *Set) any { return &s.TimeLimit }},
	{Name: "time-limit-per", Short: "T", Default: "0", Max: unbounded, Help: "milliseconds for each check or interpolation; 0 is no limit", field: func(s *Set) any { return &s.TimeLimitPer }},
	{Name: "memory-limit", Short: "M", Default: "0", Max: unbounded, Help: "megabytes of memory; 0 is no limit", field: func(s *Set) any { return &s.MemoryLimit }},
	{Name: "seed", Short: "s", Default: "27644437", Max: math.MaxInt, Help: "seed of every random choice", field: func(s *Set) any { return &s.Seed }},
	{Name: "nthreads", Short: "j", Default: "1", Min: 1, Max: 1024, Help: "threads to use", field: func(s *Set) any { return &s.Threads }},
	{Name: "stop-on-error", Default: "false", Help: "end a script at its first error", field: func(s *Set) any { return &s.StopOnError }},
}
