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
	left, kin := j.budget(coverShare)*int64(cover.Tune("cb", 1)), findKin(j.tree)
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
		if cover.Tune("prefix", 0) == 1 {
			p.A = cover.Side{Terms: slices.Concat(j.core.Parts[j.tree.subtrees[v].First : v+1]...)}
		}
		if j.opts.Reuse {
			p.Memory, p.Counterpart, p.Hoard = j.memory, kin.counterpart(p.Shared), len(j.results) == 1 && cover.Tune("keep", 1) == 1 || cover.Tune("keep", 1) == 2
		}
		budget := left
		if v > 0 {
			budget = left / 2
		}
		clauses, ok, ticks := cover.Clauses(ctx, j.circuit, p, budget)
		left -= min(ticks, budget)
		if !ok && cover.Tune("dual", 0) == 1 {
			p.A, p.B, p.Memory = p.B, p.A, nil
			clauses, ok, ticks = cover.Clauses(ctx, j.circuit, p, budget)
			clauses = []term.ID{j.store.Not(j.store.And(clauses...))}
			if cover.Debug { println("cut dual") }
		}
		if cover.Debug {
			fmt.Fprintln(os.Stderr, "cut", v, "J", j.results[v].Stages[0].Size, "ok", ok, "clauses", len(clauses), "size", j.store.Size(clauses...), "ticks", ticks, "of", budget, "solve", j.search.ticks, time.Since(start))
		}
		if !ok {
			j.stats.addTime(ByClauses, time.Since(start))
			for v := range j.results {
				if cover.Tune("prefix", 0) == 1 {
					j.results[v].Term, j.results[v].Method = term.None, ByProof
				}
			}
			return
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
