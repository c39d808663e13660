package engine

import (
	"context"
	"slices"
	"time"

	"github.com/bitcraig/bitcraig/aig"
	"github.com/bitcraig/bitcraig/internal/itp/cover"
	"github.com/bitcraig/bitcraig/internal/word/term"
)

// literalAllowance is how many more literals a cover may have than the proof's interpolant has gates.
const literalAllowance = 200

// coverCuts replaces the proof's interpolants by covers, from the root down.
// Each cut is solved between its neighbours, so it costs one step of a sequence.
// Below a cut that fails, the goal is the proof's own, and too intricate to try.
func (j *job) coverCuts(ctx context.Context) {
	if !j.opts.Cover || j.opts.Effort == 0 {
		return
	}
	if root := j.tree.root(); j.isSmall() {
		// The core is a weaker B, which may ask for clauses that the whole does not need.
		j.core = j.tree.with(append(j.core.Parts[:root:root], j.store.Conjuncts(j.tree.Parts[root]...)))
	}
	left, kin := j.budget(coverShare), findKin(j.tree)
	for v := range slices.Backward(j.results) {
		parent := j.tree.Parent[v]
		if j.gates[v] <= aig.True {
			j.results[v].Term = j.store.Const(term.Bool(j.gates[v] == aig.True))
			continue
		}
		if parent != j.tree.root() && j.results[parent].Term == term.None {
			continue
		}
		p := cover.Problem{
			A: j.side(v, j.tree.children[v]), B: j.side(parent, j.siblings(v)),
			Shared: j.tree.shared(v), MaxLiterals: j.results[v].Stages[0].Size + literalAllowance,
		}
		if parent != j.tree.root() {
			p.B.Terms = append(p.B.Terms, j.store.Not(j.results[parent].Term))
		}
		if j.opts.Reuse {
			p.Memory, p.Counterpart, p.Hoard = j.memory, kin.counterpart(p.Shared), len(j.results) == 1
		}
		budget := left
		if v > 0 {
			budget /= 2
		}
		left -= j.coverCut(ctx, v, p, budget)
	}
}

// coverCut tries clauses, and then briefly cubes. It returns the ticks to charge.
func (j *job) coverCut(ctx context.Context, v int, p cover.Problem, budget int64) int64 {
	start := time.Now()
	method := ByClauses
	t, ticks := cover.Clauses(ctx, j.circuit, p, budget)
	if t == term.None {
		method = ByCubes
		t, _ = cover.Cubes(ctx, j.circuit, p, budget/8)
	}
	if t == term.None {
		j.stats.addTime(ByClauses, time.Since(start))
	} else {
		j.results[v].Term, j.results[v].Method = t, method
		j.record(v, method, j.store.Size(t), start)
	}
	return min(ticks, budget)
}

// side returns the part of node v with the present interpolants of some of its children.
func (j *job) side(v int, children []int) cover.Side {
	side := cover.Side{Terms: slices.Clone(j.core.Parts[v])}
	for _, child := range children {
		if t := j.results[child].Term; t != term.None {
			side.Terms = append(side.Terms, t)
		} else {
			side.Gates = append(side.Gates, j.gates[child])
		}
	}
	return side
}
