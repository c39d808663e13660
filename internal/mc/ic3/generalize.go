package ic3

import (
	"cmp"
	"context"
	"slices"
)

// generalize drops literals from a cube that is blocked in the frame, as long as it stays so.
// A state that keeps a literal from being dropped may be unreachable itself: it
// blocks up to so many such obstacles in a row (Hassan, Bradley and Somenzi).
func (p *Prover) generalize(ctx context.Context, frame int, c Cube, obstacles int) Cube {
	c = p.activity.mostFirst(c)
	slices.Reverse(c)
	if parent := p.frames[frame-1].including(sorted(c)); parent != nil {
		// Ending at a lemma of the frame before brings the two frames closer.
		rest := slices.DeleteFunc(slices.Clone(c), parent.has)
		c = append(rest, slices.DeleteFunc(c, func(l Lit) bool { return !parent.has(l) })...)
	}
	var needed Cube
	for len(c) > 0 && p.oracle.Err() == nil {
		first := c[0]
		c = c[1:]
		if core, ok := p.down(ctx, frame, needed, c, obstacles); ok {
			kept := sorted(core)
			dropped := func(l Lit) bool { return !kept.has(l) }
			needed, c = slices.DeleteFunc(needed, dropped), slices.DeleteFunc(c, dropped)
		} else {
			needed = append(needed, first)
		}
	}
	p.activity.bump(needed)
	return needed
}

// down looks for a cube that is blocked in the frame among the literals of
// needed and optional. It gives up rather than do without a needed one.
func (p *Prover) down(ctx context.Context, frame int, needed, optional Cube, obstacles int) (core Cube, ok bool) {
	fails := func(l Lit) bool { return !p.oracle.Holds(l) }
	for blocked := 0; p.oracle.Err() == nil; {
		c := slices.Concat(needed, optional)
		if p.oracle.Initial(ctx, c) {
			break
		}
		if !p.enters(ctx, frame-1, c) {
			return p.oracle.Core(ctx), true
		}
		if slices.ContainsFunc(needed, fails) {
			break
		}
		joined := slices.DeleteFunc(slices.Clone(optional), fails)
		if blocked < obstacles && p.blockSource(ctx, frame-1) {
			blocked++
		} else {
			optional, blocked = joined, 0
		}
	}
	return nil, false
}

// blockSource blocks the state that the oracle has just found, if one query shows it unreachable.
func (p *Prover) blockSource(ctx context.Context, frame int) bool {
	if frame == 0 {
		return false
	}
	c := p.oracle.Source(p.activity.scores).States
	if p.oracle.Initial(ctx, c) || p.enters(ctx, frame-1, c) {
		return false
	}
	p.learn(ctx, frame, 0)
	return true
}

// activity says how much each variable has featured in recent lemmas.
type activity struct {
	scores    []float64
	increment float64
}

func (a *activity) of(l Lit) float64 {
	if l.Var() < len(a.scores) {
		return a.scores[l.Var()]
	}
	return 0
}

func (a *activity) bump(c Cube) {
	const decay, ceiling = 0.99, 1e100
	for _, l := range c {
		a.scores = append(a.scores, make([]float64, max(0, l.Var()+1-len(a.scores)))...)
		a.scores[l.Var()] += a.increment
	}
	if a.increment /= decay; a.increment > ceiling {
		for v := range a.scores {
			a.scores[v] /= ceiling
		}
		a.increment /= ceiling
	}
}

// mostFirst returns a copy of c with its most active literals first.
func (a *activity) mostFirst(c Cube) Cube {
	c = slices.Clone(c)
	slices.SortFunc(c, func(x, y Lit) int { return cmp.Or(cmp.Compare(a.of(y), a.of(x)), cmp.Compare(x, y)) })
	return c
}
