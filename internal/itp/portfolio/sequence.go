package portfolio

import (
	"context"
	"slices"
	"time"

	"github.com/bitcraig/bitcraig/internal/itp/cover"
	"github.com/bitcraig/bitcraig/internal/smt/decide"
	"github.com/bitcraig/bitcraig/internal/word/term"
)

// This file has the covers for sequences whose proof is dear to use at every cut.

const (
	// From so many gates at one cut, a sequence is covered against its prefixes, with a bonus of up to about two seconds.
	leastForPrefixes, maxPrefixBonus = 5000, 120_000_000
	// A sequence of so many cuts is first covered within a window at its end.
	longSequence, window = 32, 6
)

// coverPrefixes covers all cuts of a sequence whose proof gives many gates, or none, and reports which. Side A is then the whole
// prefix. That is smaller than those gates, and it also implies the general clauses that this one refutation had no need of.
func (j *job) coverPrefixes(ctx context.Context) bool {
	s, gates := j.env.Store, j.uncoveredGates()
	if !j.mayCover() || !j.tree.IsPath() || len(j.results) < 2 || !j.portfolio.longCovers.isDue() ||
		!slices.ContainsFunc(j.results[:len(j.results)-1], func(r Interpolant) bool { return r.Stages[0].Size >= leastForPrefixes }) {
		return false
	}
	prefix := j.env.Circuit.NewSolver(decide.Config{Lasting: true})
	for v := range j.results {
		prefix.Push()
		prefix.Assert(s.And(j.core.Parts[v]...))
	}
	left := j.budget(coverShare) + j.budget(share{ticks: min(ticksPerCoveredGate*int64(gates), maxPrefixBonus)})
	covered, goal, states := slices.Clone(j.results), term.False, findStateVariables(s, j.tree)
	for v := range slices.Backward(covered) {
		start := time.Now()
		p := cover.Problem{Solver: prefix, B: cover.Side{Terms: append(slices.Clip(j.core.Parts[v+1]), s.Not(goal))}, Shared: j.tree.Shared(v), MaxLiterals: gates}
		if j.env.Opts.Reuse {
			p.Memory, p.Counterpart = &j.portfolio.memory, states.counterpart(p.Shared)
		}
		var ticks int64
		goal, ticks = cover.Clauses(ctx, j.env.Circuit, p, left)
		if left, j.portfolio.run.covering = left-ticks, j.portfolio.run.covering+ticks; goal == term.None {
			j.env.Log.AddTime(ByClauses, time.Since(start))
			j.portfolio.longCovers.lose()
			return false
		}
		covered[v] = Interpolant{goal, ByClauses, append(covered[v].Stages, Stage{Name: ByClauses, Size: s.Size(goal), Time: time.Since(start)})}
		prefix.Pop()
	}
	j.portfolio.longCovers.win()
	j.results = covered
	return true
}

func (j *job) mayRepeat() bool {
	return j.mayCover() && j.tree.IsPath() && len(j.results) >= longSequence
}

// repeatCover covers the cuts from first on, and reports whether the cover of that one, renamed, proves right for all before it.
// Cutting the proof there would take time for each step that crosses each cut.
func (j *job) repeatCover(ctx context.Context, first int) bool {
	j.coverCuts(ctx, first)
	s, repeated := j.env.Store, j.results[first].Term
	if repeated == term.None {
		return false
	}
	start, states, symbols := time.Now(), findStateVariables(s, j.tree), s.Symbols(repeated)
	interpolants := append(make([]term.ID, first+1), repeated) // with true before the first
	interpolants[0] = term.True
	for v := range first {
		counterpart, renamer := states.counterpart(j.tree.Shared(v)), term.NewMapper(s, s)
		for _, x := range symbols {
			if counterpart(x) == term.None {
				return false
			}
			renamer.Replace(x, counterpart(x))
		}
		interpolants[v+1] = renamer.Map(repeated)
	}
	left := j.budget(coverShare)
	for v := range first + 1 {
		if !j.refutes(ctx, append([]term.ID{interpolants[v], s.Not(interpolants[v+1])}, j.tree.Parts[v]...), &left) {
			return false
		}
	}
	each := time.Since(start) / time.Duration(first)
	for v, t := range interpolants[1 : first+1] {
		j.results[v] = Interpolant{t, ByClauses, []Stage{{Name: ByClauses, Size: s.Size(t), Time: each}}}
	}
	j.useAllConjuncts()
	return true
}
