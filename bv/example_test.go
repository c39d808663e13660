package bv_test

import (
	"fmt"

	"github.com/bitcraig/bitcraig/bv"
)

func Example() {
	m := bv.NewManager()
	x, y := m.Symbol("x", 4), m.Symbol("y", 4)
	overflows := x.Add(y).ULt(x)
	fmt.Println(overflows)
	fmt.Println(overflows.Eval(map[bv.Term]bv.Term{x: m.Int(9, 4), y: m.Int(8, 4)}))
	fmt.Println(x.Add(m.Int(1, 8)).ULt(x).Err())
	// Output:
	// (bvult (bvadd x y) x)
	// true
	// argument 2 of bvadd is a bit-vector of width 8, but must be a bit-vector of width 4 like argument 1
}

func ExampleTerm_Substitute() {
	m := bv.NewManager()
	x, y := m.Symbol("x", 4), m.Symbol("y", 4)
	swap := bv.NewSubstitution([]bv.Term{x, y}, []bv.Term{y, x})
	fmt.Println(x.Sub(y).Substitute(swap))
	// Output: (bvsub y x)
}

func ExampleTerm_Subterms() {
	m := bv.NewManager()
	x := m.Symbol("x", 4)
	for t := range x.Mul(x).Extract(3, 2).Subterms() {
		fmt.Println(t.Op(), t.Indices(), t.Width())
	}
	// Output:
	// symbol [] 4
	// bvmul [] 4
	// extract [3 2] 2
}

func ExampleTerm_Rewrite() {
	m := bv.NewManager()
	x, y := m.Symbol("x", 4), m.Symbol("y", 4)
	fmt.Println(x.Concat(y).Extract(3, 0).Add(m.Int(0, 4)).Rewrite())
	// Output: y
}

func ExampleSort() {
	m := bv.NewManager()
	nibble := m.WordSort(4)
	memory := m.Declare("memory", m.ArraySort(nibble, nibble))
	hash := m.Declare("hash", m.FunctionSort([]bv.Sort{nibble, nibble}, nibble))
	p := m.Symbol("p", 4)
	t := memory.Store(p, hash.Call(p, p)).Select(p)
	fmt.Println(t, t.Sort(), t.Args()[0].Args()[2].Args())
	fmt.Println(memory.Select(memory).Err())
	// Output:
	// (select (store memory p (hash p p)) p) (_ BitVec 4) [hash p p]
	// argument 2 of select is an array from a bit-vector of width 4 to a bit-vector of width 4, but must be a bit-vector of width 4
}
