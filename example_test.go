package bitcraig_test

import (
	"context"
	"fmt"
	"log"
	"strings"

	"github.com/bitcraig/bitcraig/aig"
	"github.com/bitcraig/bitcraig/bitblast"
	"github.com/bitcraig/bitcraig/bv"
	"github.com/bitcraig/bitcraig/interp"
	"github.com/bitcraig/bitcraig/smtlib"
	"github.com/bitcraig/bitcraig/wordlift"
)

// The query is that of Figure 1 in Niemetz and Preiner, "Bit-Precise Interpolation
// in Bitwuzla". A says that x2 is above 1, and B that its negative is 0.
const query = `
(declare-const x1 (_ BitVec 2))
(declare-const x2 (_ BitVec 2))
(declare-const x3 (_ BitVec 2))
(define-fun widen ((x (_ BitVec 2))) (_ BitVec 4) (concat #b00 x))
(assert (! (and (bvslt #x0 (bvsub (widen x1) #x1)) (= x2 x1)) :named A))
(assert (! (and (= x3 ((_ extract 1 0) (bvneg (widen x2)))) (= x3 #b00)) :named B))`

// This takes one query through every stage, from its text to that of an interpolant.
func Example() {
	ctx, terms, graph := context.Background(), bv.NewManager(), aig.New()

	// Parse: text to terms.
	script := must(smtlib.Parse(terms, strings.NewReader(query)))
	a, b := must(script.Term("A")), must(script.Term("B"))

	// Blast: terms to gates. A formula is one gate.
	blaster := bitblast.NewBlaster(terms, graph)
	gateA, gateB := must(blaster.Blast(ctx, a))[0], must(blaster.Blast(ctx, b))[0]

	// Interpolate: refute both gates together, and read a third off the proof.
	gate := must(interp.Interpolate(ctx, graph, gateA, gateB, interp.McMillan))

	// Lift: gates to a term over the shared symbols, and that to its shortest form.
	lifter := must(wordlift.NewLifter(blaster, a, b))
	interpolant := must(lifter.Lift(ctx, gate, wordlift.Shared(a, b)))
	interpolant, _, err := wordlift.Polish(ctx, interpolant, wordlift.Simplify|wordlift.Extract)
	if err != nil {
		log.Fatal(err)
	}

	// Print: a term to text.
	fmt.Println(interpolant)
	// Output: (not (= x2 #b00))
}

func must[T any](value T, err error) T {
	if err != nil {
		log.Fatal(err)
	}
	return value
}
