package portfolio

import (
	"context"
	"math"
	"slices"
	"time"

	"github.com/bitcraig/bitcraig/internal/base/meter"
	"github.com/bitcraig/bitcraig/internal/base/option"
	"github.com/bitcraig/bitcraig/internal/itp"
	"github.com/bitcraig/bitcraig/internal/itp/enumerate"
	"github.com/bitcraig/bitcraig/internal/itp/guess"
	"github.com/bitcraig/bitcraig/internal/itp/project"
	"github.com/bitcraig/bitcraig/internal/smt/sample"
	"github.com/bitcraig/bitcraig/internal/word/term"
)

// A method finds interpolants at the word level, without the proof.
type method struct {
	name string
	isOn func(*option.Set) bool
	// find returns an interpolant for each part of the problem but the root, or nil.
	find func(context.Context, *job, enumerate.Request) []term.ID
	// search replaces find for a method that works on a copy, and so can run beside the rows before it.
	search enumerate.Search
}

var (
	substitution = &method{name: BySubstitution, isOn: func(o *option.Set) bool { return o.Subst }, find: bySubstitution}
	guessing     = &method{name: ByGuess, isOn: func(o *option.Set) bool { return o.Guess }, find: byGuess}
	inversion    = &method{name: ByInversion, isOn: func(o *option.Set) bool { return o.Invert }, find: byInversion}
	enumeration  = &method{name: ByEnumeration, isOn: func(o *option.Set) bool { return o.Enumerate }, search: enumerate.Interpolants}
	inequalities = &method{name: ByInequalities, isOn: func(o *option.Set) bool { return o.Inequalities }, search: enumerate.Inequalities}
	smallWidth   = &method{name: BySmallWidth, isOn: func(o *option.Set) bool { return o.SmallWidth }, search: enumerate.AtSmallWidth}
)

func (j *job) find(ctx context.Context, m *method, r enumerate.Request) []term.ID {
	if m.search == nil {
		return m.find(ctx, j, r)
	}
	if started := j.ahead.take(m, r); started != nil {
		defer started.cancel()
		return j.charged(started.task.Answer())
	}
	return j.charged(m.search(ctx, j.env.Store, r).Answer())
}

func bySubstitution(ctx context.Context, j *job, r enumerate.Request) []term.ID {
	return j.charged(project.Eliminate(ctx, j.env.Store, r.Problem, r.Budget))
}

func byGuess(ctx context.Context, j *job, r enumerate.Request) []term.ID {
	return j.charged(guess.Interpolants(ctx, j.env.Circuit, r.Options, r.Problem, r.Budget))
}

// byInversion proves its answer, as its rules are checked at small widths only.
func byInversion(ctx context.Context, j *job, r enumerate.Request) []term.ID {
	found, work := j.charged(project.ByInversion(ctx, j.env.Store, r.Problem, r.Budget)), &meter.Meter{Context: ctx, Limit: r.Budget}
	if found == nil || itp.TotalSize(j.env.Store, found) > r.MaxSize || !r.IsSolvedBy(sample.NewSampler(work, j.env.Circuit, r.Options), found) {
		found = nil
	}
	return j.charged(found, work.Ticks)
}

func (j *job) charged(found []term.ID, ticks int64) []term.ID {
	j.spent += ticks
	return found
}

// whole makes the step that gives a method the whole tree.
func whole(m *method) step {
	return step{name: m.name, isOn: m.isOn, whole: m, run: func(j *job, ctx context.Context, budget int64) (outcome, error) {
		answer := j.improve(ctx, m, j.wholeRequest(m, budget))
		if answer != nil {
			j.best, j.outcomes[beforeProof] = answer, won
		}
		return wonIf(answer != nil), nil
	}}
}

// wholeRequest gives a search all conjuncts of a small query: the core may lack the guard that makes a short formula true.
func (j *job) wholeRequest(m *method, budget int64) enumerate.Request {
	if m.search != nil && j.isSmall {
		return j.request(j.tree.Problem, j.best, budget)
	}
	return j.request(j.core.Problem, j.best, budget)
}

// byCut makes the step that gives a method some cuts of the best answer, each within the room that its neighbours
// leave. One hard cut is enough to defeat a method on the whole tree. The cuts share the budget by their excess.
func byCut(m *method, wants func(*job, Interpolant) bool) step {
	return step{name: m.name + " by cut", isOn: m.isOn, run: func(j *job, ctx context.Context, budget int64) (outcome, error) {
		result, weights, total := lost, make([]int64, len(j.best)), int64(0)
		for v, r := range j.best {
			if wants(j, r) {
				weights[v] = int64(j.excess(r.Term))
				total += weights[v]
			}
		}
		for v, weight := range slices.Backward(weights) {
			if weight == 0 {
				continue
			}
			a, b := j.sides(j.best, v)
			if found := j.improve(ctx, m, j.request(itp.Path(a.Terms, b.Terms), j.best[v:v+1], budget*weight/total)); found != nil {
				found[0].Stages = append(j.best[v].Stages, found[0].Stages...)
				j.best[v], result = found[0], won
			}
		}
		return result, nil
	}}
}

var fallingBack = step{name: "falling back", run: func(j *job, ctx context.Context, _ int64) (outcome, error) {
	j.best = j.answer(ctx, BySubstitution, j.fallback, time.Now())
	return untried, nil
}}

const (
	anySize = math.MaxInt32
	// maxPolished is the size above which a word-level answer is unlikely to win, even if polished.
	maxPolished = 2000
)

// request asks for an answer that is smaller than the known one, which may be nil.
func (j *job) request(p itp.Problem, known []Interpolant, budget int64) enumerate.Request {
	r := enumerate.Request{Problem: p, Options: j.env.Opts, Known: Terms(known), MaxSize: anySize, Budget: budget}
	if known != nil {
		r.MaxSize = j.size(known) - 1
	}
	return r
}

// improve returns the polished answer of a method if that is small enough.
func (j *job) improve(ctx context.Context, m *method, r enumerate.Request) []Interpolant {
	start := time.Now()
	answer := j.answer(ctx, m.name, j.find(ctx, m, r), start)
	if answer == nil || j.size(answer) > r.MaxSize {
		j.env.Log.AddTime(m.name, time.Since(start))
		return nil
	}
	return answer
}

// answer polishes what a method has found since start.
func (j *job) answer(ctx context.Context, method string, found []term.ID, start time.Time) (answer []Interpolant) {
	spent := time.Since(start)
	for _, t := range found {
		size := j.env.Store.Size(t)
		r := Interpolant{Term: t, Method: method, Stages: []Stage{{Name: method, Size: size, Time: spent / time.Duration(len(found))}}}
		if size <= maxPolished {
			j.polish(ctx, j.env.Store, &r)
		}
		answer = append(answer, r)
	}
	return answer
}
