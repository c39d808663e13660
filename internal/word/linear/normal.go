package linear

import (
	"context"
	"slices"

	"github.com/bitcraig/bitcraig/internal/base/table"
	"github.com/bitcraig/bitcraig/internal/word/rewrite"
	"github.com/bitcraig/bitcraig/internal/word/term"
)

// maxReprinted is the number of summands up to which a sum is written anew after some cancelled.
const maxReprinted = 6

// A normalizer substitutes definitions, and gives words with one polynomial
// one term, as it does equations. That term is the first that was met, not the
// polynomial: multiplexers and shared adders cost a SAT solver less as written.
type normalizer struct {
	expander
	rewriter    *rewrite.Rewriter
	definitions map[term.ID]term.ID // without cycles
	images      table.Table[term.ID, term.ID]
	words       classes
	equations   classes
}

// classes holds the first term met for each polynomial, by its hash.
type classes map[uint64]class

type class struct {
	polynomial sum
	first      term.ID
}

func (c classes) representative(p sum, t term.ID) term.ID {
	hash := p.hash()
	if known, ok := c[hash]; ok && known.polynomial.equal(p) {
		return known.first
	}
	c[hash] = class{p, t}
	return t
}

// inputs returns the terms that t is made of; a defined symbol is made of its definition.
func inputs(s *term.Store, definitions map[term.ID]term.ID, t term.ID) []term.ID {
	if s.Op(t) == term.Var {
		if definition, ok := definitions[t]; ok {
			return []term.ID{definition}
		}
	}
	return s.Args(t)
}

// normal returns the image of t, or term.None once ctx is cancelled.
func (n *normalizer) normal(ctx context.Context, t term.ID) term.ID {
	for path := []term.ID{t}; n.images.Get(t) == term.None; {
		u := path[len(path)-1]
		var args [3]term.ID
		parts := inputs(n.store, n.definitions, u)
		for i, part := range parts {
			args[i] = n.images.Get(part)
		}
		if i := slices.Index(args[:len(parts)], term.None); i >= 0 {
			path = append(path, parts[i])
			continue
		}
		if ctx.Err() != nil {
			return term.None
		}
		*n.ticks += ticksPerTerm
		path = path[:len(path)-1]
		if n.store.Op(u) == term.Var && len(parts) > 0 {
			n.images.Set(u, args[0])
		} else {
			n.images.Set(u, n.top(n.rewriter.Rewrite(n.store.With(u, args[:len(parts)]...))))
		}
	}
	return n.images.Get(t)
}

// top normalises a term whose arguments are normal.
func (n *normalizer) top(t term.ID) term.ID {
	switch {
	case n.isEquation(t):
		return n.equation(t)
	case n.store.Width(t) < 2:
		return t
	}
	p := n.polynomial(t)
	if n.sums.Get(t) == nil {
		return t
	}
	isWord := len(p.summands) == 1 && p.summands[0].coefficient.Is(1) && p.constant.Is(0)
	if len(p.summands) == 0 || n.plain(p) && (isWord || n.cancels(t, p)) {
		t = n.rewriter.Rewrite(printSum(n.store, p))
	}
	return n.words.representative(p, t)
}

func (n *normalizer) isEquation(t term.ID) bool {
	return n.store.Op(t) == term.Eq && n.store.Width(n.store.Arg(t, 0)) > 1
}

// difference returns the polynomial that the equation t sets to zero, with a positive first coefficient.
func (n *normalizer) difference(t term.ID) sum {
	p := n.polynomial(n.store.Arg(t, 0)).minus(n.polynomial(n.store.Arg(t, 1)))
	n.charge(p, ticksPerSummand)
	if len(p.summands) > 0 && p.summands[0].coefficient.Negative() {
		return p.negated()
	}
	return p
}

func (n *normalizer) equation(t term.ID) term.ID {
	p := n.difference(t)
	if decided := decideEquation(p); decided != term.None {
		return decided
	}
	if n.plain(p) && n.cancels(t, p) {
		t = n.rewriter.Rewrite(printEquation(n.store, p))
	}
	return n.equations.representative(p, t)
}

// plain reports whether p is short, and has one product at most and no indicator.
func (n *normalizer) plain(p sum) bool {
	var all []term.ID
	for _, x := range p.summands[:min(len(p.summands), maxReprinted+1)] {
		all = factors(n.store, all, x.word)
	}
	return len(p.summands) <= maxReprinted && len(all) <= len(p.summands)+1 && !slices.ContainsFunc(all, func(f term.ID) bool {
		op := n.store.Op(f)
		return op == term.Ite || op == term.Add || op == term.Sub
	})
}

// cancels reports whether an argument of t has a summand that p, the polynomial of t, lacks.
func (n *normalizer) cancels(t term.ID, p sum) bool {
	if op := n.store.Op(t); op != term.Add && op != term.Sub && op != term.Eq {
		return false
	}
	return slices.ContainsFunc(n.store.Args(t), func(arg term.ID) bool {
		return slices.ContainsFunc(n.known(arg).summands, func(x summand) bool { return p.coefficient(x.word).Is(0) })
	})
}

// Shorten returns an equation between words as its polynomial would be
// written, if that is shorter. Any other term is returned as it is.
func Shorten(store *term.Store, t term.ID) term.ID {
	n := normalizer{expander: expander{store: store, ticks: new(int64)}}
	if !n.isEquation(t) {
		return t
	}
	if printed := printEquation(store, n.difference(t)); store.Size(printed) < store.Size(t) {
		return printed
	}
	return t
}
