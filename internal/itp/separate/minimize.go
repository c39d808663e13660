package separate

import (
	"context"
	"slices"

	"github.com/bitcraig/bitcraig/internal/base/table"
	"github.com/bitcraig/bitcraig/internal/word/term"
)

// Links are found from models, in which much is equal by chance. A proof that may
// use such links does, so they are dropped for as long as the rest refutes the parts.

// The budget of that at the default effort is so many ticks, and so many times those of finding the links.
const (
	minimizeTicks  = 3_000_000
	minimizeFactor = 2
	// Single links are tried only if that allows for one in so many of them.
	leastShare = 4
)

// minimize returns an attempt with no more links, which has refuted the parts too.
func (q *query) minimize(ctx context.Context, best *attempt) (*attempt, error) {
	defer q.env.Log.Time("separation")()
	left := (minimizeTicks + minimizeFactor*best.ticks) * int64(q.env.Opts.Effort) / 2
	without := func(isDropped func(link) bool) error {
		if left <= 0 || !slices.ContainsFunc(best.links, isDropped) {
			return nil
		}
		try, err := best.without(ctx, isDropped)
		if err != nil {
			return err
		}
		locals, err := try.settle(ctx)
		if left -= try.ticks; err == nil && locals == nil {
			best = try
		}
		return err
	}
	for k := byDiff; k > byEquation; k-- {
		if err := without(func(l link) bool { return l.kind == k }); err != nil {
			return nil, err
		}
	}
	if best.search.Ticks()*int64(len(best.links)) > leastShare*left {
		return best, nil
	}
	links := slices.Clone(best.links)
	slices.SortStableFunc(links, func(x, y link) int {
		if x.kind != y.kind {
			return int(y.kind) - int(x.kind)
		}
		return int(q.cuts[y.cut].cost(y.term) - q.cuts[x.cut].cost(x.term))
	})
	for _, next := range links {
		if err := without(func(l link) bool { return l == next }); err != nil {
			return nil, err
		}
	}
	return best, nil
}

// without returns a new attempt that has what the proof of this one uses, but for some links and their
// lemmas. It also keeps the unused links that may yet take the place of a dearer one.
func (try *attempt) without(ctx context.Context, isDropped func(link) bool) (*attempt, error) {
	core, err := try.core(ctx)
	if err != nil {
		return nil, err
	}
	s := try.store
	var used term.Walker
	for _, position := range core {
		try.Walk(&used, func(term.ID) {}, try.search.Formulas[position])
	}
	next, dropped := try.newAttempt(), make([]table.Table[term.ID, bool], len(try.parts))
	cost, dearest := func(l link) int32 { return try.cuts[l.cut].cost(l.term) }, make([]int32, len(try.cuts))
	for _, l := range try.links {
		if used.Seen(l.term) {
			dearest[l.cut] = max(dearest[l.cut], cost(l))
		}
	}
	for _, l := range try.links {
		mayReplace := l.kind == byEquation && cost(l) < dearest[l.cut]
		if (used.Seen(l.term) || mayReplace) && !isDropped(l) {
			next.link([]link{l})
			continue
		}
		dropped[l.cut].Set(l.term, true)
		dropped[try.tree.Parent[l.cut]].Set(l.term, true)
	}
	mentions := make([]term.Finder, len(try.parts))
	for _, position := range core {
		if l, isLemma := try.lemmas[position]; isLemma && !mentions[l.part].Finds(s, l.Formula, dropped[l.part].Get) {
			next.problems[l.part].Recall(l.Lemma)
			next.assertLemma(l)
		}
	}
	return next, nil
}

// core returns positions that suffice for the refutation. That is all if normal forms found it, since a proof may be out of reach.
func (try *attempt) core(ctx context.Context) ([]int, error) {
	if !try.search.HasStoredProof() {
		return slices.Sorted(slices.Values(slices.Concat(try.positions...))), nil
	}
	_, err := try.search.Refutation(ctx)
	return try.search.Core(), err
}
