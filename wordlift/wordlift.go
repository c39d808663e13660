// Package wordlift turns a bit-level interpolant back into a term over words.
//
// A proof speaks of gates, so its interpolant is a circuit over single bits: correct,
// but large and of little use to a reader or a model checker. Lifting takes three steps,
// after Niemetz and Preiner, "Bit-Precise Interpolation in Bitwuzla":
//
//  1. Gate mapping, by [Lifter.Lift]. Each input becomes the bit of the symbol that it came from. A gate
//     that the bit-blaster built for a comparison or a sum becomes that term again, if its symbols are shared.
//  2. Simplification, by [Polish] with [Simplify]: facts are propagated, and common factors taken out.
//  3. Extraction, by [Polish] with [Extract]: gates that the proof built anew are
//     recognised as equations and comparisons of words.
//
// Every step keeps the function of the circuit, so the result is an interpolant if that was one.
// Package solver goes further, and also tries terms that are other interpolants.
package wordlift

import (
	"context"
	"errors"

	"github.com/bitcraig/bitcraig/aig"
	"github.com/bitcraig/bitcraig/bitblast"
	"github.com/bitcraig/bitcraig/bv"
	"github.com/bitcraig/bitcraig/internal/base/table"
	"github.com/bitcraig/bitcraig/internal/handle"
	"github.com/bitcraig/bitcraig/internal/word/term"
)

// ErrNotShared is the error for a gate with an input that is no bit of a shared term.
var ErrNotShared = errors.New("the interpolant has an input that is not shared")

// An origin is a bit of a term that a gate computes.
type origin struct {
	term     term.ID
	bit      uint32
	inverted bool
}

// A Lifter writes the gates of one blaster as formulas. It belongs to that blaster's goroutine.
type Lifter struct {
	blaster *bitblast.Blaster
	terms   *handle.Manager
	store   *term.Store
	graph   *aig.Graph
	roots   []term.ID // not yet indexed
	// Terms on both sides of a cut can share a gate, so it keeps its first origin and its last.
	origins table.Table[aig.Node, [2]origin]
}

// NewLifter returns a lifter that may map gates to the subterms of formulas, which blaster has blasted.
// Without formulas it writes every gate as a connective.
func NewLifter(blaster *bitblast.Blaster, formulas ...bv.Term) (*Lifter, error) {
	if blaster == nil || blaster.Terms() == nil || blaster.Graph() == nil {
		return nil, errors.New("a lifter needs a blaster with a manager and a graph")
	}
	terms := (*handle.Manager)(blaster.Terms())
	l := &Lifter{blaster: blaster, terms: terms, store: terms.Store(), graph: blaster.Graph()}
	for _, f := range formulas {
		id, err := terms.Open(handle.Term(f))
		if err != nil {
			return nil, err
		}
		l.roots = append(l.roots, id)
	}
	return l, nil
}

// Shared returns the test for the symbols that occur in both a and b.
func Shared(a, b bv.Term) func(symbol bv.Term) bool {
	inA, inBoth := map[bv.Term]bool{}, map[bv.Term]bool{}
	for t := range a.Subterms() {
		inA[t] = true
	}
	for t := range b.Subterms() {
		inBoth[t] = inA[t]
	}
	return func(symbol bv.Term) bool { return inBoth[symbol] }
}

// Lift returns the gate root as a formula over the symbols that shared accepts; nil accepts all.
// It fails with [ErrNotShared] if there is no such way to write it, and with the error of ctx if that ends.
func (l *Lifter) Lift(ctx context.Context, root aig.Lit, shared func(symbol bv.Term) bool) (bv.Term, error) {
	switch {
	case l == nil || l.graph == nil:
		return bv.Term{}, errors.New("the lifter does not come from NewLifter")
	case ctx == nil:
		return bv.Term{}, errNoContext
	case int(root.Node()) >= l.graph.Len():
		return bv.Term{}, errors.New("the root is no gate of the blaster's graph")
	}
	if l.graph.IsAnd(root.Node()) {
		if err := l.index(ctx); err != nil {
			return bv.Term{}, err
		}
	}
	t, err := (&lifting{Lifter: l, shared: shared}).run(ctx, root)
	if err != nil {
		return bv.Term{}, err
	}
	return l.term(t), nil
}

var errNoContext = errors.New("the context is nil")

func (l *Lifter) term(id term.ID) bv.Term { return bv.Term(l.terms.Term(id)) }

// index records the gates of comparisons and arithmetic. Other operators are no smaller than their gates.
func (l *Lifter) index(ctx context.Context) error {
	s := l.store
	for t := range s.Walk(l.roots...) {
		op := s.Op(t)
		if worthMapping := (op.Compares() || term.Neg <= op && op <= term.AShr) && s.Width(s.Arg(t, 0)) > 1; !worthMapping {
			continue
		}
		if err := ctx.Err(); err != nil {
			return err
		}
		for i, bit := range l.blaster.Lookup(l.term(t)) {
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
