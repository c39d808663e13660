package engine

import (
	"errors"
	"fmt"
	"slices"

	"github.com/bitcraig/bitcraig/internal/base/table"
	"github.com/bitcraig/bitcraig/internal/word/term"
	"github.com/bitcraig/bitcraig/interp"
)

var errNotPostOrder = errors.New("the parts do not form a tree in post-order")

// A tree is formulas divided among nodes in post-order, so that each subtree is a run of nodes.
type tree struct {
	Parts    [][]term.ID
	Parent   []int
	store    *term.Store
	partOf   []int32 // by position
	children [][]int
	subtrees []interp.Span
	spans    table.Table[term.ID, interp.Span] // of the parts that hold a term, with Last one too high
}

func newTree(store *term.Store, formulas []term.ID, q Query) (*tree, error) {
	root := len(q.Parts)
	t := &tree{store: store, partOf: slices.Repeat([]int32{int32(root)}, len(formulas))}
	if err := t.arrange(root, q.Parents); err != nil {
		return nil, err
	}
	for v, positions := range slices.Backward(q.Parts) {
		for _, position := range positions {
			if position < 0 || position >= len(formulas) {
				return nil, fmt.Errorf("there is no assertion at position %d", position)
			}
			t.partOf[position] = int32(v)
		}
	}
	t.Parts = make([][]term.ID, root+1)
	for position, f := range formulas {
		t.Parts[t.partOf[position]] = append(t.Parts[t.partOf[position]], f)
	}
	t.findSpans()
	return t, nil
}

// with returns a tree of the same shape that holds other formulas.
func (t *tree) with(parts [][]term.ID) *tree {
	u := &tree{Parts: parts, Parent: t.Parent, store: t.store, children: t.children, subtrees: t.subtrees}
	u.findSpans()
	return u
}

func (t *tree) arrange(root int, parents []int) error {
	if parents != nil && len(parents) != root {
		return errNotPostOrder
	}
	t.children = make([][]int, root+1)
	for v := range root + 1 {
		first := v
		for _, child := range slices.Backward(t.children[v]) {
			if child != first-1 {
				return errNotPostOrder
			}
			first = int(t.subtrees[child].First)
		}
		t.subtrees = append(t.subtrees, interp.Span{First: int32(first), Last: int32(v)})
		if v == root {
			break
		}
		parent := v + 1
		if parents != nil {
			parent = parents[v]
		}
		if parent <= v || parent > root {
			return errNotPostOrder
		}
		t.Parent, t.children[parent] = append(t.Parent, parent), append(t.children[parent], v)
	}
	t.Parent = append(t.Parent, -1)
	return nil
}

func (t *tree) root() int { return len(t.Parts) - 1 }

// branches reports whether t is more than a sequence.
func (t *tree) branches() bool {
	return slices.ContainsFunc(t.children, func(c []int) bool { return len(c) > 1 })
}

// findSpans walks the parts forwards and backwards: each term is first met in its first and in its last part.
func (t *tree) findSpans() {
	var forwards, backwards term.Walker
	for v := range t.Parts {
		for u := range forwards.Unseen(t.store, t.Parts[v]...) {
			t.spans.At(u).First = int32(v)
		}
		for u := range backwards.Unseen(t.store, t.Parts[t.root()-v]...) {
			t.spans.At(u).Last = int32(t.root()-v) + 1
		}
	}
}

// shared returns the test for symbols that occur both inside and outside the subtree of v.
func (t *tree) shared(v int) func(symbol term.ID) bool {
	subtree := t.subtrees[v]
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
