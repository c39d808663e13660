package logic

import (
	"slices"

	"github.com/bitcraig/bitcraig/internal/word/rewrite"
	"github.com/bitcraig/bitcraig/internal/word/term"
)

// rewriteLeaves applies the rewriter to each leaf, unless that makes it no smaller.
func (n *network) rewriteLeaves(root lit) lit {
	s, rewriter := n.store, rewrite.New(n.store, 2)
	return n.replaceLeaves(n.cone(root), func(at leaf) term.ID {
		if s.Op(at.term) == term.Var {
			return term.None
		}
		before := s.Bit(at.term, at.bit)
		if after := rewriter.Rewrite(before); smallSize(s, after) < smallSize(s, before) {
			return after
		}
		return term.None
	})
}

// replaceLeaves puts in the formula that replacement gives for a leaf, unless that is term.None.
func (n *network) replaceLeaves(c *cone, replacement func(leaf) term.ID) lit {
	r := reader{network: n}
	return n.rebuild(c, func(v node, args []lit) lit {
		if n.kind(v) != leafKind {
			return n.with(v, args)
		}
		if t := replacement(n.leafAt(v)); t != term.None {
			return r.read(t)
		}
		return v.Lit()
	})
}

// substitute uses the members of a conjunction that equate a symbol with a constant
// or another symbol in the other members. A disjunction is treated as its dual.
func (n *network) substitute(c *cone) lit {
	s := n.store
	mapper, rewriter := term.NewMapper(s, s), rewrite.New(s, 2)
	var equalities []lit
	var used term.Walker
	for _, l := range n.members(c.root.Node().Lit()) {
		t := n.leafAt(l.Node()).term
		if l.Inverted() || s.Op(t) != term.Eq {
			continue
		}
		x, y := s.Arg(t, 0), s.Arg(t, 1)
		if s.Op(x) == term.Var && !used.Seen(x) && (s.Op(y) == term.Const || s.Op(y) == term.Var && !used.Seen(y)) {
			used.Skip(x)
			mapper.Replace(x, y)
			equalities = append(equalities, l)
		}
	}
	if len(equalities) == 0 {
		return c.root
	}
	rest := n.replaceLeaves(c, func(at leaf) term.ID {
		if mapped := mapper.Map(at.term); mapped != at.term {
			return rewriter.Rewrite(s.Bit(mapped, at.bit))
		}
		return term.None
	})
	return n.and(append(equalities, rest.NotIf(c.root.Inverted()))...).NotIf(c.root.Inverted())
}

// maxSmallSize bounds the terms that smallSize looks at, since many leaves may share a large one.
const maxSmallSize = 64

// smallSize is the size of t, or maxSmallSize if that is less.
func smallSize(s *term.Store, t term.ID) int {
	var room [maxSmallSize]term.ID
	seen, size := append(room[:0], t), 0
	for i := 0; i < len(seen); i++ {
		if op := s.Op(seen[i]); op.Arity() > 0 && op != term.Not && op != term.BVNot {
			size++
		}
		for _, arg := range s.Args(seen[i]) {
			if s.Op(arg).Arity() > 0 && !slices.Contains(seen, arg) {
				if seen = append(seen, arg); len(seen) == maxSmallSize {
					return maxSmallSize
				}
			}
		}
	}
	return size
}
