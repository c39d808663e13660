package sat

import "github.com/bitcraig/bitcraig/internal/sat/proof"

// visitsPerTick is about how many premises of a local proof share a cache line.
const visitsPerTick = 2

// A prover derives a clause of the solver from the few that are known to imply it.
type prover struct {
	s     *Solver
	local proof.LocalProver
	ids   []proof.ID // by premise
}

func (p *prover) reset() { p.keep(0) }

func (p *prover) keep(premises int) {
	p.local.Keep(premises)
	p.ids = p.ids[:premises]
}

func (p *prover) add(id proof.ID, lits ...lit) {
	p.local.Add(lits...)
	p.ids = append(p.ids, id)
}

// prove derives the clause. The cases that it needs are forgotten afterwards.
func (p *prover) prove(clause ...lit) proof.ID {
	given := len(p.ids)
	p.local.Visits = 0
	chain, proved := p.local.Prove(clause, func(lemma []lit, chain []int) { p.ids = append(p.ids, p.derive(lemma, chain)) })
	if !proved {
		panic("sat: a merge does not follow from its gates")
	}
	id := p.derive(clause, chain)
	for _, lemma := range p.ids[given:] {
		p.s.forget(lemma)
	}
	p.keep(given)
	p.s.ticks += p.local.Visits / visitsPerTick
	return id
}

func (p *prover) derive(clause []lit, chain []int) proof.ID {
	p.s.chain = p.s.chain[:0]
	for _, premise := range chain {
		p.s.hint(p.ids[premise])
	}
	return p.s.derive(clause)
}
