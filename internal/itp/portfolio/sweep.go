package portfolio

import (
	"context"
	"slices"
	"sync/atomic"
	"time"

	"github.com/bitcraig/bitcraig/internal/base/meter"
	"github.com/bitcraig/bitcraig/internal/base/option"
	"github.com/bitcraig/bitcraig/internal/base/table"
	"github.com/bitcraig/bitcraig/internal/logic"
	"github.com/bitcraig/bitcraig/internal/word/term"
)

const (
	// smallCover is the size up to which a sweep finds nothing in a cover, whose clauses are prime.
	smallCover = 3
	// loneCover is that size for a single cut of a large problem, where it has no neighbours to take room from.
	loneCover = 32
)

var sweeping = step{name: "sweeping", isOn: func(o *option.Set) bool { return o.Sweep }, run: (*job).sweep}

// sweep changes each cut of the draft within the room that its neighbours leave.
// Nodes that are no neighbours of each other do so in one wave.
func (j *job) sweep(ctx context.Context, budget int64) (outcome, error) {
	depth := make([]int, len(j.tree.Parts))
	var waves [][]int
	var swept int64
	for v := range slices.Backward(j.draft) {
		parent := j.tree.Parent[v]
		if depth[v] = depth[parent] + 1; !j.isWorthSweeping(j.draft[v]) {
			continue
		}
		wave := 2*slices.Index(j.tree.Children[parent], v) + (depth[v]+1)%2
		waves = append(waves, make([][]int, max(0, wave+1-len(waves)))...)
		waves[wave] = append(waves[wave], v)
		swept++
	}
	for _, wave := range waves {
		room := map[int][2][]term.ID{} // made here, as the workers only read the store
		for _, v := range wave {
			if j.env.Opts.Minimize || len(j.draft) == 1 {
				a, b := j.sides(j.draft, v)
				room[v] = [2][]term.ID{append(a.Terms, term.True), append(b.Terms, term.True)}
			}
		}
		if err := j.privately(wave, func(v int, store *term.Store, copier *term.Mapper, result *Interpolant) {
			start, a, b := time.Now(), table.Map(room[v][0], copier.Map), table.Map(room[v][1], copier.Map)
			work := &meter.Meter{Context: ctx, Limit: budget / swept}
			result.Term = logic.Shrink(work, store, j.env.Opts, result.Term, a, b)
			atomic.AddInt64(&j.spent, work.Ticks)
			result.record("sweeping", store.Size(result.Term), start)
		}); err != nil {
			return lost, err
		}
	}
	return won, nil
}

// isBulky reports whether a lifted cut has enough to lose for a long sweep, and is small enough for one.
func (j *job) isBulky(r Interpolant) bool {
	size := j.env.Store.Size(r.Term)
	return r.Method == ByProof && 100 < size && size < 4000
}

func (j *job) isWorthSweeping(r Interpolant) bool {
	size := j.env.Store.Size(r.Term)
	if r.Method == ByProof {
		return size > smallCover || size > 1 && j.isMedium
	}
	if len(j.draft) == 1 && size <= loneCover && !j.isSmall {
		return false
	}
	// In a series of queries, clauses that repeat are worth more than the last few operators.
	return !j.followsLoss && size > smallCover
}
