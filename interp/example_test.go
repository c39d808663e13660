package interp_test

import (
	"context"
	"fmt"
	"log"

	"github.com/bitcraig/bitcraig/aig"
	"github.com/bitcraig/bitcraig/interp"
)

// The sides take turns in a chain of implications from p to r, which leaves room for more than one interpolant.
func Example() {
	g := aig.New()
	p, q, r := g.Input(), g.Input(), g.Input()
	a := g.And(p, g.Or(q.Not(), r))       // p, and q implies r
	b := g.And(g.Or(p.Not(), q), r.Not()) // p implies q, and not r

	for _, system := range []interp.System{interp.McMillan, interp.Pudlak, interp.McMillanDual} {
		i, err := interp.Interpolate(context.Background(), g, a, b, system)
		if err != nil {
			log.Fatal(err)
		}
		fmt.Printf("%v: is A %t, is not B %t\n", system, i == a, i == b.Not())
	}
	// Output:
	// mcmillan: is A true, is not B false
	// pudlak: is A false, is not B false
	// mcmillan-dual: is A false, is not B true
}

// One refutation serves every cut of a sequence.
func ExampleRefutation_Cut() {
	ctx, g := context.Background(), aig.New()
	p, q := g.Input(), g.Input()
	names := map[aig.Lit]string{p: "p", q: "q"}

	refutation, err := interp.Refute(ctx, g, p, g.Or(p.Not(), q), q.Not())
	if err != nil {
		log.Fatal(err)
	}
	for last := range 2 {
		cut, err := refutation.Cut(ctx, 0, last, interp.Pudlak)
		if err != nil {
			log.Fatal(err)
		}
		gate, err := cut.Into(g)
		fmt.Println(names[gate], err)
	}
	// Output:
	// p <nil>
	// q <nil>
}
