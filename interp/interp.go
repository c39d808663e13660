// Package interp reads bit-level Craig interpolants off a resolution proof.
//
// Let A and B be gates of one [aig.Graph] that cannot both be true. An interpolant is a gate
// that A implies, that contradicts B, and that reads only inputs that both read. [Refute] gives
// the gates to the SAT solver and keeps its proof. [Refutation.Cut] then walks the proof once,
// from the clauses of A and B down to the empty clause, and gives each clause a partial
// interpolant by the rules of a [System]. That of the empty clause is the answer, so
// its size is at most linear in the proof. [Interpolate] does both steps.
//
// A refutation may have more than two parts. Side A of a cut is then a run of them: a prefix
// of a sequence, or a subtree of a tree whose nodes are in post-order. All cuts of one
// Refutation, taken with one System, fit together: each follows from its own part and the cuts just below it.
//
// Package bitblast makes the gates from terms, and package wordlift turns the interpolant back into one.
package interp

import (
	"context"
	"errors"
	"fmt"

	"github.com/bitcraig/bitcraig/aig"
	"github.com/bitcraig/bitcraig/internal/base/fault"
	"github.com/bitcraig/bitcraig/internal/sat"
	"github.com/bitcraig/bitcraig/internal/sat/proof"
	"github.com/bitcraig/bitcraig/internal/sat/resolution"
	"github.com/bitcraig/bitcraig/internal/smt/cnf"
)

// A System is a set of rules for partial interpolants. The systems differ in how they treat a shared variable.
type System uint8

// The systems, from the strongest interpolants to the weakest, in the order that D'Silva,
// Kroening, Purandare and Weissenbacher show in "Interpolant Strength" (VMCAI 2010).
const (
	// McMillan counts it with B (McMillan, "Interpolation and SAT-Based Model Checking", CAV 2003).
	McMillan System = iota
	// Pudlak selects by its value (Pudlák, "Lower Bounds for Resolution and Cutting Plane Proofs and Monotone Computations", 1997).
	Pudlak
	// McMillanDual counts it with A. Its cuts fit together in a sequence, but not in a tree.
	McMillanDual
)

// String returns the name that the option interpolants-algo has for s.
func (s System) String() string {
	if s > McMillanDual {
		return fmt.Sprintf("System(%d)", uint8(s))
	}
	return [...]string{"mcmillan", "pudlak", "mcmillan-dual"}[s]
}

// ErrSatisfiable is the error for parts that can all be true at once, and so have no interpolant.
var ErrSatisfiable = errors.New("the parts are satisfiable together")

// A Refutation is a checked resolution proof that its parts cannot all be true.
// Its cuts may be taken from several goroutines at once.
type Refutation resolution.Partition

// Refute proves that the parts, which are gates of graph, cannot all be true.
// It fails with [ErrSatisfiable] if they can, and with the cause of ctx if that ends first.
func Refute(ctx context.Context, graph *aig.Graph, parts ...aig.Lit) (_ *Refutation, err error) {
	defer fault.Recover(&err)
	if ctx == nil || graph == nil {
		return nil, errors.New("a refutation needs a context and a graph")
	}
	store := proof.NewStore()
	undefined := func(context.Context, aig.Node, int32) (cnf.Fact, bool, error) { return cnf.Fact{}, false, nil }
	encoder := cnf.NewEncoder(graph, sat.New(sat.Options{Tracer: store}), undefined, true)
	for i, part := range parts {
		if int(part.Node()) >= graph.Len() {
			return nil, fmt.Errorf("part %d is no gate of the graph", i)
		}
		if err := encoder.Assert(ctx, cnf.Fact{Lit: part, Owner: int32(i)}); err != nil {
			return nil, err
		}
	}
	switch result, err := encoder.Solve(ctx, nil, 0); {
	case err != nil:
		return nil, err
	case result == sat.Sat:
		return nil, ErrSatisfiable
	case result != sat.Unsat:
		return nil, context.Cause(ctx)
	}
	r, err := encoder.Refutation(ctx, store)
	if err != nil {
		return nil, err
	}
	return (*Refutation)(resolution.NewPartition(r.Proof, r.Meanings, len(parts), func(owner int32) int32 { return owner })), nil
}

// An Interpolant is a circuit in a graph of its own, which also holds the partial interpolants.
type Interpolant struct {
	Graph *aig.Graph
	Root  aig.Lit
	// Inputs gives, for each input of Graph, the gate of the refuted graph that it stands for.
	Inputs map[aig.Node]aig.Lit
}

// Into builds i in the graph that was refuted, and returns its gate there.
func (i Interpolant) Into(refuted *aig.Graph) (aig.Lit, error) {
	if refuted == nil || i.Graph == nil || int(i.Root.Node()) >= i.Graph.Len() {
		return aig.False, errors.New("an interpolant of Cut and the refuted graph are needed")
	}
	for _, l := range i.Inputs {
		if int(l.Node()) >= refuted.Len() {
			return aig.False, errors.New("the graph is not the one that was refuted")
		}
	}
	return refuted.Import(i.Graph, i.Root, func(n aig.Node) aig.Lit { return i.Inputs[n] }), nil
}

// Interpolate adds to graph an interpolant between its gates a and b, and returns it.
func Interpolate(ctx context.Context, graph *aig.Graph, a, b aig.Lit, system System) (aig.Lit, error) {
	r, err := Refute(ctx, graph, a, b)
	if err != nil {
		return aig.False, err
	}
	cut, err := r.Cut(ctx, 0, 0, system)
	if err != nil {
		return aig.False, err
	}
	return cut.Into(graph)
}
