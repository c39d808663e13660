// Package portfolio chooses among the ways to interpolate formulas that a search has found unsatisfiable.
//
// The word-level methods, in the table of methods.go, work on the whole tree and need no proof.
// If they do not settle it, the proof gives an interpolant for each cut, in gates. A cover
// replaces it, or else it is lifted to a term; then it is polished and swept. The smaller answer wins.
package portfolio

import (
	"context"
	"errors"
	"slices"
	"time"

	"github.com/bitcraig/bitcraig/aig"
	"github.com/bitcraig/bitcraig/internal/itp/cover"
	"github.com/bitcraig/bitcraig/internal/itp/tree"
	"github.com/bitcraig/bitcraig/internal/smt/decide"
	"github.com/bitcraig/bitcraig/internal/smt/stack"
	"github.com/bitcraig/bitcraig/internal/word/term"
	"github.com/bitcraig/bitcraig/wordlift"
)

// A Stage is the size of an interpolant after one step, and the time of that step.
type Stage = wordlift.Stage

// An Interpolant is the answer for one node.
type Interpolant struct {
	Term   term.ID
	Method string
	Stages []Stage
}

// A Portfolio holds what one query teaches the next. The zero Portfolio has seen none.
type Portfolio struct {
	backoff, invariants, longCovers, rescues backoff
	queries, failuresToShorten               int
	memory                                   cover.Memory
	run                                      run
}

// Move takes what p remembers from a store that is given up to the one that mover maps to.
func (p *Portfolio) Move(from *term.Store, mover *term.Mapper) {
	if p.memory.Move(from, mover); p.run.loop != nil && !p.run.loop.Move(mover) {
		p.run = run{}
	}
}

// Interpolate returns an interpolant for each node of t but the root. The tree
// divides the formulas of s, which ended with unsat. If ctx ends, it returns the best that it has, or an error.
func (p *Portfolio) Interpolate(ctx context.Context, s *stack.Search, t *tree.Tree) ([]Interpolant, error) {
	if t.Root() == 0 {
		return nil, nil
	}
	j, err := p.newJob(ctx, s, t)
	if err != nil {
		return nil, err
	}
	p.queries++
	if results := j.fromRun(ctx); results != nil {
		return results, nil
	}
	results, err := j.choose(ctx)
	if err != nil {
		return nil, err
	}
	results = j.converge(ctx, j.shorten(ctx, results))
	j.induct(ctx)
	return results, nil
}

// choose returns the smaller of the word-level answer and the proof's. It skips one where the other is likely to win.
func (j *job) choose(ctx context.Context) ([]Interpolant, error) {
	p, s := j.portfolio, j.search
	if !s.HasProof() || p.backoff.isDue() {
		j.tryWords(ctx)
	}
	if w := &j.words; w.results == nil || s.HasProof() && !w.isGoodEnough() {
		err := j.fromProof(ctx)
		if err == nil {
			j.repairCuts(ctx)
			j.rescue(ctx)
		}
		if err != nil || slices.ContainsFunc(j.results, func(r Interpolant) bool { return r.Method == ByProof }) {
			j.tryWords(ctx)
		}
		if w.results == nil || err == nil && j.size(j.results) <= w.size {
			p.backoff.lose()
			return j.results, err
		}
	}
	p.backoff.win()
	return j.words.results, nil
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
	portfolio *Portfolio
	env       *stack.Env
	search    *stack.Search
	tree      *tree.Tree
	core      *tree.Tree // the conjuncts that matter

	words               wordAnswer
	isBoosted, isRescue bool             // the word-level methods have had their full budgets; a poor answer has asked for them
	searched            int64            // the budget of a first try at enumeration
	gates               []aig.Lit        // the proof's interpolants
	lifter              *wordlift.Lifter // of those, made on first use
	results             []Interpolant    // made of those; a Term is None while only the gates are there
}

// newJob keeps the conjuncts that the proof uses, if there is one already, and else all.
func (p *Portfolio) newJob(ctx context.Context, s *stack.Search, t *tree.Tree) (*job, error) {
	j := &job{portfolio: p, env: s.Env, search: s, tree: t, results: make([]Interpolant, t.Root())}
	if j.env.Opts.Core && s.HasStoredProof() {
		r, err := s.Refutation(ctx)
		if err != nil {
			return nil, err
		}
		j.useCore(r.Core())
		return j, nil
	}
	j.useAllConjuncts()
	return j, nil
}

func (j *job) useAllConjuncts() {
	parts := make([][]term.ID, len(j.tree.Parts))
	for v, part := range j.tree.Parts {
		parts[v] = j.env.Store.Conjuncts(part...)
	}
	j.core = j.tree.With(parts)
}

// hopelessFactor is how many gates of the proof, for each operator of a word-level answer, are not worth lifting.
const hopelessFactor = 100

var errOutdone = errors.New("the proof is not worth its cost beside the word-level answer")

// fromProof fills in the results, unless there is a word-level answer to give up for.
func (j *job) fromProof(ctx context.Context) error {
	err := j.takeCuts(ctx)
	if errors.Is(err, errMixed) {
		// A second proof may take for ever, since it cannot equate the products of different parts.
		if j.tryWords(ctx); j.words.results != nil {
			return errOutdone
		}
		err = j.cutSecondProof(ctx)
	}
	if err != nil {
		return err
	}
	if isRepeated := j.results[0].Term != term.None; !isRepeated && !j.coverPrefixes(ctx) {
		j.coverCuts(ctx, 0)
	}
	if j.words.results != nil && j.uncoveredGates() > hopelessFactor*j.words.size {
		return errOutdone
	}
	return j.liftCuts(ctx)
}

func (j *job) size(results []Interpolant) (total int) {
	for _, r := range results {
		total += j.env.Store.Size(r.Term)
	}
	return total
}

func (j *job) uncoveredGates() (total int) {
	for _, r := range j.results {
		if r.Term == term.None {
			total += r.Stages[0].Size
		}
	}
	return total
}

// record adds a stage that began at start to the history of node v.
func (j *job) record(v int, name string, size int, start time.Time) {
	j.results[v].Stages = append(j.results[v].Stages, Stage{Name: name, Size: size, Time: time.Since(start)})
}
