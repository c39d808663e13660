package cover

import (
	"context"
	"slices"

	"github.com/bitcraig/bitcraig/internal/aig"
	"github.com/bitcraig/bitcraig/internal/term"
)

// maxRemembered bounds a Memory; the older half goes when it is full.
const maxRemembered = 4096

// A Memory holds the cubes that earlier covers blocked. A model checker reaches
// its fixed point when interpolants repeat, so each cover keeps those that still hold.
type Memory struct {
	cubes [][]term.ID
}

func (m *Memory) add(cube []term.ID) {
	if m == nil {
		return
	}
	if len(m.cubes) == maxRemembered {
		m.cubes = slices.Delete(m.cubes, 0, maxRemembered/2)
	}
	m.cubes = append(m.cubes, cube)
}

// Move follows the terms into another store. It forgets the cubes whose symbols have not moved there.
func (m *Memory) Move(from *term.Store, mover *term.Mapper) {
	m.cubes = slices.DeleteFunc(m.cubes, func(cube []term.ID) bool {
		return slices.ContainsFunc(from.Symbols(cube...), func(symbol term.ID) bool { return !mover.Mapped(symbol) })
	})
	for _, cube := range m.cubes {
		for i, t := range cube {
			cube[i] = mover.Map(t)
		}
	}
}

// recall blocks the remembered cubes that are over shared symbols and that A contradicts.
func (c *coverer) recall(ctx context.Context) error {
	candidates, err := c.remembered(ctx)
	if err != nil {
		return err
	}
	defer func(budget int64) { c.budget = budget + c.ticks() }(c.budget)
	c.budget *= 2
	for len(candidates) > 0 {
		q := candidates[0]
		candidates = candidates[1:]
		if slices.ContainsFunc(c.blocked, func(b blocked) bool { return b.within(q) }) {
			continue
		}
		open, err := c.satisfiable(ctx, c.a, q.gates())
		if err != nil {
			return context.Cause(ctx)
		}
		if !open {
			c.block(q)
			continue
		}
		// One model of A rules out many.
		candidates = slices.DeleteFunc(candidates, func(q cube) bool {
			return !slices.ContainsFunc(q, func(l literal) bool {
				holds, _ := c.a.Holds(ctx, l.gate)
				return !holds
			})
		})
	}
	return nil
}

// remembered returns the cubes over shared symbols, shortest first.
func (c *coverer) remembered(ctx context.Context) (cubes []cube, err error) {
	if c.Memory == nil {
		return nil, nil
	}
	known := map[term.ID]literal{} // with the gate True for a formula that is not shared
	for _, formulas := range c.Memory.cubes {
		var q cube
		for _, t := range formulas {
			l, ok := known[t]
			if !ok {
				l.gate = aig.True
				if !slices.ContainsFunc(c.Store.Symbols(t), func(symbol term.ID) bool { return !c.Shared(symbol) }) {
					if l, err = c.literal(ctx, t); err != nil {
						return nil, err
					}
				}
				known[t] = l
			}
			if l.gate == aig.True {
				break
			}
			q = append(q, l)
		}
		if len(q) == len(formulas) && len(q) > 0 {
			cubes = append(cubes, q)
		}
	}
	slices.SortStableFunc(cubes, func(p, q cube) int { return len(p) - len(q) })
	return cubes, nil
}

func (q cube) within(other cube) bool {
	for _, l := range q {
		if !slices.Contains(other, l) {
			return false
		}
	}
	return true
}
