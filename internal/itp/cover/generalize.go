package cover

import (
	"context"
	"errors"
	"slices"

	"github.com/bitcraig/bitcraig/internal/sat"
	"github.com/bitcraig/bitcraig/internal/word/term"
)

// minWidened is the least width at which one clause for a whole word is worth a check.
const minWidened = 4

// generalize returns as little of q as A still contradicts. It drops from the back.
func (c *coverer) generalize(ctx context.Context, q cube) (cube, error) {
	if open, err := c.satisfiable(ctx, c.a, q.gates()); open || err != nil {
		return nil, errors.Join(errGaveUp, err)
	}
	q = c.core(q)
	for needed := 0; needed < len(q) && (len(q) > 1 || c.kind(q[0]) == wordBit); {
		i := len(q) - 1 - needed
		// The literals that are known to be needed go first, so that a core prefers them.
		rest := slices.Concat(q[i+1:], q[:i])
		switch c.attempt(ctx, c.a, rest.gates()) {
		case sat.Unsat:
			core := c.core(rest)
			q = slices.DeleteFunc(q, func(l literal) bool { return !slices.Contains(core, l) })
			needed = rest[:needed].countIn(core)
		case sat.Sat:
			needed++
			if wider := c.widen(ctx, q, i); wider != nil && c.attempt(ctx, c.a, wider.gates()) == sat.Unsat {
				q, needed = wider, min(needed, len(wider))
			}
		default:
			needed++
		}
	}
	return q, nil
}

func (q cube) countIn(other cube) (n int) {
	for _, l := range q {
		if slices.Contains(other, l) {
			n++
		}
	}
	return n
}

// core returns the literals that A has just needed to contradict q.
func (c *coverer) core(q cube) (core cube) {
	for _, i := range c.a.FailedIndices() {
		core = append(core, q[i])
	}
	return core
}

// widen follows a model of A that satisfies all of q but q[i]. If that is a bit
// of a word, the whole word may be pinned down in such models, to another word
// of q or to a constant. It returns the cube that says so, or nil.
func (c *coverer) widen(ctx context.Context, q cube, i int) cube {
	s := c.Store
	x, bit := c.Blaster.Source(q[i].gate.Node())
	if q[i].term != term.None || s.Width(x) < minWidened {
		return nil
	}
	value := c.valueInA(ctx, x)
	pin, partner := s.Const(value), -1
	for k, l := range q {
		y, other := c.Blaster.Source(l.gate.Node())
		switch {
		case k == i || l.term != term.None:
		case y == x:
			return nil
		case other == bit && s.Width(y) == s.Width(x) && c.valueInA(ctx, y).Equal(value):
			pin, partner = y, k
		}
	}
	differs, err := c.literal(ctx, s.Not(s.Make(term.Eq, x, pin)))
	if err != nil {
		return nil
	}
	wider := slices.Clone(q)
	if wider[i] = differs; partner >= 0 {
		wider = slices.Delete(wider, partner, partner+1)
	}
	return wider
}

func (c *coverer) valueInA(ctx context.Context, symbol term.ID) term.Value {
	bits := c.Blaster.Blasted(symbol)
	return term.FromBits(len(bits), func(i int) bool { return c.a.Holds(ctx, bits[i]) })
}
