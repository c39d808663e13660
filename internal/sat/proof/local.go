package proof

import "slices"

// A LocalProver derives a clause from the few premises that are known to imply
// it, such as those around one gate, by unit propagation and case splits. It
// watches nothing and learns nothing. Its zero value has no premises.
type LocalProver struct {
	// Visits counts the premises that propagation has looked at.
	Visits int64

	lits    []Lit
	ends    []int  // of each premise, in lits
	isFalse []bool // by literal
	goal    []Lit
	steps   []implication
	used    []int
}

// An implication is a premise that made a literal true.
type implication struct {
	lit     Lit
	premise int
}

// Keep forgets all premises but the first n.
func (p *LocalProver) Keep(n int) {
	if p.ends = p.ends[:n]; n == 0 {
		p.lits = p.lits[:0]
	} else {
		p.lits = p.lits[:p.ends[n-1]]
	}
}

// Add adds a premise. Premises are numbered from 0.
func (p *LocalProver) Add(clause ...Lit) {
	p.cover(clause)
	p.lits = append(p.lits, clause...)
	p.ends = append(p.ends, len(p.lits))
}

// Premise returns the literals of premise i.
func (p *LocalProver) Premise(i int) []Lit {
	if i == 0 {
		return p.lits[:p.ends[0]]
	}
	return p.lits[p.ends[i-1]:p.ends[i]]
}

// Prove returns the premises that make an LRUP chain for goal, or false if it
// does not follow. Before that it reports each case that it needs to lemma, with
// its chain, and makes it the next premise. A chain lasts until the next one.
func (p *LocalProver) Prove(goal []Lit, lemma func(clause []Lit, chain []int)) (chain []int, proved bool) {
	p.cover(goal)
	p.goal = append(p.goal[:0], goal...)
	for {
		conflict, split, open := p.propagate()
		if conflict >= 0 {
			p.analyze(conflict)
		}
		p.unassign()
		switch {
		case conflict < 0 && !open:
			return nil, false
		case conflict < 0:
			p.goal = append(p.goal, split)
		case len(p.goal) == len(goal):
			return p.used, true
		default:
			lemma(p.goal, p.used)
			p.Add(p.goal...)
			p.goal = p.goal[:len(p.goal)-1]
		}
	}
}

// cover makes room for the values of lits.
func (p *LocalProver) cover(lits []Lit) {
	for _, l := range lits {
		if missing := int(l|1) + 1 - len(p.isFalse); missing > 0 {
			p.isFalse = append(p.isFalse, make([]bool, missing)...)
		}
	}
}

// propagate falsifies the goal, and returns the premise that this makes false,
// or -1. In that case, if some premise is still open, split is its first open literal.
func (p *LocalProver) propagate() (conflict int, split Lit, open bool) {
	isFalse := p.isFalse
	for _, l := range p.goal {
		isFalse[l] = true
	}
	p.steps = p.steps[:0]
	for known := -1; known < len(p.steps); {
		known, open = len(p.steps), false
		p.Visits += int64(len(p.ends))
	premises:
		for i := range p.ends {
			first, count := Lit(0), 0
			for _, l := range p.Premise(i) {
				if isFalse[l.Not()] {
					continue premises
				}
				if !isFalse[l] {
					if count++; count == 1 {
						first = l
					}
				}
			}
			switch {
			case count == 0:
				return i, 0, false
			case count == 1:
				isFalse[first.Not()], p.steps = true, append(p.steps, implication{first, i})
			case !open:
				split, open = first, true
			}
		}
	}
	return -1, split, open
}

// analyze leaves the premises that led to the conflict in p.used. It marks a literal as needed by unassigning it.
func (p *LocalProver) analyze(conflict int) {
	p.used = p.used[:0]
	use := func(i int) {
		p.used = append(p.used, i)
		for _, l := range p.Premise(i) {
			p.isFalse[l] = false
		}
	}
	use(conflict)
	for _, step := range slices.Backward(p.steps) {
		if !p.isFalse[step.lit.Not()] {
			use(step.premise)
		}
	}
	slices.Reverse(p.used)
}

func (p *LocalProver) unassign() {
	for _, l := range p.goal {
		p.isFalse[l] = false
	}
	for _, step := range p.steps {
		p.isFalse[step.lit.Not()] = false
	}
}
