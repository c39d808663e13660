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
	// Between these sizes the proof's interpolant has enough to lose for a long sweep, and is small enough for one.
	bulkySize, hugeSize = 100, 4000
	// smallCover is the size up to which a sweep finds nothing in a cover, whose clauses are prime.
	smallCover = 3
	// loneCover is that size for a single cut of a large problem, where it has no neighbours to take room from.
	loneCover = 32
)

// liftCuts turns what is still gates into terms, and makes every interpolant smaller.
func (j *job) liftCuts(ctx context.Context) error {
	for v := range j.results {
		if j.results[v].Term == term.None {
			if err := j.liftCut(ctx, v, &j.results[v]); err != nil {
				return err
			}
		}
	}
	err := j.privately(indices(0, len(j.results)), func(v int, store *term.Store, _ *term.Mapper, result *Interpolant) {
		j.polish(ctx, store, result)
	})
	if err == nil && j.env.Opts.Sweep && j.env.Opts.Effort > 0 {
		err = j.shrinkCuts(ctx)
	}
	return err
}

// liftCut gives result the term for the gates of cut v.
func (j *job) liftCut(ctx context.Context, v int, result *Interpolant) (err error) {
	start, shared := time.Now(), j.tree.Shared(v)
	if j.lifter == nil {
		if j.lifter, err = j.newLifter(); err != nil {
			return err
		}
	}
	lifted, err := j.lifter.Lift(ctx, j.gates[v], func(symbol bv.Term) bool { return shared(handle.Term(symbol).ID()) })
	if err != nil {
		return err
	}
	result.Term = handle.Term(lifted).ID()
	result.Stages = append(result.Stages, Stage{Name: "gate mapping", Size: j.env.Store.Size(result.Term), Time: time.Since(start)})
	return nil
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
			if size := store.Size(result.Term); result.Method == ByProof && size > bulkySize && size < hugeSize {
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
	size := j.env.Store.Size(result.Term)
	if result.Method == ByProof {
		return size > smallCover || size > 1 && j.isMedium()
	}
	if len(j.results) == 1 && size <= loneCover && !j.isSmall() {
		return false
	}
	// In a run of queries, clauses that repeat are worth more than the last few operators.
	return (j.portfolio.backoff.isWinning() || !j.env.Opts.Reuse) && size > smallCover
}

// premises returns the part of node v, and the interpolants of some of its children.
func (j *job) premises(v int, children []int) []term.ID {
	formulas := append([]term.ID{term.True}, j.core.Parts[v]...)
	for _, child := range children {
		formulas = append(formulas, j.results[child].Term)
	}
	return formulas
}
