package theory

import (
	"slices"

	"github.com/bitcraig/bitcraig/internal/base/table"
	"github.com/bitcraig/bitcraig/internal/word/term"
)

// The symbols of a declared sort are equal only where true equalities join them. So
// states that a client never compares are distinct from the start, and need no lemma.

// classes is a spanning forest of the true equalities.
type classes struct {
	towards table.Table[term.ID, term.ID] // the next symbol on the way to the root of its class
	roots   table.Table[term.ID, term.ID]
	numbers map[term.ID]int // by root
	counts  map[term.Sort]int
}

func (c *Candidate) checkClasses(equalities []atom) {
	s, neighbours := c.store, map[term.ID][]term.ID{}
	for _, e := range equalities {
		if x, y := s.Arg(c.Meaning(e.proxy), 0), s.Arg(c.Meaning(e.proxy), 1); c.Holds(e.proxy) {
			neighbours[x], neighbours[y] = append(neighbours[x], y), append(neighbours[y], x)
		}
	}
	for _, e := range equalities {
		x, y := s.Arg(c.Meaning(e.proxy), 0), s.Arg(c.Meaning(e.proxy), 1)
		if c.span(x, neighbours); !c.Holds(e.proxy) && c.roots.Get(x) == c.roots.Get(y) {
			c.Conflicts = append(c.Conflicts, Conflict{isReal: true, refute: func(p *Problem) bool { return p.transitivity(c.chain(x, y)) }})
		}
	}
}

// span makes root the root of its class, unless that has one.
func (c *classes) span(root term.ID, neighbours map[term.ID][]term.ID) {
	if c.roots.Get(root) != term.None {
		return
	}
	c.roots.Set(root, root)
	for queue := []term.ID{root}; len(queue) > 0; queue = queue[1:] {
		for _, next := range neighbours[queue[0]] {
			if c.roots.Get(next) == term.None {
				c.roots.Set(next, root)
				c.towards.Set(next, queue[0])
				queue = append(queue, next)
			}
		}
	}
}

// chain returns the symbols on the way from x to y, which are of one class.
func (c *classes) chain(x, y term.ID) []term.ID {
	toRoot := func(t term.ID) (way []term.ID) {
		for ; t != term.None; t = c.towards.Get(t) {
			way = append(way, t)
		}
		return way
	}
	up, down := toRoot(x), toRoot(y)
	for len(up) > 1 && len(down) > 1 && up[len(up)-2] == down[len(down)-2] {
		up, down = up[:len(up)-1], down[:len(down)-1]
	}
	slices.Reverse(down)
	return append(up, down[1:]...)
}

// number returns which element of its sort a symbol is.
func (c *Candidate) number(symbol term.ID) int {
	if c.numbers == nil {
		c.numbers, c.counts = map[term.ID]int{}, map[term.Sort]int{}
	}
	c.span(symbol, nil)
	root, sort := c.roots.Get(symbol), c.store.Sort(symbol)
	if _, known := c.numbers[root]; !known {
		c.numbers[root] = c.counts[sort]
		c.counts[sort]++
	}
	return c.numbers[root]
}

// Compared returns the symbols of declared sorts that the candidate has equalities of.
func (c *Candidate) Compared() (symbols []term.ID) {
	for _, at := range c.atoms {
		if s, meaning := c.store, c.Meaning(at.proxy); s.Op(meaning) == term.Eq && s.IsDeclared(s.Sort(s.Arg(meaning, 0))) {
			symbols = append(symbols, s.Args(meaning)...)
		}
	}
	return symbols
}
