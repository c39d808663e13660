package mc

import (
	"cmp"
	"context"
	"fmt"
	"slices"
	"sync"

	"github.com/bitcraig/bitcraig/bv"
	"github.com/bitcraig/bitcraig/internal/mc/system"
)

// check refutes every claim. Each argument gets a solver of its own, which knows nothing of the engine's work.
func (c *Certificate) check(ctx context.Context, options system.Options) error {
	type query struct {
		name              string
		hypotheses, cases []bv.Term
	}
	var running sync.WaitGroup
	faults := make([]error, len(c.arguments))
	for n, a := range c.arguments {
		own := newCopier(c.unrolling.Terms)
		queries := make([]query, len(a))
		for i, claim := range a {
			q := query{name: claim.name}
			for _, h := range claim.hypotheses {
				q.hypotheses = append(q.hypotheses, own.copy(c.formula(h)))
			}
			q.cases = cases(own.copy(c.formula(claim.impossible)))
			queries[i] = q
		}
		running.Go(func() {
			session := system.NewSession(own.terms, options)
			for _, q := range queries {
				session.Assert(q.hypotheses...)
				if slices.ContainsFunc(q.cases, func(goal bv.Term) bool { return session.Sat(ctx, goal) }) {
					faults[n] = fmt.Errorf("%s fails", q.name)
					return
				}
			}
			faults[n] = session.Err()
		})
	}
	running.Wait()
	return cmp.Or(faults...)
}

func (c *Certificate) formula(f fact) bv.Term {
	formula := f.formula.Substitute(bv.NewSubstitution(c.operands(f.at(0)), c.operands(f)))
	if f.negated {
		return formula.Not()
	}
	return formula
}

// cases splits a disjunction into short ones, so that the failure of a large invariant is refuted piece by piece.
func cases(formula bv.Term) (pieces []bv.Term) {
	const disjuncts = 32 // fewer cost more calls, and more make each call search longer
	m := formula.Manager()
	store := storeOf(m)
	for chunk := range slices.Chunk(store.Conjuncts(idOf(formula.Not())), disjuncts) {
		pieces = append(pieces, termOf(m, store.And(chunk...)).Not())
	}
	return pieces
}
