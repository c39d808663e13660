package engine

import (
	"context"
	"errors"
	"slices"
	"time"

	"github.com/bitcraig/bitcraig/aig"
	"github.com/bitcraig/bitcraig/internal/word/term"
)

// A job finds the interpolants of one tree.
type job struct {
	*Engine
	search *search
	tree   *tree
	core   *tree // the conjuncts that matter

	results []Interpolant // a Term is None while only the proof's gates are there
	gates   []aig.Lit     // the proof's interpolants

	words      []Interpolant // found without the proof, or nil
	wordsTried bool
}

// interpolate tries the word-level methods on the whole tree. If they do not
// settle it, it takes the proof's interpolants and improves them one by one.
// While they keep losing, as on hardware, they go first ever more rarely.
func (e *Engine) interpolate(ctx context.Context, s *search, t *tree) ([]Interpolant, error) {
	j := &job{Engine: e, search: s, tree: t, results: make([]Interpolant, t.root())}
	if len(j.results) == 0 {
		return nil, nil
	}
	if err := j.findCore(ctx); err != nil {
		return nil, err
	}
	if !s.hasProof() || e.streak&(e.streak-1) == 0 {
		j.tryWords(ctx)
	}
	if j.words == nil || s.hasProof() && j.size(j.words) > goodEnough[j.words[0].Method]*len(j.words) {
		err := j.fromProof(ctx)
		if err != nil || slices.ContainsFunc(j.results, func(r Interpolant) bool { return r.Method == ByProof }) {
			j.tryWords(ctx)
		}
		if j.words == nil || err == nil && j.size(j.results) <= j.size(j.words) {
			e.streak++
			return j.results, err
		}
	}
	e.streak = 0
	return j.words, nil
}

var errOutdone = errors.New("the proof is not worth its cost beside the word-level answer")

// fromProof fills in the results, unless there is a word-level answer to give up for.
func (j *job) fromProof(ctx context.Context) error {
	err := j.takeCuts(ctx)
	if errors.Is(err, errMixed) {
		// A second proof may take for ever, since it cannot equate the products of different parts.
		if j.tryWords(ctx); j.words != nil {
			return errOutdone
		}
		err = j.cutSecondProof(ctx)
	}
	if err != nil {
		return err
	}
	if j.coverCuts(ctx); j.words != nil && j.uncoveredGates() > hopelessFactor*j.size(j.words) {
		return errOutdone
	}
	return j.liftCuts(ctx)
}

func (j *job) tryWords(ctx context.Context) {
	if !j.wordsTried {
		j.words, j.wordsTried = j.wordLevel(ctx), true
	}
}

func (j *job) size(results []Interpolant) (total int) {
	for _, r := range results {
		total += j.store.Size(r.Term)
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

// findCore keeps the conjuncts that the proof uses, if there is one already, and else all.
func (j *job) findCore(ctx context.Context) error {
	parts := make([][]term.ID, len(j.tree.Parts))
	if !j.opts.Core || !j.search.hasProof() || !j.search.traced {
		for v, part := range j.tree.Parts {
			parts[v] = j.store.Conjuncts(part...)
		}
		j.core = j.tree.with(parts)
		return nil
	}
	r, err := j.search.refutation(ctx)
	if err != nil {
		return err
	}
	j.useCore(r.Core())
	return nil
}

// record adds a stage that began at start to the history of node v.
func (j *job) record(v int, name string, size int, start time.Time) {
	j.results[v].Stages = append(j.results[v].Stages, Stage{Name: name, Size: size, Time: time.Since(start)})
}

func (j *job) siblings(v int) []int {
	return slices.DeleteFunc(slices.Clone(j.tree.children[j.tree.Parent[v]]), func(u int) bool { return u == v })
}
