package onthefly

import (
	"context"
	"slices"

	"github.com/bitcraig/bitcraig/aig"
	"github.com/bitcraig/bitcraig/internal/sat/proof"
	"github.com/bitcraig/bitcraig/internal/sat/resolution"
)

// Interpolants is the formula of the empty clause. Its cuts may be taken in parallel.
type Interpolants struct {
	homes    []int32
	formulas formulas
	root     formula
}

// Conclude keeps only what the empty clause needs. The tracer takes no more events.
func (t *Tracer) Conclude(empty proof.ID) (*Interpolants, error) {
	if t.err != nil || len(t.clauses.get(empty).lits) > 0 {
		return nil, resolution.ErrInvalid
	}
	x := &Interpolants{t.homes, t.formulas, t.clauses.get(empty).partial}
	*t = Tracer{}
	x.formulas.collect(func(replace func(formula) formula) { x.root = replace(x.root) })
	return x, nil
}

// An Interpolant is a circuit of its own, whose inputs stand for variables of the SAT solver.
type Interpolant struct {
	Graph     *aig.Graph
	Root      aig.Lit
	Variables map[aig.Node]proof.Var
}

// Cut returns the interpolant between the parts that are inA and all others.
func (x *Interpolants) Cut(ctx context.Context, inA []bool) (Interpolant, error) {
	g, variables := aig.New(), map[aig.Node]proof.Var{}
	inputs, gates := make([]aig.Lit, len(x.homes)), make([]aig.Lit, 0, x.formulas.count)
	var d decoder
	var args []aig.Lit
	for _, c := range x.formulas.chunks {
		if ctx.Err() != nil {
			return Interpolant{}, context.Cause(ctx)
		}
		for _, n := range d.decode(c) {
			// With its arguments and its result negated in A, every node is an AND.
			isA := inA[n.part]
			args = args[:0]
			for _, member := range n.members {
				if !n.isLeaf {
					args = append(args, gates[member].NotIf(isA))
				} else if l := proof.Lit(member); inA[x.homes[l.Var()]-1] != isA {
					if inputs[l.Var()] == aig.False {
						inputs[l.Var()] = g.Input()
						variables[inputs[l.Var()].Node()] = l.Var()
					}
					args = append(args, inputs[l.Var()].NotIf(!l.Negated()))
				}
			}
			slices.Sort(args)
			all := aig.True
			for _, arg := range slices.Compact(args) {
				all = g.And(all, arg)
			}
			gates = append(gates, all.NotIf(isA))
		}
	}
	return Interpolant{Graph: g, Root: gates[x.root], Variables: variables}, nil
}
