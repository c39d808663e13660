package floats

import (
	"math"
	"slices"

	"github.com/bitcraig/bitcraig/internal/base/table"
	"github.com/bitcraig/bitcraig/internal/itp"
	"github.com/bitcraig/bitcraig/internal/sat"
	"github.com/bitcraig/bitcraig/internal/smt/float"
	"github.com/bitcraig/bitcraig/internal/smt/float/numeric"
	"github.com/bitcraig/bitcraig/internal/smt/lower"
	"github.com/bitcraig/bitcraig/internal/word/term"
)

const (
	// maxImage is the size up to which an exact image is an answer. Those of a sequence grow from cut to cut.
	maxImage = 200
	// maxFitted is the size above which a formula that fits the models is likelier to list them than to be true.
	maxFitted = 40
)

// A cut looks for a formula that side 0 implies and that side 1 contradicts.
// What is said of side 0 and a formula holds as well of side 1 and its negation.
type cut struct {
	*query
	sides    [2]side
	isShared table.Table[term.ID, bool]
	atoms    []term.ID
	table    *numeric.Table
	learner  learner
}

type side struct {
	formulas []term.ID
	reduced  []term.ID // without the local symbols that they define
	implied  map[term.ID]bool
	ranges   map[term.ID]numeric.Range
}

func (q *query) newCut(a, b []term.ID) *cut {
	s, c := q.store, &cut{query: q}
	inA, inB := itp.Symbols(s.Symbols(a...)), itp.Symbols(s.Symbols(b...))
	isLocal := func(symbol term.ID) bool { return !inA.Has(symbol) || !inB.Has(symbol) }
	for i, formulas := range [][]term.ID{a, b} {
		side := side{formulas: formulas, reduced: float.Substitute(s, formulas, isLocal, false).Conjuncts, implied: map[term.ID]bool{term.True: true}}
		for _, conjunct := range slices.Concat(s.Conjuncts(formulas...), side.reduced) {
			side.implied[conjunct] = true
		}
		c.sides[i] = side
	}
	for t := range s.Walk(c.everything()...) {
		c.isShared.Set(t, (s.Op(t) != term.Var || !isLocal(t)) && !slices.ContainsFunc(s.Args(t), c.isLocal))
	}
	return c
}

func (c *cut) isLocal(t term.ID) bool { return !c.isShared.Get(t) }

func (c *cut) everything() []term.ID {
	return slices.Concat(c.sides[1].formulas, c.sides[0].formulas, c.sides[1].reduced, c.sides[0].reduced)
}

func (c *cut) signed(side int, formula term.ID) term.ID { return c.store.NotIf(formula, side == 1) }

// separate returns an answer that is shorter than old, or else old. If that is None, it takes the first that comes cheaply.
func (c *cut) separate(old term.ID) term.ID {
	s, best, size := c.store, old, math.MaxInt
	if old != term.None {
		size = s.Size(old)
	}
	keep := func(t term.ID) {
		if t != term.None && s.Size(t) < size {
			best, size = t, s.Size(t)
		}
	}
	for i, side := range c.sides {
		if image := s.And(side.reduced...); !slices.ContainsFunc(side.reduced, c.isLocal) && s.Size(image) <= maxImage {
			keep(c.signed(i, image))
		}
	}
	if c.work.Limit = c.work.Ticks + findingProofs*c.proof; best != term.None {
		c.work.Limit = c.work.Ticks + c.spare/2
		defer func(start int64) { c.spare -= c.work.Ticks - start }(c.work.Ticks)
	}
	if size == 0 || c.work.Left() <= 0 || c.work.Spent() {
		return best
	}
	c.collect(old)
	for i := range c.sides {
		if best == term.None || size > 1 && i == 0 {
			keep(c.fit(func() ([]cube, int) { return c.learner.fromFacts(i, min(size-1, maxFitted)), i }))
		}
	}
	if best == term.None || old != term.None && size > 1 {
		keep(c.fit(func() ([]cube, int) { return c.learner.shortest(min(size-1, maxFitted)) }))
	}
	return best
}

// fit tries what the learner proposes, until one is proved.
func (c *cut) fit(propose func() (cubes []cube, side int)) (interpolant term.ID) {
	for goesOn := true; goesOn && !c.work.Spent(); {
		cubes, side := propose()
		if cubes == nil {
			break
		}
		interpolant, goesOn = c.try(cubes, side)
	}
	return interpolant
}

// try proves that a side implies a disjunction of cubes, and that the other contradicts it. It returns the interpolant,
// or tells the learner why there is none: by a model, or by a ban on an atom that no proof gets through.
func (c *cut) try(cubes []cube, side int) (interpolant term.ID, goesOn bool) {
	s, formula := c.store, term.False
	var conjuncts []term.ID
	for _, cube := range cubes {
		conjuncts = nil
		for _, l := range cube {
			conjuncts = append(conjuncts, c.signed(int(l%2), c.atoms[l/2]))
		}
		formula = s.Or(formula, s.And(conjuncts...))
	}
	if len(cubes) > 1 {
		conjuncts = []term.ID{formula}
	}
	for i, claim := range append(conjuncts, s.Not(formula)) {
		by := side
		if i == len(conjuncts) {
			by = 1 - side
		}
		switch c.prove(by, claim) {
		case sat.Sat:
			return term.None, !c.learner.isFull()
		case sat.Unknown:
			last := cubes[len(cubes)-1]
			if len(last) > 0 {
				c.learner.ban(last[min(i, len(last)-1)])
			}
			return term.None, len(last) > 0
		}
	}
	return c.signed(side, formula), false
}

// prove returns unsat if a side implies a claim. A model against it goes to the learner.
func (c *cut) prove(side int, claim term.ID) (result sat.Result) {
	if c.sides[side].implied[claim] {
		return sat.Unsat
	}
	c.work.Within(c.proof, func() {
		var v *lower.Verdict
		if v, result = lower.Decide(c.work, c.store, c.opts, append(slices.Clip(c.sides[side].formulas), c.store.Not(claim))); result == sat.Sat {
			c.learner.add(side, c.table.At(v.Word))
		}
	})
	c.sides[side].implied[claim] = result == sat.Unsat
	return result
}
