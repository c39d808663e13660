package cnf

import (
	"github.com/bitcraig/bitcraig/aig"
	"github.com/bitcraig/bitcraig/internal/sat/proof"
	"github.com/bitcraig/bitcraig/internal/sat/resolution"
)

type role uint8

const (
	linkRole   role = iota // subject is a literal of the graph
	gateRole               // subject is a gate of the netlist, and index one of its clauses
	nodeRole               // subject is the node of the graph that the clause defines
	provedRole             // subject is the clause's Ref
)

// A premise is a clause that a local proof may use. It enters the refutation only if one does.
type premise struct {
	smallClause
	role    role
	index   uint8
	subject uint32
}

// link returns the clause that l implies its image, unless that goes without saying.
func (x *expander) link(l aig.Lit) (p premise, needed bool) {
	w, _ := x.image(l)
	if w == high || l == aig.False || x.isOrigin(l.Node()) {
		return p, false
	}
	p = premise{smallClause: clauseOf(x.nodeLit(l).Not()), role: linkRole, subject: uint32(l)}
	if w != low {
		p.smallClause = clauseOf(p.lits[0], x.wireLit(w))
	}
	return p, true
}

// declare enters p into the refutation, and leaves its reason for later.
func (x *expander) declare(p premise) resolution.Ref {
	var known *resolution.Ref
	switch p.role {
	case provedRole:
		return resolution.Ref(p.subject)
	case nodeRole:
		c := x.Declare(p.slice())
		x.assumeNode(c, aig.Node(p.subject))
		return c
	case linkRole:
		known = x.links.At(aig.Lit(p.subject))
	case gateRole:
		known = &x.gateClauses.At(p.subject)[p.index]
	}
	if *known == 0 {
		*known = x.Declare(p.slice())
		x.goals = append(x.goals, goal{*known, p})
	}
	return *known
}

func (x *expander) assumeNode(c resolution.Ref, n aig.Node) {
	x.Assume(c, resolution.Leaf{Owner: x.owner(n), Valid: x.graph.IsAnd(n)})
}

// justify gives a link, or a clause of a gate, its reason.
func (x *expander) justify(g goal) {
	x.local.premises = x.local.premises[:0]
	if g.role == linkRole {
		n := aig.Lit(g.subject).Node()
		if w := x.images.Get(n).wire; x.offerNode(n) && w > high {
			x.offerGate(w.gate())
		}
		x.prove(g.clause)
		return
	}
	origin := x.gates.At(g.subject).origin
	if origin == aig.False {
		x.Assume(g.clause, resolution.Leaf{Owner: x.orphans.Get(g.subject).Owner, Valid: true})
		return
	}
	x.offerNode(origin.Node())
	for _, p := range x.local.premises {
		if p.role == nodeRole && p.within(g.slice()) {
			x.assumeNode(g.clause, origin.Node())
			return
		}
	}
	x.prove(g.clause)
}

// offerNode offers the clauses that define n, and the links of its arguments.
// It reports whether n's image is a gate of its own, rather than that of an argument.
func (x *expander) offerNode(n aig.Node) (ownGate bool) {
	var room [4]smallClause
	var clauses []smallClause
	var args []aig.Lit
	out := x.nodeLit(n.Lit())
	if x.graph.IsAnd(n) {
		k, in := x.shape(n)
		args = in[:k.arity()]
		var lits [3]proof.Lit
		for i, arg := range args {
			lits[i] = x.nodeLit(arg)
		}
		clauses = appendDefinition(room[:0], k, out, lits)
	} else if d := x.definitions.Get(n); d <= aig.True {
		clauses = append(room[:0], clauseOf(out.Not()^proof.Lit(d)))
	} else {
		args = []aig.Lit{d}
		clauses = append(room[:0], clauseOf(out.Not(), x.nodeLit(d)), clauseOf(out, x.nodeLit(d).Not()))
	}
	for _, c := range clauses {
		x.local.offer(premise{smallClause: c, role: nodeRole, subject: uint32(n)})
	}

	ownGate = true
	own := x.images.Get(n)
	for _, arg := range args {
		// An argument that was reduced later played no part, and its links may rest on n's.
		im := x.images.Get(arg.Node())
		if im.stamp == 0 || im.stamp > own.stamp {
			continue
		}
		ownGate = ownGate && im.wire.gate() != own.wire.gate()
		for _, l := range [2]aig.Lit{arg, arg.Not()} {
			if p, needed := x.link(l); needed {
				x.local.offer(p)
			}
		}
	}
	return ownGate
}

// offerGate offers the clauses that define a gate of the netlist.
func (x *expander) offerGate(index uint32) {
	g := x.gates.At(index)
	var lits [3]proof.Lit
	for i, arg := range g.args() {
		lits[i] = x.wireLit(arg)
	}
	var room [4]smallClause
	for i, c := range appendDefinition(room[:0], g.kind, x.wireLit(wire(index<<1)), lits) {
		x.local.offer(premise{smallClause: c, role: gateRole, subject: index, index: uint8(i)})
	}
}

// offerWideGate offers the gate at index, and those below it that root took in.
func (x *expander) offerWideGate(root, index uint32) {
	x.offerGate(index)
	for _, arg := range x.gates.At(index).args() {
		if x.gates.At(arg.gate()).parent == root {
			x.offerWideGate(root, arg.gate())
		}
	}
}

// prove derives c from the premises on offer: by propagation, or else by cases.
func (x *expander) prove(c resolution.Ref) {
	for x.err == nil {
		target := x.Lits(c)
		used, split, refuted := x.local.refute(target)
		switch {
		case refuted:
			hints := x.local.hints[:0]
			for _, i := range used {
				hints = append(hints, x.declare(x.local.premises[i]))
			}
			x.local.hints = hints
			x.derive(c, hints)
			return
		case len(split) == 0 || len(target) >= len(premise{}.lits):
			x.err = resolution.ErrInvalid
		default:
			oneCase := clauseOf(target...)
			oneCase.lits[oneCase.size] = split[0]
			oneCase.size++
			lemma := x.Declare(oneCase.slice())
			x.prove(lemma)
			x.local.offer(premise{smallClause: oneCase, role: provedRole, subject: uint32(lemma)})
		}
	}
}
