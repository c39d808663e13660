package sat

import (
	"slices"

	"github.com/bitcraig/bitcraig/internal/sat/proof"
)

// A prover derives a clause from the few premises that are known to imply it,
// by unit propagation and case splits. It keeps its assignment in the marks.
type prover struct {
	s        *Solver
	premises []premise
	lits     []lit // of the premises
	goal     []lit
	steps    []step
}

type premise struct {
	id         proof.ID
	start, end int
}

// A step is a premise that made a literal true, or that is false if that is noLit.
type step struct {
	premise
	implied lit
}

func (p *prover) reset() { p.premises, p.lits = p.premises[:0], p.lits[:0] }

func (p *prover) add(id proof.ID, lits ...lit) {
	p.premises = append(p.premises, premise{id, len(p.lits), len(p.lits) + len(lits)})
	p.lits = append(p.lits, lits...)
}

func (p *prover) prove(clause ...lit) proof.ID {
	p.goal = append(p.goal[:0], clause...)
	return p.proveGoal()
}

func (p *prover) proveGoal() proof.ID {
	given := len(p.premises)
	for split := p.propagate(); split != noLit; split = p.propagate() {
		p.goal = append(p.goal, split)
		p.add(p.proveGoal(), p.goal...)
		p.goal = p.goal[:len(p.goal)-1]
	}
	p.chainSteps()
	id := p.s.derive(p.goal)
	for _, lemma := range p.premises[given:] {
		p.s.forget(lemma.id)
	}
	p.premises = p.premises[:given]
	return id
}

// propagate falsifies the goal and records the steps that follow. It returns
// noLit if they end in a conflict, or else a literal to split on.
func (p *prover) propagate() (split lit) {
	isFalse := p.s.marks
	p.s.mark(p.goal, 1)
	p.steps = p.steps[:0]
	for known, conflict := -1, false; known < len(p.steps) && !conflict; {
		known, split = len(p.steps), noLit
		p.s.ticks += int64(len(p.premises)) / 2
	premises:
		for _, c := range p.premises {
			open, count := noLit, 0
			for _, l := range p.lits[c.start:c.end] {
				if isFalse[l.Not()] != 0 {
					continue premises
				}
				if isFalse[l] == 0 {
					open, count = l, count+1
				}
			}
			if count > 1 {
				split = min(split, open)
				continue
			}
			p.steps = append(p.steps, step{c, open})
			if count == 0 {
				split, conflict = noLit, true
				break
			}
			isFalse[open.Not()] = 1
		}
		if !conflict && split == noLit && known == len(p.steps) {
			panic("sat: a merge does not follow from its gates")
		}
	}
	p.s.mark(p.goal, 0)
	for _, step := range p.steps {
		if step.implied != noLit {
			isFalse[step.implied.Not()] = 0
		}
	}
	return split
}

// chainSteps makes a chain of the steps that the conflict needs.
func (p *prover) chainSteps() {
	s := p.s
	s.chain = s.chain[:0]
	for _, step := range slices.Backward(p.steps) {
		if step.implied == noLit || s.marks[step.implied.Not()] != 0 {
			s.hint(step.id)
			s.mark(p.lits[step.start:step.end], 1)
		}
	}
	for _, step := range p.steps {
		s.mark(p.lits[step.start:step.end], 0)
	}
	slices.Reverse(s.chain)
}
