package enumerate

import (
	"context"
	"slices"

	"github.com/bitcraig/bitcraig/internal/base/meter"
	"github.com/bitcraig/bitcraig/internal/base/table"
	"github.com/bitcraig/bitcraig/internal/itp"
	"github.com/bitcraig/bitcraig/internal/itp/narrow"
	"github.com/bitcraig/bitcraig/internal/word/linear"
	"github.com/bitcraig/bitcraig/internal/word/term"
)

const (
	// narrowWidth leaves room for the gaps between the positions that a problem mentions, and keeps proofs cheap. It was set by hand.
	narrowWidth = 24
	// leastSummed is the size from which an inequality is out of the reach of plain enumeration.
	leastSummed = 3
)

// Inequalities is Interpolants over the linear inequalities that the paths of each side imply if nothing overflows.
// The search adds the ranges that exclude overflow. It ends at once if there is no such inequality over several words.
func Inequalities(ctx context.Context, store *term.Store, r Request) *Task {
	return newTask(ctx, store, r, func(j *job) bool {
		j.sums = true
		return j.separateAll()
	})
}

// inequalities returns those of the paths of a side.
func (j *job) inequalities(paths [][]term.ID, shared itp.Symbols) (formulas []term.ID) {
	isShared := func(word term.ID) bool {
		j.Ticks += meter.TicksPerTerm
		return j.Store.IsOver(shared.Has, word)
	}
	for _, literals := range paths {
		if !j.Spent() {
			found, ticks := linear.Shadows(j.Store, literals, isShared)
			formulas, j.Ticks = append(formulas, found...), j.Ticks+ticks
		}
	}
	return formulas
}

// AtSmallWidth is Interpolants for words that are too wide to enumerate. It solves a
// narrow likeness of the problem, widens the answer, and proves it. It returns nil at once if no symbol is so wide.
func AtSmallWidth(ctx context.Context, store *term.Store, r Request) *Task {
	all := slices.Concat(r.Parts...)
	if !slices.ContainsFunc(store.Symbols(all...), func(x term.ID) bool { return store.Width(x) > maxWidth }) {
		return nil
	}
	return newTask(ctx, store, r, func(j *job) bool {
		scaling := narrow.New(j.Store, slices.Concat(j.Parts...), narrowWidth)
		if scaling == nil {
			return false
		}
		small := j.Request
		small.Parts, small.Known, small.Budget = nil, nil, j.Left()/2
		for _, part := range j.Parts {
			small.Parts = append(small.Parts, table.Map(part, scaling.Down))
		}
		found, ticks := Interpolants(ctx, j.Store, small).Answer()
		j.Ticks += ticks
		copy(j.goals, table.Map(found, scaling.Up))
		return found != nil && j.IsSolvedBy(j.Sampler, j.goals[:len(found)])
	})
}
