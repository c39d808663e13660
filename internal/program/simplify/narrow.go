package simplify

import (
	"context"
	"fmt"
	"math/bits"
	"slices"

	"github.com/bitcraig/bitcraig/internal/program"
	"github.com/bitcraig/bitcraig/internal/word/term"
)

// Programs keep flags and states in whole words, which they only set to constants, copy, and compare with constants.
// The comparisons cut the values of such words into a few ranges, and the number of the range is all that matters.
// A run over words gives one over these codes, and a run over codes gives one over a chosen value of each range.
// That needs every equation between two such words to be asserted and never denied, as a copy is.

// maxTests is the most comparisons that one family may have. Their number squared is the work.
const maxTests = 1 << 8

// Narrow replaces words of few ranges by codes. It returns false if there are none.
func Narrow(ctx context.Context, p *program.Program) (Step, bool) {
	b := start(ctx, p)
	b.prune()
	b.slice()
	n := &narrower{store: b.Store, parent: map[term.ID]term.ID{}, families: map[term.ID]*family{}, images: map[term.ID]term.ID{}}
	n.survey(b.Program)
	next, found := b.newPass(), false
	next.result.Relations = slices.Clone(b.Relations)
	for r, relation := range b.Relations {
		next.result.Relations[r].Params = slices.Clone(relation.Params)
		for j, param := range relation.Params {
			next.result.Relations[r].Params[j] = n.narrow(param, param)
			found = found || n.family(param) != nil
		}
	}
	if !found {
		return Step{}, false
	}
	for i, c := range b.Clauses {
		narrow, o := n.clause(b.Program, c), from(i)
		o.defined = map[term.ID]term.ID{}
		for _, symbol := range b.Store.Symbols(c.Terms()...) {
			if f := n.family(symbol); f != nil {
				o.defined[symbol] = f.decode(b.Store, n.images[symbol])
			}
		}
		next.add(b.normalize(narrow, o))
	}
	next.restore = func(solution program.Solution, _ Interpolate) (program.Solution, error) {
		for r, relation := range next.source.Relations {
			codes := slices.Clone(relation.Params)
			for j, param := range codes {
				if f := n.family(param); f != nil {
					codes[j] = f.encode(b.Store, param)
				}
			}
			if solution[r] != term.None {
				solution[r] = b.rewrite(next.result.Instance(solution, program.Atom{Relation: r, Args: codes}))
			}
		}
		return solution, nil
	}
	b.commit(next)
	return b.Step, true
}

// A test compares a word with a constant.
type test struct {
	op        term.Op
	constant  term.ID
	wordFirst bool
}

func (t test) of(s *term.Store, word term.ID) term.ID {
	if t.wordFirst {
		return s.Make(t.op, word, t.constant)
	}
	return s.Make(t.op, t.constant, word)
}

func (t test) passes(s *term.Store, constant term.ID) bool {
	return s.Compute(t.of(s, constant), s.Value).Bit(0)
}

// A family is the words that are copied to each other.
type family struct {
	tests  []test
	isData bool      // some use of them is of another kind
	values []term.ID // one for each range, by code; the last stands for the spare codes too
	width  int       // of a code
}

// cut finds the ranges. Each has a constant of a test, a neighbour of one, or a value at which an order wraps around.
func (f *family) cut(s *term.Store, width int) {
	one := s.Uint(1, width)
	compute := func(op term.Op, x, y term.ID) term.ID { return s.Const(s.Compute(s.Make(op, x, y), s.Value)) }
	var points, neighbours []term.ID
	for _, t := range f.tests {
		points = append(points, t.constant)
	}
	points = append(points, s.Uint(0, width), compute(term.Shl, one, s.Uint(uint64(width-1), width)))
	for _, point := range points {
		neighbours = append(neighbours, compute(term.Add, point, one), compute(term.Sub, point, one))
	}
	seen := map[string]bool{}
	for _, value := range append(points, neighbours...) {
		var results []bool
		for _, t := range f.tests {
			results = append(results, t.passes(s, value))
		}
		if key := fmt.Sprint(results); !seen[key] {
			seen[key], f.values = true, append(f.values, value)
		}
	}
	f.width = max(bits.Len(uint(len(f.values)-1)), 1)
}

// decode returns the chosen value of the range of a code.
func (f *family) decode(s *term.Store, code term.ID) term.ID {
	word := f.values[len(f.values)-1]
	for i, value := range f.values[:len(f.values)-1] {
		word = s.Make(term.Ite, s.Make(term.Eq, code, s.Uint(uint64(i), f.width)), value, word)
	}
	return word
}

// encode returns the code of a word.
func (f *family) encode(s *term.Store, word term.ID) term.ID {
	last := len(f.values) - 1
	code := s.Uint(uint64(last), f.width)
	for i, value := range f.values[:last] {
		within := s.Make(term.Eq, word, value)
		if !slices.Contains(f.tests, test{term.Eq, value, true}) {
			within = term.True
			for _, t := range f.tests {
				within = s.And(within, s.NotIf(t.of(s, word), !t.passes(s, value)))
			}
		}
		code = s.Make(term.Ite, within, s.Uint(uint64(i), f.width), code)
	}
	return code
}

// passing returns the formula that the range of a code passes a test.
func (f *family) passing(s *term.Store, t test, code term.ID) term.ID {
	last := len(f.values) - 1
	lastPasses, other := t.passes(s, f.values[last]), term.False
	for i, value := range f.values[:last] {
		if t.passes(s, value) != lastPasses {
			other = s.Or(other, s.Make(term.Eq, code, s.Uint(uint64(i), f.width)))
		}
	}
	return s.NotIf(other, lastPasses)
}

