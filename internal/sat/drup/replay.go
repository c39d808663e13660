package drup

import (
	"context"
	"errors"
	"math"
	"slices"

	"github.com/bitcraig/bitcraig/internal/sat/proof"
	"github.com/bitcraig/bitcraig/internal/sat/resolution"
)

// ErrBudget reports a replay that was given up.
var ErrBudget = errors.New("the replay ran out of ticks")

// A replayer builds a new proof whose Refs are the propagator's. A clause's rank is its colour: the last part that it rests on.
type replayer struct {
	propagator
	proof   *resolution.Proof
	settled int
	err     error
}

// Replay derives the lemmas of a proof again from its leaves. Earlier parts propagate first, and each
// chain is cut where it passes on to a later part. What one side can derive alone is then a
// clause of its own, so that the interpolant need not spell out its derivation.
func Replay(ctx context.Context, old *resolution.Proof, parts int, part func(owner int32) int32, budget int64) (*resolution.Proof, error) {
	r := &replayer{propagator: newPropagator(parts), proof: resolution.New()}
	lastUser := make([]resolution.Ref, old.Len())
	for _, c := range old.Order() {
		for _, step := range old.Steps(c) {
			lastUser[step.Clause] = c
		}
		if leaf, is := old.Leaf(c); is {
			twin := r.declare(old.Lits(c), part(leaf.Owner))
			if r.proof.Assume(resolution.Ref(twin), leaf); !r.isIdle(r.lits(twin)) {
				r.attach(twin)
			}
		}
	}
	twins := make([]ref, old.Len()) // of the lemmas that are attached
	var previous resolution.Ref
	for _, c := range old.Order() {
		conflict := r.propagate()
		if r.settle(); conflict != 0 {
			root := r.analyze(conflict)
			return r.proof, errors.Join(r.err, r.proof.Conclude(resolution.Ref(root)))
		}
		for _, step := range old.Steps(previous) {
			if lastUser[step.Clause] == previous && twins[step.Clause] != 0 {
				r.detach(twins[step.Clause])
			}
		}
		switch {
		case ctx.Err() != nil:
			return nil, context.Cause(ctx)
		case r.err != nil:
			return nil, r.err
		case r.ticks > budget:
			return nil, ErrBudget
		case len(old.Steps(c)) > 0:
			twins[c] = r.learn(old.Lits(c))
		}
		previous = c
	}
	return nil, resolution.ErrInvalid // the hints of the empty clause must have clashed
}

func (r *replayer) declare(lits []proof.Lit, colour int32) ref {
	c := r.store(lits, colour)
	r.proof.Declare(r.lits(c))
	return c
}

// learn attaches a clause that subsumes the lemma, unless that is true already.
func (r *replayer) learn(lemma []proof.Lit) ref {
	// A variable of no leaf cannot matter.
	lemma = slices.DeleteFunc(slices.Clone(lemma), func(l proof.Lit) bool { return int(l) >= len(r.isTrue) })
	if r.isIdle(lemma) {
		return 0
	}
	conflict := r.refute(lemma)
	if conflict == 0 {
		r.err = resolution.ErrInvalid
		return 0
	}
	r.sealBorders(conflict)
	c := r.analyze(conflict)
	if r.backtrack(r.settled); c == conflict {
		c = r.derive(r.lits(c), r.clauses[c].rank, []ref{c}) // a copy, since the two are dropped at different times
	}
	r.attach(c)
	return c
}

// settle gives each new literal of the trail a unit clause.
func (r *replayer) settle() {
	for ; r.settled < len(r.trail); r.settled++ {
		l := r.trail[r.settled]
		r.assignments[l.Var()].reason = r.analyze(r.reason(l))
	}
}

// sealBorders finds the literals that one colour implies and a later one uses,
// and gives each a reason that sums up all that its colour contributed.
func (r *replayer) sealBorders(conflict ref) {
	hints, _ := r.explain(conflict, func(proof.Lit) bool { return true })
	var borders []uint32
	for _, user := range hints {
		for _, l := range r.lits(user) {
			if a := r.assignments[l.Var()]; a.reason != 0 && r.clauses[a.reason].rank < r.clauses[user].rank {
				borders = append(borders, a.position)
			}
		}
	}
	slices.Sort(borders)
	for _, position := range slices.Compact(borders) {
		l := r.trail[position]
		r.assignments[l.Var()].reason = r.resolve(r.reason(l), r.clauses[r.reason(l)].rank)
	}
}

// analyze resolves all implied literals of c away, colour by colour.
func (r *replayer) analyze(c ref) ref {
	for {
		next := int32(math.MaxInt32)
		for _, l := range r.lits(c) {
			if r.isFalse(l) && r.reason(l) != 0 {
				next = min(next, r.clauses[r.reason(l)].rank)
			}
		}
		if next == math.MaxInt32 {
			return c
		}
		c = r.resolve(c, max(next, r.clauses[c].rank))
	}
}

// resolve returns what is left of c once the reasons up to a colour are used.
func (r *replayer) resolve(c ref, colour int32) ref {
	hints, left := r.explain(c, func(l proof.Lit) bool { return r.clauses[r.reason(l)].rank <= colour })
	if len(hints) == 1 {
		return c
	}
	return r.derive(left, colour, hints)
}

func (r *replayer) derive(lits []proof.Lit, colour int32, hints []ref) ref {
	chain := make([]resolution.Ref, len(hints))
	for i, hint := range hints {
		chain[i] = resolution.Ref(hint)
	}
	c := r.declare(lits, colour)
	if err := r.proof.Derive(resolution.Ref(c), chain); err != nil {
		r.err = err
	}
	return c
}
