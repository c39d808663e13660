package drup

import (
	"context"
	"slices"

	"github.com/bitcraig/bitcraig/internal/sat/proof"
)

// Trace reports the core to tracer, unless that is nil, under the IDs after last. Each
// lemma also gets the negations of the assumptions that it rests on, so it follows from
// the clauses alone. The last one, which is not deleted, is the negation of failed.
func (c *Core) Trace(ctx context.Context, tracer proof.Tracer, last proof.ID) (conclusion proof.ID, failed []proof.Lit, err error) {
	ids := slices.Concat(make([]proof.ID, 1+len(c.Assumed)), c.IDs)
	restsOn := make([][]proof.Lit, len(c.clauses))
	for i, l := range c.Assumed {
		restsOn[i+1] = []proof.Lit{l.Not()}
	}
	first, conclusion := ref(len(ids)), last
	ids = append(ids, make([]proof.ID, len(c.clauses)-len(ids))...)
	var chain []proof.ID
	for lemma := first; lemma <= c.empty && err == nil; lemma++ {
		if c.clauses[lemma].rank != needed {
			continue
		}
		chain = chain[:0]
		for _, hint := range c.chains[lemma] {
			if restsOn[lemma] = c.union(restsOn[lemma], restsOn[hint]); ids[hint] != 0 {
				chain = append(chain, ids[hint])
			}
		}
		conclusion++
		if ids[lemma] = conclusion; tracer != nil {
			tracer.Derive(conclusion, c.union(c.lits(lemma), restsOn[lemma]), chain)
		}
		err = context.Cause(ctx)
	}
	for id := last + 1; id < conclusion && tracer != nil; id++ {
		tracer.Delete(id)
	}
	for _, l := range restsOn[c.empty] {
		failed = append(failed, l.Not())
	}
	return conclusion, failed, err
}

// union changes neither list, and returns one of them if it can.
func (c *Core) union(a, b []proof.Lit) []proof.Lit {
	if len(a) < len(b) {
		a, b = b, a
	}
	if len(b) == 0 {
		return a
	}
	c.mark(a, true)
	defer c.mark(a, false)
	both := slices.Clip(a)
	for _, l := range b {
		if !c.marked[l] {
			both = append(both, l)
		}
	}
	return both
}
