// Package itp states the interpolation problem for the word-level methods, which are the packages below it.
package itp

import (
	"context"
	"slices"

	"github.com/bitcraig/bitcraig/internal/base/table"
	"github.com/bitcraig/bitcraig/internal/word/term"
)

// SmallPart is the number of terms up to which a part is worked on without thought for the cost.
const SmallPart = 500

// A Problem is a tree of parts that are unsatisfiable together. A sequence is
// a path, and a single cut has two parts.
//
// Its answer has an interpolant for each part but the root. That follows from
// the part and its children's interpolants, as false does at the root, and has
// only symbols that occur both inside and outside the part's subtree.
type Problem struct {
	Parts  [][]term.ID // lists of conjuncts, in post-order
	Parent []int       // -1 for the root, which is last
}

// Path returns the problem of a sequence.
func Path(parts ...[]term.ID) Problem { return Problem{parts, append(table.Range(1, len(parts)), -1)} }

// IsPath reports whether the tree is a sequence.
func (p Problem) IsPath() bool {
	for i, parent := range p.Parent[:len(p.Parts)-1] {
		if parent != i+1 {
			return false
		}
	}
	return true
}

// Reversed returns a path as seen from its other end.
func (p Problem) Reversed() Problem {
	parts := slices.Clone(p.Parts)
	slices.Reverse(parts)
	return Problem{parts, p.Parent}
}

// Mirrored turns the interpolants of a reversed path into those of the path.
func Mirrored(s *term.Store, interpolants []term.ID) []term.ID {
	var result []term.ID
	for _, t := range slices.Backward(interpolants) {
		result = append(result, Negate(s, t))
	}
	return result
}

// Symbols is a sorted list of symbols.
type Symbols []term.ID

// Has reports whether symbol is in the set.
func (set Symbols) Has(symbol term.ID) bool {
	_, found := slices.BinarySearch(set, symbol)
	return found
}

// Union returns a new set.
func (set Symbols) Union(other Symbols) Symbols {
	all := slices.Concat(set, other)
	slices.Sort(all)
	return slices.Compact(all)
}

// A Cut describes a part and the edge above it.
type Cut struct {
	Children []int
	Terms    int     // in the part
	Inputs   Symbols // those that the children share
	Scope    Symbols // the inputs and the part's own
	Shared   Symbols // those in scope that also occur outside the subtree
}

// Cuts returns the cut of each part. It returns nil if the parts have more
// than maxTerms terms, each counted by itself, or if ctx is cancelled.
func (p Problem) Cuts(ctx context.Context, s *term.Store, maxTerms int64) []Cut {
	cuts := make([]Cut, len(p.Parts))
	first, last := map[term.ID]int{}, map[term.ID]int{}
	for i, part := range p.Parts {
		for t := range s.Walk(part...) {
			if cuts[i].Terms++; s.Op(t) == term.Var {
				cuts[i].Scope = append(cuts[i].Scope, t)
				if _, met := first[t]; !met {
					first[t] = i
				}
				last[t] = i
			}
			if maxTerms--; maxTerms < 0 {
				return nil
			}
		}
		if ctx.Err() != nil {
			return nil
		}
	}
	start := make([]int, len(cuts)) // of each subtree
	for i := range cuts {
		c := &cuts[i]
		if start[i] = i; len(c.Children) > 0 {
			start[i] = start[c.Children[0]]
		}
		c.Scope = c.Scope.Union(c.Inputs)
		c.Shared = slices.DeleteFunc(slices.Clone(c.Scope), func(x term.ID) bool { return first[x] >= start[i] && last[x] <= i })
		if parent := p.Parent[i]; parent >= 0 {
			cuts[parent].Children = append(cuts[parent].Children, i)
			cuts[parent].Inputs = cuts[parent].Inputs.Union(c.Shared)
		}
	}
	return cuts
}

// TotalSize returns the sum of the sizes of interpolants.
func TotalSize(s *term.Store, interpolants []term.ID) (size int) {
	for _, t := range interpolants {
		size += s.Size(t)
	}
	return size
}
