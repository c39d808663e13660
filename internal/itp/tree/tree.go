// Package tree divides the formulas of a check among the parts of an interpolation query.
package tree

import (
	"errors"
	"fmt"
	"slices"

	"github.com/bitcraig/bitcraig/internal/base/table"
	"github.com/bitcraig/bitcraig/internal/itp"
	"github.com/bitcraig/bitcraig/internal/sat/resolution"
	"github.com/bitcraig/bitcraig/internal/smt/decide"
	"github.com/bitcraig/bitcraig/internal/word/term"
)

// ErrNotPostOrder is the error of a Query whose Parents are wrong.
var ErrNotPostOrder = errors.New("the parts do not form a tree in post-order")

// A Query arranges formulas in a tree.
type Query struct {
	// Parts holds the positions at each node but the root, in post-order. The
	// root has all the rest. A position that is listed twice stays in its first part.
	Parts [][]int
	// Parents holds each node's parent, where len(Parts) is the root. Nil makes a sequence.
	Parents []int
}

// A Tree is formulas divided among nodes in post-order, so that each subtree is a run of nodes.
type Tree struct {
	itp.Problem
	PartOf   []int32 // by position
	Children [][]int
	Subtrees []resolution.Span

	store *term.Store
	spans table.Table[term.ID, resolution.Span] // of the parts that hold a term, with Last one too high
}

// New divides formulas as q says.
func New(store *term.Store, formulas []term.ID, q Query) (*Tree, error) {
	root := len(q.Parts)
	t := &Tree{store: store, PartOf: slices.Repeat([]int32{int32(root)}, len(formulas))}
	if err := t.arrange(root, q.Parents); err != nil {
		return nil, err
	}
	for v, positions := range slices.Backward(q.Parts) {
		for _, position := range positions {
			if position < 0 || position >= len(formulas) {
				return nil, fmt.Errorf("there is no assertion at position %d", position)
			}
			t.PartOf[position] = int32(v)
		}
	}
	t.Parts = make([][]term.ID, root+1)
	for position, f := range formulas {
		t.Parts[t.PartOf[position]] = append(t.Parts[t.PartOf[position]], f)
	}
	t.findSpans()
	return t, nil
}

// With returns a tree of the same shape that holds other formulas.
func (t *Tree) With(parts [][]term.ID) *Tree {
	u := &Tree{Problem: itp.Problem{Parts: parts, Parent: t.Parent}, store: t.store, Children: t.Children, Subtrees: t.Subtrees}
	u.findSpans()
	return u
}

// Distribute returns, by part, the conjuncts of a core of the formulas.
func (t *Tree) Distribute(core []decide.Conjunct) [][]term.ID {
	parts := make([][]term.ID, len(t.Parts))
	for _, c := range core {
		parts[t.PartOf[c.Position]] = append(parts[t.PartOf[c.Position]], c.Term)
	}
	return parts
}

func (t *Tree) arrange(root int, parents []int) error {
	if parents != nil && len(parents) != root {
		return ErrNotPostOrder
	}
	t.Children = make([][]int, root+1)
	for v := range root + 1 {
		first := v
		for _, child := range slices.Backward(t.Children[v]) {
			if child != first-1 {
				return ErrNotPostOrder
			}
			first = int(t.Subtrees[child].First)
		}
		t.Subtrees = append(t.Subtrees, resolution.Span{First: int32(first), Last: int32(v)})
		if v == root {
			break
		}
		parent := v + 1
		if parents != nil {
			parent = parents[v]
		}
		if parent <= v || parent > root {
			return ErrNotPostOrder
		}
		t.Parent, t.Children[parent] = append(t.Parent, parent), append(t.Children[parent], v)
	}
	t.Parent = append(t.Parent, -1)
	return nil
}

// Root returns the last node, which is also the number of interpolants.
func (t *Tree) Root() int { return len(t.Parts) - 1 }

// Siblings returns the other children of v's parent.
func (t *Tree) Siblings(v int) []int {
	return slices.DeleteFunc(slices.Clone(t.Children[t.Parent[v]]), func(u int) bool { return u == v })
}

// Spread reports whether a symbol occurs in more than one part.
func (t *Tree) Spread(symbol term.ID) bool {
	span := t.spans.Get(symbol)
	return span.First != span.Last-1
}

// Branches reports whether t is more than a sequence.
func (t *Tree) Branches() bool {
	return slices.ContainsFunc(t.Children, func(c []int) bool { return len(c) > 1 })
}

// findSpans walks the parts forwards and backwards: each term is first met in its first and in its last part.
func (t *Tree) findSpans() {
	var forwards, backwards term.Walker
	for v := range t.Parts {
		for u := range forwards.Unseen(t.store, t.Parts[v]...) {
			t.spans.At(u).First = int32(v)
		}
		for u := range backwards.Unseen(t.store, t.Parts[t.Root()-v]...) {
			t.spans.At(u).Last = int32(t.Root()-v) + 1
		}
	}
}

// Shared returns the test for symbols that occur both inside and outside the subtree of v.
func (t *Tree) Shared(v int) func(symbol term.ID) bool {
	subtree := t.Subtrees[v]
	var inside term.Walker
	if subtree.First > 0 {
		for range inside.Unseen(t.store, slices.Concat(t.Parts[subtree.First:v+1]...)...) {
		}
	}
	return func(symbol term.ID) bool {
		span := t.spans.Get(symbol)
		if span.First < subtree.First {
			return inside.Seen(symbol)
		}
		return span.First <= subtree.Last && span.Last-1 > subtree.Last
	}
}
