package system

import (
	"fmt"

	"github.com/bitcraig/bitcraig/bv"
	"github.com/bitcraig/bitcraig/internal/base/table"
)

// An Unrolling has a copy of a system's symbols for each frame. Frame 0 has the symbols themselves.
type Unrolling struct {
	*System
	frames []frame
}

type frame struct {
	variables   []bv.Term // states first
	forth, back bv.Substitution
}

// Unroll returns an unrolling that grows as its frames are used.
func (s *System) Unroll() *Unrolling {
	return &Unrolling{System: s, frames: []frame{{variables: s.Variables()}}}
}

func (u *Unrolling) frame(k int) *frame {
	for first := u.frames[0].variables; len(u.frames) <= k; {
		copies := table.Map(first, func(v bv.Term) bv.Term { return u.Terms.Declare(fmt.Sprint(v.Name(), "@", len(u.frames)), v.Sort()) })
		u.frames = append(u.frames, frame{copies, bv.NewSubstitution(first, copies), bv.NewSubstitution(copies, first)})
	}
	return &u.frames[k]
}

// At moves a term from frame 0 to frame k.
func (u *Unrolling) At(k int, t bv.Term) bv.Term { return t.Substitute(u.frame(k).forth) }

// From moves a term from frame k to frame 0.
func (u *Unrolling) From(k int, t bv.Term) bv.Term { return t.Substitute(u.frame(k).back) }

// Update returns the equations that give the states of frame k+1.
func (u *Unrolling) Update(k int) bv.Term { return u.Leads(k, k+1) }

// Leads returns the equations that make the states of one frame the next values of another.
func (u *Unrolling) Leads(from, to int) bv.Term {
	equations := table.Map(u.States, func(state State) bv.Term { return u.At(to, state.Symbol).Eq(u.At(from, state.Next)) })
	return u.Terms.And(equations...)
}

// Step returns the formula that frame k satisfies the constraint and leads to frame k+1.
func (u *Unrolling) Step(k int) bv.Term { return u.Terms.And(u.At(k, u.Constraint), u.Update(k)) }

// Failure returns the formula that frame k satisfies the constraint and is bad.
func (u *Unrolling) Failure(k int) bv.Term { return u.At(k, u.Terms.And(u.Constraint, u.Bad)) }

// Same returns the formula that the given terms have equal values in two frames.
func (u *Unrolling) Same(j, k int, terms []bv.Term) bv.Term {
	equations := table.Map(terms, func(t bv.Term) bv.Term { return u.At(j, t).Eq(u.At(k, t)) })
	return u.Terms.And(equations...)
}
