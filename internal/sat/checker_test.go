package sat

import (
	"slices"
	"testing"

	"github.com/bitcraig/bitcraig/internal/sat/proof"
)

// A checker is a Tracer that replays each chain strictly: every hint is in use
// and unit in its turn, and the last one, no earlier, is false.
type checker struct {
	t        testing.TB
	last     proof.ID
	live     map[proof.ID][]lit
	weakened map[proof.ID][]lit
}

func newChecker(t testing.TB) *checker {
	return &checker{t: t, live: map[proof.ID][]lit{}, weakened: map[proof.ID][]lit{}}
}

func (c *checker) Input(id proof.ID, clause []lit) {
	if id != c.last+1 {
		c.t.Fatalf("clause %d follows clause %d", id, c.last)
	}
	c.last, c.live[id] = id, slices.Clone(clause)
}

func (c *checker) Derive(id proof.ID, clause []lit, chain []proof.ID) {
	isFalse := map[lit]bool{}
	for _, l := range clause {
		if isFalse[l] || isFalse[l.Not()] {
			c.t.Fatalf("clause %d %v repeats a variable", id, clause)
		}
		isFalse[l] = true
	}
	for i, hint := range chain {
		open := noLit
		for _, l := range c.get(c.live, hint) {
			if isFalse[l] || l == open {
				continue
			}
			if open != noLit || isFalse[l.Not()] {
				c.t.Fatalf("clause %d %v: hint %d %v is not unit", id, clause, i, c.live[hint])
			}
			open = l
		}
		if (open == noLit) != (i == len(chain)-1) {
			c.t.Fatalf("clause %d %v: hint %d of %d breaks the chain", id, clause, i, len(chain))
		}
		isFalse[open.Not()] = true
	}
	if len(chain) == 0 {
		c.t.Fatalf("clause %d has no chain", id)
	}
	c.Input(id, clause)
}

func (c *checker) get(from map[proof.ID][]lit, id proof.ID) []lit {
	clause, ok := from[id]
	if !ok {
		c.t.Fatalf("clause %d is not available", id)
	}
	return clause
}

func (c *checker) Delete(id proof.ID) {
	c.get(c.live, id)
	delete(c.live, id)
}

func (c *checker) Weaken(id proof.ID) {
	c.weakened[id] = c.get(c.live, id)
	delete(c.live, id)
}

func (c *checker) Restore(id proof.ID) {
	c.live[id] = c.get(c.weakened, id)
	delete(c.weakened, id)
}
