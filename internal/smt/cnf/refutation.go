package cnf

import (
	"cmp"
	"context"
	"slices"

	"github.com/bitcraig/bitcraig/aig"
	"github.com/bitcraig/bitcraig/internal/base/netlist"
	"github.com/bitcraig/bitcraig/internal/base/table"
	"github.com/bitcraig/bitcraig/internal/sat/proof"
	"github.com/bitcraig/bitcraig/internal/sat/resolution"
)

// A Refutation derives the empty clause from facts, definitions of inputs, and gates of the graph.
type Refutation struct {
	*resolution.Proof
	Meanings []aig.Lit // what each variable stands for
}

// An expander carries the solver's proof back to the graph. Each gate of the
// netlist shares its variable with its origin. Any other node has a variable of
// its own, tied to its image by two links: one for each of its literals, which
// says that the literal implies its image.
type expander struct {
	*Encoder
	Refutation
	goals []goal
	err   error

	local    proof.LocalProver
	premises []premise // those of local
	hints    []resolution.Ref

	gateLits    table.Table[uint32, proof.Lit] // plus one, like nodeLits
	nodeLits    table.Table[aig.Node, proof.Lit]
	links       table.Table[aig.Lit, resolution.Ref]
	gateClauses table.Table[uint32, [4]resolution.Ref]
	undone      table.Table[uint32, Fact] // the meanings of gates without an origin
}

// A goal is a declared clause that still needs its reason.
type goal struct {
	clause resolution.Ref
	premise
}

// Refutation explains why the last Solve was unsat, given the store that traced the backend.
func (e *Encoder) Refutation(ctx context.Context, store *proof.Store) (Refutation, error) {
	x := &expander{Encoder: e}
	x.Proof, x.Meanings = resolution.New(), make([]aig.Lit, e.encodedAll)
	x.findMeanings()
	hints := table.Map(e.failed, x.assertion)
	if conclusion := e.backend.Conclusion(); !e.trivial && conclusion != 0 {
		hints = append(hints, x.copyCore(ctx, store, conclusion))
	}
	root := x.Declare(nil)
	x.derive(root, hints)
	for len(x.goals) > 0 && x.proceed(ctx) {
		g := x.goals[len(x.goals)-1]
		x.goals = x.goals[:len(x.goals)-1]
		x.justify(g)
	}
	if x.err == nil {
		x.err = x.Conclude(root)
	}
	return x.Refutation, x.err
}

func (x *expander) proceed(ctx context.Context) bool {
	if x.err == nil {
		x.err = x.spend(ctx)
	}
	return x.err == nil
}

func (x *expander) derive(c resolution.Ref, hints []resolution.Ref) {
	if x.err == nil {
		x.err = x.Derive(c, hints)
	}
}

// findMeanings gives every encoded gate its meaning. A gate whose origin was
// undone is built again in the graph, and goes to the last owner of its arguments.
func (x *expander) findMeanings() {
	for i := uint32(1); int(i) < x.gates.Len(); i++ {
		g := x.gates.At(i)
		if g.origin == aig.False && x.encodedAll > x.encodedLive {
			x.undone.Set(i, x.rebuild(output(i)))
		}
		if g.encoded {
			x.Meanings[g.variable] = x.meaning(output(i)).Lit
		}
	}
}

func (x *expander) rebuild(w wire) Fact {
	if x.net.Kind(w) == netlist.Leaf {
		return Fact{Lit: x.inputOf(w)}
	}
	cond, yes, no := x.asIte(w)
	a, b, c := x.meaning(cond), x.meaning(yes), x.meaning(no)
	return Fact{Lit: x.graph.Ite(a.Lit, b.Lit, c.Lit), Owner: max(a.Owner, b.Owner, c.Owner)}
}

func (x *expander) meaning(w wire) Fact {
	f := x.undone.Get(w.gate())
	if origin := x.gates.At(w.gate()).origin; origin != aig.False {
		f = Fact{Lit: origin, Owner: x.owner(origin.Node())}
	}
	f.Lit = f.Lit.NotIf(w.inverted())
	return f
}

func (x *expander) owner(n aig.Node) int32 { return x.trail[x.images.Get(n).stamp-1].owner }

func (x *expander) newLit(meaning aig.Lit) proof.Lit {
	x.Meanings = append(x.Meanings, meaning)
	return proof.Var(len(x.Meanings) - 1).Lit()
}

func (x *expander) wireLit(w wire) proof.Lit {
	if x.gates.At(w.gate()).encoded {
		return x.lit(w)
	}
	known := x.gateLits.At(w.gate())
	if *known == 0 {
		*known = x.newLit(x.meaning(w&^1).Lit) + 1
	}
	return (*known - 1) ^ proof.Lit(w&1)
}

func (x *expander) isOrigin(n aig.Node) bool {
	return x.gates.At(x.images.Get(n).wire.gate()).origin.Node() == n
}

func (x *expander) nodeLit(l aig.Lit) proof.Lit {
	known := x.nodeLits.At(l.Node())
	if *known == 0 && x.isOrigin(l.Node()) {
		*known = x.wireLit(x.images.Get(l.Node()).wire) + 1
	} else if *known == 0 {
		*known = x.newLit(l.Node().Lit()) + 1
	}
	return (*known - 1) ^ proof.Lit(l&1)
}

// assertion returns the clause that the solver got for f: a unit, or empty if f reduced to false.
func (x *expander) assertion(f Fact) resolution.Ref {
	var unit smallClause
	if f.Lit != aig.False {
		unit = clauseOf(x.nodeLit(f.Lit))
	}
	leaf := x.Declare(unit.slice())
	x.Assume(leaf, resolution.Leaf{Owner: f.Owner, Valid: f.Valid})
	link, needed := x.link(f.Lit)
	if !needed {
		return leaf
	}
	c := x.Declare(link.lits[1:link.size])
	x.derive(c, []resolution.Ref{leaf, x.declare(link)})
	return c
}

// copyCore takes over the solver's clauses that the conclusion needs, and returns its copy.
func (x *expander) copyCore(ctx context.Context, store *proof.Store, conclusion proof.ID) resolution.Ref {
	var copies table.Table[proof.ID, resolution.Ref]
	var lits []proof.Lit
	var chain []proof.ID
	var hints []resolution.Ref
	for _, id := range store.Core(conclusion) {
		if !x.proceed(ctx) {
			break
		}
		lits, chain = store.Clause(id, lits), store.Chain(id, chain)
		if len(chain) == 0 {
			copies.Set(id, x.input(id, lits))
			continue
		}
		hints = hints[:0]
		for _, hint := range chain {
			hints = append(hints, copies.Get(hint))
		}
		copies.Set(id, x.Declare(lits))
		x.derive(copies.Get(id), hints)
	}
	return copies.Get(conclusion)
}

// input returns a derivation of one of the solver's input clauses.
func (x *expander) input(id proof.ID, lits []proof.Lit) resolution.Ref {
	i, found := slices.BinarySearchFunc(x.sources, id, func(s source, id proof.ID) int { return cmp.Compare(s.first, id) })
	if !found {
		i--
	}
	s := x.sources[i]
	if s.isFact {
		return x.assertion(x.asserted[s.index])
	}
	x.withdraw()
	x.offerWideGate(s.index, s.index)
	for _, p := range x.premises {
		if int(p.size) == len(lits) && p.within(lits) {
			return x.declare(p)
		}
	}
	c := x.Declare(lits)
	x.prove(c)
	return c
}
