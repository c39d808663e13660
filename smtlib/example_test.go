package smtlib_test

import (
	"context"
	"fmt"
	"log"
	"os"
	"strings"

	"github.com/bitcraig/bitcraig/bv"
	"github.com/bitcraig/bitcraig/smtlib"
)

func ExampleRun() {
	const script = `
		(declare-const x (_ BitVec 8)) (declare-const y (_ BitVec 8)) (declare-const z (_ BitVec 8))
		(assert (! (and (bvult x y) (= y z)) :named A))
		(assert (! (bvult z x) :named B))
		(check-sat)
		(get-interpolant (A))`
	config := smtlib.Config{Options: map[string]string{"produce-interpolants": "true"}}
	if err := smtlib.Run(context.Background(), strings.NewReader(script), os.Stdout, config); err != nil {
		log.Fatal(err)
	}
	// Output:
	// unsat
	// (bvult x z)
}

func ExampleParse() {
	script, err := smtlib.Parse(bv.NewManager(), strings.NewReader(`
		(declare-const x (_ BitVec 4))
		(define-fun small ((v (_ BitVec 4))) Bool (bvult v #x3))
		(assert (! (small x) :named A))
		(check-sat)`))
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(script.Symbols, script.Names, script.Assertions)
	fmt.Println(script.Term("(or A (small (bvnot x)))"))
	// Output:
	// [x] [A] [(bvult x #b0011)]
	// (or (bvult x #b0011) (bvult (bvnot x) #b0011)) <nil>
}

func ExampleParseTerm() {
	m := bv.NewManager()
	x, y := m.Symbol("x", 8), m.Symbol("y", 8)
	sum, _ := smtlib.ParseTerm(m, "(bvadd x y)", x, y)
	fmt.Println(sum == x.Add(y))
	_, err := smtlib.ParseTerm(m, "(bvadd x #b1)", x)
	fmt.Println(err)
	// Output:
	// true
	// 1:2: argument 2 of bvadd is a bit-vector of width 1, but must be a bit-vector of width 8 like argument 1
}
