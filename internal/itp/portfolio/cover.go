package portfolio

import (
	"context"
	"time"

	"github.com/bitcraig/bitcraig/aig"
	"github.com/bitcraig/bitcraig/internal/base/option"
	"github.com/bitcraig/bitcraig/internal/itp/cover"
	"github.com/bitcraig/bitcraig/internal/word/term"
)

const (
	// A cut with fewer gates than largeCut gives a fair answer when it is lifted.
	largeCut = 2000
	// literalAllowance is how many more literals a cover may have than the proof's interpolant has gates.
	literalAllowance = 200
)

var covering = step{name: ByClauses, isOn: mayCover, run: func(j *job, ctx context.Context, budget int64) (outcome, error) {
	j.coverCuts(ctx, 0, budget)
	return wonIf(!hasLargeCut(j)), nil
}}

func mayCover(o *option.Set) bool { return o.Cover }

// coverCuts replaces the cuts of the draft by covers, from the root down to first.
// Each cut is solved between its neighbours, so it costs one step of a sequence.
// Below a cut that fails, the goal is the proof's own, and too intricate to try.
func (j *job) coverCuts(ctx context.Context, first int, left int64) {
	root := j.tree.Root()
	if j.isSmall {
		// The core is a weaker B, which may ask for clauses that the whole does not need.
		j.core = j.tree.With(append(j.core.Parts[:root:root], j.env.Store.Conjuncts(j.tree.Parts[root]...)))
	}
	for v := root - 1; v >= first; v-- {
		if j.gates[v] <= aig.True {
			j.draft[v].Term = j.env.Store.Const(term.Bool(j.gates[v] == aig.True))
			continue
		}
		if parent := j.tree.Parent[v]; parent != root && isGates(j.draft[parent]) {
			continue
		}
		p, budget := j.coverProblem(v, j.draft[v].Stages[0].Size+literalAllowance), left
		if p.A, p.B = j.sides(j.draft, v); v > 0 {
			budget /= 2 // the cuts below need some too
		}
		left -= min(j.coverCut(ctx, &j.draft[v], p, budget), budget)
	}
}

// coverProblem returns the problem of cut v without its sides.
func (j *job) coverProblem(v, maxLiterals int) cover.Problem {
	p := cover.Problem{Shared: j.tree.Shared(v), MaxLiterals: maxLiterals}
	if j.env.Opts.Reuse {
		p.Memory, p.Counterpart, p.KeepUnused = &j.portfolio.memory, j.copies().In(p.Shared), len(j.draft) == 1
	}
	return p
}

// coverCut tries clauses, and then briefly cubes, which seldom succeed where clauses did not. It returns the ticks of the former.
func (j *job) coverCut(ctx context.Context, r *Interpolant, p cover.Problem, budget int64) int64 {
	s, method, start := j.env.Store, ByClauses, time.Now()
	t, ticks := cover.Clauses(ctx, j.env.Circuit, p, budget)
	if j.covered, j.spent = j.covered+ticks, j.spent+ticks; t == term.None {
		var more int64
		t, more = cover.Cubes(ctx, j.env.Circuit, p, min(budget, coverEffort.ticks)/8)
		method, j.spent = ByCubes, j.spent+more
	}
	// Polishing will not make up for twice the size of a cut that was lifted.
	if t == term.None || !isGates(*r) && s.Size(t) > 2*s.Size(r.Term) {
		j.env.Log.AddTime(ByClauses, time.Since(start))
	} else {
		r.Term, r.Method = t, method
		r.record(method, s.Size(t), start)
	}
	return ticks
}
