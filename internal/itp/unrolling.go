package itp

import (
	"slices"

	"github.com/bitcraig/bitcraig/internal/base/table"
	"github.com/bitcraig/bitcraig/internal/word/term"
)

// Counterparts pairs the symbols of a part with those that stand in the same places in an earlier
// one, as the copies of a register do in two steps of an unrolling. Conjuncts are matched by their
// shape from the last on, so the earlier part may begin with an initial condition. It only ever suggests guesses.
func Counterparts(s *term.Store, part, earlier []term.ID) map[term.ID]term.ID {
	part, earlier = s.Conjuncts(part...), s.Conjuncts(earlier...)
	var shapes table.Table[term.ID, uint64]
	var depths table.Table[term.ID, int]
	for t := range s.Walk(slices.Concat(part, earlier)...) {
		shape := uint64(s.Op(t))<<32 | uint64(s.Width(t))
		if s.Op(t) == term.Const {
			shape = uint64(t)
		}
		for _, arg := range s.Args(t) {
			shape = (shape ^ shape>>29 ^ shapes.Get(arg)) * 0x9e3779b97f4a7c15
			depths.Set(t, max(depths.Get(t), depths.Get(arg)+1))
		}
		shapes.Set(t, shape)
	}
	byShape := map[uint64][]term.ID{}
	for _, c := range earlier {
		byShape[shapes.Get(c)] = append(byShape[shapes.Get(c)], c)
	}
	var todo [][2]term.ID
	for _, c := range slices.Backward(part) {
		if list := byShape[shapes.Get(c)]; len(list) > 0 {
			todo, byShape[shapes.Get(c)] = append(todo, [2]term.ID{c, list[len(list)-1]}), list[:len(list)-1]
		}
	}
	// The deepest go first, as a short conjunct has its shape by chance.
	slices.SortStableFunc(todo, func(a, b [2]term.ID) int { return depths.Get(a[0]) - depths.Get(b[0]) })
	pairs := map[term.ID]term.ID{}
	var seen table.Table[term.ID, bool]
	for len(todo) > 0 {
		x, y := todo[len(todo)-1][0], todo[len(todo)-1][1]
		todo = todo[:len(todo)-1]
		if seen.Get(x) || s.Op(x) != s.Op(y) || s.Width(x) != s.Width(y) {
			continue
		}
		if seen.Set(x, true); s.Op(x) == term.Var {
			pairs[x] = y
		}
		for i, arg := range s.Args(x) {
			todo = append(todo, [2]term.ID{arg, s.Arg(y, i)})
		}
	}
	return pairs
}
