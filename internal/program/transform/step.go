// Package transform turns a system into one that is easier for the engines, and maps their evidence back.
// Nothing here is trusted: all evidence is checked against the model or the query as it was read.
package transform

import (
	"github.com/bitcraig/bitcraig/bv"
	"github.com/bitcraig/bitcraig/internal/base/table"
	"github.com/bitcraig/bitcraig/internal/program/system"
	"github.com/bitcraig/bitcraig/internal/word/term"
)

// A Step is a system whose shortest bad runs are as long as those of its source, with the ways back there.
type Step struct {
	*system.System
	Trace func(system.Trace) system.Trace
	Proof func(Proof) Proof
}

// A Proof is an invariant that holds up to the first bad frame. If Depth is 0 it rules
// out bad states, and otherwise k-induction does so with its help.
type Proof struct {
	Invariant bv.Term
	system.Induction
	Compared []bv.Term // the terms over states in which the Distinct frames differ
	// Prophecies have the other symbols of the invariant, which holds for all of their values.
	Prophecies []Prophecy
}

// A Prophecy says that a failure reads the cell at an index, as many frames before as the proof is deep.
type Prophecy struct {
	Index   bv.Term // a symbol
	Address bv.Term // of the read, over states and inputs
}

// Unchanged returns the step to a system whose evidence holds for the source as it is.
func Unchanged(s *system.System) Step {
	return Step{s, func(t system.Trace) system.Trace { return t }, func(p Proof) Proof { return p }}
}

// Then returns the step from the source of s to the system of next.
func (s Step) Then(next Step) Step {
	return Step{
		next.System,
		func(t system.Trace) system.Trace { return s.Trace(next.Trace(t)) },
		func(p Proof) Proof { return s.Proof(next.Proof(p)) },
	}
}

// Isolate copies s into a manager of its own, so that an engine can run beside others.
// The ways back are for the goroutine that owns s, once the copy is at rest.
func Isolate(s *system.System) Step {
	own := &system.System{Terms: bv.NewManager()}
	forth := term.NewMapper(s.Store(), own.Store())
	step := Step{System: s.Mapped(own.Terms, forth.Map)}
	inverse := forth.Inverse()
	back := func(t bv.Term) bv.Term { return s.Term(inverse.Map(system.ID(t))) }
	step.Proof = func(p Proof) Proof { return p.Mapped(back) }
	step.Trace = func(trace system.Trace) system.Trace {
		copied := make(system.Trace, len(trace))
		for k, frame := range trace {
			copied[k] = map[bv.Term]bv.Term{}
			for _, symbol := range step.Variables() {
				if value, given := frame[symbol]; given {
					copied[k][back(symbol)] = back(value)
				}
			}
		}
		return copied
	}
	return step
}

// Mapped returns p with each term replaced by its image.
func (p Proof) Mapped(image func(bv.Term) bv.Term) Proof {
	q := Proof{Invariant: image(p.Invariant), Induction: p.Induction, Compared: table.Map(p.Compared, image)}
	for _, prophecy := range p.Prophecies {
		q.Prophecies = append(q.Prophecies, Prophecy{image(prophecy.Index), image(prophecy.Address)})
	}
	return q
}
