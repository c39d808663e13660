// Package option holds the one table of settings behind flags, set-option,
// the Go API and the help text.
package option

// The values of Set.Algorithm.
const (
	McMillan     = "mcmillan"
	Pudlak       = "pudlak"
	McMillanDual = "mcmillan-dual"
)

// A Set is a value for every option. The table in this package describes each.
type Set struct {
	ProduceModels, ProduceUnsatCores, ProduceUnsatAssumptions, ProduceInterpolants bool

	TimeLimit, TimeLimitPer int // milliseconds
	MemoryLimit             int // megabytes
	Seed, Threads           int

	// Deciding.
	RewriteLevel     int
	Propagate        bool
	Normalize        bool
	Abstraction      bool
	AbstractionWidth int

	// The SAT solver's simplifications.
	SATEquivalences, SATCongruence, SATSubsumption, SATVivification, SATProbing, SATElimination bool

	// Interpolating.
	Algorithm                         string
	Effort                            int
	Check                             bool
	Lift, Simplify, Extract           bool
	Core, Subst, Guess, Cover, Sweep  bool
	Reuse, Replay, Minimize, OnTheFly bool

	SATCommand string
}
