// Package verify checks LRAT proofs against DIMACS files, and LIDRUP proofs against ICNF files.
// It shares nothing with the solver, so that no one fault can both make a wrong proof and accept it.
//
// LRAT is from Cruz-Filipe, Heule, Hunt, Kaufmann and Schneider-Kamp, "Efficient certified RAT verification"
// (CADE 2017), and LIDRUP from Fazekas, Pollitt, Fleury and Biere, "Certifying incremental SAT solving" (LPAR 2024).
package verify

import (
	"context"
	"fmt"
	"io"
)

// A File is text with its name for messages.
type File struct {
	Name string
	io.Reader
}

// An Error is the first line that is wrong.
type Error struct {
	File   string
	Line   int
	Reason string
}

func (e *Error) Error() string { return fmt.Sprintf("%s:%d: %s", e.File, e.Line, e.Reason) }

// Check returns nil if the proof holds for the problem, whose first line tells
// the format. Otherwise it returns an *Error, or the cause with which ctx ended.
func Check(ctx context.Context, problem, proof File) (err error) {
	defer func() {
		switch thrown := recover().(type) {
		case nil:
		case rejection:
			err = thrown.error
		default:
			panic(thrown)
		}
	}()
	p, c := newScanner(ctx, problem), &checker{scanner: newScanner(ctx, proof)}
	if first := p.next(); first == 'i' || first == 'q' {
		(&run{checker: c, problem: p}).check()
		return nil
	}
	switch header := p.keyword() + " " + p.word(); header {
	case "p cnf":
		c.readDIMACS(p)
		c.checkLRAT()
	case "p icnf", "p inccnf":
		(&run{checker: c, problem: p, cubes: header == "p inccnf"}).check()
	default:
		p.reject("expected the header p cnf, p icnf or p inccnf: the problem comes first, then its proof")
	}
	return nil
}

// A rejection unwinds to Check, which spares the inner loops a test after every number.
type rejection struct{ error }
