package engine

import (
	"context"
	"fmt"
	"os"
	"slices"
	"time"

	"github.com/bitcraig/bitcraig/internal/cover"
	"github.com/bitcraig/bitcraig/internal/term"
)

// coverCuts replaces the proof's interpolants by covers, from the root down.
// Each cut is solved between its neighbours, so it costs one step of a sequence.
func (j *job) coverCuts(ctx context.Context) {
	if !j.opts.Cover || j.opts.Effort == 0 {
		return
	}
	left := j.budget(coverShare)
	for v := range slices.Backward(j.results) {
		start := time.Now()
		p := cover.Problem{A: j.side(v, j.tree.children[v]), B: j.side(j.tree.Parent[v], j.siblings(v)), Shared: j.tree.shared(v)}
		if parent := j.tree.Parent[v]; parent != j.tree.root() {
			if t := j.results[parent].Term; t != term.None {
				p.B.Terms = append(p.B.Terms, j.store.Not(t))
			} else {
				p.B.Gates = append(p.B.Gates, j.gates[parent].Not())
			}
		}
		if j.opts.Reuse {
			p.Memory = j.memory
		}
		budget := min(left, 3*left/int64(v+1))
		clauses, ok, ticks := cover.Clauses(ctx, j.circuit, p, budget)
		left -= min(ticks, budget)
		if cover.Debug {
			fmt.Fprintln(os.Stderr, "cut", v, "J", j.results[v].Stages[0].Size, "ok", ok, "clauses", len(clauses), "size", j.store.Size(clauses...), "ticks", ticks, "of", budget, "solve", j.search.ticks, time.Since(start))
		}
		if !ok {
			j.stats.addTime(ByClauses, time.Since(start))
			continue
		}
		j.results[v].Term, j.results[v].Method = j.store.And(clauses...), ByClauses
		j.record(v, ByClauses, j.store.Size(j.results[v].Term), start)
	}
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
