// Package portfolio chooses among the ways to interpolate formulas that a search has found unsatisfiable.
//
// The tables in schedule.go list them all. Word-level methods work on the whole tree and need no proof.
// If they do not settle it, the proof gives a draft with gates for each cut. A cover replaces
// those, or else they are lifted to a term, which is polished and swept. The smaller answer wins.
package portfolio

import (
	"context"
	"errors"
	"slices"
	"sync"
	"time"

	"github.com/bitcraig/bitcraig/aig"
	"github.com/bitcraig/bitcraig/internal/base/table"
	"github.com/bitcraig/bitcraig/internal/itp"
	"github.com/bitcraig/bitcraig/internal/itp/cover"
	"github.com/bitcraig/bitcraig/internal/itp/loop"
	"github.com/bitcraig/bitcraig/internal/itp/tree"
	"github.com/bitcraig/bitcraig/internal/smt/decide"
	"github.com/bitcraig/bitcraig/internal/smt/stack"
	"github.com/bitcraig/bitcraig/internal/word/term"
	"github.com/bitcraig/bitcraig/wordlift"
)

// The methods that give an interpolant.
const (
	ByProof        = "proof"
	BySubstitution = "substitution"
	ByGuess        = "guess"
	ByInversion    = "inversion"
	ByEnumeration  = "enumeration"
	ByInequalities = "inequalities"
	BySmallWidth   = "small width"
	ByInvariant    = "invariant"
	ByIC3          = "ic3"
	ByClauses      = "clause cover"
	ByCubes        = "cube cover"
)

// Methods returns the names of all methods.
func Methods() []string {
	return []string{ByProof, BySubstitution, ByGuess, ByInversion, ByEnumeration, ByInequalities, BySmallWidth, ByInvariant, ByIC3, ByClauses, ByCubes}
}

// A Stage is the size of an interpolant after one step, and the time of that step.
type Stage = wordlift.Stage

// An Interpolant is the answer for one node.
type Interpolant struct {
	Term   term.ID
	Method string
	Stages []Stage
	Loop   *Loop // nil unless the query was folded
}

// A Loop tells where a cut lies in the program that its query was folded into.
type Loop = loop.Place

// A Portfolio holds what one query teaches the next. The zero Portfolio has seen none.
type Portfolio struct {
	losses      [backoffs]int
	memory      cover.Memory
	hasAnswered bool
	programs    loop.Memory
	series      series
}

// Move takes what p remembers from a store that is given up to the one that mover maps to.
func (p *Portfolio) Move(from *term.Store, mover *term.Mapper) {
	if p.memory.Move(from, mover); p.series.unrolling != nil && !p.series.unrolling.Move(mover) {
		p.series = series{}
	}
	p.series.rest = table.Map(p.series.rest, mover.Map)
}

// Interpolate returns an interpolant for each node of t but the root. The tree
// divides the formulas of s, which ended with unsat. If ctx ends, it returns the best that it has, or an error.
func (p *Portfolio) Interpolate(ctx context.Context, s *stack.Search, t *tree.Tree) ([]Interpolant, error) {
	return p.InterpolateOr(ctx, s, t, nil)
}

// InterpolateOr is Interpolate that returns fallback, unless that is nil, rather than search for a proof. Its terms may have any sorts.
func (p *Portfolio) InterpolateOr(ctx context.Context, s *stack.Search, t *tree.Tree, fallback []term.ID) ([]Interpolant, error) {
	if t.Root() == 0 {
		return nil, nil
	}
	j, err := p.newJob(ctx, s, t)
	if err != nil {
		return nil, err
	}
	j.afresh, j.fallback = new(Portfolio).InterpolateAfresh, fallback
	if err = j.follow(ctx, unrollingRows); j.best == nil {
		err = j.follow(ctx, interpolationRows)
	}
	if errors.Is(err, errMixed) {
		j.searchByParts(ctx)
		err = j.follow(ctx, interpolationRows)
	}
	if j.finish(); j.best == nil {
		return nil, err
	}
	return j.best, nil
}

// InterpolateAfresh is Interpolate for formulas that no search has seen yet, and that must be unsatisfiable.
func (p *Portfolio) InterpolateAfresh(ctx context.Context, env *stack.Env, formulas []term.ID, q tree.Query) ([]Interpolant, error) {
	t, err := tree.New(env.Store, formulas, q)
	if err != nil {
		return nil, err
	}
	s := env.NewSearch(formulas, decide.Config{Proof: true})
	if err := stack.MustRefute(s.Decide(ctx)); err != nil {
		return nil, err
	}
	return p.Interpolate(ctx, s, t)
}

// A job finds the interpolants of one tree.
type job struct {
	features
	portfolio *Portfolio
	env       *stack.Env
	formulas  []term.ID
	search    *stack.Search
	tree      *tree.Tree
	core      *tree.Tree // the conjuncts that matter

	best     []Interpolant // nil until there is an answer
	fallback []term.ID
	solve    loop.Interpolator // for the rows before lowering
	afresh   func(context.Context, *stack.Env, []term.ID, tree.Query) ([]Interpolant, error)

	draft  []Interpolant    // the proof's answer in the making; a Term is None while only the gates are there
	cutter cutter           // made on first use
	gates  []aig.Lit        // by cut
	lifter *wordlift.Lifter // of those, made on first use

	copies   func() *itp.Copies // of the symbols in the parts of an unrolling
	spent    int64              // the ticks of all steps
	tries    []try
	ahead    lookahead
	covered  int64            // the ticks of covers
	budgets  map[string]int64 // the largest that each step has had
	outcomes [backoffs]outcome
}

// newJob keeps the conjuncts that the proof uses, if there is one already, and else all.
func (p *Portfolio) newJob(ctx context.Context, s *stack.Search, t *tree.Tree) (*job, error) {
	j := &job{portfolio: p, env: s.Env, formulas: s.Formulas, search: s, tree: t, budgets: map[string]int64{}}
	if j.env.Opts.Core && s.HasStoredProof() {
		r, err := s.Refutation(ctx)
		if err != nil {
			return nil, err
		}
		j.core = t.With(t.Distribute(r.Core()))
	} else {
		j.useAllConjuncts()
	}
	j.features = j.survey(s.Ticks(), s.HasProof())
	j.copies = sync.OnceValue(func() *itp.Copies { return t.Copies(j.env.Store) })
	return j, nil
}

func (j *job) useAllConjuncts() {
	j.core = j.tree.With(table.Map(j.tree.Parts, func(part []term.ID) []term.ID { return j.env.Store.Conjuncts(part...) }))
}

// sides returns what the interpolant of v must follow from, and what it must contradict, if the other cuts of an answer stay.
func (j *job) sides(answer []Interpolant, v int) (a, b cover.Side) {
	side := func(node int, children []int) cover.Side {
		side := cover.Side{Terms: slices.Clone(j.core.Parts[node])}
		for _, child := range children {
			if isGates(answer[child]) {
				side.Gates = append(side.Gates, j.gates[child])
			} else {
				side.Terms = append(side.Terms, answer[child].Term)
			}
		}
		return side
	}
	parent := j.tree.Parent[v]
	a, b = side(v, j.tree.Children[v]), side(parent, j.tree.Siblings(v))
	if parent != j.tree.Root() {
		b.Terms = append(b.Terms, j.env.Store.Not(answer[parent].Term))
	}
	return a, b
}

// record adds a stage that began at start to the history of a cut.
func (r *Interpolant) record(name string, size int, start time.Time) {
	r.Stages = append(r.Stages, Stage{Name: name, Size: size, Time: time.Since(start)})
}
