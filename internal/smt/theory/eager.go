package theory

import (
	"slices"

	"github.com/bitcraig/bitcraig/internal/base/table"
	"github.com/bitcraig/bitcraig/internal/word/term"
)

// eagerAccesses is how many indices an equality is instantiated at, and how many earlier reads each is compared with.
const eagerAccesses = 16

// EagerLemmas returns formulas that hold of the proxies in some pure terms, for a caller who cannot ask for lemmas on demand.
// They say that equal arrays agree at the indices that are read, and that equal arguments give equal results.
// They need not rule out every model that breaks the theories.
func (a *Abstraction) EagerLemmas(terms ...term.ID) []term.ID {
	s, p := a.store, a.NewProblem(WholeProblem)
	p.formulas = slices.Clone(terms)
	indices := map[term.Sort][]term.ID{}
	for _, t := range p.allTerms() {
		if s.Op(t) != term.Select {
			continue
		}
		if sort, index := s.Sort(s.Arg(t, 0)), s.Arg(t, 1); len(indices[sort]) < eagerAccesses && !slices.Contains(indices[sort], index) {
			indices[sort] = append(indices[sort], index)
		}
	}
	for _, t := range p.allTerms() {
		if s.Op(p.Meaning(t)) == term.Eq || p.isAlias(t) {
			for _, index := range indices[p.subjectSort(t)] {
				p.instantiate(t, index)
			}
		}
	}
	p.Anticipate()
	return table.Map(p.pending, func(l Lemma) term.ID { return l.Formula })
}

// Anticipate gives the congruences of each read or application with the last few of the same array or function, before any model asks.
func (p *Problem) Anticipate() {
	s := p.store
	earlier := map[term.ID][][]term.ID{}
	for _, t := range p.allTerms() {
		if op := s.Op(p.Meaning(t)); op == term.Select || op == term.Call {
			subject, these := p.Access(p.Meaning(t))
			for _, those := range earlier[subject][max(len(earlier[subject])-eagerAccesses, 0):] {
				p.congruence(subject, these, those)
			}
			earlier[subject] = append(earlier[subject], these)
		}
	}
}
