package cover

import (
	"context"
	"slices"

	"github.com/bitcraig/bitcraig/aig"
	"github.com/bitcraig/bitcraig/internal/base/table"
	"github.com/bitcraig/bitcraig/internal/itp"
	"github.com/bitcraig/bitcraig/internal/sat"
	"github.com/bitcraig/bitcraig/internal/word/term"
)

const (
	// maxRemembered bounds a Memory; the older half goes when it is full.
	maxRemembered = 4096
	// maxIdle is how many covers in a row may pass a cube over. Each pays for
	// all that is remembered, so a long series of queries would otherwise grow slower.
	maxIdle = 256
)

// A Memory holds the cubes that earlier covers blocked. They are cheaper to try
// than to find, and a model checker reaches its fixed point when clauses repeat.
type Memory struct {
	cubes []*rememberedCube
}

type rememberedCube struct {
	formulas []term.ID
	idle     int // covers since one last blocked it
}

// A recollection is a remembered cube in the symbols of one cut.
type recollection struct {
	cube   cube
	source *rememberedCube
}

func (m *Memory) add(cube []term.ID) {
	if m == nil || len(cube) == 0 {
		return
	}
	if len(m.cubes) == maxRemembered {
		m.cubes = slices.Delete(m.cubes, 0, maxRemembered/2)
	}
	m.cubes = append(m.cubes, &rememberedCube{formulas: cube})
}

// age counts one more cover, and forgets the cubes that have been idle for too long.
func (m *Memory) age() {
	for _, r := range m.cubes {
		r.idle++
	}
	m.cubes = slices.DeleteFunc(m.cubes, func(r *rememberedCube) bool { return r.idle > maxIdle })
}

// Move follows the terms into another store. It forgets the cubes whose symbols have not moved there.
func (m *Memory) Move(from *term.Store, mover *term.Mapper) {
	m.cubes = slices.DeleteFunc(m.cubes, func(r *rememberedCube) bool { return !from.IsOver(mover.Mapped, r.formulas...) })
	for _, r := range m.cubes {
		r.formulas = table.Map(r.formulas, mover.Map)
	}
}

// recall blocks the remembered cubes that A contradicts. It has a budget of its own.
func (c *coverer) recall(ctx context.Context) {
	if c.Memory == nil {
		return
	}
	c.Memory.age()
	candidates := c.remembered(ctx)
	defer func(budget int64) { c.budget = budget + c.ticks() }(c.budget)
	for len(candidates) > 0 && c.ticks() < c.budget && ctx.Err() == nil {
		q, source := candidates[0].cube, candidates[0].source
		candidates = candidates[1:]
		if slices.ContainsFunc(c.blocked, func(b blocked) bool { return b.within(q) }) {
			continue
		}
		switch c.attempt(ctx, c.a, q.gates()) {
		case sat.Unsat:
			c.block(q)
			source.idle = 0
		case sat.Sat: // one model of A rules out many
			candidates = slices.DeleteFunc(candidates, func(r recollection) bool {
				return !slices.ContainsFunc(r.cube, func(l literal) bool { return !c.a.Holds(ctx, l.gate) })
			})
		}
	}
}

// remembered returns the cubes that can be said in the shared symbols, shortest first.
func (c *coverer) remembered(ctx context.Context) (cubes []recollection) {
	known := map[term.ID]literal{}
	for _, r := range slices.Backward(c.Memory.cubes) {
		var q cube
		for _, t := range r.formulas {
			l, ok := known[t]
			if !ok {
				l = c.translate(ctx, t)
				known[t] = l
			}
			if l.gate == aig.False {
				break
			}
			q = append(q, l)
		}
		if len(q) == len(r.formulas) {
			cubes = append(cubes, recollection{q, r})
		}
	}
	slices.SortStableFunc(cubes, func(p, q recollection) int { return len(p.cube) - len(q.cube) })
	return cubes
}

// translate returns t over the shared counterparts of its symbols. Without those, the literal's gate is False.
func (c *coverer) translate(ctx context.Context, t term.ID) literal {
	if t = itp.Renamed(c.Store, t, c.Counterpart); t == term.None {
		return literal{}
	}
	l, _ := c.literal(ctx, t)
	return l
}

func (q cube) within(other cube) bool {
	return !slices.ContainsFunc(q, func(l literal) bool { return !slices.Contains(other, l) })
}
