package logic

import (
	"context"
	"flag"
	"math"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/bitcraig/bitcraig/internal/base/meter"
	"github.com/bitcraig/bitcraig/internal/word/term"
)

var seeds = flag.Uint64("seeds", 400, "random formulas for each property")

var everything = Options{Simplify: true, Extract: true}

func TestPolishKeepsTheMeaning(t *testing.T) {
	for seed := range *seeds {
		g := newGenerator(seed)
		s, before := g.store, g.formula()
		after, _ := Polish(t.Context(), s, before, Options{Simplify: seed%7 != 0, Extract: seed%11 != 0})
		require.LessOrEqual(t, s.Size(after), s.Size(before))
		requireValid(t, s, s.Make(term.Eq, before, after), seed)
	}
}

// Polish drops results that are larger, which could hide a faulty pass.
func TestEachPassKeepsTheMeaning(t *testing.T) {
	passes := map[string]func(*network, *cone) lit{
		"flatten":   (*network).flatten,
		"propagate": (*network).propagate,
		"bounds":    (*network).findBounds,
		"collapse": func(n *network, c *cone) lit {
			forms := append([]lit{c.root}, n.collapse(c, 100, int64(20*c.gates*c.gates))...)
			return forms[c.gates%len(forms)]
		},
		"share":   (*network).share,
		"factor":  func(n *network, c *cone) lit { return n.factor(c, c.gates%2 == 0) },
		"extract": func(n *network, c *cone) lit { return n.extract(c, c.gates%2 == 0) },
	}
	for name, pass := range passes {
		t.Run(name, func(t *testing.T) {
			for seed := range *seeds {
				g := newGenerator(seed)
				s, before := g.store, g.formula()
				n := newNetwork(&meter.Meter{Context: t.Context(), Limit: math.MaxInt64}, s)
				c := n.cone(n.read(before, pick(g, 0, 8)))
				if g.IntN(4) > 0 {
					c = n.flat(c.root)
				}
				requireValid(t, s, s.Make(term.Eq, before, n.write(pass(n, c), g.IntN(2) == 0)), seed)
			}
		})
	}
}

func TestPolishExamples(t *testing.T) {
	for _, example := range []struct{ name, before, after string }{
		{"facts", "(and p (or -p q) (or p r))", "(and p q)"},
		{"branch", "(ite p (and p q) (or p r))", "(ite p q r)"},
		{"factor", "(and (or p q) (or p r) (or p s))", "(or p (and q r s))"},
		{"if-then-else", "(and (or -p q) (or p r))", "(ite p q r)"},
		{"exclusive or", "(or (and p -q) (and -p q))", "(xor p q)"},
		{"common branches", "(ite p (and q r) (and q s))", "(and q (ite p r s))"},
		{"collapse", "(xor (and p q r) (and s q p))", "(and p q (xor r s))"},
		{"rewriting", "(= (bvsub (bvadd x y) y) z)", "(= x z)"},
		{"constant", "(and u0 -u1 -u2 u3)", "(= u #b1001)"},
		{"not a constant", "(or u0 u1 u2 u3)", "(not (= u #b0000))"},
		{"range", "(and x4 -x5 x6)", "(= ((_ extract 6 4) x) #b101)"},
		{"mask", "(and u0 -u2 u3)", "(= (bvand u #b1101) #b1001)"},
		{"top bits", "(and -u2 -u3)", "(bvult u #b0100)"},
		{"sign", "(and p u3)", "(and p (bvslt u #b0000))"},
		{"bound", "(and (or -u3 -u2) (or -u3 -u1 -u0))", "(bvult u #b1011)"},
		{"concatenation", "(and (= x1 a0) (= x2 b0) (= x3 c0))", "(= (concat c (concat b a)) ((_ extract 3 1) x))"},
		{"one-bit vectors", "(or a0 -b0 c0)", "(bvule b (bvor a c))"},
		{"guarded equality", `(and (or p u0 -v0) (or p -u0 v0) (or p u1 -v1) (or p -u1 v1)
			(or p u2 -v2) (or p -u2 v2) (or p u3 -v3) (or p -u3 v3))`, "(or p (= u v))"},
	} {
		v := newVocabulary(t)
		after, _ := Polish(t.Context(), v.store, v.parse(example.before), everything)
		assert.Equal(t, example.after, term.Format(v.store, after), example.name)
	}
}

func TestPolishTakesDeepFormulas(t *testing.T) {
	s := term.NewStore()
	x := s.Var("x", 1000)
	deep := s.Bit(x, 0)
	for i := range 200_000 {
		deep = s.Make([]term.Op{term.And, term.Or, term.Or}[i%3], deep, s.Bit(x, i*i%997))
	}
	after, _ := Polish(t.Context(), s, deep, everything)
	require.Less(t, s.Size(after), 1000)
}

func TestCancelledWorkKeepsTheMeaning(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	g := newGenerator(1)
	before := g.formula()
	after, _ := Polish(ctx, g.store, before, everything)
	require.Equal(t, before, after)
	require.Equal(t, before, Shrink(&meter.Meter{Context: ctx, Limit: ample}, g.store, &defaults, before, nil, nil))
}

func TestSharingBuildsCommonMembersOnce(t *testing.T) {
	v := newVocabulary(t)
	n := newNetwork(&meter.Meter{Context: t.Context(), Limit: math.MaxInt64}, v.store)
	shared := n.share(n.flat(n.read(v.parse("(xor (and p r q) (and s q p))"), 0)))
	require.Equal(t, "(let ((_let0 (and p q))) (xor (and r _let0) (and s _let0)))", term.Format(v.store, n.write(shared, false)))
}
