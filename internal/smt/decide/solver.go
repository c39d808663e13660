package decide

import (
	"context"
	"math"

	"github.com/bitcraig/bitcraig/aig"
	"github.com/bitcraig/bitcraig/internal/base/table"
	"github.com/bitcraig/bitcraig/internal/sat"
	"github.com/bitcraig/bitcraig/internal/smt/cnf"
	"github.com/bitcraig/bitcraig/internal/word/term"
)

// A Config says what a Solver is for. The zero Config only decides.
type Config struct {
	// Proof keeps what Refutation needs.
	Proof bool
	// Keep names the symbols that must stay inputs, though an assertion defines them.
	Keep func(symbol term.ID) bool
	// Part gives the part of the assertion at a position, if that is known: no lemma then spans two.
	Part func(position int) int
	// Light leaves out the SAT solver's simplifications, which many small queries do not repay.
	Light bool
	// Backend, if set, makes the SAT solver.
	Backend func(sat.Options) cnf.Backend
	// Lasting keeps one SAT solver for good, however little of it is still in use.
	Lasting bool
}

// A Solver decides a stack of assertions.
//
// Assertions up to some depth are permanent: the SAT solver has them as clauses, and
// starts afresh if they are popped. Those above are retractable: they are assumed at
// each check, so that popping them keeps every gate and every learned clause.
type Solver struct {
	circuit        *Circuit
	config         Config
	assertions     []term.ID
	levels         []int // the number of assertions at each push
	permanentDepth int
	encoding       *encoding // nil until a check needs one
	pastTicks      int64     // of the encodings that were given up
	preferred      []aig.Lit // by the next check
}

const (
	anyDepth = math.MaxInt
	// deadAllowance is how many more unused variables than used ones a SAT solver may carry.
	deadAllowance = 1000
	// leastChecks is how many checks with new assumptions a SAT solver serves, however much those add.
	leastChecks = 8
)

// NewSolver returns a solver without assertions.
func (c *Circuit) NewSolver(config Config) *Solver {
	s := &Solver{circuit: c, config: config, permanentDepth: anyDepth}
	if config.Lasting {
		s.permanentDepth = 0
	}
	return s
}

// Assert adds a formula to the current level.
func (s *Solver) Assert(t term.ID) { s.assertions = append(s.assertions, t) }

// Push opens a level.
func (s *Solver) Push() { s.levels = append(s.levels, len(s.assertions)) }

// Pop drops the current level, which must not be the first.
func (s *Solver) Pop() {
	depth := len(s.levels) - 1
	s.assertions, s.levels = s.assertions[:s.levels[depth]], s.levels[:depth]
	if e := s.encoding; e != nil && e.permanent > len(s.assertions) {
		s.discard()
	} else if e != nil {
		e.undoAbove(depth)
	}
	// What outlives one pop will likely outlive the next; if nothing does, all may as well be permanent.
	if s.permanentDepth = min(s.permanentDepth, depth); len(s.assertions) == 0 && s.encoding == nil && !s.config.Lasting {
		s.permanentDepth = anyDepth
	}
}

// Release follows an unsat check, and frees the SAT solver if the permanent
// assertions alone are to blame: whatever could satisfy them again would replace it.
func (s *Solver) Release() {
	if !s.config.Lasting && len(s.encoding.encoder.Failed()) == 0 {
		s.discard()
	}
}

func (s *Solver) discard() {
	s.pastTicks, s.encoding = s.Ticks(), nil
}

// Ticks returns the work done so far.
func (s *Solver) Ticks() int64 {
	if s.encoding == nil {
		return s.pastTicks
	}
	return s.pastTicks + s.encoding.encoder.Ticks()
}

// Variables returns how many variables the SAT solver has.
func (s *Solver) Variables() int {
	if s.encoding == nil {
		return 0
	}
	all, _ := s.encoding.encoder.Encoded()
	return all
}

// Check decides the assertions together with the assumptions, within budget
// ticks unless that is 0. Unknown comes with an error unless the budget ran out.
func (s *Solver) Check(ctx context.Context, assumptions []term.ID, budget int64) (sat.Result, error) {
	if err := s.load(ctx); err != nil {
		return sat.Unknown, err
	}
	e, gates, variables := s.encoding, s.circuit.Graph.Len(), s.Variables()
	facts, err := e.assume(ctx, assumptions, len(s.levels)+1)
	if err != nil {
		return sat.Unknown, err
	}
	e.encoder.Prefer(s.preferred)
	gates, s.preferred = s.circuit.Graph.Len()-gates, nil
	result, err := e.solve(ctx, facts, budget)
	if gates > 0 && !s.config.Proof { // where they have a frame, which is undone
		e.novel.checks++
		e.novel.variables += min(gates, s.Variables()-variables)
	}
	return result, err
}

// load brings the encoding up to date with the stack.
func (s *Solver) load(ctx context.Context) error {
	if e := s.encoding; e != nil {
		e.undoAbove(len(s.levels))
		if err := s.loadLevels(ctx); err != nil {
			return err
		}
		all, dead := e.encoder.Encoded()
		if e.novel.checks >= leastChecks {
			dead += e.novel.variables
		}
		if 2*dead <= all+deadAllowance || s.config.Lasting {
			return nil
		}
		s.discard()
	}
	s.encoding = newEncoding(s.circuit, s.config)
	return s.loadLevels(ctx)
}

// loadLevels loads the permanent assertions that are new as one batch, and then each level above them.
func (s *Solver) loadLevels(ctx context.Context) error {
	e := s.encoding
	for depth := min(s.permanentDepth, len(s.levels)); e.loaded < len(s.assertions); depth++ {
		end := len(s.assertions)
		if depth < len(s.levels) {
			end = s.levels[depth]
		}
		if end <= e.loaded {
			continue
		}
		if depth > s.permanentDepth {
			e.open(depth)
		}
		if err := e.load(ctx, s.assertions[e.loaded:end]); err != nil {
			s.discard()
			return err
		}
	}
	return nil
}

// FailedIndices returns which assumptions the last Check needed to be unsat.
func (s *Solver) FailedIndices() []int {
	var indices []int
	for _, f := range s.encoding.encoder.Failed() {
		if i := s.encoding.assumptionIndex(f); i >= 0 {
			indices = append(indices, i)
		}
	}
	return indices
}

// Failed returns the assumptions that the last Check needed to be unsat.
func (s *Solver) Failed() []term.ID {
	return table.Map(s.FailedIndices(), func(i int) term.ID { return s.encoding.assumed[i] })
}

// Value returns the value of t in the model that the last Check found.
func (s *Solver) Value(t term.ID) term.Value { return s.encoding.evaluator().Value(t) }

// A Refutation is a proof whose owners are indices into Conjuncts.
type Refutation struct {
	cnf.Refutation
	Conjuncts []Conjunct
}

// Refutation returns the proof of the last Check, which was unsat. It needs Config.Proof.
func (s *Solver) Refutation(ctx context.Context) (*Refutation, error) {
	e := s.encoding
	r, err := e.encoder.Refutation(ctx, e.proof)
	if err != nil {
		return nil, err
	}
	return &Refutation{r, e.conjuncts}, nil
}

// Core returns the conjuncts that the proof relies on, in order.
func (r *Refutation) Core() []Conjunct {
	used := make([]bool, len(r.Conjuncts))
	for _, c := range r.Order() {
		if leaf, ok := r.Leaf(c); ok && !leaf.Valid {
			used[leaf.Owner] = true
		}
	}
	var core []Conjunct
	for i, c := range r.Conjuncts {
		if used[i] {
			core = append(core, c)
		}
	}
	return core
}
