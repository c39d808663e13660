package resolution

import (
	"math"
	"slices"

	"github.com/bitcraig/bitcraig/aig"
)

// A Span is the parts from First to Last.
type Span struct{ First, Last int32 }

var nowhere = Span{math.MaxInt32, -1}

func (s Span) join(t Span) Span { return Span{min(s.First, t.First), max(s.Last, t.Last)} }

// Contains reports whether s has every part of t.
func (s Span) Contains(t Span) bool { return s.First <= t.First && t.Last <= s.Last }

// Misses reports whether s has no part of t.
func (s Span) Misses(t Span) bool { return t.Last < s.First || s.Last < t.First }

// Charges says which parts of a query each clause and each variable of a proof belongs to.
type Charges struct {
	Proof     *Proof
	Meanings  []aig.Lit // the gate that each variable stands for
	Parts     int
	Clauses   []Span // by Ref: the parts of the leaves that it rests on
	Variables []Span // the parts whose leaves hold it
	Leaves    []Ref
}

// A Partition is a proof with a part for each leaf. The public interp.Refutation is
// defined on it, so the rest of the module can convert and look inside while a user cannot.
type Partition struct{ charges Charges }

// Charges returns what x is made of, which the caller must not change.
func (x *Partition) Charges() *Charges { return &x.charges }

// NewPartition charges each leaf of p to the part of its owner, which is one of so many parts.
func NewPartition(p *Proof, meanings []aig.Lit, parts int, part func(owner int32) int32) *Partition {
	x := Charges{Proof: p, Meanings: meanings, Parts: parts, Clauses: make([]Span, p.Len()), Variables: slices.Repeat([]Span{nowhere}, p.NumVars())}
	for _, c := range p.Order() {
		span := nowhere
		for _, step := range p.Steps(c) {
			span = span.join(x.Clauses[step.Clause])
		}
		if leaf, ok := p.Leaf(c); ok {
			span = Span{part(leaf.Owner), part(leaf.Owner)}
			x.Leaves = append(x.Leaves, c)
			for _, l := range p.Lits(c) {
				x.Variables[l.Var()] = x.Variables[l.Var()].join(span)
			}
		}
		x.Clauses[c] = span
	}
	return &Partition{x}
}
