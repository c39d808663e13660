package portfolio

import (
	"context"
	"slices"

	"github.com/bitcraig/bitcraig/internal/base/meter"
	"github.com/bitcraig/bitcraig/internal/base/option"
	"github.com/bitcraig/bitcraig/internal/base/table"
	"github.com/bitcraig/bitcraig/internal/itp/loop"
	"github.com/bitcraig/bitcraig/internal/itp/tree"
	"github.com/bitcraig/bitcraig/internal/sat"
	"github.com/bitcraig/bitcraig/internal/smt/decide"
	"github.com/bitcraig/bitcraig/internal/word/term"
)

// A series is the queries of a model checker about ever longer unrollings of one system.
type series struct {
	rest      []term.ID       // what followed the first part in the last query, until there is an unrolling
	size      int             // of that
	unrolling *loop.Unrolling // as the first query with two steps showed it
	earned    int64           // the ticks that IC3 has had, and those for its setup
	proving   int64           // the ticks that have gone into proving the invariant
	repeats   int             // answers that were the invariant
}

// maxRepeats is enough for a model checker, which ends once it has had the invariant twice or three times.
// Another client is better served by short answers.
const maxRepeats = 4

func mayUnroll(o *option.Set) bool { return o.Reuse && o.Effort > 0 && (o.IC3 || o.Invariant) }

var (
	readUnrolling  = step{name: "reading an unrolling", isOn: mayUnroll, run: (*job).readUnrolling}
	guessUnrolling = step{name: "guessing for an unrolling", isOn: func(o *option.Set) bool { return o.Invariant }, run: (*job).guessUnrolling}
	exploring      = step{name: "exploring an unrolling", isOn: func(o *option.Set) bool { return o.Invariant }, run: (*job).explore}
	advanceIC3     = step{name: ByIC3, isOn: func(o *option.Set) bool { return o.IC3 }, run: (*job).advanceIC3}
	fromUnrolling  = step{name: "invariant of an unrolling", isOn: mayUnroll, run: (*job).fromUnrolling}
)

// readUnrolling starts a new series when the queries get shorter, and looks for its system when they first get longer.
func (j *job) readUnrolling(context.Context, int64) (outcome, error) {
	defer j.env.Log.Time(ByIC3)()
	s, r, rest := j.env.Store, &j.portfolio.series, slices.Concat(j.tree.Parts[1:]...)
	size := s.Size(rest...)
	if size < r.size {
		*r = series{}
	}
	if r.unrolling == nil && 0 < r.size && r.size < size {
		r.unrolling = loop.Unroll(s, j.env.Opts, j.tree.Parts[0], rest, r.rest)
	}
	if r.size, r.rest = size, rest; r.unrolling != nil {
		r.rest = nil
	}
	return untried, nil
}

func (j *job) guessUnrolling(ctx context.Context, budget int64) (outcome, error) {
	defer j.env.Log.Time(ByInvariant)()
	return wonIf(j.portfolio.series.unrolling.Guess(&meter.Meter{Context: ctx, Limit: budget})), nil
}

func (j *job) explore(ctx context.Context, budget int64) (outcome, error) {
	defer j.env.Log.Time(ByInvariant)()
	j.portfolio.series.unrolling.Explore(ctx, budget)
	return untried, nil
}

// halfTheWork is the gain of IC3: half of what the query took, so that tiny ones are not slowed.
// Most proofs come soon or never, so after about half a second it gets a sixth of that.
func halfTheWork(j *job) int64 {
	r := &j.portfolio.series
	ticks := (j.solved + j.covered + int64(r.size)*meter.TicksPerTerm) / 2
	if r.earned > 15*million {
		ticks /= 6
	}
	return ticks
}

// advanceIC3 saves up for its circuit before it starts.
func (j *job) advanceIC3(ctx context.Context, budget int64) (outcome, error) {
	defer j.env.Log.Time(ByIC3)()
	r := &j.portfolio.series
	if r.earned += budget; r.earned > r.unrolling.Setup {
		r.unrolling.RunIC3(ctx, min(budget, r.earned-r.unrolling.Setup))
	}
	return untried, nil
}

// unprovedTicks is what a series has left for proving its invariant: two seconds, and as much as this query took.
func unprovedTicks(j *job) int64 { return max(100*million-j.portfolio.series.proving, 0) + j.solved }

// fromUnrolling makes the invariant the answer, if it suits this query.
func (j *job) fromUnrolling(ctx context.Context, budget int64) (outcome, error) {
	r, left := &j.portfolio.series, budget
	defer j.env.Log.Time(r.method())()
	if j.best = j.fromLoop(ctx, &left); j.best != nil {
		r.repeats++
	}
	r.proving += budget - left
	return untried, nil
}

func (r *series) method() string {
	if r.unrolling.IsGuessed {
		return ByInvariant
	}
	return ByIC3
}

// fromLoop returns the answer that the loop suggests, if the ticks that are left prove it. The last cut of a sequence
// shares only what the failure reads, so it gets an interpolant of its own, between the one before and the root.
func (j *job) fromLoop(ctx context.Context, left *int64) []Interpolant {
	s, parts, r := j.env.Store, j.tree.Parts, &j.portfolio.series
	candidates := r.unrolling.Candidates(s, parts[:max(j.tree.Root()-1, 1)])
	if candidates == nil {
		return nil
	}
	var results []Interpolant
	before := term.True
	for v, t := range candidates {
		if !s.IsOver(j.tree.Shared(v), t) || !j.refutes(ctx, slices.Concat([]term.ID{before, s.Not(t)}, parts[v]), left) {
			return nil
		}
		results, before = append(results, Interpolant{Term: t, Method: r.method(), Stages: []Stage{{Name: r.method(), Size: s.Size(t)}}}), t
	}
	ending := slices.Concat(append([][]term.ID{{before}}, parts[len(results):]...)...)
	if !j.refutes(ctx, ending, left) {
		return nil
	}
	if len(results) == j.tree.Root() {
		return results
	}
	inA := table.Range(0, len(ending)-len(parts[j.tree.Root()]))
	last, err := j.afresh(ctx, j.env, ending, tree.Query{Parts: [][]int{inA}})
	if err != nil {
		return nil
	}
	return append(results, last...)
}

// refutes reports whether formulas prove unsatisfiable within the ticks that are left, and takes its own off those.
func (j *job) refutes(ctx context.Context, formulas []term.ID, left *int64) bool {
	if *left <= 0 {
		return false
	}
	search := j.env.NewSearch(formulas, decide.Config{})
	result, _ := search.Run(ctx, *left)
	*left -= search.Ticks()
	return result == sat.Unsat
}
