package wordlift_test

import (
	"context"
	"fmt"
	"log"
	"strings"

	"github.com/bitcraig/bitcraig/aig"
	"github.com/bitcraig/bitcraig/bitblast"
	"github.com/bitcraig/bitcraig/bv"
	"github.com/bitcraig/bitcraig/interp"
	"github.com/bitcraig/bitcraig/wordlift"
)

func must[T any](value T, err error) T {
	if err != nil {
		log.Fatal(err)
	}
	return value
}

// A says that x is above some value, and B that x is zero. The proof finds that one of its bits is set.
func Example() {
	ctx, m, graph := context.Background(), bv.NewManager(), aig.New()
	x, low := m.Symbol("x", 3), m.Symbol("low", 3)
	a, b := low.ULt(x), x.Eq(m.Int(0, 3))

	blaster := bitblast.NewBlaster(m, graph)
	gate := must(interp.Interpolate(ctx, graph, must(blaster.Blast(ctx, a))[0], must(blaster.Blast(ctx, b))[0], interp.McMillan))

	formula := must(must(wordlift.NewLifter(blaster)).Lift(ctx, gate, wordlift.Shared(a, b)))
	fmt.Println("in single bits:", strings.Contains(formula.String(), "extract"))
	formula, stages, err := wordlift.Polish(ctx, formula, wordlift.Simplify|wordlift.Extract)
	if err != nil {
		log.Fatal(err)
	}
	for _, stage := range stages {
		fmt.Println(stage.Name, stage.Size)
	}
	fmt.Println(formula)
	// Output:
	// in single bits: true
	// simplify 8
	// extract 1
	// (not (= x #b000))
}

// Gates that the bit-blaster built go back to their terms, if the lifter knows the formulas.
func ExampleLifter_Lift() {
	ctx, m := context.Background(), bv.NewManager()
	x, y := m.Symbol("x", 32), m.Symbol("y", 32)
	formula := x.Add(y).ULt(x)

	blaster := bitblast.NewBlaster(m, aig.New())
	gate := must(blaster.Blast(ctx, formula))[0]
	fmt.Println(must(must(wordlift.NewLifter(blaster, formula)).Lift(ctx, gate, nil)))
	// Output: (bvult (bvadd x y) x)
}
