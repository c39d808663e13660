package engine

import (
	"context"
	"slices"

	"github.com/bitcraig/bitcraig/internal/base/table"
	"github.com/bitcraig/bitcraig/internal/itp/tree"
	"github.com/bitcraig/bitcraig/internal/word/term"
)

// Some clients ask for a sequence or a tree one cut at a time, in any order, and
// expect the answers to fit together. So a new cut is not taken from the
// formulas alone: earlier answers stand in for the parts that they speak of.

// An answer is the interpolant that was given for a cut.
type answer struct {
	cut
	Interpolant
}

// A cut is, by position, 0 for the formulas of A and 1 for those of B.
type cut []int32

func (c cut) size() (inA int) {
	for _, side := range c {
		inA += int(1 - side)
	}
	return inA
}

// overlap counts the formulas that are in A for both cuts.
func (c cut) overlap(d cut) (inBoth int) {
	for position, side := range c {
		if side == 0 && d[position] == 0 {
			inBoth++
		}
	}
	return inBoth
}

// crosses reports whether the two sides A overlap, though neither holds the other.
func (c cut) crosses(d cut) bool {
	inBoth := c.overlap(d)
	return inBoth > 0 && inBoth < min(c.size(), d.size())
}

// interpolateInSeries answers the single cut t, in keeping with the earlier answers.
func (e *Engine) interpolateInSeries(ctx context.Context, t *tree.Tree, q Query) ([]Interpolant, error) {
	v, this := &e.verdict, cut(t.PartOf)
	// Cuts that cross belong to no one tree. The others may still be of this one's.
	v.answers = slices.DeleteFunc(v.answers, func(earlier answer) bool { return this.crosses(earlier.cut) })
	for _, earlier := range v.answers {
		if slices.Equal(earlier.cut, this) {
			return []Interpolant{earlier.Interpolant}, nil
		}
	}
	results, err := e.interpolateNext(ctx, t, q)
	if err == nil {
		v.answers = append(v.answers, answer{this, results[0]})
	}
	return results, err
}

// interpolateNext answers a cut that is new. An invariant, or without reuse any answer of its own, stays if it fits the earlier ones.
func (e *Engine) interpolateNext(ctx context.Context, t *tree.Tree, q Query) ([]Interpolant, error) {
	if len(e.verdict.answers) == 0 {
		return e.interpolateWhole(ctx, t, q)
	}
	a, b := e.narrow(t.PartOf)
	var own []Interpolant
	var err error
	if e.opts.Reuse {
		own = e.fromInvariant(ctx, t)
	} else if own, err = e.interpolateWhole(ctx, t, q); err != nil {
		return nil, err
	}
	if own != nil {
		if fits, err := e.separates(ctx, own[0].Term, a, b); fits || err != nil {
			return own, err
		}
	}
	return e.interpolateAfresh(ctx, slices.Concat(a, b), Query{Parts: [][]int{table.Range(0, len(a))}})
}

// narrow returns the two sides of a cut within the smallest earlier cut around
// it, with the largest earlier cuts inside that one replaced by their answers.
func (e *Engine) narrow(this cut) (a, b []term.ID) {
	family := slices.Clone(e.verdict.answers)
	slices.SortStableFunc(family, func(x, y answer) int { return y.size() - x.size() })
	open := slices.Repeat([]bool{true}, len(this)) // the formulas that still speak for themselves
	var around *answer
	for i, earlier := range family {
		if earlier.overlap(this) == this.size() {
			around = &family[i]
		}
	}
	if around != nil {
		b = append(b, e.store.Not(around.Term))
		for position, side := range around.cut {
			open[position] = side == 0
		}
	}
	for _, earlier := range family {
		first := slices.Index(earlier.cut, 0)
		if around != nil && earlier.size() >= around.size() || first < 0 || !open[first] {
			continue
		}
		if this[first] == 0 {
			a = append(a, earlier.Term)
		} else {
			b = append(b, earlier.Term)
		}
		for position, side := range earlier.cut {
			open[position] = open[position] && side != 0
		}
	}
	for position, f := range e.verdict.Formulas {
		if open[position] && this[position] == 0 {
			a = append(a, f)
		} else if open[position] {
			b = append(b, f)
		}
	}
	return a, b
}
