package solver

import (
	"context"
	"fmt"
	"slices"

	"github.com/bitcraig/bitcraig/bv"
	"github.com/bitcraig/bitcraig/internal/engine"
	"github.com/bitcraig/bitcraig/internal/word/term"
)

// A Partition arranges the assertions and assumptions of a check in a tree.
// The root is not listed: it has every formula that no part names.
type Partition struct {
	// Parts holds the formulas of each node, children before their parent and
	// each subtree in one piece. A formula in two parts counts for the first,
	// however often it was asserted or assumed.
	Parts [][]bv.Term
	// Parents holds the index of each node's parent, or len(Parts) for the root.
	// If it is nil, each node's parent is the next.
	Parents []int
}

// Interpolant returns, after Unsat, a formula that follows from the formulas a,
// contradicts the others, and has only symbols that both sides have.
// Like Sequence and Tree, it needs the option produce-interpolants.
func (s *Solver) Interpolant(ctx context.Context, a ...bv.Term) (bv.Term, error) {
	sequence, err := s.Sequence(ctx, a)
	if err != nil {
		return bv.Term{}, err
	}
	return sequence[0], nil
}

// Sequence returns an interpolant for the end of each part. Each follows from
// its part and the one before, and the last contradicts the formulas in no part.
func (s *Solver) Sequence(ctx context.Context, parts ...[]bv.Term) ([]bv.Term, error) {
	return s.Tree(ctx, Partition{Parts: parts})
}

// Tree returns an interpolant for each part. Each follows from its part and
// the interpolants of its children, while at the root those are contradictory.
// If ctx ends, the result is the best that is known so far, or else an error.
func (s *Solver) Tree(ctx context.Context, p Partition) ([]bv.Term, error) {
	return limited(ctx, s, func(ctx context.Context) (interpolants []bv.Term, err error) {
		query, err := s.query(p, s.assumptions)
		if err != nil {
			return nil, err
		}
		results, err := s.engine.Interpolate(ctx, query)
		for _, result := range results {
			interpolants = append(interpolants, s.term(result.Term))
		}
		return interpolants, err
	})
}

// Expect fixes the partition of asserted formulas before the next Check. Under
// the option interpolants-on-the-fly, that check then interpolates as it goes and
// keeps no proof. Another partition can still be asked for, at the cost of solving again.
func (s *Solver) Expect(p Partition) error {
	if !s.made() {
		return errNotMade
	}
	query, err := s.query(p, nil)
	if err == nil {
		s.engine.Expect(query)
	}
	return err
}

// query replaces the formulas of p by their positions.
func (s *Solver) query(p Partition, assumptions []term.ID) (engine.Query, error) {
	copies := engine.NewCopies(slices.Concat(s.engine.Assertions(), assumptions))
	q := engine.Query{Parts: make([][]int, len(p.Parts)), Parents: slices.Clone(p.Parents)}
	for node, part := range p.Parts {
		ids, err := s.open(part)
		if err != nil {
			return q, err
		}
		for i, id := range ids {
			positions, found := copies.Take(id)
			if !found {
				return q, fmt.Errorf("formula %d of part %d is neither asserted nor assumed", i, node)
			}
			q.Parts[node] = append(q.Parts[node], positions...)
		}
	}
	return q, nil
}
