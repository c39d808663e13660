package cnf

import (
	"slices"

	"github.com/bitcraig/bitcraig/aig"
	"github.com/bitcraig/bitcraig/internal/base/netlist"
	"github.com/bitcraig/bitcraig/internal/sat/proof"
	"github.com/bitcraig/bitcraig/internal/sat/resolution"
)

type role uint8

const (
	linkRole   role = iota // subject is a literal of the graph
	gateRole               // subject is a gate of the netlist, and index one of its clauses
	nodeRole               // subject is the node of the graph that the clause defines
	provedRole             // subject is the Ref of a clause that is already derived
)

// A smallClause is a link, or one of the clauses that define a gate.
type smallClause struct {
	lits [3]proof.Lit
	size uint8
}

func clauseOf(lits ...proof.Lit) (c smallClause) {
	c.size = uint8(copy(c.lits[:], lits))
	return c
}

func (c *smallClause) slice() []proof.Lit { return c.lits[:c.size] }

// within reports whether every literal of c is one of lits.
func (c *smallClause) within(lits []proof.Lit) bool {
	return !slices.ContainsFunc(c.slice(), func(l proof.Lit) bool { return !slices.Contains(lits, l) })
}

// A premise is a clause that a local proof may use. It enters the refutation only if one does.
type premise struct {
	smallClause
	role    role
	index   uint8
	subject uint32
}

func (x *expander) offer(p premise) {
	x.premises = append(x.premises, p)
	x.local.Add(p.slice()...)
}

// withdraw takes back all premises on offer.
func (x *expander) withdraw() {
	x.premises = x.premises[:0]
	x.local.Keep(0)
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
	x.withdraw()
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
		x.Assume(g.clause, resolution.Leaf{Owner: x.undone.Get(g.subject).Owner, Valid: true})
		return
	}
	x.offerNode(origin.Node())
	for _, p := range x.premises {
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
	offer := func(clause []proof.Lit) {
		x.offer(premise{smallClause: clauseOf(clause...), role: nodeRole, subject: uint32(n)})
	}
	var args []aig.Lit
	out := x.nodeLit(n.Lit())
	if x.graph.IsAnd(n) {
		k, in := x.shape(n)
		if args = in[:]; k == netlist.And {
			args = in[:2]
		}
		lits := make([]proof.Lit, 0, len(in))
		for _, arg := range args {
			lits = append(lits, x.nodeLit(arg))
		}
		x.tseitin.Define(k, out, lits, offer)
	} else if d := x.definitions.Get(n); d <= aig.True {
		offer([]proof.Lit{out.Not() ^ proof.Lit(d)})
	} else {
		args = []aig.Lit{d}
		x.tseitin.Define(netlist.And, out, []proof.Lit{x.nodeLit(d)}, offer)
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
				x.offer(p)
			}
		}
	}
	return ownGate
}

// offerGate offers the clauses that define a gate of the netlist.
func (x *expander) offerGate(index uint32) {
	w, lits := output(index), make([]proof.Lit, 0, 3)
	for _, arg := range x.net.Args(w) {
		lits = append(lits, x.wireLit(arg))
	}
	p := premise{role: gateRole, subject: index}
	x.tseitin.Define(x.net.Kind(w), x.wireLit(w), lits, func(clause []proof.Lit) {
		p.smallClause = clauseOf(clause...)
		x.offer(p)
		p.index++
	})
}

// offerWideGate offers the gate at index, and those below it that root took in.
func (x *expander) offerWideGate(root, index uint32) {
	x.offerGate(index)
	for _, arg := range x.net.Args(output(index)) {
		if x.gates.At(arg.gate()).parent == root {
			x.offerWideGate(root, arg.gate())
		}
	}
}

// prove derives c from the premises on offer: by propagation, or else by cases.
func (x *expander) prove(c resolution.Ref) {
	chain, proved := x.local.Prove(x.Lits(c), func(clause []proof.Lit, chain []int) {
		lemma := x.Declare(clause)
		x.deriveFrom(lemma, chain)
		x.premises = append(x.premises, premise{role: provedRole, subject: uint32(lemma)})
	})
	if proved {
		x.deriveFrom(c, chain)
	} else if x.err == nil {
		x.err = resolution.ErrInvalid
	}
}

func (x *expander) deriveFrom(c resolution.Ref, premises []int) {
	x.hints = x.hints[:0]
	for _, i := range premises {
		x.hints = append(x.hints, x.declare(x.premises[i]))
	}
	x.derive(c, x.hints)
}
