// Package drup finds the reasons of lemmas by unit propagation. It turns the DRUP proof of
// another solver into chains, and derives a proof anew so that it suits a partition.
//
// Both follow Gurfinkel and Vizel, "DRUPing for interpolants".
package drup

import (
	"slices"

	"github.com/bitcraig/bitcraig/internal/sat/proof"
)

// A ref is the index of a clause; 0 is no clause.
type ref uint32

type clause struct {
	start, size uint32
	rank        int32 // among the clauses that are unit, one of the lowest rank propagates first
}

type watch struct {
	blocker proof.Lit
	clause  ref
}

type assignment struct {
	reason   ref // 0 for the negated literals of a lemma
	position uint32
}

// A propagator is unit propagation in the order of ranks.
type propagator struct {
	clauses     []clause
	arena       []proof.Lit
	watches     [][]watch // by literal
	isTrue      []bool    // by literal
	assignments []assignment
	trail       []proof.Lit
	waiting     agenda
	ticks       int64

	marked []bool // by literal; clear between uses
	cone   []proof.Lit
}

func newPropagator(ranks int) propagator {
	return propagator{clauses: make([]clause, 1), waiting: newAgenda(ranks)}
}

func (p *propagator) lits(c ref) []proof.Lit {
	return p.arena[p.clauses[c].start:][:p.clauses[c].size]
}

func (p *propagator) isFalse(l proof.Lit) bool { return p.isTrue[l.Not()] }

func (p *propagator) reason(l proof.Lit) ref { return p.assignments[l.Var()].reason }

// store keeps a clause without its repeated literals. It takes no part until it is attached.
func (p *propagator) store(lits []proof.Lit, rank int32) ref {
	start := len(p.arena)
	for _, l := range lits {
		if more := int(l.Var()) + 1 - len(p.assignments); more > 0 {
			p.assignments = append(p.assignments, make([]assignment, more)...)
			p.watches = append(p.watches, make([][]watch, 2*more)...)
			p.isTrue = append(p.isTrue, make([]bool, 2*more)...)
			p.marked = append(p.marked, make([]bool, 2*more)...)
		}
		if !p.marked[l] {
			p.marked[l], p.arena = true, append(p.arena, l)
		}
	}
	p.mark(lits, false)
	p.clauses = append(p.clauses, clause{uint32(start), uint32(len(p.arena) - start), rank})
	return ref(len(p.clauses) - 1)
}

func (p *propagator) mark(lits []proof.Lit, mark bool) {
	for _, l := range lits {
		p.marked[l] = mark
	}
}

// isIdle reports whether a clause is true already, or a tautology.
func (p *propagator) isIdle(lits []proof.Lit) bool {
	p.mark(lits, true)
	defer p.mark(lits, false)
	return slices.ContainsFunc(lits, func(l proof.Lit) bool { return p.isTrue[l] || p.marked[l.Not()] })
}

// attach watches the two literals of c that are the last to be false, so that the trail may be cut back.
func (p *propagator) attach(c ref) {
	lits := p.lits(c)
	for i := range min(2, len(lits)) {
		for j := i + 1; j < len(lits) && p.isFalse(lits[i]); j++ {
			if !p.isFalse(lits[j]) || p.assignments[lits[j].Var()].position > p.assignments[lits[i].Var()].position {
				lits[i], lits[j] = lits[j], lits[i]
			}
		}
	}
	if len(lits) > 1 {
		p.watches[lits[0]] = append(p.watches[lits[0]], watch{lits[1], c})
		p.watches[lits[1]] = append(p.watches[lits[1]], watch{lits[0], c})
	}
	if len(lits) < 2 || p.isFalse(lits[1]) && !p.isTrue[lits[0]] {
		p.waiting.push(c, p.clauses[c].rank)
	}
}

func (p *propagator) detach(c ref) {
	if lits := p.lits(c); len(lits) > 1 {
		for _, l := range lits[:2] {
			p.ticks += int64(len(p.watches[l]) / 8)
			p.watches[l] = slices.DeleteFunc(p.watches[l], func(w watch) bool { return w.clause == c })
		}
	}
}

// assign makes l true. The clauses that become unit wait for their turn, with their open literal first.
func (p *propagator) assign(l proof.Lit, reason ref) {
	p.isTrue[l], p.assignments[l.Var()] = true, assignment{reason, uint32(len(p.trail))}
	p.trail = append(p.trail, l)
	falsified := l.Not()
	watches, kept := p.watches[falsified], 0
	p.ticks += 1 + int64(len(watches)/8)
scan:
	for _, w := range watches {
		if !p.isTrue[w.blocker] {
			p.ticks++
			lits := p.lits(w.clause)
			w.blocker = lits[0] ^ lits[1] ^ falsified
			if lits[0], lits[1] = w.blocker, falsified; !p.isTrue[w.blocker] {
				for i := 2; i < len(lits); i++ {
					if other := lits[i]; !p.isFalse(other) {
						lits[1], lits[i] = other, falsified
						p.watches[other] = append(p.watches[other], w)
						continue scan
					}
				}
				p.waiting.push(w.clause, p.clauses[w.clause].rank)
			}
		}
		watches[kept] = w
		kept++
	}
	p.watches[falsified] = watches[:kept]
}

// propagate returns a clause that is false, or 0.
func (p *propagator) propagate() ref {
	for c := p.waiting.pop(); c != 0; c = p.waiting.pop() {
		switch lits := p.lits(c); {
		case len(lits) == 0 || p.isFalse(lits[0]):
			p.waiting.clear()
			return c
		case !p.isTrue[lits[0]]:
			p.assign(lits[0], c)
		}
	}
	return 0
}

// refute makes the literals false, of which none may be true, and propagates.
func (p *propagator) refute(lits []proof.Lit) ref {
	for _, l := range lits {
		if !p.isFalse(l) {
			p.assign(l.Not(), 0)
		}
	}
	return p.propagate()
}

func (p *propagator) backtrack(length int) {
	for _, l := range p.trail[length:] {
		p.isTrue[l] = false
	}
	p.trail = p.trail[:length]
}

// explain resolves the false literals of c away, as far as follow allows. It returns
// the hints that this takes, c last, and the literals that are left.
func (p *propagator) explain(c ref, follow func(proof.Lit) bool) (hints []ref, left []proof.Lit) {
	cone := p.cone[:0]
	reach := func(from ref, implied proof.Lit) {
		for _, l := range p.lits(from) {
			if l == implied || p.marked[l] {
				continue
			}
			if p.marked[l] = true; p.isFalse(l) && p.reason(l) != 0 && follow(l) {
				cone = append(cone, l)
			} else {
				left = append(left, l)
			}
		}
	}
	reach(c, ^proof.Lit(0))
	for i := 0; i < len(cone); i++ {
		reach(p.reason(cone[i]), cone[i].Not())
	}
	p.mark(cone, false)
	p.mark(left, false)
	p.ticks += int64(2*len(cone) + len(left))
	hints = make([]ref, len(cone), len(cone)+1)
	for i, l := range cone {
		hints[i] = ref(p.assignments[l.Var()].position)
	}
	slices.Sort(hints)
	for i, position := range hints {
		hints[i] = p.reason(p.trail[position])
	}
	p.cone = cone
	return append(hints, c), left
}
