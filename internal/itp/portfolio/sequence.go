package portfolio

import (
	"context"
	"slices"
	"time"

	"github.com/bitcraig/bitcraig/internal/itp"
	"github.com/bitcraig/bitcraig/internal/itp/cover"
	"github.com/bitcraig/bitcraig/internal/smt/decide"
	"github.com/bitcraig/bitcraig/internal/word/term"
)

// This file has the covers for sequences whose proof is dear to use at every cut.

const (
	// From so many gates at one cut, a sequence is covered against its prefixes.
	hugeCut = 5000
	// A sequence of so many cuts is first covered within a window at its end.
	longSequence, window = 32, 6
)

var (
	prefixCover   = step{name: ByClauses + " of prefixes", isOn: mayCover, run: (*job).coverPrefixes}
	repeatedCover = step{name: ByClauses + " repeated", isOn: mayCover, run: (*job).repeatCover}
)

// coverPrefixes covers all cuts of a sequence, or none. Side A is the whole prefix. That is smaller than
// the proof's gates, and it also implies the general clauses that this one refutation had no need of.
func (j *job) coverPrefixes(ctx context.Context, left int64) (outcome, error) {
	s := j.env.Store
	prefix := j.env.Circuit.NewSolver(decide.Config{Lasting: true})
	for v := range j.draft {
		prefix.Push()
		prefix.Assert(s.And(j.core.Parts[v]...))
	}
	covered, goal := slices.Clone(j.draft), term.False
	for v := range slices.Backward(covered) {
		start, p := time.Now(), j.coverProblem(v, totalGates(j.draft))
		p.Solver, p.B.Terms = prefix, append(slices.Clip(j.core.Parts[v+1]), s.Not(goal))
		var ticks int64
		goal, ticks = cover.Clauses(ctx, j.env.Circuit, p, left)
		if left, j.covered, j.spent = left-ticks, j.covered+ticks, j.spent+ticks; goal == term.None {
			j.env.Log.AddTime(ByClauses, time.Since(start))
			return lost, nil
		}
		covered[v].Term, covered[v].Method = goal, ByClauses
		covered[v].record(ByClauses, s.Size(goal), start)
		prefix.Pop()
	}
	j.draft = covered
	return won, nil
}

// repeatCover covers the last few cuts, and makes a draft if the first of those covers, renamed, proves right for all
// cuts before it. Cutting the proof there would take time for each step that crosses each cut.
func (j *job) repeatCover(ctx context.Context, budget int64) (outcome, error) {
	s, first := j.env.Store, j.tree.Root()-window
	if err := j.cutFrom(ctx, first-1); err != nil {
		return lost, err
	}
	j.coverCuts(ctx, first, budget)
	draft, start, before := j.draft, time.Now(), term.True
	if j.draft = nil; isGates(draft[first]) {
		return lost, nil
	}
	for v := range first + 1 {
		t := itp.Renamed(s, draft[first].Term, j.copies().In(j.tree.Shared(v)))
		if t == term.None || !j.refutes(ctx, append([]term.ID{before, s.Not(t)}, j.tree.Parts[v]...), &budget) {
			return lost, nil
		}
		if before = t; v < first {
			draft[v] = Interpolant{Term: t, Method: ByClauses}
			draft[v].record(ByClauses, s.Size(t), start)
			start = time.Now()
		}
	}
	j.draft = draft
	j.useAllConjuncts()
	return won, nil
}
