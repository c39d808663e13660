package engine

import (
	"context"
	"slices"
	"time"

	"golang.org/x/sync/errgroup"

	"github.com/bitcraig/bitcraig/internal/logic"
	"github.com/bitcraig/bitcraig/internal/word/term"
)

func indices(first, end int) []int {
	list := make([]int, end-first)
	for i := range list {
		list[i] = first + i
	}
	return list
}

// parallel calls work for each node, on as many threads as the options allow.
func (j *job) parallel(nodes []int, work func(v int) error) error {
	var group errgroup.Group
	group.SetLimit(j.opts.Threads)
	for _, v := range nodes {
		if j.opts.Threads > 1 {
			group.Go(func() error { return work(v) })
		} else if err := work(v); err != nil {
			return err
		}
	}
	return group.Wait()
}

// liftCuts turns what is still gates into terms, and makes every interpolant smaller.
func (j *job) liftCuts(ctx context.Context) error {
	var lifter *logic.Lifter
	for v := range j.results {
		if j.results[v].Term != term.None {
			continue
		}
		start := time.Now()
		if lifter == nil {
			lifter = j.newLifter()
		}
		t, err := lifter.Lift(ctx, j.gates[v], j.tree.shared(v), j.opts.Lift)
		if err != nil {
			return err
		}
		j.results[v].Term = t
		j.record(v, "gate mapping", j.store.Size(t), start)
	}
	err := j.privately(indices(0, len(j.results)), func(v int, store *term.Store, _ *term.Mapper, result *Interpolant) {
		j.polish(ctx, store, result)
	})
	if err == nil && j.opts.Sweep && j.opts.Effort > 0 {
		err = j.shrinkCuts(ctx)
	}
	return err
}

func (j *job) newLifter() *logic.Lifter {
	c := j.circuit
	var roots []term.ID
	for _, conjunct := range slices.Concat(j.core.Parts...) {
		roots = append(roots, c.Rewriter.Rewrite(conjunct))
	}
	return logic.NewLifter(j.store, c.Graph, c.Blaster, roots)
}

func (j *job) polish(ctx context.Context, store *term.Store, result *Interpolant) {
	t, stages := logic.Polish(ctx, store, result.Term, logic.Options{Simplify: j.opts.Simplify, Extract: j.opts.Extract})
	result.Term, result.Stages = t, append(result.Stages, stages...)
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
		wave := 2*slices.Index(j.tree.children[parent], v) + (depth[v]+1)%2
		waves = append(waves, make([][]int, max(0, wave+1-len(waves)))...)
		waves[wave] = append(waves[wave], v)
		large++
	}
	for _, wave := range waves {
		negated := map[int]term.ID{} // made here, as the workers only read the store
		for _, v := range wave {
			if parent := j.tree.Parent[v]; parent != j.tree.root() {
				negated[v] = j.store.Not(j.results[parent].Term)
			}
		}
		if err := j.privately(wave, func(v int, store *term.Store, copier *term.Mapper, result *Interpolant) {
			start := time.Now()
			var sides [2][]term.ID
			if j.opts.Minimize || len(j.results) == 1 {
				sides[0] = j.premises(v, j.tree.children[v])
				sides[1] = j.premises(j.tree.Parent[v], j.siblings(v))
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
			result.Term = logic.Shrink(ctx, store, result.Term, sides[0], sides[1], budget/int64(large))
			result.Stages = append(result.Stages, Stage{Name: "sweeping", Size: store.Size(result.Term), Time: time.Since(start)})
		}); err != nil {
			return err
		}
	}
	return nil
}

func (j *job) worthShrinking(result Interpolant) bool {
	if result.Method == ByProof {
		return j.store.Size(result.Term) > 1
	}
	// In a run of queries, clauses that repeat are worth more than the last few operators.
	return (j.streak == 0 || !j.opts.Reuse) && j.store.Size(result.Term) > 3
}

// premises returns the part of node v, and the interpolants of some of its children.
func (j *job) premises(v int, children []int) []term.ID {
	formulas := append([]term.ID{term.True}, j.core.Parts[v]...)
	for _, child := range children {
		formulas = append(formulas, j.results[child].Term)
	}
	return formulas
}

// privately lets improve work on a copy of each node's interpolant in a store
// of its own. The results come back in order, so threads cannot change them.
func (j *job) privately(nodes []int, improve func(v int, store *term.Store, copier *term.Mapper, result *Interpolant)) error {
	type outcome struct {
		Interpolant
		back *term.Mapper
	}
	for batch := range slices.Chunk(nodes, j.opts.Threads) {
		outcomes := make([]outcome, len(batch))
		if err := j.parallel(batch, func(v int) error {
			store := term.NewStore()
			copier, result := term.NewMapper(j.store, store), j.results[v]
			for _, symbol := range j.store.Symbols(result.Term) { // first, to keep their order
				copier.Map(symbol)
			}
			result.Term = copier.Map(result.Term)
			improve(v, store, copier, &result)
			outcomes[slices.Index(batch, v)] = outcome{result, copier.Inverse()}
			return nil
		}); err != nil {
			return err
		}
		for i, o := range outcomes {
			o.Term = o.back.Map(o.Term)
			j.results[batch[i]] = o.Interpolant
		}
	}
	return nil
}
