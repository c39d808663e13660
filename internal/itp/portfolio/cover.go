package portfolio

import (
	"context"
	"slices"
	"time"

	"github.com/bitcraig/bitcraig/aig"
	"github.com/bitcraig/bitcraig/internal/itp/cover"
	"github.com/bitcraig/bitcraig/internal/word/term"
)

const (
	// literalAllowance is how many more literals a cover may have than the proof's interpolant has gates.
	literalAllowance = 200
	// cubeDivisor divides the budget for a cover by cubes, which seldom succeeds where clauses did not.
	cubeDivisor = 8
	// A cover that replaces many gates is worth more, and saves lifting them: so many ticks for each, up to a limit for one query.
	ticksPerCoveredGate, maxCoverBonus = 1500, 45_000_000
	// leastForBonus is the number of gates below which lifting gives a fair answer.
	leastForBonus = 2000
	// fewGates are lifted in a few milliseconds, as is one for so many ticks of a long refutation.
	fewGates, ticksPerEarlyGate = 1000, 4000
	// The cover then gets so many ticks for each operator that it might
	// save, and is kept unless it has so many times as many, which polishing will not make up.
	ticksPerLifted, coverSlack = 100_000, 2
)

func (j *job) mayCover() bool { return j.env.Opts.Cover && j.env.Opts.Effort > 0 }

// coverCuts replaces the proof's interpolants by covers, from the root down to first.
// Each cut is solved between its neighbours, so it costs one step of a sequence.
// Below a cut that fails, the goal is the proof's own, and too intricate to try.
func (j *job) coverCuts(ctx context.Context, first int) {
	if !j.mayCover() {
		return
	}
	if root := j.tree.Root(); j.isSmall() {
		// The core is a weaker B, which may ask for clauses that the whole does not need.
		j.core = j.tree.With(append(j.core.Parts[:root:root], j.env.Store.Conjuncts(j.tree.Parts[root]...)))
	}
	left, states := j.budget(coverShare), findStateVariables(j.env.Store, j.tree)
	bonuses := j.budget(share{ticks: maxCoverBonus})
	for v := len(j.results) - 1; v >= first; v-- {
		parent := j.tree.Parent[v]
		if j.gates[v] <= aig.True {
			j.results[v].Term = j.env.Store.Const(term.Bool(j.gates[v] == aig.True))
			continue
		}
		if parent != j.tree.Root() && j.results[parent].Term == term.None {
			continue
		}
		lifted := j.liftEarly(ctx, v)
		if lifted.Term != term.None && j.env.Store.Size(lifted.Term) <= smallCover {
			j.results[v] = lifted
			continue
		}
		p := cover.Problem{
			A: j.side(v, j.tree.Children[v]), B: j.side(parent, j.tree.Siblings(v)),
			Shared: j.tree.Shared(v), MaxLiterals: j.results[v].Stages[0].Size + literalAllowance,
		}
		if parent != j.tree.Root() {
			p.B.Terms = append(p.B.Terms, j.env.Store.Not(j.results[parent].Term))
		}
		if j.env.Opts.Reuse {
			p.Memory, p.Counterpart, p.Hoard = &j.portfolio.memory, states.counterpart(p.Shared), len(j.results) == 1
		}
		budget := left
		if v > 0 {
			budget /= 2 // the cuts below need some too
		}
		if lifted.Term != term.None {
			budget = min(budget, j.budget(share{ticksPerLifted * int64(j.env.Store.Size(lifted.Term)), coverShare.percent}))
		}
		bonus := min(j.coverBonus(v), bonuses)
		ticks := j.coverCut(ctx, v, p, budget+bonus)
		left, bonuses = left-min(ticks, budget), bonuses-max(ticks-budget, 0)
		if r := &j.results[v]; lifted.Term != term.None && (r.Term == term.None || j.env.Store.Size(r.Term) > coverSlack*j.env.Store.Size(lifted.Term)) {
			*r = lifted
		}
		switch b := &j.portfolio.longCovers; {
		case j.results[v].Stages[0].Size < leastForBonus:
		case j.results[v].Term == term.None:
			b.lose()
		default:
			b.win()
		}
	}
}

// liftEarly returns the proof's interpolant as a term, if it has so few gates that this may well spare the cover, and else one without a term.
// In a run of queries or a sequence, covers are wanted anyway, since their clauses repeat.
func (j *job) liftEarly(ctx context.Context, v int) Interpolant {
	r := j.results[v]
	if j.portfolio.queries > 1 || len(j.results) > 1 || int64(r.Stages[0].Size) > max(fewGates, j.search.Ticks()/ticksPerEarlyGate) {
		return r
	}
	r.Stages = slices.Clone(r.Stages)
	if j.liftCut(ctx, v, &r) == nil {
		j.polish(ctx, j.env.Store, &r)
	}
	return r
}

// coverBonus returns the further ticks for a cut with many gates. While such covers keep failing, they get it ever more rarely.
func (j *job) coverBonus(v int) int64 {
	gates := j.results[v].Stages[0].Size
	if gates < leastForBonus || !j.portfolio.longCovers.isDue() {
		return 0
	}
	return j.budget(share{ticks: ticksPerCoveredGate * int64(gates)})
}

// coverCut tries clauses, and then briefly cubes. It returns the ticks to charge.
func (j *job) coverCut(ctx context.Context, v int, p cover.Problem, budget int64) int64 {
	start := time.Now()
	method := ByClauses
	t, ticks := cover.Clauses(ctx, j.env.Circuit, p, budget)
	if j.portfolio.run.covering += ticks; t == term.None {
		method = ByCubes
		t, _ = cover.Cubes(ctx, j.env.Circuit, p, budget/cubeDivisor)
	}
	if t == term.None {
		j.env.Log.AddTime(ByClauses, time.Since(start))
	} else {
		j.results[v].Term, j.results[v].Method = t, method
		j.record(v, method, j.env.Store.Size(t), start)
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
