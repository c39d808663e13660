package bitblast

import (
	"context"
	"math/bits"

	"github.com/bitcraig/bitcraig/aig"
	"github.com/bitcraig/bitcraig/internal/word/term"
)

const (
	valueRounds      = 6 // rounds in which a lemma about one value is preferred to a circuit
	cheapRows        = 3 // of a constant factor that is worth multiplying by
	firstProductBits = 8 // the fewest low bits of a product that are built
)

// Refine returns nil if the model that value gives is right about the stand-in t.
// Otherwise it returns valid lemmas over the bits of t and its operands, of which
// the model breaks at least one. The caller counts in round how often it has
// refined t: later rounds give costlier lemmas, and at last the whole circuit.
func (b *Blaster) Refine(ctx context.Context, t term.ID, value func(aig.Lit) bool, round int) ([]aig.Lit, error) {
	s, c := b.store, &b.circuit
	op := s.Op(t)
	actual := valueOf(b.Blasted(t), value)
	operand := func(arg term.ID) term.Value { return valueOf(b.Blasted(arg), value) }
	expected := s.Compute(t, operand)
	if actual.Equal(expected) {
		return nil, nil
	}
	c.start(ctx)
	x, y := s.Arg(t, 0), s.Arg(t, 1)
	symbolic := application{c, b.Blasted(x), b.Blasted(y), b.Blasted(t)}
	model := application{c, constant(operand(x)), constant(operand(y)), constant(actual)}
	lemmas := brokenSchemes(op, symbolic, model)
	switch {
	case len(lemmas) > 0:
	case round < valueRounds:
		lemmas = append(lemmas, symbolic.instantiate(op, model, constant(expected)))
	case op == term.Mul:
		wrongBit := actual.Xor(expected).TrailingZeros()
		lemmas = symbolic.define(op, max(firstProductBits, 2<<bits.Len(uint(wrongBit))))
	default:
		lemmas = symbolic.define(op, s.Width(t))
	}
	if c.err != nil {
		return nil, c.err
	}
	return lemmas, nil
}

func isTrue(l aig.Lit) bool { return l == aig.True }

func valueOf(x word, value func(aig.Lit) bool) term.Value {
	return term.FromBits(len(x), func(i int) bool { return x[i] == aig.True || x[i] != aig.False && value(x[i]) })
}

// An application is an operator's operands x and y, and its result t.
type application struct {
	*circuit
	x, y, t word
}

func (a application) unsigned(op term.Op) application {
	x, y, negative := a.magnitudes(a.x, a.y, op)
	return application{a.circuit, x, y, a.negateIf(a.newWord(), a.t, negative)}
}

func (a application) swapped() application { return application{a.circuit, a.y, a.x, a.t} }

func (a application) newWord() word { return make(word, len(a.t)) }

// brokenSchemes builds the lemmas that are false in the model. On the model's
// constant bits a scheme folds to its truth value, without adding a gate.
func brokenSchemes(op term.Op, symbolic, model application) []aig.Lit {
	var lemmas []aig.Lit
	try := func(symbolic, model application) {
		for _, s := range schemesOf(op) {
			if s.lemma(model) == aig.False {
				lemmas = append(lemmas, s.lemma(symbolic))
			}
		}
	}
	try(symbolic.unsigned(op), model.unsigned(op))
	if op == term.Mul {
		try(symbolic.swapped(), model.swapped())
	}
	return lemmas
}

// instantiate gives the result for the model's operands, or for just one of them where that is cheap.
func (a application) instantiate(op term.Op, model application, expected word) aig.Lit {
	if op == term.Mul && len(rowsOf(model.x)) < len(rowsOf(model.y)) {
		a, model = a.swapped(), model.swapped()
	}
	sameY := a.equal(a.y, model.y)
	if adders(op, a.x, model.y) > cheapRows*int64(len(a.t)) {
		return a.implies(a.And(sameY, a.equal(a.x, model.x)), a.equal(a.t, expected))
	}
	result := a.newWord()
	a.nonlinear(result, a.x, model.y, op)
	return a.implies(sameY, a.equal(a.t, result))
}

// define ties up to width low bits of the result to the operator's circuit.
func (a application) define(op term.Op, width int) []aig.Lit {
	lemmas := make(word, min(width, len(a.t)))
	a.nonlinear(lemmas, a.x, a.y, op)
	for i := 0; i < len(lemmas) && a.proceed(); i++ {
		lemmas[i] = a.Xor(lemmas[i], a.t[i]).Not()
	}
	return lemmas
}
