package cnf

import (
	"slices"

	"github.com/bitcraig/bitcraig/internal/sat/proof"
	"github.com/bitcraig/bitcraig/internal/sat/resolution"
)

// A localProver propagates units among the few clauses around one gate.
type localProver struct {
	premises []premise
	isTrue   []bool // by literal
	trail    []implication
	used     []int
	hints    []resolution.Ref
}

type implication struct {
	lit     proof.Lit
	premise int // -1 for a negated literal of the target
}

func (p *localProver) offer(c premise) { p.premises = append(p.premises, c) }

func (p *localProver) holds(l proof.Lit) bool { return int(l) < len(p.isTrue) && p.isTrue[l] }

func (p *localProver) assign(l proof.Lit, premise int) {
	if int(l) >= len(p.isTrue) {
		p.isTrue = append(p.isTrue, make([]bool, int(l)+1)...)
	}
	p.isTrue[l] = true
	p.trail = append(p.trail, implication{l, premise})
}

// refute propagates the negation of target. On a conflict it returns the
// premises that led there, in order. Otherwise it may name a literal to split on.
func (p *localProver) refute(target []proof.Lit) (used []int, split []proof.Lit, refuted bool) {
	for _, step := range p.trail {
		p.isTrue[step.lit] = false
	}
	p.trail = p.trail[:0]
	for _, l := range target {
		p.assign(l.Not(), -1)
	}
	for before := -1; before < len(p.trail); {
		before, split = len(p.trail), nil
		for i := range p.premises {
			switch open, count := p.open(&p.premises[i]); {
			case count == 0:
				return p.analyze(i), nil, true
			case count == 1:
				p.assign(open[0], i)
			case count > 1 && split == nil:
				split = open
			}
		}
	}
	return nil, split, false
}

// open returns c from its first open literal on, and the number of those; -1 if c is true.
func (p *localProver) open(c *premise) (rest []proof.Lit, count int) {
	for i, l := range c.slice() {
		if p.holds(l) {
			return nil, -1
		}
		if !p.holds(l.Not()) {
			if count++; count == 1 {
				rest = c.lits[i:c.size]
			}
		}
	}
	return rest, count
}

// analyze traces the conflict back. A literal is marked as needed by unassigning it.
func (p *localProver) analyze(conflict int) []int {
	p.used = p.used[:0]
	use := func(i int) {
		p.used = append(p.used, i)
		for _, l := range p.premises[i].slice() {
			if p.holds(l.Not()) {
				p.isTrue[l.Not()] = false
			}
		}
	}
	use(conflict)
	for _, step := range slices.Backward(p.trail) {
		if step.premise >= 0 && !p.isTrue[step.lit] {
			use(step.premise)
		}
	}
	slices.Reverse(p.used)
	return p.used
}

// within reports whether every literal of c is one of lits.
func (c *smallClause) within(lits []proof.Lit) bool {
	for _, l := range c.slice() {
		if !slices.Contains(lits, l) {
			return false
		}
	}
	return true
}