type narrower struct {
	store    *term.Store
	parent   map[term.ID]term.ID // towards the term that stands for a family
	families map[term.ID]*family
	walker   term.Walker
	images   map[term.ID]term.ID
}

func (n *narrower) find(t term.ID) term.ID {
	for n.parent[t] != term.None {
		if above := n.parent[n.parent[t]]; above != term.None {
			n.parent[t] = above
		}
		t = n.parent[t]
	}
	return t
}

// testOf returns the test that t is, and the word that it tests, or else None.
func testOf(s *term.Store, t term.ID) (test, term.ID) {
	for i, arg := range s.Args(t) {
		if op := s.Op(t); op.Compares() && s.Op(arg) == term.Const && s.Width(arg) > 0 && s.Op(s.Arg(t, 1-i)) != term.Const {
			return test{op, arg, i == 1 || op == term.Eq}, s.Arg(t, 1-i)
		}
	}
	return test{}, term.None
}

// survey finds the families.
func (n *narrower) survey(p *program.Program) {
	type use struct {
		word term.ID
		test // or none, for a use as data
	}
	s := n.store
	var uses []use
	join := func(word, other term.ID) {
		if s.Op(other) == term.Const {
			uses = append(uses, use{word, test{term.Eq, other, true}})
		} else if n.find(word) != n.find(other) {
			n.parent[n.find(word)] = n.find(other)
		}
	}
	var roots []term.ID
	for _, c := range p.Clauses {
		roots = append(roots, c.Terms()...)
		for _, a := range append([]program.Atom{c.Head}, c.Body...) {
			for j, arg := range a.Args {
				join(p.Relations[a.Relation].Params[j], arg)
			}
		}
	}
	terms := slices.Collect(s.Walk(roots...))
	isDenied := denied(p, terms)
	for _, t := range terms {
		op, args := s.Op(t), s.Args(t)
		switch tested, word := testOf(s, t); {
		case word != term.None:
			uses = append(uses, use{word, tested})
		case op == term.Ite:
			join(t, args[1])
			join(t, args[2])
		case op == term.Eq && !isDenied[t] && s.Op(args[0]) != term.Const:
			join(args[0], args[1])
		case len(args) > 0:
			uses = append(uses, use{word: t})
			for _, arg := range args {
				uses = append(uses, use{word: arg})
			}
		}
	}
	for _, u := range uses {
		f := n.families[n.find(u.word)]
		if f == nil {
			f = &family{}
			n.families[n.find(u.word)] = f
		}
		if f.isData = f.isData || u.op == term.Invalid || len(f.tests) == maxTests; !f.isData && !slices.Contains(f.tests, u.test) {
			f.tests = append(f.tests, u.test)
		}
	}
}

// denied marks the formulas whose falsity some clause can need. The terms come with their arguments first.
func denied(p *program.Program, terms []term.ID) map[term.ID]bool {
	s, isAsserted, isDenied := p.Store, map[term.ID]bool{}, map[term.ID]bool{}
	for _, c := range p.Clauses {
		isAsserted[c.Constraint] = true
		for _, arg := range c.Head.Args {
			isAsserted[arg], isDenied[arg] = true, true
		}
	}
	for _, t := range slices.Backward(terms) {
		for i, arg := range s.Args(t) {
			asserts, denies := true, true
			switch op := s.Op(t); {
			case op == term.Not:
				asserts, denies = isDenied[t], isAsserted[t]
			case op == term.And || op == term.Or || op == term.Ite && i > 0:
				asserts, denies = isAsserted[t], isDenied[t]
			}
			isAsserted[arg], isDenied[arg] = isAsserted[arg] || asserts, isDenied[arg] || denies
		}
	}
	return isDenied
}

// family returns that of a word, if codes are narrower, or else nil.
func (n *narrower) family(word term.ID) *family {
	f, width := n.families[n.find(word)], n.store.Width(word)
	if f == nil || f.isData || width < 2 {
		return nil
	}
	if f.values == nil {
		f.cut(n.store, width)
	}
	if f.width >= width {
		return nil
	}
	return f
}

// narrow returns the image of a term that stands where a word of some family does, which decides the code of a constant.
func (n *narrower) narrow(t, place term.ID) term.ID {
	s := n.store
	if f := n.family(place); f != nil && s.Op(t) == term.Const {
		return s.Uint(uint64(slices.Index(f.values, t)), f.width)
	}
	for u := range n.walker.Unseen(s, t) {
		n.images[u] = n.image(u)
	}
	return n.images[t]
}

// image returns the narrow form of a term whose arguments have theirs.
func (n *narrower) image(t term.ID) term.ID {
	s := n.store
	op, args := s.Op(t), slices.Clone(s.Args(t))
	if tested, word := testOf(s, t); word != term.None && n.family(word) != nil {
		return n.family(word).passing(s, tested, n.images[word])
	}
	switch f := n.family(t); {
	case f != nil && op == term.Var:
		return s.Var(s.Name(t), f.width)
	case f != nil:
		return s.Make(term.Ite, n.images[args[0]], n.narrow(args[1], t), n.narrow(args[2], t))
	}
	for i, arg := range args {
		args[i] = n.images[arg]
	}
	return s.With(t, args...)
}

func (n *narrower) clause(p *program.Program, c program.Clause) program.Clause {
	narrow := c.Mapped(func(t term.ID) term.ID { return n.narrow(t, t) })
	for j, arg := range c.Head.Args {
		narrow.Head.Args[j] = n.narrow(arg, p.Relations[c.Head.Relation].Params[j])
	}
	return narrow
}
