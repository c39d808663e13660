package portfolio

import (
	"context"
	"slices"
	"time"

	"github.com/bitcraig/bitcraig/internal/base/meter"
	"github.com/bitcraig/bitcraig/internal/base/option"
	"github.com/bitcraig/bitcraig/internal/itp"
	"github.com/bitcraig/bitcraig/internal/itp/enumerate"
	"github.com/bitcraig/bitcraig/internal/itp/loop"
	"github.com/bitcraig/bitcraig/internal/itp/tree"
	"github.com/bitcraig/bitcraig/internal/program/fold"
	"github.com/bitcraig/bitcraig/internal/smt/stack"
	"github.com/bitcraig/bitcraig/internal/word/term"
)

// FromInvariant answers a query of any sorts with the invariant of a loop in it, or returns nil. It is to be asked before
// Interpolate. Its steps, and the cuts for which the invariant has no formula, are left to solve.
func (p *Portfolio) FromInvariant(ctx context.Context, s *stack.Search, t *tree.Tree, solve loop.Interpolator) []Interpolant {
	j := &job{portfolio: p, env: s.Env, formulas: slices.Concat(t.Parts...), tree: t, core: t, solve: solve, budgets: map[string]int64{}}
	j.features = j.survey(s.Ticks(), false)
	_ = j.follow(ctx, loopRows) // after an error the other rows answer, or meet it again
	if j.finish(); j.best != nil {
		log, place := s.Env.Log, j.best[0].Loop
		log.Add("folded queries", 1)
		log.Add("relations of folded queries", int64(place.Relations))
		log.Add("invariants by "+place.Engine, 1)
	}
	return j.best
}

var (
	folding   = step{name: ByInvariant, isOn: func(o *option.Set) bool { return o.Invariant }, run: (*job).fold}
	restating = step{name: ByEnumeration + " of an invariant", isOn: enumeration.isOn, run: (*job).restate}
	deferring = step{name: "deferring", run: func(j *job, _ context.Context, _ int64) (outcome, error) {
		j.best = nil
		return untried, nil
	}}
)

// fold counts as tried only if it spends a good part of its budget: a verifier asks about many paths that have no safe loop.
func (j *job) fold(ctx context.Context, budget int64) (outcome, error) {
	s, log, start := j.env.Store, j.env.Log, time.Now()
	work := &meter.Meter{Context: ctx, Limit: budget}
	outline := j.portfolio.programs.Outline(work, s, j.env.Opts, j.tree.Problem, j.solve)
	if j.spent += work.Ticks; outline == nil {
		if log.AddTime("folding", time.Since(start)); work.Ticks < budget/2 {
			return untried, nil
		}
		return lost, nil
	}
	found, err := outline.Complete(ctx, s, j.solve)
	if err != nil {
		log.AddTime("folding", time.Since(start))
		return lost, err
	}
	each := time.Since(start) / time.Duration(len(found))
	for v, t := range found {
		r := Interpolant{Term: t, Method: ByInvariant, Loop: &outline.Places[v]}
		r.Stages = []Stage{{Name: ByInvariant, Size: s.Size(t), Time: each}}
		j.best = append(j.best, r)
	}
	return won, nil
}

// maxRestated is the most symbols of an invariant that a search has halved on the benchmarks, other than one over bits.
const maxRestated = 4

func mayHalve(j *job, r Interpolant) bool {
	return isLong(j, r) && (len(j.env.Store.Symbols(r.Term)) <= maxRestated || j.excess(r.Term) >= poorExcess)
}

// restate looks for formulas that say the same as an invariant in half as many operators. Less would not make up for the
// atoms that a verifier loses. Cuts that differ only in their symbols share the search.
func (j *job) restate(ctx context.Context, budget int64) (outcome, error) {
	s, result := j.env.Store, lost
	names, restated := fold.NewNames(s), map[term.ID][]Interpolant{}
	for v := range j.best {
		r := &j.best[v]
		if !mayHalve(j, *r) || s.AnyTerm([]term.ID{r.Term}, func(x term.ID) bool { return !s.Sort(x).IsWord() }) {
			continue
		}
		there, back := names.Renaming(r.Term)
		t := there.Map(r.Term)
		if _, isTried := restated[t]; !isTried {
			budget /= 2
			start, p := time.Now(), itp.Path([]term.ID{t}, []term.ID{s.Not(t)})
			found := j.find(ctx, enumeration, enumerate.Request{Problem: p, Options: j.env.Opts, Known: []term.ID{t}, MaxSize: s.Size(t) / 2, Budget: budget})
			if restated[t] = j.answer(ctx, ByEnumeration, found, start); found == nil {
				j.env.Log.AddTime(ByEnumeration, time.Since(start))
			}
		}
		if short := restated[t]; short != nil {
			r.Term, r.Stages, result = back.Map(short[0].Term), append(r.Stages, short[0].Stages...), won
			short[0].Stages = []Stage{{Name: ByEnumeration, Size: s.Size(r.Term)}} // its time counts once
		}
	}
	return result, nil
}
