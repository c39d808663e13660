// Package sat is an incremental CDCL solver that can justify every clause it
// derives, in search and in simplification, by an LRUP chain.
//
// Its methods, and the constants that say so, are those of MiniSat (Eén and
// Sörensson) and CaDiCaL (Biere et al.). Each file names the papers that it follows.
package sat

import (
	"math/rand/v2"

	"github.com/bitcraig/bitcraig/internal/sat/proof"
)

type (
	lit      = proof.Lit
	variable = proof.Var
)

const (
	noLit = ^lit(0)
	noVar = ^variable(0)
)

// A Technique is a set of ways to simplify the clauses between spells of search.
type Technique uint

// The techniques. Each has a file that describes it.
const (
	Equivalences Technique = 1 << iota
	Congruence
	Subsumption
	Vivification
	Probing
	Elimination

	AllTechniques Technique = 1<<iota - 1
)

// Options configure a Solver. The zero value simplifies and keeps no proof.
type Options struct {
	Tracer  proof.Tracer
	Seed    uint64 // other than 0, it draws the initial phases at random
	Disable Technique
}

// Stats count what a Solver has done so far.
type Stats struct {
	Solves, Conflicts, Decisions, Propagations, Restarts, Reductions int64

	Substituted  int64 // variables replaced by an equivalent literal
	Congruent    int64 // gates merged with an equal one
	Subsumed     int64 // clauses
	Strengthened int64 // clauses shortened by self-subsuming resolution
	Vivified     int64 // clauses shortened by propagation
	FailedProbes int64 // units found by probing
	Eliminated   int64 // variables resolved away
	Restored     int64 // variables brought back for a later clause or assumption

	SimplifyTicks int64 // the part of Ticks spent on the techniques
}

// The values of a literal.
const (
	isFalse int8 = iota - 1
	unset
	isTrue
)

// An assignment says how a variable got its value.
type assignment struct {
	level    uint32
	position uint32 // on the trail
	// reason is noClause for a decision. At level 0 it holds the ID of the unit
	// clause instead: see unitID.
	reason clauseRef
}

type varFlags uint8

const (
	frozen       varFlags = 1 << iota // it has been assumed, and would only have to come back if removed
	removed                           // eliminated or substituted
	trueInModel                       // of a removed variable
	inDomain                          // of the current query
	mayEliminate                      // it has lost a clause since the last attempt
	maySubsume                        // it is in a clause that is new since the last subsumption
)

// A Solver holds a growing set of clauses. It is not safe for concurrent use.
type Solver struct {
	tracer   proof.Tracer
	disabled Technique
	seeded   bool
	random   rand.PCG
	stats    Stats
	ticks    int64

	values      []int8 // by literal
	marks       []int8 // by literal; zero between uses
	assignments []assignment
	flags       []varFlags
	phases      []phases

	trail      []lit // has room for every variable
	levels     []level
	propagated int // how much of the trail

	arena   arena
	watched clauseRef // clauses from here on wait for their watches
	watches watchTable
	moves   []move // scratch for propagation

	queue queue
	heap  heap

	lastID  proof.ID
	emptyID proof.ID // of the empty clause, once there is one
	chain   []proof.ID
	lits    []lit // the clause being built

	query          query
	analysis       analysis
	schedule       schedule
	simplification simplification
	removals       removals
}

// New returns a Solver without variables or clauses.
func New(o Options) *Solver {
	s := &Solver{tracer: o.Tracer, disabled: o.Disable, seeded: o.Seed != 0}
	s.random.Seed(o.Seed, 0)
	s.levels = make([]level, 1)
	s.queue = queue{last: noVar, cursor: noVar}
	s.heap.increment = 1
	s.schedule = newSchedule()
	return s
}

// NumVars returns the number of variables.
func (s *Solver) NumVars() int { return len(s.flags) }

