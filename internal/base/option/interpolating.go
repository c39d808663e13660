package option

// The values of Set.Algorithm.
const (
	McMillan     = "mcmillan"
	Pudlak       = "pudlak"
	McMillanDual = "mcmillan-dual"
)

// Interpolating holds the switches of the methods that find and shorten interpolants.
type Interpolating struct {
	Algorithm                         string
	Effort                            int
	Lift, Simplify, Extract           bool
	Core, Subst, Guess, Cover, Sweep  bool
	Reuse, Replay, Minimize, OnTheFly bool
	Invert, Enumerate, Invariant      bool
	Inequalities, SmallWidth, IC3     bool
}

var interpolating = []Option{
	{Name: "interpolants-algo", Default: McMillan, Choices: []string{McMillan, Pudlak, McMillanDual}, Help: "rules that turn a proof into an interpolant", field: func(s *Set) any { return &s.Algorithm }},
	{Name: "interpolants-effort", Default: "2", Max: 3, Help: "how hard to look for a small interpolant", field: func(s *Set) any { return &s.Effort }},
	{Name: "interpolants-lift", Default: "true", Help: "map gates back to the terms that they encode", field: func(s *Set) any { return &s.Lift }},
	{Name: "interpolants-simp", Default: "true", Help: "simplify the interpolant", field: func(s *Set) any { return &s.Simplify }},
	{Name: "interpolants-extract", Default: "true", Help: "recognise word-level operators among gates", field: func(s *Set) any { return &s.Extract }},
	{Name: "interpolants-core", Default: "true", Help: "keep only the conjuncts that the proof uses", field: func(s *Set) any { return &s.Core }},
	{Name: "interpolants-subst", Default: "true", Help: "substitute local symbols away", field: func(s *Set) any { return &s.Subst }},
	{Name: "interpolants-guess", Default: "true", Help: "guess word-level facts from models, and prove them", field: func(s *Set) any { return &s.Guess }},
	{Name: "interpolants-invert", Default: "true", Help: "eliminate local symbols by invertibility conditions", field: func(s *Set) any { return &s.Invert }},
	{Name: "interpolants-enumerate", Default: "true", Help: "search all short formulas over the query's operators", field: func(s *Set) any { return &s.Enumerate }},
	{Name: "interpolants-inequalities", Default: "true", Help: "sum linear inequalities over several words", field: func(s *Set) any { return &s.Inequalities }},
	{Name: "interpolants-small-width", Default: "true", Help: "solve very wide words at a small width first", field: func(s *Set) any { return &s.SmallWidth }},
	{Name: "interpolants-invariant", Default: "true", Help: "prefer one invariant at every cut of an unrolling", field: func(s *Set) any { return &s.Invariant }},
	{Name: "interpolants-ic3", Default: "true", Help: "prove an invariant of the loop that a run of queries unrolls", field: func(s *Set) any { return &s.IC3 }},
	{Name: "interpolants-cover", Default: "true", Help: "cover one side with generalised cubes", field: func(s *Set) any { return &s.Cover }},
	{Name: "interpolants-sweep", Default: "true", Help: "merge equivalent parts of the interpolant", field: func(s *Set) any { return &s.Sweep }},
	{Name: "interpolants-reuse", Default: "true", Help: "try clauses of earlier interpolants", field: func(s *Set) any { return &s.Reuse }},
	{Name: "interpolants-minimize", Default: "true", Help: "minimise the members of a sequence", field: func(s *Set) any { return &s.Minimize }},
	{Name: "interpolants-replay", Default: "false", Help: "solve the core again, propagating part by part", field: func(s *Set) any { return &s.Replay }},
	{Name: "interpolants-on-the-fly", Default: "false", Help: "interpolate while solving, without keeping the proof", field: func(s *Set) any { return &s.OnTheFly }},
}
