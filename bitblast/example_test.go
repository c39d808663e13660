package bitblast_test

import (
	"context"
	"fmt"
	"log"

	"github.com/bitcraig/bitcraig/aig"
	"github.com/bitcraig/bitcraig/bitblast"
	"github.com/bitcraig/bitcraig/bv"
)

// Which bits decide whether a sum is odd?
func Example() {
	terms, graph := bv.NewManager(), aig.New()
	x, y := terms.Symbol("x", 8), terms.Symbol("y", 8)

	blaster := bitblast.NewBlaster(terms, graph)
	sum, err := blaster.Blast(context.Background(), x.Add(y))
	if err != nil {
		log.Fatal(err)
	}
	for _, node := range graph.Cone(sum[0]) {
		if symbol, bit, ok := blaster.Origin(node); ok {
			fmt.Println("bit", bit, "of", symbol)
		}
	}
	fmt.Println(graph.Size(sum[0]), "gates")
	// Output:
	// bit 0 of x
	// bit 0 of y
	// 3 gates
}
