package sat

import (
	"context"
	"math"
	"slices"

	"github.com/bitcraig/bitcraig/internal/sat/proof"
)

// A Query is one question to a Solver.
type Query struct {
	Assume []proof.Lit
	Budget int64 // in ticks; 0 is no limit. A stage of simplification, once begun, may overrun it.
	// Domain, unless nil, lists the only variables to decide: the answer is Sat
	// once they are assigned without conflict. The caller vouches that such an
	// assignment extends to a model. It is ignored unless AllTechniques are disabled.
	Domain []proof.Var
}

// A Result answers a Query.
type Result int8

// The results.
const (
	Unknown Result = iota
	Sat
	Unsat
)

// String returns the result as SMT-LIB spells it.
func (r Result) String() string { return [...]string{"unknown", "sat", "unsat"}[r] }

// pollInterval is the number of ticks between looks at the context.
const pollInterval = 1 << 15

// query is the state of the current or last Query.
type query struct {
	ctx        context.Context // only during Solve
	deadline   int64           // in ticks
	pollAt     int64
	assumed    []lit // assumption i owns level i+1, which is empty if it was implied
	restricted bool
	domain     []variable

	failed     []lit
	conclusion proof.ID
	temporary  bool // the conclusion is to be deleted at the next query
}

// Solve searches for a model that satisfies the assumptions. It gives Unknown
// when the budget runs out or ctx is done, and a later call takes up the work.
// It also gives Unknown once the clauses take more than 4 GiB.
func (s *Solver) Solve(ctx context.Context, q Query) Result {
	s.begin(ctx, q)
	result := s.search()
	s.query.ctx = nil
	if s.emptyID != 0 {
		s.query.conclusion = s.emptyID
	}
	return result
}

func (s *Solver) begin(ctx context.Context, next Query) {
	q := &s.query
	s.stats.Solves++
	if q.temporary {
		s.forget(q.conclusion)
	}
	q.failed, q.conclusion, q.temporary = q.failed[:0], 0, false
	q.ctx, q.pollAt, q.deadline = ctx, 0, math.MaxInt64
	if next.Budget != 0 {
		q.deadline = s.ticks + min(next.Budget, math.MaxInt64-s.ticks)
	}

	shared := 0
	for shared < min(len(q.assumed), len(next.Assume)) && q.assumed[shared] == next.Assume[shared] {
		shared++
	}
	s.backtrack(uint32(shared))
	s.restore(next.Assume[shared:])
	s.touch(next.Assume[shared:], frozen)
	s.removals.valued = false
	q.assumed = append(q.assumed[:shared], next.Assume[shared:]...)
	s.ticks += 2 + int64(len(q.assumed))/8
	if s.disabled == AllTechniques {
		s.restrict(next.Domain)
	}
	s.schedule.targetLength = 0
}

func (s *Solver) restrict(domain []variable) {
	q := &s.query
	if q.restricted == (domain != nil) && slices.Equal(q.domain, domain) {
		return
	}
	for _, v := range q.domain {
		s.flags[v] &^= inDomain
	}
	q.restricted, q.domain = domain != nil, append(q.domain[:0], domain...)
	for _, v := range q.domain {
		s.flags[v] |= inDomain
	}
	s.resetDecisions()
}

func (s *Solver) search() Result {
	if s.full() {
		return Unknown
	}
	s.settle()
	for checked := int64(-1); s.emptyID == 0; {
		if conflict := s.propagate(); conflict != noClause {
			s.learn(conflict)
			continue
		}
		switch {
		case s.interrupted():
			return Unknown
		case int(s.level()) < len(s.query.assumed):
			if !s.assumeNext() {
				return Unsat
			}
		case checked < s.stats.Conflicts:
			checked = s.stats.Conflicts
			s.maintain()
		case !s.decide():
			return Sat
		}
	}
	return Unsat
}

// interrupted reports whether the query's budget is spent or its context done.
func (s *Solver) interrupted() bool { return s.ticks >= s.query.pollAt && s.poll() }

func (s *Solver) poll() bool {
	q := &s.query
	if s.ticks >= q.deadline || s.full() || q.ctx.Err() != nil {
		return true
	}
	q.pollAt = min(s.ticks+pollInterval, q.deadline)
	return false
}

// full reports whether clause references or IDs are close to overflowing.
func (s *Solver) full() bool {
	return len(s.arena) > 1<<30 || len(s.watches.pool) > 1<<30 || s.lastID > math.MaxUint32-1<<28
}

// assumptionLevel returns the highest level that belongs to an assumption.
func (s *Solver) assumptionLevel() uint32 { return min(s.level(), uint32(len(s.query.assumed))) }

// assumeNext opens the level of the next assumption, unless that is false.
func (s *Solver) assumeNext() bool {
	switch l := s.query.assumed[s.level()]; s.values[l] {
	case isFalse:
		s.explainFailure(l)
		return false
	case isTrue:
		s.openLevel()
	default:
		s.assume(l)
	}
	return true
}

// explainFailure finds the assumptions that make the assumption l false.
func (s *Solver) explainFailure(l lit) {
	q := &s.query
	switch why := s.assignments[l.Var()]; {
	case why.level == 0:
		q.failed, q.conclusion = append(q.failed, l), s.unitID(l.Var())
	case why.reason == noClause:
		q.failed = append(q.failed, l.Not(), l)
	default:
		s.lits = append(s.appendDecisions(s.lits[:0], why.reason, l.Not()), l.Not())
		q.conclusion, q.temporary = s.deriveFromTrail(s.lits, why.reason), true
		for _, negated := range s.lits {
			q.failed = append(q.failed, negated.Not())
		}
	}
}

// Value returns the value of l in the model, from Sat until the next AddClause
// or Solve. A variable that a Domain left unassigned is false.
func (s *Solver) Value(l proof.Lit) bool {
	if value := s.values[l]; value != unset {
		return value == isTrue
	}
	if s.flags[l.Var()]&removed == 0 {
		return l.Negated()
	}
	if !s.removals.valued {
		s.valueRemoved()
	}
	return (s.flags[l.Var()]&trueInModel != 0) != l.Negated()
}

// Failed returns, after Unsat, assumptions that cannot hold together. The
// slice is valid until the next Solve.
func (s *Solver) Failed() []proof.Lit { return s.query.failed }

// Conclusion returns, after Unsat, the clause of the negated Failed literals,
// or 0 if those are a literal and its negation. The tracer hears of its
// deletion no sooner than the next Solve.
func (s *Solver) Conclusion() proof.ID { return s.query.conclusion }
