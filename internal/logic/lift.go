// Package logic turns a bit-level interpolant into a small word-level term.
//
// Lift writes gates as a term. Polish simplifies a formula by its structure, and
// Shrink by its meaning. Both work on a network of the formula's Boolean skeleton.
package logic

import (
	"context"
	"errors"

	"github.com/bitcraig/bitcraig/aig"
	"github.com/bitcraig/bitcraig/bitblast"
	"github.com/bitcraig/bitcraig/internal/base/table"
	"github.com/bitcraig/bitcraig/internal/word/term"
)

var errLocalInput = errors.New("the interpolant has an input that is not shared")

// An origin is a bit of a term that a gate computes.
type origin struct {
	term     term.ID
	bit      uint32
	inverted bool
}

// A Lifter writes literals of a blaster's graph as formulas.
type Lifter struct {
	store   *term.Store
	graph   *aig.Graph
	blaster *bitblast.Blaster
	roots   []term.ID // not yet indexed
	// Terms on both sides of a cut can share a gate, so it keeps its first origin and its last.
	origins table.Table[aig.Node, [2]origin]
}

// NewLifter returns a lifter that may map gates to the blasted terms under roots.
func NewLifter(store *term.Store, graph *aig.Graph, blaster *bitblast.Blaster, roots []term.ID) *Lifter {
	return &Lifter{store: store, graph: graph, blaster: blaster, roots: roots}
}

// index records the gates of comparisons and arithmetic. Other operators are no smaller than their gates.
func (l *Lifter) index(ctx context.Context) error {
	s, work := l.store, newMeter(ctx, unlimited)
	for t := range s.Walk(l.roots...) {
		op := s.Op(t)
		worthMapping := (op.Compares() || term.Neg <= op && op <= term.AShr) && s.Width(s.Arg(t, 0)) > 1
		if !work.spend(1 + s.Width(t)) {
			return ctx.Err()
		}
		if !worthMapping {
			continue
		}
		for i, bit := range l.blaster.Blasted(t) {
			if l.graph.IsAnd(bit.Node()) {
				known := l.origins.At(bit.Node())
				if known[1] = (origin{t, uint32(i), bit.Inverted()}); known[0].term == term.None {
					known[0] = known[1]
				}
			}
		}
	}
	l.roots = nil
	return nil
}

// Lift returns root as a formula over the symbols that shared accepts. A stand-in becomes the term
// it stands for. With mapGates, a gate becomes a bit of a shared term where that is smaller.
func (l *Lifter) Lift(ctx context.Context, root aig.Lit, shared func(symbol term.ID) bool, mapGates bool) (term.ID, error) {
	if mapGates && l.graph.IsAnd(root.Node()) {
		if err := l.index(ctx); err != nil {
			return term.None, err
		}
	}
	cut := &lifting{Lifter: l, shared: shared, meter: newMeter(ctx, unlimited)}
	cone := l.graph.Cone(root)
	for i := 0; i < len(cone) && cut.spend(1); i++ {
		cut.plan(cone[i], mapGates)
	}
	cut.plans.At(root.Node()).needed = true
	for i := len(cone) - 1; i >= 0 && cut.spend(1); i-- {
		if p := cut.plans.Get(cone[i]); p.needed && p.origin.term == term.None {
			for _, arg := range cut.gate(cone[i]).args {
				cut.plans.At(arg.Node()).needed = true
			}
		}
	}
	cut.plans.At(0).formula = term.False
	for i := 0; i < len(cone) && cut.spend(1); i++ {
		if p := cut.plans.At(cone[i]); p.needed {
			if p.cost >= local {
				return term.None, errLocalInput
			}
			p.formula = cut.write(cone[i], p.origin)
		}
	}
	if cut.stopped {
		return term.None, ctx.Err()
	}
	return cut.formula(root), nil
}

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
	*meter
	shared    func(term.ID) bool
	plans     table.Table[aig.Node, plan]
	walker    term.Walker
	termCosts table.Table[term.ID, int32]
	room      [3]aig.Lit
}

func (l *lifting) plan(n aig.Node, mapGates bool) {
	p := l.plans.At(n)
	if !l.graph.IsAnd(n) {
		p.cost = local
		if t, bit := l.blaster.Source(n); t != term.None {
			p.origin = origin{term: t, bit: uint32(bit)}
			p.cost = l.cost(p.origin)
		}
		return
	}
	p.cost = 1
	for _, arg := range l.gate(n).args {
		p.cost = addCosts(p.cost, l.plans.Get(arg.Node()).cost)
	}
	for _, o := range l.origins.Get(n) {
		if mapGates && o.term != term.None && l.cost(o) < p.cost {
			p.origin, p.cost = o, l.cost(o)
		}
	}
}

func (l *lifting) cost(o origin) int32 {
	s := l.store
	for t := range l.walker.Unseen(s, o.term) {
		cost := int32(min(s.Op(t).Arity(), 1))
		if s.Op(t) == term.Var && !l.shared(t) {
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
func (l *lifting) gate(n aig.Node) definition {
	cond, yes, no, isIte := l.graph.AsIte(n)
	switch {
	case !isIte:
		a, b := l.graph.Args(n)
		return definition{andKind, append(l.room[:0], a, b)}
	case yes == no.Not():
		return definition{xorKind, append(l.room[:0], cond, no)}
	}
	return definition{iteKind, append(l.room[:0], cond, yes, no)}
}

func (l *lifting) write(n aig.Node, o origin) term.ID {
	s := l.store
	if o.term != term.None {
		return notIf(s, s.Bit(o.term, int(o.bit)), o.inverted)
	}
	g := l.gate(n)
	switch args := g.args; {
	case g.kind == xorKind:
		return s.Make(term.Xor, l.formula(args[0]), l.formula(args[1]))
	case g.kind == iteKind:
		return s.Make(term.Ite, l.formula(args[0]), l.formula(args[1]), l.formula(args[2]))
	case args[0].Inverted() && args[1].Inverted():
		return s.Not(s.Or(l.formula(args[0].Not()), l.formula(args[1].Not())))
	}
	return s.And(l.formula(g.args[0]), l.formula(g.args[1]))
}

func (l *lifting) formula(bit aig.Lit) term.ID {
	return notIf(l.store, l.plans.Get(bit.Node()).formula, bit.Inverted())
}