// NewVar adds a variable.
func (s *Solver) NewVar() proof.Var {
	n := s.NumVars()
	if n == cap(s.flags) {
		s.reserveVars(max(32, n/2))
	}
	v := variable(n)
	s.values = append(s.values, unset, unset)
	s.marks = append(s.marks, 0, 0)
	s.watches.lists = append(s.watches.lists, span{}, span{})
	s.assignments = append(s.assignments, assignment{})
	s.flags = append(s.flags, mayEliminate)
	s.analysis.seen = append(s.analysis.seen, 0)
	s.phases = append(s.phases, phases{saved: initialPhase})
	if s.seeded {
		s.phases[v].saved = s.randomPhase()
	}
	s.queue.links = append(s.queue.links, link{})
	s.enlist(v)
	s.ticks += 2
	return v
}

// Reserve makes room for more variables, and for clauses with so many literals in all.
// Growing step by step would copy the arrays often, and leave the old ones to the collector.
func (s *Solver) Reserve(variables, clauses, literals int) {
	if variables > cap(s.flags)-len(s.flags) {
		s.reserveVars(max(variables+variables/spareShare, s.NumVars()/2))
	}
	if words := headerWords*clauses + literals; words > len(s.arena) {
		s.arena = reserve(s.arena, words)
	}
}

// spareShare is the part of a reservation that is added for the variables of later lemmas.
const spareShare = 16

func (s *Solver) reserveVars(n int) {
	n += s.NumVars()
	s.flags = withCapacity(s.flags, n)
	s.values = withCapacity(s.values, 2*n)
	s.marks = withCapacity(s.marks, 2*n)
	s.watches.lists = withCapacity(s.watches.lists, 2*n)
	s.assignments = withCapacity(s.assignments, n)
	s.analysis.seen = withCapacity(s.analysis.seen, n)
	s.phases = withCapacity(s.phases, n)
	s.queue.links = withCapacity(s.queue.links, n)
	s.trail = withCapacity(s.trail, n)
}

// AddClause adds a clause and returns the ID under which the tracer saw it.
func (s *Solver) AddClause(lits ...proof.Lit) proof.ID {
	s.backtrack(0)
	s.restore(lits)
	s.lastID++
	id := s.lastID
	// Only the copy reaches the tracer, so that lits can stay on the caller's stack.
	s.lits = append(s.lits[:0], lits...)
	if s.tracer != nil {
		s.tracer.Input(id, s.lits)
	}
	s.insert(id, s.lits)
	return id
}

// insert stores an irredundant clause that the tracer knows, without its
// repeated and false literals. It works at the root level and overwrites lits.
func (s *Solver) insert(id proof.ID, lits []lit) {
	open, satisfied := s.normalize(lits)
	if satisfied {
		s.forget(id)
		return
	}
	if len(open) < len(lits) {
		s.hint(id)
		original := id
		id = s.derive(open)
		s.forget(original)
	}
	s.keep(id, open)
}

// normalize drops repeated and false literals in place, and starts a chain with
// the units that this takes. Once the empty clause is there, all are satisfied.
func (s *Solver) normalize(lits []lit) (open []lit, satisfied bool) {
	s.ticks += 2 + int64(len(lits))/2
	s.chain = s.chain[:0]
	satisfied = s.emptyID != 0
	distinct := lits[:0]
	for _, l := range lits {
		satisfied = satisfied || s.values[l] == isTrue || s.marks[l.Not()] != 0
		if s.marks[l] == 0 {
			s.marks[l] = 1
			distinct = append(distinct, l)
		}
	}
	open = lits[:0]
	for _, l := range distinct {
		s.marks[l] = 0
		if s.values[l] == unset {
			open = append(open, l)
		} else {
			s.hint(s.unitID(l.Var()))
		}
	}
	return open, satisfied
}

func (s *Solver) mark(lits []lit, mark int8) {
	for _, l := range lits {
		s.marks[l] = mark
	}
}

// keep stores an irredundant clause of unassigned literals, at the root level.
func (s *Solver) keep(id proof.ID, lits []lit) {
	switch len(lits) {
	case 0:
		s.emptyID = id
	case 1:
		s.assignUnit(lits[0], id)
	default:
		s.arena.add(id, lits)
		s.touch(lits, maySubsume)
	}
}

// Ticks returns the work done so far, in units of about one cache line touched.
func (s *Solver) Ticks() int64 { return s.ticks }
