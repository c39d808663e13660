// Package enumerate interpolates by searching through all short formulas.
//
// Words are built bottom-up from the shared symbols and from the query's own subterms, constants and
// operators. Their comparisons are combined into the cheapest formula that holds on sample models of A and
// on none of B. That candidate is proved, or else a countermodel joins the samples. Evaluating a term costs a
// millionth of a proof, so millions are seen. This is the enumerative synthesis of Alur, Radhakrishna and
// Udupa (TACAS 2017), with the sides of a cut as its specification.
//
// The limits on effort were set by hand, and are not critical. On a sample of the benchmarks, halving or doubling
// any one of those that were tried moved the sizes by about a hundredth at most. Half of costPerLevel or of maxSubterms lost most.
package enumerate

import (
	"context"
	"slices"
	"sync"

	"github.com/bitcraig/bitcraig/internal/base/meter"
	"github.com/bitcraig/bitcraig/internal/base/option"
	"github.com/bitcraig/bitcraig/internal/base/table"
	"github.com/bitcraig/bitcraig/internal/itp"
	"github.com/bitcraig/bitcraig/internal/sat"
	"github.com/bitcraig/bitcraig/internal/smt/decide"
	"github.com/bitcraig/bitcraig/internal/smt/sample"
	"github.com/bitcraig/bitcraig/internal/word/term"
)

const (
	// leastTicksPerTerm is the budget below which a problem is too large to try.
	leastTicksPerTerm = 1000
	// largest is the size of the largest interpolant that is looked for.
	largest = 40
	// draws is how many random models of each side are asked for.
	draws = 48
	// quickTicks, some milliseconds, is the budget of a step that has to be cheap: a first try at refuting a
	// candidate, or the rounds of a level whose enumeration took next to nothing.
	quickTicks = 300_000
)

// A Request is a problem, with what is known of its answer.
type Request struct {
	itp.Problem
	Options *option.Set
	// Known is an answer, or nil. Its symbols and subterms are preferred.
	Known []term.ID
	// MaxSize is the most that the sizes of the interpolants may add up to.
	MaxSize int
	Budget  int64
}

// A Search is Interpolants, or one of its variants.
type Search func(context.Context, *term.Store, Request) *Task

// A Task is a search that has copied its request, and has not touched the store of that. The nil Task finds nothing.
type Task struct {
	// Run searches, the first time that it is called. It reads only the copy, so any goroutine may do that.
	Run    func()
	job    *job
	back   *term.Mapper
	isDone bool
}

// Answer waits for Run, and returns proved interpolants in the store of the request, or nil, and the ticks that they took.
func (t *Task) Answer() (interpolants []term.ID, ticks int64) {
	if t == nil {
		return nil, 0
	}
	if t.Run(); t.isDone {
		interpolants = table.Map(t.job.goals[:len(t.job.goals)-1], t.back.Map)
	}
	return interpolants, t.job.Ticks
}

// Interpolants searches through all short formulas.
//
// It goes from the root down. Each interpolant separates the subtree below it from the
// part above and that part's goal, so that each proof is about one part only.
func Interpolants(ctx context.Context, store *term.Store, r Request) *Task {
	return newTask(ctx, store, r, (*job).separateAll)
}

// A job is a request in a store of its own, so that what is tried and dropped leaves no trace.
type job struct {
	*sample.Sampler
	Request
	cuts  []itp.Cut
	sums  bool      // linear inequalities lead the grammar
	goals []term.ID // the interpolants so far, and false for the root
}

func newTask(ctx context.Context, store *term.Store, r Request, run func(*job) bool) *Task {
	if r.Cuts(ctx, store, r.Budget/leastTicksPerTerm) == nil {
		return nil
	}
	private := term.NewStore()
	copier := term.NewMapper(store, private)
	table.Map(store.Symbols(slices.Concat(r.Parts...)...), copier.Map) // first, to keep their order
	r.Parts, r.Known = slices.Clone(r.Parts), table.Map(r.Known, copier.Map)
	for v, part := range r.Parts {
		r.Parts[v] = table.Map(part, copier.Map)
	}
	work := &meter.Meter{Context: ctx, Ticks: int64(private.Len()) * 2 * meter.TicksPerTerm, Limit: r.Budget}
	j := &job{Sampler: sample.NewSampler(work, decide.NewCircuit(private, *r.Options), r.Options), Request: r, goals: make([]term.ID, len(r.Parts))}
	j.goals[len(j.goals)-1] = term.False
	t := &Task{job: j, back: copier.Inverse()}
	t.Run = sync.OnceFunc(func() {
		j.cuts = r.Cuts(ctx, private, r.Budget)
		t.isDone = j.cuts != nil && run(j)
	})
	return t
}

func (j *job) separateAll() bool {
	for v := len(j.goals) - 2; v >= 0; v-- {
		if !j.separate(v) {
			return false
		}
	}
	return true
}

