// Package interp builds bit-level interpolants from a resolution proof.
//
// Parts are numbered so that every A side is a run of them: a prefix of a
// sequence, or a subtree of a tree in post-order. All cuts of one Partition,
// taken with one System, fit together.
package interp

import (
	"context"
	"math"
	"slices"

	"github.com/bitcraig/bitcraig/aig"
	"github.com/bitcraig/bitcraig/internal/sat/proof"
	"github.com/bitcraig/bitcraig/internal/sat/resolution"
)

// A System is a set of rules for partial interpolants.
type System uint8

// The systems, from the strongest interpolants to the weakest. The last suits sequences but not trees.
const (
	McMillan System = iota
	Pudlak
	McMillanDual
)

// A Span is the parts from First to Last.
type Span struct{ First, Last int32 }

var nowhere = Span{math.MaxInt32, -1}

func (s Span) join(t Span) Span     { return Span{min(s.First, t.First), max(s.Last, t.Last)} }
func (s Span) contains(t Span) bool { return s.First <= t.First && t.Last <= s.Last }
func (s Span) misses(t Span) bool   { return t.Last < s.First || s.Last < t.First }

// A Partition is a proof with a part for each leaf. Its cuts may be taken in parallel.
type Partition struct {
	proof     *resolution.Proof
	clauses   []Span // by Ref: the parts of the leaves that it rests on
	variables []Span // the parts whose leaves hold it
	leaves    []resolution.Ref
}

// NewPartition charges each leaf of p to the part of its owner.
func NewPartition(p *resolution.Proof, part func(owner int32) int32) *Partition {
	x := &Partition{proof: p, clauses: make([]Span, p.Len()), variables: slices.Repeat([]Span{nowhere}, p.NumVars())}
	for _, c := range p.Order() {
		span := nowhere
		for _, step := range p.Steps(c) {
			span = span.join(x.clauses[step.Clause])
		}
		if leaf, ok := p.Leaf(c); ok {
			span = Span{part(leaf.Owner), part(leaf.Owner)}
			x.leaves = append(x.leaves, c)
			for _, l := range p.Lits(c) {
				x.variables[l.Var()] = x.variables[l.Var()].join(span)
			}
		}
		x.clauses[c] = span
	}
	return x
}

// An Interpolant is a circuit of its own, whose inputs stand for variables of the proof.
type Interpolant struct {
	Graph     *aig.Graph
	Root      aig.Lit
	Variables map[aig.Node]proof.Var
}

type side uint8

const (
	localToB side = iota
	localToA
	shared
)

// A cut holds what is true of one A side only.
type cut struct {
	*Partition
	Interpolant
	a        Span
	system   System
	inA      []bool    // by variable; nil if A is a prefix, which the spans tell as well
	inputs   []aig.Lit // by variable
	partials []aig.Lit // by Ref, plus one
	run      []aig.Lit
}

// Cut returns the interpolant between the parts in a and all others.
func (x *Partition) Cut(ctx context.Context, a Span, system System) (Interpolant, error) {
	c := &cut{Partition: x, a: a, system: system, inputs: make([]aig.Lit, len(x.variables)), partials: make([]aig.Lit, len(x.clauses))}
	c.Graph, c.Variables = aig.New(), map[aig.Node]proof.Var{}
	if a.First > 0 {
		c.markA()
	}
	order := x.proof.Order()
	for i, clause := range order {
		if i%1024 == 0 && ctx.Err() != nil {
			return Interpolant{}, context.Cause(ctx)
		}
		if span := x.clauses[clause]; !a.contains(span) && !a.misses(span) {
			c.partials[clause] = c.resolve(x.proof.Steps(clause)) + 1
		}
	}
	c.Root = c.partial(order[len(order)-1])
	return c.Interpolant, nil
}

func (c *cut) markA() {
	c.inA = make([]bool, len(c.variables))
	for _, leaf := range c.leaves {
		if c.a.contains(c.clauses[leaf]) {
			for _, l := range c.proof.Lits(leaf) {
				c.inA[l.Var()] = true
			}
		}
	}
}

func (c *cut) side(v proof.Var) side {
	switch span := c.variables[v]; {
	case c.a.misses(span) || c.inA != nil && !c.inA[v]:
		return localToB
	case c.a.contains(span):
		return localToA
	}
	return shared
}

func (c *cut) lit(l proof.Lit) aig.Lit {
	input := &c.inputs[l.Var()]
	if *input == aig.False {
		*input = c.Graph.Input()
		c.Variables[input.Node()] = l.Var()
	}
	return input.NotIf(l.Negated())
}

// partial returns the partial interpolant of a clause. One that follows from
// a single side counts as a leaf of that side, whatever its derivation.
func (c *cut) partial(clause resolution.Ref) aig.Lit {
	if known := c.partials[clause]; known != 0 {
		return known - 1
	}
	fromA := c.a.contains(c.clauses[clause])
	result := aig.False
	if fromA && c.system == McMillan || !fromA && c.system == McMillanDual {
		var room [16]aig.Lit
		lits := room[:0]
		for _, l := range c.proof.Lits(clause) {
			if c.side(l.Var()) == shared {
				lits = append(lits, c.lit(l))
			}
		}
		result = c.junction(lits, true)
	}
	result = result.NotIf(!fromA)
	c.partials[clause] = result + 1
	return result
}

// resolve follows a chain. Steps in a row that all take OR, or all AND, are
// joined in a fixed order, so that repeats vanish and chains share gates.
func (c *cut) resolve(steps []resolution.Step) aig.Lit {
	run, isOr := append(c.run[:0], c.partial(steps[0].Clause)), false
	for _, step := range steps[1:] {
		other, side := c.partial(step.Clause), c.side(step.Pivot.Var())
		if side == shared && c.system == Pudlak {
			run = append(run[:0], c.Graph.Ite(c.lit(step.Pivot), c.junction(run, isOr), other))
			continue
		}
		or := side == localToA || side == shared && c.system == McMillanDual
		if other == aig.True.NotIf(or) {
			continue
		}
		if or != isOr {
			run, isOr = append(run[:0], c.junction(run, isOr)), or
		}
		run = append(run, other)
	}
	c.run = run
	return c.junction(run, isOr)
}

func (c *cut) junction(lits []aig.Lit, or bool) aig.Lit {
	slices.Sort(lits)
	result := aig.True
	for i, l := range lits {
		if i == 0 || l != lits[i-1] {
			result = c.Graph.And(result, l.NotIf(or))
		}
	}
	return result.NotIf(or)
}
