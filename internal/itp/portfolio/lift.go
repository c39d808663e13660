package portfolio

import (
	"context"
	"slices"
	"time"

	"github.com/bitcraig/bitcraig/bv"
	"github.com/bitcraig/bitcraig/internal/handle"
	"github.com/bitcraig/bitcraig/internal/logic"
	"github.com/bitcraig/bitcraig/internal/smt/decide"
	"github.com/bitcraig/bitcraig/internal/word/term"
	"github.com/bitcraig/bitcraig/wordlift"
)

const (
	// bulkySize is the size above which the proof's interpolant has enough to lose for a long sweep.
	bulkySize = 100
	// smallCover is the size up to which a sweep finds nothing in a cover, whose clauses are prime.
	smallCover = 3
)

// liftCuts turns what is still gates into terms, and makes every interpolant smaller.
func (j *job) liftCuts(ctx context.Context) error {
	var lifter *wordlift.Lifter
	for v := range j.results {
		if j.results[v].Term != term.None {
			continue
		}
		start := time.Now()
		if lifter == nil {
			var err error
			if lifter, err = j.newLifter(); err != nil {
				return err
			}
		}
		shared := j.tree.Shared(v)
		lifted, err := lifter.Lift(ctx, j.gates[v], func(symbol bv.Term) bool { return shared(handle.Term(symbol).ID()) })
		if err != nil {
			return err
		}
		j.results[v].Term = handle.Term(lifted).ID()
		j.record(v, "gate mapping", j.env.Store.Size(j.results[v].Term), start)
	}
	err := j.privately(indices(0, len(j.results)), func(v int, store *term.Store, _ *term.Mapper, result *Interpolant) {
		j.polish(ctx, store, result)
	})
	if err == nil && j.env.Opts.Sweep && j.env.Opts.Effort > 0 {
		err = j.shrinkCuts(ctx)
	}
	return err
}

func (j *job) newLifter() (*wordlift.Lifter, error) {
	c := j.env.Circuit
	blaster := decide.ViewOf(c.Public())
	var roots []bv.Term
	if j.env.Opts.Lift {
		for _, conjunct := range slices.Concat(j.core.Parts...) {
			roots = append(roots, blaster.Term(c.Rewriter.Rewrite(conjunct)))
		}
	}
	return wordlift.NewLifter(c.Public(), roots...)
}

func (j *job) polish(ctx context.Context, store *term.Store, result *Interpolant) {
	var steps wordlift.Steps
	if j.env.Opts.Simplify {
		steps |= wordlift.Simplify
	}
	if j.env.Opts.Extract {
		steps |= wordlift.Extract
	}
	// It refuses only what is not a formula over words, and that stays as it is.
	if t, stages, err := wordlift.Polish(ctx, bv.Term(handle.NewManager(store).Term(result.Term)), steps); err == nil {
		result.Term, result.Stages = handle.Term(t).ID(), append(result.Stages, stages...)
	}
}

// shrinkCuts changes each interpolant within the room that its neighbours
// leave. Nodes that are no neighbours of each other do so in one wave.
func (j *job) shrinkCuts(ctx context.Context) error {
	depth := make([]int, len(j.tree.Parts))
	var waves [][]int
	large := 0
	for v := range slices.Backward(j.results) {
		parent := j.tree.Parent[v]
		depth[v] = depth[parent] + 1
		if !j.worthShrinking(j.results[v]) {
			continue
		}
		wave := 2*slices.Index(j.tree.Children[parent], v) + (depth[v]+1)%2
		waves = append(waves, make([][]int, max(0, wave+1-len(waves)))...)
		waves[wave] = append(waves[wave], v)
		large++
	}
	for _, wave := range waves {
		negated := map[int]term.ID{} // made here, as the workers only read the store
		for _, v := range wave {
			if parent := j.tree.Parent[v]; parent != j.tree.Root() {
				negated[v] = j.env.Store.Not(j.results[parent].Term)
			}
		}
		if err := j.privately(wave, func(v int, store *term.Store, copier *term.Mapper, result *Interpolant) {
			start := time.Now()
			var sides [2][]term.ID
			if j.env.Opts.Minimize || len(j.results) == 1 {
				sides[0] = j.premises(v, j.tree.Children[v])
				sides[1] = j.premises(j.tree.Parent[v], j.tree.Siblings(v))
				if t, ok := negated[v]; ok {
					sides[1] = append(sides[1], t)
				}
			}
			for _, side := range sides {
				for i, t := range side {
					side[i] = copier.Map(t)
				}
			}
			budget := j.budget(sweepShare)
			if result.Method == ByProof && store.Size(result.Term) > bulkySize {
				budget = j.budget(bulkySweepShare)
			}
			result.Term = logic.Shrink(ctx, store, j.env.Opts, result.Term, sides[0], sides[1], budget/int64(large))
			result.Stages = append(result.Stages, Stage{Name: "sweeping", Size: store.Size(result.Term), Time: time.Since(start)})
		}); err != nil {
			return err
		}
	}
	return nil
}

func (j *job) worthShrinking(result Interpolant) bool {
	if result.Method == ByProof {
		return j.env.Store.Size(result.Term) > 1
	}
	// In a run of queries, clauses that repeat are worth more than the last few operators.
	return (j.portfolio.backoff.isWinning() || !j.env.Opts.Reuse) && j.env.Store.Size(result.Term) > smallCover
}

// premises returns the part of node v, and the interpolants of some of its children.
func (j *job) premises(v int, children []int) []term.ID {
	formulas := append([]term.ID{term.True}, j.core.Parts[v]...)
	for _, child := range children {
		formulas = append(formulas, j.results[child].Term)
	}
	return formulas
}
