package guess

import (
	"slices"

	"github.com/bitcraig/bitcraig/internal/itp"
	"github.com/bitcraig/bitcraig/internal/word/term"
)

// What the guesser's own work costs, in the SAT solver's ticks.
const (
	ticksPerValue = 4
	ticksPerTerm  = 20
	ticksPerGate  = 10
	ticksPerSetup = 2000
)

// A point gives values to symbols, and remembers those of the terms that were asked for.
type point map[term.ID]term.Value

// value evaluates by recursion, so t must be shallow above what p remembers.
func (g *guesser) value(p point, t term.ID) term.Value {
	g.ticks++
	if g.store.Op(t) == term.Const {
		return g.store.Value(t)
	}
	v, known := p[t]
	if !known {
		v = g.store.Compute(t, func(arg term.ID) term.Value { return g.value(p, arg) })
		g.ticks += ticksPerValue + weight(v.Width())
		p[t] = v
	}
	return v
}

func (g *guesser) holds(p point, formula term.ID) bool { return g.value(p, formula).Bit(0) }

// weight returns the cost of an operation on values.
func weight(width int) int64 {
	if width <= 64 {
		return ticksPerValue
	}
	return 4*ticksPerValue + int64(width/64)
}

// A rank orders facts of one size: the lower, the likelier to be true and general.
type rank int

const (
	relation rank = iota
	strictRelation
	limited // a bound, or fixed bits
	fixed   // an equation with a constant
	ranks
)

// A fact is a proposal of a child: that atom holds wherever guard does.
type fact struct {
	guard, atom term.ID
	rank        rank
	bound       *bound // if the atom is one
	child       int
}

// operatorCost makes one operator outweigh the ranks of a few facts.
const operatorCost = 4 * int(ranks)

// cost grows with the size of a conjunction that f is part of.
func (g *guesser) cost(f fact) int {
	size := 1 + g.size(f.atom)
	if f.guard != term.True {
		size += 1 + g.size(f.guard)
	}
	return size*operatorCost + int(f.rank)
}

func (g *guesser) size(t term.ID) int {
	sizePlusOne := g.sizes.At(t)
	if *sizePlusOne == 0 {
		*sizePlusOne = g.store.Size(t) + 1
		g.ticks += int64(*sizePlusOne * ticksPerTerm)
	}
	return *sizePlusOne - 1
}

func (g *guesser) violates(p point, f fact) bool { return g.holds(p, f.guard) && !g.holds(p, f.atom) }

func (g *guesser) not(formula term.ID) term.ID { return itp.Negate(g.store, formula) }

func (g *guesser) formula(f fact) term.ID { return g.store.Or(g.not(f.guard), f.atom) }

// conjunction writes facts as one formula, in which a guard occurs once.
func (g *guesser) conjunction(facts []fact) term.ID {
	s := g.store
	var guards, conjuncts []term.ID
	under := map[term.ID][]term.ID{}
	for _, f := range facts {
		if under[f.guard] == nil && under[g.not(f.guard)] == nil {
			guards = append(guards, f.guard)
		}
		under[f.guard] = append(under[f.guard], f.atom)
	}
	for _, guard := range guards {
		slices.Sort(under[guard])
		then, otherwise := s.And(under[guard]...), s.And(under[g.not(guard)]...)
		switch {
		case otherwise == term.True:
			conjuncts = append(conjuncts, s.Or(g.not(guard), then))
		case s.Op(guard) == term.Not:
			conjuncts = append(conjuncts, s.Make(term.Ite, s.Not(guard), otherwise, then))
		default:
			conjuncts = append(conjuncts, s.Make(term.Ite, guard, then, otherwise))
		}
	}
	return s.And(conjuncts...)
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
	g.ticks += int64(len(facts)) * ticksPerValue
	return facts
}

func (g *guesser) propose(n *node) []fact {
	if len(n.samples) == 0 {
		return []fact{{guard: term.True, atom: term.False}}
	}
	var facts []fact
	always := map[term.ID]bool{}
	add := func(f fact) {
		if !always[f.atom] && !always[g.not(f.guard)] && (f.guard == term.True || !always[f.guard]) {
			facts, always[f.atom] = append(facts, f), f.guard == term.True
		}
	}
	for _, r := range n.regions {
		for _, f := range g.describe(r) {
			add(f)
		}
	}
	for i := 1; i < len(n.regions); i += 2 {
		for _, then := range g.firstEquations(n.regions[i], always) {
			for _, otherwise := range g.firstEquations(n.regions[i+1], always) {
				atom := g.conjunction([]fact{then, otherwise})
				facts = append(facts, fact{guard: term.True, atom: atom, rank: max(then.rank, otherwise.rank)})
			}
		}
	}
	return facts
}

// firstEquations returns a few equations that hold in r but not always. Those
// of two opposite guards are also proposed together, which is shorter than apart.
func (g *guesser) firstEquations(r *region, always map[term.ID]bool) (equations []fact) {
	for _, f := range r.facts {
		if g.isEquation(f.atom) && !always[f.atom] && len(equations) < 2 {
			equations = append(equations, f)
		}
	}
	return equations
}

// isEquation reports whether an atom may let a symbol be substituted away.
func (g *guesser) isEquation(atom term.ID) bool {
	return g.store.Op(atom) == term.Eq && g.store.Op(g.store.Arg(atom, 0)) != term.Extract
}
