package drup

import (
	"context"
	"errors"
	"fmt"
	"io"
	"slices"

	"github.com/bitcraig/bitcraig/internal/sat/proof"
)

// The ways in which a proof that can be read fails.
var (
	ErrRAT        = errors.New("it is a RAT step, from which no interpolant follows")
	ErrNotImplied = errors.New("it does not follow by unit propagation")
	ErrIncomplete = errors.New("the proof ends without a contradiction")
)

// A Problem is what a solver has refuted.
type Problem struct {
	Variables int
	Clauses   [][]proof.Lit
	IDs       []proof.ID  // of the clauses
	Assumed   []proof.Lit // the solver had them as unit clauses; no two are opposite
}

// pollClauses is how many clauses pass between two looks at the context.
const pollClauses = 1024

// Clauses that the refutation is known to need propagate first, which keeps it small.
const (
	needed int32 = iota
	spare
)

// An event is a clause that came or went when the trail had a certain length.
type event struct {
	clause ref
	trail  uint32
	step   uint32 // of the proof; 0 for a unit found by propagation
	delete bool
}

// A trimmer reads a proof up to its first conflict, then walks back and checks the lemmas that this needs.
type trimmer struct {
	propagator
	Problem
	events  []event
	chains  map[ref][]ref
	byHash  map[uint64][]ref // the attached clauses
	pivots  []proof.Lit      // by ref: the first literal as it was written
	settled int              // how much of the trail has unit clauses as its reasons
}

// A Core is the checked lemmas that refute a problem.
type Core struct {
	trimmer
	empty ref
}

// Ticks returns the work that checking took.
func (c *Core) Ticks() int64 { return c.ticks }

// Trim checks a DRUP proof, in text or binary, as far as the refutation needs it.
func Trim(ctx context.Context, problem Problem, steps io.Reader) (*Core, error) {
	c := &Core{trimmer: trimmer{propagator: newPropagator(2), Problem: problem, chains: map[ref][]ref{}, byHash: map[uint64][]ref{}}}
	conflict, err := c.forward(ctx, newReader(steps, problem.Variables))
	if err != nil {
		return nil, err
	}
	c.empty = c.store(nil, needed)
	c.justify(c.empty, conflict)
	c.need(c.empty)
	return c, c.backward(ctx)
}

// forward returns the first clause that is false. Assumptions get the first refs, and the clauses the next.
func (t *trimmer) forward(ctx context.Context, steps *reader) (ref, error) {
	for _, l := range t.Assumed {
		if c := t.store([]proof.Lit{l}, spare); !t.isTrue[l] {
			t.assign(l, c)
		}
	}
	for i, lits := range t.Clauses {
		if i%pollClauses == 0 && ctx.Err() != nil {
			return 0, context.Cause(ctx)
		}
		t.enter(t.store(lits, spare))
	}
	for {
		conflict := t.propagate()
		if t.settle(); conflict != 0 {
			return conflict, nil
		}
		switch err := steps.next(); {
		case ctx.Err() != nil:
			return 0, context.Cause(ctx)
		case errors.Is(err, io.EOF):
			return 0, ErrIncomplete
		case err != nil:
			return 0, fmt.Errorf("step %d: %w", steps.step, err)
		case len(t.arena) > maxLiterals || len(t.events) > maxLiterals:
			return 0, fmt.Errorf("step %d: the proof has more than the limit of %d literals", steps.step, maxLiterals)
		}
		t.take(steps)
	}
}

func (t *trimmer) take(step *reader) {
	c := t.store(step.lits, spare)
	e := event{c, uint32(len(t.trail)), uint32(step.step), step.deletion}
	if step.deletion {
		e.clause = t.withdraw(c)
	} else if t.enter(c) {
		t.pivots = append(t.pivots, make([]proof.Lit, int(c)+1-len(t.pivots))...)
		copy(t.pivots[c:], step.lits)
	} else {
		e.clause = 0
	}
	if e.clause != c {
		t.arena, t.clauses = t.arena[:t.clauses[c].start], t.clauses[:c]
	}
	if e.clause != 0 {
		t.events = append(t.events, e)
	}
}

func (t *trimmer) hash(c ref) (sum uint64) {
	for _, l := range t.lits(c) {
		h := uint64(l+1) * 0x9e3779b97f4a7c15
		sum += (h ^ h>>31) * 0xbf58476d1ce4e5b9
	}
	return sum
}

