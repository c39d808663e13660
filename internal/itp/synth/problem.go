// Package synth finds word-level interpolants without a proof: by eliminating
// local symbols exactly, or by guessing facts from samples and proving them.
package synth

import (
	"context"
	"slices"

	"github.com/bitcraig/bitcraig/internal/word/term"
)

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

func (p Problem) isPath() bool {
	for i, parent := range p.Parent[:len(p.Parts)-1] {
		if parent != i+1 {
			return false
		}
	}
	return true
}

// reversed returns a path as seen from its other end.
func (p Problem) reversed() Problem {
	parts := slices.Clone(p.Parts)
	slices.Reverse(parts)
	return Problem{parts, p.Parent}
}

// mirrored turns the interpolants of a reversed path into those of the path.
func mirrored(s *term.Store, interpolants []term.ID) []term.ID {
	var result []term.ID
	for _, t := range slices.Backward(interpolants) {
		result = append(result, negated(s, t, maxNegationDepth))
	}
	return result
}

const maxNegationDepth = 8

// negated returns the negation of a formula, moved inwards by up to depth levels.
func negated(s *term.Store, t term.ID, depth int) term.ID {
	if depth == 0 {
		return s.Not(t)
	}
	switch args := s.Args(t); s.Op(t) {
	case term.And:
		return s.Or(negated(s, args[0], depth-1), negated(s, args[1], depth-1))
	case term.Or:
		return s.And(negated(s, args[0], depth-1), negated(s, args[1], depth-1))
	case term.ULt:
		return s.Make(term.ULe, args[1], args[0])
	case term.ULe:
		return s.Make(term.ULt, args[1], args[0])
	case term.SLt:
		return s.Make(term.SLe, args[1], args[0])
	case term.SLe:
		return s.Make(term.SLt, args[1], args[0])
	}
	return s.Not(t)
}

// A symbolSet is a sorted list of symbols.
type symbolSet []term.ID

func (set symbolSet) has(symbol term.ID) bool {
	_, found := slices.BinarySearch(set, symbol)
	return found
}

func (set symbolSet) union(other symbolSet) symbolSet {
	all := slices.Concat(set, other)
	slices.Sort(all)
	return slices.Compact(all)
}

// A cut describes a part and the edge above it.
type cut struct {
	children []int
	terms    int       // in the part
	inputs   symbolSet // those that the children share
	scope    symbolSet // the inputs and the part's own
	shared   symbolSet // those in scope that also occur outside the subtree
}

// cuts returns the cut of each part. It returns nil if the parts have more
// than maxTerms terms, each counted by itself, or if ctx is cancelled.
func (p Problem) cuts(ctx context.Context, s *term.Store, maxTerms int64) []cut {
	cuts := make([]cut, len(p.Parts))
	first, last := map[term.ID]int{}, map[term.ID]int{}
	for i, part := range p.Parts {
		for t := range s.Walk(part...) {
			if cuts[i].terms++; s.Op(t) == term.Var {
				cuts[i].scope = append(cuts[i].scope, t)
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
		if start[i] = i; len(c.children) > 0 {
			start[i] = start[c.children[0]]
		}
		c.scope = c.scope.union(c.inputs)
		c.shared = slices.DeleteFunc(slices.Clone(c.scope), func(x term.ID) bool { return first[x] >= start[i] && last[x] <= i })
		if parent := p.Parent[i]; parent >= 0 {
			cuts[parent].children = append(cuts[parent].children, i)
			cuts[parent].inputs = cuts[parent].inputs.union(c.shared)
		}
	}
	return cuts
}
