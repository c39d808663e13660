// Package refine ties stand-ins to their operands, by lemmas against the models that misread them.
//
// It follows Niemetz, Preiner and Zohar, "Scalable Bit-Blasting with Abstractions"
// (CAV 2024): cheap general facts first, then the result for single values, and at
// last the circuit. Every lemma is valid, so any part of a partition may own it.
package refine

import (
	"context"
	"math/bits"
	"slices"

	"github.com/bitcraig/bitcraig/aig"
	"github.com/bitcraig/bitcraig/bitblast"
	"github.com/bitcraig/bitcraig/bv"
	"github.com/bitcraig/bitcraig/internal/handle"
	"github.com/bitcraig/bitcraig/internal/word/term"
)

const (
	valueRounds      = 6 // rounds in which a lemma about one value is preferred to a circuit
	cheapRows        = 3 // adders of full width that a lemma about one operand may take
	firstProductBits = 8 // the fewest low bits of a product that are built
)

// Lemmas returns nil if the model that holds gives is right about the stand-in t.
// Otherwise it returns lemmas over the bits of t and its operands, of which the
// model breaks at least one. The caller counts in round how often it has refined t.
func Lemmas(ctx context.Context, blaster *bitblast.Blaster, t term.ID, holds func(aig.Lit) bool, round int) ([]aig.Lit, error) {
	r := refiner{ctx: ctx, blaster: blaster, builder: builder{(*handle.Manager)(blaster.Terms()).Store()}}
	a := r.application(t)
	model := valuation{store: r.Store, values: map[term.ID]term.Value{}}
	for _, u := range [...]term.ID{t, a.x, a.y} {
		bits := blaster.Lookup(r.handle(u))
		model.set(u, term.FromBits(len(bits), func(i int) bool { return bits[i] == aig.True || bits[i] != aig.False && holds(bits[i]) }))
	}
	value, values := model.of, model.values
	expected := r.Compute(t, value)
	if values[t].Equal(expected) {
		return nil, nil
	}
	var lemmas []aig.Lit
	for _, lemma := range a.schemes() {
		if !value(lemma).Bit(0) {
			lemmas = append(lemmas, r.gate(lemma))
		}
	}
	switch {
	case len(lemmas) > 0:
	case round < valueRounds:
		lemmas = append(lemmas, r.instantiate(a, values[a.x], values[a.y], expected))
	case r.Op(t) == term.Mul:
		wrongBit := values[t].Xor(expected).TrailingZeros()
		lemmas = r.define(t, min(max(firstProductBits, 2<<bits.Len(uint(wrongBit))), r.Width(t)))
	default:
		lemmas = r.define(t, r.Width(t))
	}
	if r.err != nil {
		return nil, r.err
	}
	return lemmas, nil
}

// A refiner turns lemmas into gates. Once err is set, its results mean nothing.
type refiner struct {
	builder
	ctx     context.Context
	blaster *bitblast.Blaster
	err     error
}

func (r *refiner) handle(t term.ID) bv.Term {
	return bv.Term((*handle.Manager)(r.blaster.Terms()).Term(t))
}

func (r *refiner) gate(formula term.ID) aig.Lit {
	bits, err := r.blaster.Blast(r.ctx, r.handle(formula))
	if err != nil {
		r.err = err
		return aig.True
	}
	return bits[0]
}

// instantiate gives the result for the values of the operands, or for just one of them where that is cheap.
func (r *refiner) instantiate(a application, x, y, result term.Value) aig.Lit {
	op := r.Op(a.t)
	if op == term.Mul && runs(x) < runs(y) {
		a, x, y = a.swapped(), y, x
	}
	sameY := r.eq(a.y, r.Const(y))
	if !isCheap(op, y) {
		return r.gate(r.implies(r.And(sameY, r.eq(a.x, r.Const(x))), r.eq(a.t, r.Const(result))))
	}
	g, premise, same := r.blaster.Graph(), r.gate(sameY), aig.True
	exact, bits := r.exact(r.Make(op, a.x, r.Const(y)), r.Width(a.t)), r.blaster.Lookup(r.handle(a.t))
	for i, bit := range slices.Backward(exact) {
		same = g.And(same, g.Xor(bits[i], bit).Not())
	}
	return g.Or(premise.Not(), same)
}

// isCheap reports whether op by the constant y takes only a few adders.
func isCheap(op term.Op, y term.Value) bool {
	if op == term.Mul {
		return runs(y) <= cheapRows+1
	}
	if isSigned(op) && y.Negative() {
		y = y.Neg()
	}
	return y.LShr(cheapRows).Is(0) || y.LShr(y.TrailingZeros()).Is(1)
}

// runs counts the shifted copies of a word whose sums and differences multiply it by v.
func runs(v term.Value) int {
	count := 0
	for i, length := 0, 0; i < v.Width(); i++ {
		if length++; !v.Bit(i) {
			length = 0
		} else if length <= 2 { // a longer run of ones is a difference of two powers
			count++
		}
	}
	return count
}

func (r *refiner) exact(t term.ID, n int) []aig.Lit {
	bits, err := r.blaster.Exact(r.ctx, r.handle(t), n)
	if err != nil {
		r.err = err
	}
	return bits
}

// define ties the n low bits of t to its circuit.
func (r *refiner) define(t term.ID, n int) []aig.Lit {
	lemmas := r.exact(t, n)
	for i, bit := range r.blaster.Lookup(r.handle(t))[:len(lemmas)] {
		lemmas[i] = r.blaster.Graph().Xor(lemmas[i], bit).Not()
	}
	return lemmas
}
