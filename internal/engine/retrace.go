package engine

import (
	"context"
	"errors"
	"slices"
	"time"

	"github.com/bitcraig/bitcraig/aig"
	"github.com/bitcraig/bitcraig/internal/base/option"
	"github.com/bitcraig/bitcraig/internal/sat"
	"github.com/bitcraig/bitcraig/internal/smt/decide"
	"github.com/bitcraig/bitcraig/internal/word/term"
)

// ErrBudget is the error of a Retrace that found no proof in time.
var ErrBudget = errors.New("the budget ran out")

// An Account tells how the last check went.
type Account struct {
	Options option.Set
	Ticks   int64
	Core    []int // the positions that the proof uses; nil if nothing has asked for a proof
}

// Account describes the last check, which was unsat. Unlike Core it does no work, and so cannot change later answers.
func (e *Engine) Account() Account {
	s := e.verdict.search
	account := Account{Options: *e.opts, Ticks: s.ticks}
	if s.proof != nil {
		account.Core = corePositions(s.proof)
	}
	return account
}

func corePositions(r *decide.Refutation) []int {
	positions := []int{}
	for _, c := range r.Core() {
		positions = append(positions, c.Position)
	}
	return slices.Compact(positions)
}

// Sides says how a query divides its formulas.
type Sides struct {
	Parts  [][]int     // the positions at each node, and last at the root
	Parent []int       // -1 at the root
	First  []int       // by cut: side A of cut v is the parts from First[v] to v
	Shared [][]term.ID // by cut
}

// Divide returns the sides of each cut of q.
func Divide(store *term.Store, formulas []term.ID, q Query) (Sides, error) {
	t, err := newTree(store, formulas, q)
	if err != nil {
		return Sides{}, err
	}
	sides := Sides{Parts: make([][]int, len(t.Parts)), Parent: t.Parent}
	for position, v := range t.partOf {
		sides.Parts[v] = append(sides.Parts[v], position)
	}
	symbols := store.Symbols(formulas...)
	for v := range t.root() {
		shared := t.shared(v)
		sides.First = append(sides.First, int(t.subtrees[v].First))
		sides.Shared = append(sides.Shared, slices.DeleteFunc(slices.Clone(symbols), func(s term.ID) bool { return !shared(s) }))
	}
	return sides, nil
}

// A Trace is the way from a bit-level proof to its interpolants, without any word-level search.
type Trace struct {
	Proof   Stage // its size is in steps
	Core    []int
	Circuit *decide.Circuit
	Gates   []aig.Lit // by cut
	Stages  [][]Stage // by cut, from the bit level on
}

// Retrace refutes formulas anew within budget ticks, and cuts the proof. It goes
// on to terms for the cuts that lift accepts. It adds to store, so a caller who
// must not disturb an engine passes a copy.
func Retrace(ctx context.Context, store *term.Store, opts option.Set, formulas []term.ID, q Query, budget int64, lift func(cut, gates int) bool) (*Trace, error) {
	t, err := newTree(store, formulas, q)
	if err != nil {
		return nil, err
	}
	opts.Effort, opts.SATCommand = 0, ""
	e, start := New(store, &opts), time.Now()
	e.prepare()
	s := e.freshSearch(formulas, decide.Config{Proof: true, Part: func(position int) int { return int(t.partOf[position]) }})
	result, err := s.run(ctx, budget)
	if err = mustRefute(result, err); err != nil {
		return nil, err
	} else if result != sat.Unsat {
		return nil, ErrBudget
	}
	r, err := s.refutation(ctx)
	if err != nil {
		return nil, err
	}
	trace := &Trace{Proof: Stage{Name: "proof", Size: r.NumSteps(), Time: time.Since(start)}, Core: corePositions(r), Circuit: e.circuit}
	j := &job{Engine: e, search: s, tree: t, results: make([]Interpolant, t.root())}
	if err := j.findCore(ctx); err != nil {
		return nil, err
	}
	if err := j.cutProof(ctx, s); err != nil {
		return nil, err
	}
	trace.Gates = j.gates
	for v := range j.results {
		bitLevel := j.results[v].Stages[0]
		if trace.Stages = append(trace.Stages, nil); !lift(v, bitLevel.Size) {
			trace.Stages[v], j.results[v].Term = []Stage{bitLevel}, term.True // which leaves nothing to do
		}
	}
	if err := j.liftCuts(ctx); err != nil {
		return nil, err
	}
	for v, result := range j.results {
		if trace.Stages[v] == nil {
			trace.Stages[v] = result.Stages
		}
	}
	return trace, nil
}
