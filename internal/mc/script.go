package mc

import (
	"bufio"
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/bitcraig/bitcraig/bv"
	"github.com/bitcraig/bitcraig/internal/mc/system"
	"github.com/bitcraig/bitcraig/internal/word/term"
)

// WriteScript writes c in SMT-LIB. The model is safe if a solver answers unsat to every check.
func (c *Certificate) WriteScript(w io.Writer) error {
	s := &script{Certificate: c, out: bufio.NewWriter(w), store: term.NewStore(), names: newNamer()}
	s.rename = term.NewMapper(c.unrolling.Store(), s.store)
	logic := "QF_BV"
	if s.arrays = !c.unrolling.Store().OnlyWords(); s.arrays {
		logic = "ALL" // Z3 has constant arrays in no narrower one
	}
	fmt.Fprintf(s.out, "; The model is safe if every check below is unsat. Signals of one bit are Bool.\n(set-logic %s)\n", logic)
	s.preamble()
	for _, a := range c.arguments {
		fmt.Fprintln(s.out, "\n(push 1)")
		for _, claim := range a {
			fmt.Fprintln(s.out, ";", claim.name)
			for _, h := range claim.hypotheses {
				fmt.Fprintf(s.out, "(assert %s)\n", s.application(h))
			}
			fmt.Fprintf(s.out, "(push 1)\n(assert %s)\n(check-sat)\n(pop 1)\n", s.application(claim.impossible))
		}
		fmt.Fprintln(s.out, "(pop 1)")
	}
	return s.out.Flush()
}

// A script copies terms into a store in which the symbols have distinct, legal names.
type script struct {
	*Certificate
	out    *bufio.Writer
	store  *term.Store
	rename *term.Mapper
	names  namer
	arrays bool
}

// preamble defines the predicates that the claims use, and declares their frames.
func (s *script) preamble() {
	predicates, frames := []*predicate{s.invariant}, 2
	for _, claim := range slices.Concat(s.arguments...) {
		for _, f := range append(slices.Clip(claim.hypotheses), claim.impossible) {
			if frames = max(frames, f.frame+1); !slices.Contains(predicates, f.predicate) {
				predicates = append(predicates, f.predicate)
			}
		}
	}
	for _, p := range predicates {
		s.names[p.name] = true
	}
	var stems []string
	for k := range frames {
		for i, v := range s.variables(k) {
			if k == 0 {
				stems = append(stems, s.names.take(v.Name()))
			}
			name := stems[i]
			if k > 0 || s.arrays { // the logic ALL takes too many plain words to list
				name = s.names.take(fmt.Sprint(name, "@", k))
			}
			s.declare(v, name)
		}
	}
	for _, p := range predicates {
		var parameters []string
		for _, v := range s.operands(p.at(0)) {
			parameters = append(parameters, fmt.Sprintf("(%s %s)", s.format(v), v.Sort()))
		}
		fmt.Fprintf(s.out, "\n(define-fun %s (%s) Bool\n  %s)\n", p.name, strings.Join(parameters, " "), s.format(p.formula))
	}
}

func (s *script) declare(symbol bv.Term, name string) {
	id := system.ID(symbol)
	s.rename.Replace(id, s.store.Symbol(name, s.rename.MapSort(s.unrolling.Store().Sort(id))))
	fmt.Fprintf(s.out, "(declare-const %s %s)\n", term.Quote(name), symbol.Sort())
}

func (s *script) format(t bv.Term) string { return term.Format(s.store, s.rename.Map(system.ID(t))) }

func (s *script) application(f fact) string {
	words := []string{f.name}
	for _, v := range s.operands(f) {
		words = append(words, s.format(v))
	}
	text := strings.Join(words, " ")
	if len(words) > 1 {
		text = "(" + text + ")"
	}
	if f.negated {
		return "(not " + text + ")"
	}
	return text
}
