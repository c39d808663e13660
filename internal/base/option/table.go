package option

import "math"

const unbounded = math.MaxInt32

// Table lists every option, in the order of the help text.
var Table = []Option{
	{Name: "produce-interpolants", Default: "false", Help: "keep the proof that interpolation needs", field: func(s *Set) any { return &s.ProduceInterpolants }},
	{Name: "produce-models", Short: "m", Default: "false", Help: "allow get-value and get-model", field: func(s *Set) any { return &s.ProduceModels }},
	{Name: "produce-unsat-cores", Default: "false", Help: "allow get-unsat-core", field: func(s *Set) any { return &s.ProduceUnsatCores }},
	{Name: "produce-unsat-assumptions", Default: "false", Help: "allow get-unsat-assumptions", field: func(s *Set) any { return &s.ProduceUnsatAssumptions }},

	{Name: "time-limit", Short: "t", Default: "0", Max: unbounded, Help: "milliseconds for the whole run; 0 is no limit", field: func(s *Set) any { return &s.TimeLimit }},
	{Name: "time-limit-per", Short: "T", Default: "0", Max: unbounded, Help: "milliseconds for each check or interpolation; 0 is no limit", field: func(s *Set) any { return &s.TimeLimitPer }},
	{Name: "memory-limit", Short: "M", Default: "0", Max: unbounded, Help: "megabytes of memory; 0 is no limit", field: func(s *Set) any { return &s.MemoryLimit }},
	{Name: "seed", Short: "s", Default: "27644437", Max: math.MaxInt, Help: "seed of every random choice", field: func(s *Set) any { return &s.Seed }},
	{Name: "nthreads", Short: "j", Default: "1", Min: 1, Max: 1024, Help: "threads to use", field: func(s *Set) any { return &s.Threads }},

	{Name: "rewrite-level", Default: "2", Max: 2, Help: "how much terms are rewritten before solving", field: func(s *Set) any { return &s.RewriteLevel }},
	{Name: "propagate", Default: "true", Help: "propagate definitions and constants across assertions while encoding", field: func(s *Set) any { return &s.Propagate }},
	{Name: "normalize", Default: "true", Help: "substitute and normalise at the word level", field: func(s *Set) any { return &s.Normalize }},
	{Name: "abstraction", Default: "true", Help: "refine wide products, quotients and remainders before encoding them", field: func(s *Set) any { return &s.Abstraction }},
	{Name: "abstraction-bv-size", Default: "16", Min: 1, Max: unbounded, Help: "least width that is abstracted", field: func(s *Set) any { return &s.AbstractionWidth }},

	{Name: "sat-equivalences", Default: "true", Help: "substitute equivalent literals", field: func(s *Set) any { return &s.SATEquivalences }},
	{Name: "sat-congruence", Default: "true", Help: "merge gates with equal inputs", field: func(s *Set) any { return &s.SATCongruence }},
	{Name: "sat-subsumption", Default: "true", Help: "drop and strengthen subsumed clauses", field: func(s *Set) any { return &s.SATSubsumption }},
	{Name: "sat-vivification", Default: "true", Help: "shorten clauses by propagation", field: func(s *Set) any { return &s.SATVivification }},
	{Name: "sat-probing", Default: "true", Help: "probe for failed literals", field: func(s *Set) any { return &s.SATProbing }},
	{Name: "sat-elimination", Default: "true", Help: "eliminate variables by resolution", field: func(s *Set) any { return &s.SATElimination }},
	{Name: "sat-command", FlagOnly: true, Help: "outside SAT solver to run, which must write DRUP", field: func(s *Set) any { return &s.SATCommand }},

	{Name: "check-interpolant", Default: "false", Help: "prove each interpolant before giving it", field: func(s *Set) any { return &s.Check }},
	{Name: "interpolants-algo", Default: McMillan, Choices: []string{McMillan, Pudlak, McMillanDual}, Help: "rules that turn a proof into an interpolant", field: func(s *Set) any { return &s.Algorithm }},
	{Name: "interpolants-effort", Default: "2", Max: 3, Help: "how hard to look for a small interpolant", field: func(s *Set) any { return &s.Effort }},
	{Name: "interpolants-lift", Default: "true", Help: "map gates back to the terms that they encode", field: func(s *Set) any { return &s.Lift }},
	{Name: "interpolants-simp", Default: "true", Help: "simplify the interpolant", field: func(s *Set) any { return &s.Simplify }},
	{Name: "interpolants-extract", Default: "true", Help: "recognise word-level operators among gates", field: func(s *Set) any { return &s.Extract }},
	{Name: "interpolants-core", Default: "true", Help: "keep only the conjuncts that the proof uses", field: func(s *Set) any { return &s.Core }},
	{Name: "interpolants-subst", Default: "true", Help: "substitute local symbols away", field: func(s *Set) any { return &s.Subst }},
	{Name: "interpolants-guess", Default: "true", Help: "guess word-level facts from models, and prove them", field: func(s *Set) any { return &s.Guess }},
	{Name: "interpolants-cover", Default: "true", Help: "cover one side with generalised cubes", field: func(s *Set) any { return &s.Cover }},
	{Name: "interpolants-sweep", Default: "true", Help: "merge equivalent parts of the interpolant", field: func(s *Set) any { return &s.Sweep }},
	{Name: "interpolants-reuse", Default: "true", Help: "try clauses of earlier interpolants", field: func(s *Set) any { return &s.Reuse }},
	{Name: "interpolants-minimize", Default: "true", Help: "minimise the members of a sequence", field: func(s *Set) any { return &s.Minimize }},
	{Name: "interpolants-replay", Default: "false", Help: "solve the core again, propagating part by part", field: func(s *Set) any { return &s.Replay }},
	{Name: "interpolants-on-the-fly", Default: "false", Help: "interpolate while solving, without keeping the proof", field: func(s *Set) any { return &s.OnTheFly }},
}
