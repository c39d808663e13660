package portfolio

import (
	"context"
	"math"
	"slices"
	"strings"
)

// A try is one run of a step.
type try struct {
	name      string // begins with that of the stage which it gives an answer
	ticks     int64
	hasGained bool // it found an answer, or shortened one by a tenth
}

// attempt runs a step, and notes what that cost and gained.
func (j *job) attempt(ctx context.Context, s step, budget int64) (outcome, error) {
	spent, best, draft := j.spent, j.bulk(j.best), j.bulk(j.draft)
	result, err := s.run(j, ctx, budget)
	if j.spent > spent && err == nil {
		j.tries = append(j.tries, try{s.name, j.spent - spent, j.bulk(j.best) <= 0.9*best || j.bulk(j.draft) <= 0.9*draft})
	}
	return result, err
}

// bulk is the size of an answer or a draft, where a gate counts as an operator.
func (j *job) bulk(answer []Interpolant) float64 {
	if answer == nil {
		return math.MaxFloat64
	}
	return float64(totalGates(answer) + j.size(slices.DeleteFunc(slices.Clone(answer), isGates)))
}

// finish ends a query. The ticks of a try count as wasted if it gained little, or if the answer does not descend from its result.
func (j *job) finish() {
	j.portfolio.learn(j.outcomes)
	for _, t := range j.tries {
		isUsed := slices.ContainsFunc(j.best, func(r Interpolant) bool {
			return slices.ContainsFunc(r.Stages, func(s Stage) bool { return strings.HasPrefix(t.name, s.Name) })
		})
		if j.env.Log.Add(t.name+" ticks", t.ticks); !t.hasGained || !isUsed {
			j.env.Log.Add(t.name+" ticks wasted", t.ticks)
		}
	}
}
