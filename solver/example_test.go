package solver_test

import (
	"context"
	"fmt"
	"log"

	"github.com/bitcraig/bitcraig/bv"
	"github.com/bitcraig/bitcraig/solver"
)

func must[T any](value T, err error) T {
	check(err)
	return value
}

func check(err error) {
	if err != nil {
		log.Fatal(err)
	}
}

func ExampleSolver_Value() {
	m := bv.NewManager()
	x := m.Symbol("x", 8)
	s := must(solver.New(m, nil))
	check(s.Assert(x.Mul(m.Int(3, 8)).Eq(m.Int(1, 8))))
	fmt.Println(must(s.Check(context.Background())))
	fmt.Println(must(s.Value(x)).Value())
	// Output:
	// sat
	// 171
}

func ExampleSolver_Interpolant() {
	ctx, m := context.Background(), bv.NewManager()
	a, b := m.Symbol("a", 32), m.Symbol("b", 32)
	left, right := m.Symbol("left", 32), m.Symbol("right", 32)
	below, above := a.ULt(left).And(left.ULe(b)), b.ULe(right).And(right.ULe(a))

	s := must(solver.New(m, solver.Options{"produce-interpolants": "true"}))
	check(s.Assert(below, above))
	fmt.Println(must(s.Check(ctx)))
	fmt.Println(must(s.Interpolant(ctx, below)))
	// Output:
	// unsat
	// (bvult a b)
}

// McMillan's model checker, on a counter that starts at 0 and goes up by 2 or by 4.
func Example_modelChecker() {
	ctx, m := context.Background(), bv.NewManager()
	x := []bv.Term{m.Symbol("x", 8)} // the counter in each frame
	step := func() bv.Term {
		now, next, fast := x[len(x)-1], m.Symbol("x", 8), m.Symbol("fast", bv.Bool)
		x = append(x, next)
		return next.Eq(now.Add(fast.Ite(m.Int(4, 8), m.Int(2, 8))))
	}
	initial, first := x[0].Eq(m.Int(0, 8)), step()
	back := bv.NewSubstitution(x[1:2], x[:1])

	decide := func(bad int64) string {
		x = x[:2]
		s, sets := must(solver.New(m, solver.Options{"produce-interpolants": "true"})), must(solver.New(m, nil))
		check(s.Assert(first))
		for fails := m.Bool(false); ; check(s.Assert(step())) {
			fails = fails.Or(x[len(x)-1].Eq(m.Int(bad, 8)))
			reached := initial
			for must(s.Check(ctx, reached, fails)) == solver.Unsat {
				image := must(s.Interpolant(ctx, reached, first)).Substitute(back)
				if must(sets.Check(ctx, image, reached.Not())) == solver.Unsat {
					return "is never reached"
				}
				reached = reached.Or(image)
			}
			if reached == initial {
				return fmt.Sprint("is reached in ", len(x)-1, " steps")
			}
		}
	}
	fmt.Println(10, decide(10))
	fmt.Println(11, decide(11))
	// Output:
	// 10 is reached in 3 steps
	// 11 is never reached
}
