package pointers

import (
	"context"
	"fmt"
	"slices"
	"strings"

	"github.com/bitcraig/bitcraig/bv"
	"github.com/bitcraig/bitcraig/solver"
)

const (
	shortest, longest = 6, 20 // statements
	// leastCore is how many statements an assertion must rest on, so that it crosses several cuts.
	leastCore = 3
)

// Script returns the query of a seed in SMT-LIB. A solver picks the assertion, but no interpolant has a say.
func Script(ctx context.Context, seed uint64) (string, error) {
	for try := seed << 16; ; try++ {
		p, first := newProgram(try)
		path, err := p.drawPath(ctx, first)
		if err != nil {
			return "", err
		}
		if path != nil {
			return p.script(path), nil
		}
	}
}

// drawPath returns feasible statements and then the failure of an assertion that they imply, or nil if they imply none.
func (p *program) drawPath(ctx context.Context, first bv.Term) ([]bv.Term, error) {
	path := []bv.Term{first}
	for range shortest - 1 + p.random.IntN(longest-shortest+1) {
		path = append(path, p.statement())
	}
	s, err := solver.New(p.Manager, solver.Options{"produce-unsat-cores": "true"})
	if err == nil {
		err = s.Assert(path...)
	}
	if err != nil {
		return nil, err
	}
	if result, err := s.Check(ctx); result != solver.Sat {
		return nil, err
	}
	claims := p.claims()
	p.random.Shuffle(len(claims), func(i, j int) { claims[i], claims[j] = claims[j], claims[i] })
	for len(claims) > 0 {
		failure := claims[0].Not()
		switch result, err := s.Check(ctx, failure); result {
		case solver.Sat:
			claims = slices.DeleteFunc(claims, func(claim bv.Term) bool { value, _ := s.Value(claim); return value != p.Bool(true) })
		case solver.Unsat:
			if core, err := s.Core(ctx); err != nil || len(core) > leastCore {
				return append(path, failure), err
			}
			claims = claims[1:]
		default:
			return nil, err
		}
	}
	return nil, nil
}

func (p *program) script(path []bv.Term) string {
	var text strings.Builder
	text.WriteString("(set-option :produce-interpolants true)\n(set-logic QF_AUFBV)\n")
	for _, symbol := range p.symbols {
		parameter, sort := "", symbol.Sort()
		if sort.Kind() == bv.KindFunction {
			parameter, sort = sort.Domain()[0].String(), sort.Range()
		}
		fmt.Fprintf(&text, "(declare-fun %s (%s) %s)\n", symbol, parameter, sort)
	}
	var names []string
	for i, f := range path {
		fmt.Fprintf(&text, "(assert (! %s :named s%d))\n", f, i)
		names = append(names, fmt.Sprintf("(s%d)", i))
	}
	fmt.Fprintf(&text, "(set-info :status unsat)\n(check-sat)\n(get-interpolants %s)\n", strings.Join(names[:len(path)-1], " "))
	return text.String()
}
