// Package itptest generates interpolation problems whose short answers are known, and checks answers.
package itptest

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"

	"github.com/bitcraig/bitcraig/internal/testutil/termtest"
	"github.com/bitcraig/bitcraig/internal/word/term"
)

// An Instance is an unsatisfiable sequence of parts, with an interpolant for each cut.
type Instance struct {
	Store *term.Store
	Parts [][]term.ID
	Known []term.ID
}

// Kinds returns the names of the kinds of problem.
func Kinds() []string {
	var names []string
	for _, k := range kinds {
		names = append(names, k.name)
	}
	return names
}

// Generate returns a problem of one of the Kinds, over words of at least four
// bits. The seed picks its relations, constants and length, the order of its
// symbols and conjuncts, and irrelevant ones among them.
func Generate(kind string, width int, seed uint64) Instance {
	d := &draft{Rand: rand.New(rand.NewPCG(seed, uint64(width))), width: width, sign: "u"}
	if d.IntN(2) == 0 {
		d.sign = "s"
	}
	kinds[slices.Index(Kinds(), kind)].write(d)
	d.addNoise()

	scope := termtest.NewScope(width)
	symbols := strings.FieldsFunc(strings.Join(d.parts, " "), func(r rune) bool { return r == ' ' || r == ')' || r == '\n' || r == '\t' })
	shuffle(d, symbols)
	for _, symbol := range symbols {
		if symbol[0] >= 'a' && symbol != "extract" {
			scope.Term(symbol)
		}
	}
	instance := Instance{Store: scope.Store, Known: scope.Terms(strings.Join(d.known, " "))}
	for _, part := range d.parts {
		conjuncts := scope.Terms(part)
		shuffle(d, conjuncts)
		instance.Parts = append(instance.Parts, conjuncts)
	}
	return instance
}

// Script returns the instance in SMT-LIB, with its known answer in a comment.
func (in Instance) Script() string {
	s := in.Store
	var text strings.Builder
	var known, names []string
	for i, t := range in.Known {
		known, names = append(known, term.Format(s, t)), append(names, fmt.Sprintf("(part%d)", i))
	}
	fmt.Fprintf(&text, "; known: (%s)\n(set-option :produce-interpolants true)\n(set-logic QF_BV)\n", strings.Join(known, " "))
	for _, x := range s.Symbols(slices.Concat(in.Parts...)...) {
		fmt.Fprintf(&text, "(declare-const %s %s)\n", term.Quote(s.Name(x)), term.SortName(s.Width(x)))
	}
	for i, part := range in.Parts {
		fmt.Fprintf(&text, "(assert (! %s :named part%d))\n", term.Format(s, s.And(part...)), i)
	}
	fmt.Fprintf(&text, "(set-info :status unsat)\n(check-sat)\n(get-interpolants %s)\n", strings.Join(names, " "))
	return text.String()
}

// A draft is an instance as text.
type draft struct {
	*rand.Rand
	width        int
	sign         string // u or s, for the orders written (lt and (le
	parts, known []string
}

func shuffle[T any](d *draft, list []T) {
	d.Shuffle(len(list), func(i, j int) { list[i], list[j] = list[j], list[i] })
}

func (d *draft) pick(choices ...string) string { return choices[d.IntN(len(choices))] }

// number returns a positive constant so small that share of them add up without a change of sign.
func (d *draft) number(share int) int { return 1 + d.IntN(max((1<<min(d.width-1, 12)-1)/share, 1)) }

// steps returns a length for a sequence.
func (d *draft) steps() int { return 2 + d.IntN(min(d.width/2, 6)) }

func (d *draft) signed(text string) string {
	return strings.NewReplacer("(lt", "(bv"+d.sign+"lt", "(le", "(bv"+d.sign+"le").Replace(text)
}

// cut writes a problem of two parts.
func (d *draft) cut(a, known, b string) {
	d.parts, d.known = []string{d.signed(a), d.signed(b)}, []string{d.signed(known)}
}

// AtStep writes the number of a step for each @ in a text, and the next for each '.
func AtStep(step int, text string) string {
	return strings.NewReplacer("@", fmt.Sprint(step), "'", fmt.Sprint(step+1)).Replace(text)
}

// unroll writes a transition system, whose formulas are as AtStep reads them.
func (d *draft) unroll(initial, step, invariant, bad string) {
	d.unrollFor(d.steps(), initial, step, func(int) string { return invariant }, bad)
}

func (d *draft) unrollFor(steps int, initial, step string, known func(step int) string, bad string) {
	at := func(i int, text string) string { return AtStep(i, d.signed(text)) }
	for i := range steps {
		d.parts, d.known = append(d.parts, at(i, step)), append(d.known, at(i+1, known(i+1)))
	}
	d.parts[0] += " " + at(0, initial)
	d.parts = append(d.parts, at(steps, bad))
}

// addNoise threads up to three irrelevant words through all parts.
func (d *draft) addNoise() {
	for k := range d.IntN(4) {
		step := d.pick("(= NEW (bvadd OLD 1))", "(= NEW (bvxor OLD INPUT))", "(bvule OLD NEW)", "(= NEW OLD)", "(= NEW (ite (bvult OLD INPUT) INPUT 0))")
		for i := range d.parts {
			name := func(stem string, i int) string { return fmt.Sprintf("%s%d_%d", stem, k, i) }
			d.parts[i] += " " + strings.NewReplacer("OLD", name("noise", i), "NEW", name("noise", i+1), "INPUT", name("input", i)).Replace(step)
		}
	}
}