// subtree returns the conjuncts of part v and of all below it.
func (j *job) subtree(v int) []term.ID {
	first := v
	for len(j.cuts[first].Children) > 0 {
		first = j.cuts[first].Children[0]
	}
	return slices.Concat(j.Parts[first : v+1]...)
}

// above returns what the interpolant of v must contradict.
func (j *job) above(v int) []term.ID {
	parent := j.Parent[v]
	conjuncts := append(slices.Clone(j.Parts[parent]), j.Store.Not(j.goals[parent]))
	for _, sibling := range j.cuts[parent].Children {
		if sibling > v {
			conjuncts = append(conjuncts, j.goals[sibling])
		} else if sibling < v {
			conjuncts = append(conjuncts, j.subtree(sibling)...)
		}
	}
	return conjuncts
}

// separate finds the interpolant of v, and reports whether it did.
func (j *job) separate(v int) bool {
	budget := j.Left()
	if v > 0 {
		budget = budget * 2 / 3 // the cuts below mostly repeat this one, which is cheap
	}
	j.Within(budget, func() {
		shared, sides := j.cuts[v].Shared, [2][]term.ID{j.subtree(v), j.above(v)}
		sources := [2]*sample.Source{j.NewSource(sides[sideA], shared, nil), j.NewSource(sides[sideB], shared, nil)}
		teach := func(candidate term.ID) (int, sample.Point, sat.Result) {
			return j.judge(sources, candidate, len(j.cuts[v].Children) > 0)
		}
		repeated := j.repetition(v)
		if repeated != term.None && j.Store.Size(repeated) <= j.MaxSize {
			if _, _, result := teach(repeated); result == sat.Unsat {
				j.goals[v] = repeated
				return
			}
		}
		points := [2][]sample.Point{j.draw(sources[sideA]), j.draw(sources[sideB])}
		if g := j.grammar(v, shared, sides, points, repeated); g != nil {
			j.goals[v] = newLearner(j.Sampler, g, points, teach).learn(j.maxSize(v))
		}
	})
	if j.goals[v] == term.None {
		return false
	}
	j.MaxSize -= j.Store.Size(j.goals[v])
	return true
}

// maxSize returns the size that the interpolant of v may have. One that is larger than the known one seldom lets the others save more.
func (j *job) maxSize(v int) int {
	if j.Known != nil {
		return min(j.MaxSize, largest, j.Store.Size(j.Known[v]))
	}
	return min(j.MaxSize, largest)
}

// repetition returns the interpolant above v in the symbols of v's cut, or term.None if it has no counterpart there.
func (j *job) repetition(v int) term.ID {
	parent := j.Parent[v]
	if j.Parent[parent] < 0 {
		return term.None
	}
	j.Ticks += int64(j.cuts[v].Terms+j.cuts[parent].Terms) * meter.TicksPerTerm
	counterparts, shared := itp.Counterparts(j.Store, j.Parts[parent], j.Parts[v]), j.cuts[v].Shared
	return itp.Renamed(j.Store, j.goals[parent], func(x term.ID) term.ID {
		switch {
		case shared.Has(counterparts[x]):
			return counterparts[x]
		case shared.Has(x):
			return x
		}
		return term.None
	})
}

// draw returns random models, after one from the SAT solver if local search finds none.
func (j *job) draw(source *sample.Source) (points []sample.Point) {
	if p, _ := source.Decide(term.True, j.Left()/4); p != nil {
		points = append(points, p)
	}
	for i := 0; i < draws && points != nil && !j.Spent(); i++ {
		if p := source.Draw(); p != nil {
			points = append(points, p)
		}
	}
	return points
}

// judge is the teacher of one cut. With provedBelow, a candidate that A does not soon refute passes.
func (j *job) judge(sources [2]*sample.Source, candidate term.ID, provedBelow bool) (int, sample.Point, sat.Result) {
	wrong := [2]term.ID{j.Store.Not(candidate), candidate}
	for side, source := range sources {
		if p := source.Search(wrong[side]); p != nil {
			return side, p, sat.Sat
		}
	}
	// The sides take turns, since a long proof for one is wasted if the other objects.
	var proved [2]bool
	for _, budget := range []int64{quickTicks, j.Left() / 2} {
		for side, source := range slices.Backward(sources[:]) {
			if proved[side] {
				continue
			}
			p, result := source.Decide(wrong[side], budget)
			if result == sat.Sat {
				return side, p, result
			}
			if proved[side] = result == sat.Unsat || side == sideA && provedBelow; !proved[side] && budget != quickTicks {
				return side, nil, sat.Unknown
			}
		}
	}
	if proved != [2]bool{true, true} {
		return sideA, nil, sat.Unknown
	}
	return sideA, nil, sat.Unsat
}
