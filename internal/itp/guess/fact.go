package guess

import (
	"slices"

	"github.com/bitcraig/bitcraig/internal/base/meter"
	"github.com/bitcraig/bitcraig/internal/base/table"
	"github.com/bitcraig/bitcraig/internal/candidate/region"
	"github.com/bitcraig/bitcraig/internal/itp"
	"github.com/bitcraig/bitcraig/internal/smt/sample"
	"github.com/bitcraig/bitcraig/internal/word/term"
)

// A point gives values to symbols, and remembers those of the terms that were asked for.
type point = sample.Point

// value evaluates by recursion, so t must be shallow above what p remembers.
func (g *guesser) value(p point, t term.ID) term.Value {
	g.Ticks++
	if g.Store.Op(t) == term.Const {
		return g.Store.Value(t)
	}
	v, known := p[t]
	if !known {
		v = g.Store.Compute(t, func(arg term.ID) term.Value { return g.value(p, arg) })
		g.Ticks += meter.TicksPerValue + meter.ValueTicks(v.Width())
		p[t] = v
	}
	return v
}

func (g *guesser) holds(p point, formula term.ID) bool { return g.value(p, formula).Bit(0) }

// A rank orders facts of one size: the lower, the likelier to be true and general.
type rank int

const (
	relation rank = iota
	strictRelation
	limited // a bound, or fixed bits
	fixed   // an equation with a constant
	ranks
)

// A fact is a proposal of a child.
type fact struct {
	atom  term.ID
	rank  rank
	bound *region.Bound // if the atom is one
	child int
}

// operatorCost makes one operator outweigh the ranks of a few facts.
const operatorCost = 4 * int(ranks)

// cost grows with the size of a conjunction that f is part of.
func (g *guesser) cost(f fact) int {
	return (1+g.size(f.atom))*operatorCost + int(f.rank)
}

func (g *guesser) size(t term.ID) int {
	sizePlusOne := g.sizes.At(t)
	if *sizePlusOne == 0 {
		*sizePlusOne = g.Store.Size(t) + 1
		g.Ticks += int64(*sizePlusOne * meter.TicksPerTerm)
	}
	return *sizePlusOne - 1
}

func (g *guesser) violates(p point, f fact) bool { return !g.holds(p, f.atom) }

func (g *guesser) not(formula term.ID) term.ID { return itp.Negate(g.Store, formula) }

func (g *guesser) conjunction(facts []fact) term.ID {
	atoms := table.Map(facts, func(f fact) term.ID { return f.atom })
	slices.Sort(atoms)
	return g.Store.And(slices.Compact(atoms)...)
}

// proposals returns what the children of n propose: facts that hold in all of their samples.
func (g *guesser) proposals(n *node) []fact {
	var facts []fact
	for i, child := range n.below {
		for _, f := range g.propose(child) {
			f.child = i
			facts = append(facts, f)
		}
	}
	g.Ticks += int64(len(facts)) * meter.TicksPerValue
	return facts
}

func (g *guesser) propose(n *node) []fact {
	if len(n.samples) == 0 {
		return []fact{{atom: term.False}}
	}
	return g.describe(n)
}

// isEquation reports whether an atom may let a symbol be substituted away.
func (g *guesser) isEquation(atom term.ID) bool {
	return g.Store.Op(atom) == term.Eq && g.Store.Op(g.Store.Arg(atom, 0)) != term.Extract
}