// enter attaches c, unless it can never propagate.
func (t *trimmer) enter(c ref) bool {
	if t.isIdle(t.lits(c)) {
		return false
	}
	t.attach(c)
	hash := t.hash(c)
	t.byHash[hash] = append(t.byHash[hash], c)
	return true
}

// withdraw detaches a clause with the literals of like, and returns it. Units stay, as solvers expect.
func (t *trimmer) withdraw(like ref) ref {
	lits, hash := t.lits(like), t.hash(like)
	t.mark(lits, true)
	defer t.mark(lits, false)
	for i, c := range slices.Backward(t.byHash[hash]) {
		if len(lits) < 2 || len(t.lits(c)) != len(lits) || slices.ContainsFunc(t.lits(c), func(l proof.Lit) bool { return !t.marked[l] }) {
			continue
		}
		if t.byHash[hash] = slices.Delete(t.byHash[hash], i, i+1); len(t.byHash[hash]) == 0 {
			delete(t.byHash, hash)
		}
		t.detach(c)
		return c
	}
	return 0
}

// settle gives each new literal of the trail a unit clause, so that no later chain repeats its derivation.
func (t *trimmer) settle() {
	for ; t.settled < len(t.trail); t.settled++ {
		l := t.trail[t.settled]
		if reason := t.reason(l); len(t.lits(reason)) > 1 {
			unit := t.store([]proof.Lit{l}, spare)
			t.chains[unit], _ = t.explain(reason, func(proof.Lit) bool { return true })
			t.assignments[l.Var()].reason = unit
			t.events = append(t.events, event{clause: unit, trail: uint32(len(t.trail))})
		}
	}
}

// justify gives c the chain that ends in conflict.
func (t *trimmer) justify(c, conflict ref) {
	// Its literals need no reason, even if they were false before.
	lits := t.lits(c)
	t.mark(lits, true)
	t.chains[c], _ = t.explain(conflict, func(proof.Lit) bool { return true })
	t.mark(lits, false)
}

func (t *trimmer) need(c ref) {
	for _, hint := range t.chains[c] {
		t.clauses[hint].rank = needed
	}
}

func (t *trimmer) backward(ctx context.Context) error {
	t.byHash = nil
	for _, e := range slices.Backward(t.events) {
		if ctx.Err() != nil {
			return context.Cause(ctx)
		}
		t.backtrack(int(e.trail))
		if e.delete {
			t.attach(e.clause)
			continue
		}
		if t.detach(e.clause); t.clauses[e.clause].rank != needed {
			continue
		}
		if e.step != 0 {
			if err := t.check(e.clause); err != nil {
				return fmt.Errorf("the refutation needs step %d, but %w", e.step, err)
			}
		}
		t.need(e.clause)
	}
	return nil
}

func (t *trimmer) check(lemma ref) error {
	defer t.backtrack(len(t.trail))
	lits := t.lits(lemma)
	if slices.ContainsFunc(lits, func(l proof.Lit) bool { return int(l.Var()) >= t.Variables }) {
		return fmt.Errorf("%w: it has a variable of the solver's own", ErrRAT)
	}
	if conflict := t.refute(lits); conflict != 0 {
		t.justify(lemma, conflict)
		return nil
	}
	if len(lits) > 0 && t.isRAT(t.pivots[lemma]) {
		return ErrRAT
	}
	return ErrNotImplied
}

// maxDiagnosis bounds the ticks spent on telling a RAT step from a wrong one, since both are refused.
const maxDiagnosis = 1 << 22

// isRAT reports whether, with the lemma false, every clause with the opposite of pivot follows without that literal.
func (t *trimmer) isRAT(pivot proof.Lit) bool {
	if t.reason(pivot) != 0 {
		return false // a unit clause opposes it
	}
	var attached []ref
	for _, watches := range t.watches {
		for _, w := range watches {
			attached = append(attached, w.clause)
		}
	}
	length, limit := len(t.trail), t.ticks+maxDiagnosis
	for _, c := range attached {
		if !slices.Contains(t.lits(c), pivot.Not()) || t.ticks > limit {
			continue
		}
		rest := slices.DeleteFunc(slices.Clone(t.lits(c)), func(l proof.Lit) bool { return l == pivot.Not() })
		if !slices.ContainsFunc(rest, func(l proof.Lit) bool { return t.isTrue[l] }) && t.refute(rest) == 0 {
			return false
		}
		t.backtrack(length)
	}
	return true
}
