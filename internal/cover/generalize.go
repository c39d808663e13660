package cover

import (
	"context"
	"slices"

	"github.com/bitcraig/bitcraig/internal/term"
)

// generalize returns as little of q as A still contradicts. It drops from the back.
func (c *coverer) generalize(ctx context.Context, q cube) (cube, error) {
	q, ok, err := c.core(ctx, q)
	if err == nil && !ok {
		err = errGaveUp
	}
	for needed := 0; err == nil && needed < len(q); {
		i := len(q) - 1 - needed
		// The literals that are known to be needed go first, so that a core prefers them.
		var smaller cube
		if smaller, ok, err = c.core(ctx, slices.Concat(q[i+1:], q[:i])); ok {
			q = slices.DeleteFunc(q, func(l literal) bool { return !slices.Contains(smaller, l) })
			needed = min(needed, len(q))
			continue
		}
		if needed++; err == nil && Tune("widen", 1) == 1 {
			var wider cube
			if wider, err = c.widen(ctx, q, i); wider != nil {
				q, needed = wider, min(needed, len(wider))
			}
		}
	}
	return q, err
}

// core returns the literals that A needs to contradict q, if it does.
func (c *coverer) core(ctx context.Context, q cube) (core cube, contradicts bool, err error) {
	if open, err := c.satisfiable(ctx, c.a, q.gates()); open || err != nil {
		return nil, false, err
	}
	for _, i := range c.a.FailedIndices() {
		core = append(core, q[i])
	}
	return core, true, nil
}

// widen follows a model of A that satisfies all of q but the bit q[i]. If that
// bit's word is pinned down in such models, to another word of q or to a
// constant, one clause says so for all of its bits. It returns nil if not.
func (c *coverer) widen(ctx context.Context, q cube, i int) (cube, error) {
	s := c.Store
	if q[i].term != term.None {
		return nil, nil
	}
	x, bit := c.Blaster.Source(q[i].gate.Node())
	if s.Width(x) < Tune("minwide", 4) {
		return nil, nil
	}
	var partners []term.ID
	for _, l := range q {
		if l.term != term.None {
			continue
		}
		y, other := c.Blaster.Source(l.gate.Node())
		if y == x && l != q[i] {
			return nil, nil
		}
		if other == bit && l.gate.Inverted() != q[i].gate.Inverted() && s.Width(y) == s.Width(x) {
			partners = append(partners, y)
		}
	}
	value, err := c.valueInA(ctx, x)
	if err != nil {
		return nil, err
	}
	pin := s.Const(value)
	for _, y := range partners {
		if other, err := c.valueInA(ctx, y); err != nil {
			return nil, err
		} else if other.Equal(value) {
			pin = y
		}
	}
	differs, err := c.literal(ctx, s.Not(s.Make(term.Eq, x, pin)))
	if err != nil {
		return nil, err
	}
	wider := slices.Clone(q)
	wider[i] = differs
	wider = slices.DeleteFunc(wider, func(l literal) bool {
		if l.term != term.None {
			return false
		}
		y, other := c.Blaster.Source(l.gate.Node())
		return y == pin && other == bit
	})
	if open, err := c.satisfiable(ctx, c.a, wider.gates()); open || err != nil {
		return nil, err
	}
	return wider, nil
}

func (c *coverer) valueInA(ctx context.Context, symbol term.ID) (value term.Value, err error) {
	bits := c.Blaster.Blasted(symbol)
	value = term.FromBits(len(bits), func(i int) (holds bool) {
		if err == nil {
			holds, err = c.a.Holds(ctx, bits[i])
		}
		return holds
	})
	return value, err
}
