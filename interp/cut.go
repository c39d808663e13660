package interp

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/bitcraig/bitcraig/aig"
	"github.com/bitcraig/bitcraig/internal/sat/proof"
	"github.com/bitcraig/bitcraig/internal/sat/resolution"
)

type side uint8

const (
	localToB side = iota
	localToA
	shared
)

// A cut holds what is true of one A side only.
type cut struct {
	*resolution.Charges
	Interpolant
	a        resolution.Span
	system   System
	inA      []bool    // by variable; nil if A is a prefix, which the spans tell as well
	inputs   []aig.Lit // by variable
	partials []aig.Lit // by Ref, plus one
	run      []aig.Lit
}

// pollClauses is how many clauses pass between two looks at the context.
const pollClauses = 1024

// Cut returns the interpolant between the parts from first to last, which count from 0, and all others.
func (r *Refutation) Cut(ctx context.Context, first, last int, system System) (Interpolant, error) {
	if r == nil || (*resolution.Partition)(r).Charges().Proof == nil {
		return Interpolant{}, errors.New("the refutation does not come from Refute")
	}
	if ctx == nil {
		return Interpolant{}, errors.New("the context is nil")
	}
	x := (*resolution.Partition)(r).Charges()
	if first < 0 || first > last || last >= x.Parts {
		return Interpolant{}, fmt.Errorf("parts %d to %d are no run of the %d parts", first, last, x.Parts)
	}
	if system > McMillanDual {
		return Interpolant{}, fmt.Errorf("there is no %v", system)
	}
	a := resolution.Span{First: int32(first), Last: int32(last)}
	c := &cut{Charges: x, a: a, system: system, inputs: make([]aig.Lit, len(x.Variables)), partials: make([]aig.Lit, len(x.Clauses))}
	c.Graph, c.Inputs = aig.New(), map[aig.Node]aig.Lit{}
	if a.First > 0 {
		c.markA()
	}
	order := x.Proof.Order()
	for i, clause := range order {
		if i%pollClauses == 0 && ctx.Err() != nil {
			return Interpolant{}, context.Cause(ctx)
		}
		if span := x.Clauses[clause]; !a.Contains(span) && !a.Misses(span) {
			c.partials[clause] = c.resolve(x.Proof.Steps(clause)) + 1
		}
	}
	c.Root = c.partial(order[len(order)-1])
	return c.Interpolant, nil
}

func (c *cut) markA() {
	c.inA = make([]bool, len(c.Variables))
	for _, leaf := range c.Leaves {
		if c.a.Contains(c.Clauses[leaf]) {
			for _, l := range c.Proof.Lits(leaf) {
				c.inA[l.Var()] = true
			}
		}
	}
}

func (c *cut) side(v proof.Var) side {
	switch span := c.Variables[v]; {
	case c.a.Misses(span) || c.inA != nil && !c.inA[v]:
		return localToB
	case c.a.Contains(span):
		return localToA
	}
	return shared
}

func (c *cut) lit(l proof.Lit) aig.Lit {
	input := &c.inputs[l.Var()]
	if *input == aig.False {
		*input = c.Graph.Input()
		c.Inputs[input.Node()] = c.Meanings[l.Var()]
	}
	return input.NotIf(l.Negated())
}

// partial returns the partial interpolant of a clause. One that follows from
// a single side counts as a leaf of that side, whatever its derivation.
func (c *cut) partial(clause resolution.Ref) aig.Lit {
	if known := c.partials[clause]; known != 0 {
		return known - 1
	}
	fromA := c.a.Contains(c.Clauses[clause])
	result := aig.False
	if fromA && c.system == McMillan || !fromA && c.system == McMillanDual {
		var room [16]aig.Lit
		lits := room[:0]
		for _, l := range c.Proof.Lits(clause) {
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
