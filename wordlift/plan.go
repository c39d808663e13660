package wordlift

import (
	"context"
	"slices"

	"github.com/bitcraig/bitcraig/aig"
	"github.com/bitcraig/bitcraig/bv"
	"github.com/bitcraig/bitcraig/internal/base/table"
	"github.com/bitcraig/bitcraig/internal/handle"
	"github.com/bitcraig/bitcraig/internal/word/term"
)

// Costs are sizes as trees, which saturate at huge.
const (
	huge  = 1 << 20
	local = 1 << 24 // the cost of anything with a symbol that is not shared
)

func addCosts(a, b int32) int32 {
	if a >= local || b >= local {
		return local
	}
	return min(a+b, huge)
}

// A plan says how to write a node: as its origin if it has one, and else as a gate.
type plan struct {
	origin  origin
	cost    int32
	needed  bool
	formula term.ID
}

// A lifting is the state of one call of Lift.
type lifting struct {
	*Lifter
	shared    func(bv.Term) bool
	plans     table.Table[aig.Node, plan]
	walker    term.Walker
	termCosts table.Table[term.ID, int32]
	room      [3]aig.Lit
}

// pollNodes is how many nodes pass between two looks at the context.
const pollNodes = 1 << 13

// run plans each node from the inputs up, finds from the root down which of them the plans need, and writes those.
func (l *lifting) run(ctx context.Context, root aig.Lit) (term.ID, error) {
	cone := l.graph.Cone(root)
	for i, n := range cone {
		if i%pollNodes == 0 && ctx.Err() != nil {
			return term.None, ctx.Err()
		}
		l.plan(n)
	}
	l.plans.At(root.Node()).needed = true
	for _, n := range slices.Backward(cone) {
		if p := l.plans.Get(n); p.needed && p.origin.term == term.None && l.graph.IsAnd(n) {
			_, args := l.gate(n)
			for _, arg := range args {
				l.plans.At(arg.Node()).needed = true
			}
		}
	}
	l.plans.At(0).formula = term.False
	for i, n := range cone {
		switch p := l.plans.At(n); {
		case i%pollNodes == 0 && ctx.Err() != nil:
			return term.None, ctx.Err()
		case !p.needed:
		case p.cost >= local:
			return term.None, ErrNotShared
		default:
			p.formula = l.write(n, p.origin)
		}
	}
	return l.formula(root), nil
}

func (l *lifting) plan(n aig.Node) {
	p := l.plans.At(n)
	if !l.graph.IsAnd(n) {
		p.cost = local
		if t, bit, ok := l.blaster.Origin(n); ok {
			p.origin = origin{term: handle.Term(t).ID(), bit: uint32(bit)}
			p.cost = l.cost(p.origin)
		}
		return
	}
	p.cost = 1
	_, args := l.gate(n)
	for _, arg := range args {
		p.cost = addCosts(p.cost, l.plans.Get(arg.Node()).cost)
	}
	for _, o := range l.origins.Get(n) {
		if o.term != term.None && l.cost(o) < p.cost {
			p.origin, p.cost = o, l.cost(o)
		}
	}
}

func (l *lifting) cost(o origin) int32 {
	s := l.store
	for t := range l.walker.Unseen(s, o.term) {
		cost := int32(min(s.Op(t).Arity(), 1))
		if s.Op(t) == term.Var && l.shared != nil && !l.shared(l.term(t)) {
			cost = local
		}
		for _, arg := range s.Args(t) {
			cost = addCosts(cost, l.termCosts.Get(arg))
		}
		l.termCosts.Set(t, cost)
	}
	if s.Width(o.term) > 1 {
		return addCosts(l.termCosts.Get(o.term), 1)
	}
	return l.termCosts.Get(o.term)
}

// gate recognises the gate n. The arguments last until the next call.
func (l *lifting) gate(n aig.Node) (term.Op, []aig.Lit) {
	cond, yes, no, isIte := l.graph.AsIte(n)
	switch {
	case !isIte:
		a, b := l.graph.Args(n)
		return term.And, append(l.room[:0], a, b)
	case yes == no.Not():
		return term.Xor, append(l.room[:0], cond, no)
	}
	return term.Ite, append(l.room[:0], cond, yes, no)
}

func (l *lifting) write(n aig.Node, o origin) term.ID {
	s := l.store
	if o.term != term.None {
		return s.NotIf(s.Bit(o.term, int(o.bit)), o.inverted)
	}
	switch op, args := l.gate(n); {
	case op == term.Xor:
		return s.Make(term.Xor, l.formula(args[0]), l.formula(args[1]))
	case op == term.Ite:
		return s.Make(term.Ite, l.formula(args[0]), l.formula(args[1]), l.formula(args[2]))
	case args[0].Inverted() && args[1].Inverted():
		return s.Not(s.Or(l.formula(args[0].Not()), l.formula(args[1].Not())))
	default:
		return s.And(l.formula(args[0]), l.formula(args[1]))
	}
}

func (l *lifting) formula(bit aig.Lit) term.ID {
	return l.store.NotIf(l.plans.Get(bit.Node()).formula, bit.Inverted())
}
