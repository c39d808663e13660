package cnf

import (
	"context"

	"github.com/bitcraig/bitcraig/aig"
	"github.com/bitcraig/bitcraig/internal/base/netlist"
)

// An image is the wire that a node reduces to.
type image struct {
	wire  wire
	stamp uint32 // the length of the trail with this node on it; 0 for no image
}

// A visit is a node with a formula that reaches it, which then owns its clauses.
type visit struct {
	node  aig.Node
	owner int32
}

func (e *Encoder) image(l aig.Lit) (w wire, known bool) {
	im := e.images.Get(l.Node())
	return im.wire ^ wire(l&1), im.stamp != 0 || l <= aig.True
}

// Reduced reports whether n has been reached, after which it can no longer be defined.
func (e *Encoder) Reduced(n aig.Node) bool { return e.images.Get(n).stamp != 0 }

// Fix defines the input of f, which must not be reduced yet, as the constant that makes f true.
func (e *Encoder) Fix(f Fact) {
	e.definitions.Set(f.Lit.Node(), aig.True.NotIf(f.Lit.Inverted()))
	e.record(visit{f.Lit.Node(), f.Owner}, high^wire(f.Lit&1), false)
}

// Mark returns a point that Undo can return to.
func (e *Encoder) Mark() int { return len(e.trail) }

// Undo forgets what nodes have reduced to since mark, so that definitions may
// change. The solver keeps its gates, and all that it has learned about them.
func (e *Encoder) Undo(mark int) {
	for _, v := range e.trail[mark:] {
		im := e.images.At(v.node)
		if g := e.gates.At(im.wire.gate()); g.origin.Node() == v.node {
			g.origin = aig.False
			if g.encoded {
				e.encodedLive--
			}
		}
		*im = image{}
	}
	e.trail = e.trail[:mark]
}

// record gives v its image. If v may be the origin of the gate, it becomes that when there is none.
func (e *Encoder) record(v visit, w wire, mayOriginate bool) {
	e.trail = append(e.trail, v)
	e.images.Set(v.node, image{w, uint32(len(e.trail))})
	if g := e.gates.At(w.gate()); mayOriginate && w > high && g.origin == aig.False {
		g.origin = v.node.Lit().NotIf(w.inverted())
		if g.encoded {
			e.encodedLive++
		}
	}
}

func (e *Encoder) reduce(ctx context.Context, root aig.Lit, owner int32) (wire, error) {
	if w, known := e.image(root); known {
		return w, nil
	}
	path := append(e.path[:0], visit{root.Node(), owner})
	for len(path) > 0 {
		if err := e.spend(ctx); err != nil {
			return low, err
		}
		v := path[len(path)-1]
		next := visit{owner: v.owner}
		if e.graph.IsAnd(v.node) {
			next.node = e.reduceGate(v)
		} else if definition, defined, err := e.definer(ctx, v.node, v.owner); err != nil {
			return low, err
		} else if !defined {
			e.record(v, e.inputWire(v.node), true)
		} else if w, known := e.image(definition.Lit); known {
			e.definitions.Set(v.node, definition.Lit)
			e.record(visit{v.node, definition.Owner}, w, false)
		} else {
			next = visit{definition.Lit.Node(), definition.Owner}
		}
		if next.node != 0 {
			path = append(path, next)
		} else {
			path = path[:len(path)-1]
		}
	}
	e.path = path
	w, _ := e.image(root)
	return w, nil
}

// shape reads the AND node n as the largest gate that it forms.
func (e *Encoder) shape(n aig.Node) (netlist.Kind, [3]aig.Lit) {
	if cond, yes, no, ok := e.graph.AsIte(n); ok {
		return netlist.Ite, [3]aig.Lit{cond, yes, no}
	}
	a, b := e.graph.Args(n)
	return netlist.And, [3]aig.Lit{a, b}
}

// reduceGate gives v its image, or returns an argument that needs one first.
// An argument that a constant makes irrelevant is never asked for.
func (e *Encoder) reduceGate(v visit) (missing aig.Node) {
	k, in := e.shape(v.node)
	a, knowA := e.image(in[0])
	b, knowB := e.image(in[1])
	c, knowC := e.image(in[2])
	var w wire
	switch {
	case k == netlist.And && (knowA && a == low || knowB && b == low):
		w = low
	case !knowA:
		return in[0].Node()
	case !knowB && a != low:
		return in[1].Node()
	case k == netlist.And:
		w = e.noted(e.net.And(a, b))
	case a == high:
		w = b
	case !knowC:
		return in[2].Node()
	case a == low:
		w = c
	default:
		w = e.noted(e.net.Ite(a, b, c))
	}
	e.record(v, w, true)
	return 0
}
