// Package refine ties stand-ins to their operands, by lemmas against the models that misread them.
//
// It follows Niemetz, Preiner and Zohar, "Scalable Bit-Blasting with Abstractions"
// (CAV 2024): cheap general facts first, then the result for single values, and at
// last the circuit. Beside those, it relates stand-ins to each other by the laws
// of integers. Every lemma is valid, so any part of a partition may own it.
package refine

import (
	"context"

	"github.com/bitcraig/bitcraig/aig"
	"github.com/bitcraig/bitcraig/bitblast"
	"github.com/bitcraig/bitcraig/bv"
	"github.com/bitcraig/bitcraig/internal/base/table"
	"github.com/bitcraig/bitcraig/internal/handle"
	"github.com/bitcraig/bitcraig/internal/word/term"
)

// How many rounds a stand-in is given of each kind of lemma, before the next kind joins in.
const (
	congruenceRounds = 4  // of congruence alone
	lawRounds        = 24 // of laws; there are as many as pairs of stand-ins
	valueRounds      = 6  // of lemmas about one value
	waitingRounds    = 24 // in which its circuit waits, because cheap lemmas about others may end the search
)

// bitsPerValueRound gives very wide operations more rounds, as their circuits are so large. The figure is Bitwuzla's.
const bitsPerValueRound = 8

// An Owned is a term with the caller's tag for a formula that holds it.
type Owned struct {
	Term  term.ID
	Owner int32
}

// A Lemma is a valid gate, with a stand-in that it is about.
type Lemma struct {
	Lit aig.Lit
	Owned
}

// A Model is the SAT solver's, with what the caller knows of the formulas.
type Model interface {
	// Relevant reports whether the truth of the formulas rests on a stand-in. The model may misread the others.
	Relevant(t term.ID) bool
	// Holds returns the value of a gate. It may Meet more stand-ins.
	Holds(l aig.Lit, owner int32) bool
	// Part tells which formulas a lemma may join: those of the same part.
	Part(owner int32) int
	// Multiples returns the products with a constant, which have circuits and no stand-ins.
	Multiples() []Owned
}

type standIn struct {
	Owned
	serves                            *standIn // if a lemma about that one brought it in
	isRelevant                        bool     // in the last model
	congruent, lawful, valued, waited int      // rounds so far
}

// A Set holds the stand-ins that one SAT solver has. The zero Set is empty.
type Set struct {
	all []*standIn
	met table.Table[term.ID, *standIn]
}

// Meet adds the stand-in t, unless it is there.
func (s *Set) Meet(t term.ID, owner int32) {
	if s.met.Get(t) == nil {
		in := &standIn{Owned: Owned{t, owner}}
		s.met.Set(t, in)
		s.all = append(s.all, in)
	}
}

// Len returns the number of stand-ins.
func (s *Set) Len() int { return len(s.all) }

// Attach ties the stand-ins from first on to the one that a lemma is about: they came with that lemma, and are relevant when it is.
func (s *Set) Attach(first int, l Lemma) {
	for _, in := range s.all[first:] {
		in.serves = s.met.Get(l.Term)
	}
}

// Owner returns the owner with which t was met.
func (s *Set) Owner(t term.ID) int32 { return s.met.Get(t).Owner }

// Truncate keeps the first n stand-ins.
func (s *Set) Truncate(n int) {
	for _, in := range s.all[n:] {
		s.met.Set(in.Term, nil)
	}
	s.all = s.all[:n]
}

// Refine returns no lemma if the model is right about every relevant stand-in. Otherwise
// it returns some, and a caller who adds them each time comes to an end.
func (s *Set) Refine(ctx context.Context, blaster *bitblast.Blaster, model Model) ([]Lemma, error) {
	store := (*handle.Manager)(blaster.Terms()).Store()
	r := round{Set: s, builder: builder{store}, ctx: ctx, blaster: blaster, model: model, value: &valuation{store: store}}
	wrong := r.wrongStandIns()
	if len(wrong) == 0 {
		return nil, nil
	}
	incongruent := r.addCongruences()
	var stubborn []*standIn
	for _, in := range wrong {
		if (!incongruent[in.Term] || in.congruent > congruenceRounds) && !r.addSchemes(in) && !r.addLaws(in) {
			stubborn = append(stubborn, in)
		}
	}
	hopeful := len(r.lemmas) > 0
	for _, in := range stubborn {
		switch {
		case in.valued < max(valueRounds, r.Width(in.Term)/bitsPerValueRound) && !r.hasConstantDivisor(in.Term):
			in.valued++
			r.addValue(in)
		case hopeful && in.waited < waitingRounds:
			in.waited++
		default:
			r.addCircuit(in)
		}
	}
	if r.err != nil {
		return nil, r.err
	}
	return r.lemmas, nil
}

// A round gathers the lemmas against one model. Once err is set, they mean nothing.
type round struct {
	*Set
	builder
	ctx       context.Context
	blaster   *bitblast.Blaster
	model     Model
	standIns  []*standIn // the relevant ones
	value     *valuation
	multiples []Owned
	factors   factorIndex // made on first use
	given     map[term.ID]bool
	lemmas    []Lemma
	err       error
}

func (r *round) handle(t term.ID) bv.Term {
	return bv.Term((*handle.Manager)(r.blaster.Terms()).Term(t))
}

func (r *round) bits(t term.ID) []aig.Lit { return r.blaster.Lookup(r.handle(t)) }

// read takes the values of an operation and its operands from the model.
func (r *round) read(operation Owned) {
	for _, t := range [...]term.ID{r.Arg(operation.Term, 0), r.Arg(operation.Term, 1), operation.Term} {
		bits := r.bits(t)
		r.value.set(t, term.FromBits(len(bits), func(i int) bool { return r.model.Holds(bits[i], operation.Owner) }))
	}
}

func (r *round) wrongStandIns() (wrong []*standIn) {
	for _, in := range r.all {
		if in.isRelevant = r.model.Relevant(in.Term) || in.serves != nil && in.serves.isRelevant; !in.isRelevant {
			continue
		}
		r.standIns = append(r.standIns, in)
		r.read(in.Owned)
		if r.multiples == nil && r.hasConstantDivisor(in.Term) {
			r.multiples = append([]Owned{}, r.model.Multiples()...)
			for _, multiple := range r.multiples {
				r.read(multiple)
			}
		}
	}
	for _, in := range r.standIns {
		if !r.value.of(in.Term).Equal(r.Compute(in.Term, r.value.of)) {
			wrong = append(wrong, in)
		}
	}
	return wrong
}

func (r *round) gate(formula term.ID) aig.Lit {
	bits, err := r.blaster.Blast(r.ctx, r.handle(formula))
	if err != nil {
		r.err = err
		return aig.True
	}
	return bits[0]
}

func (r *round) add(l aig.Lit, in *standIn) { r.lemmas = append(r.lemmas, Lemma{l, in.Owned}) }

// addIfBroken adds a valid formula that is false in the model, and reports whether it is.
func (r *round) addIfBroken(lemma term.ID, in *standIn) bool {
	if r.err != nil || r.value.of(lemma).Bit(0) {
		return false
	}
	if !r.given[lemma] {
		if r.given == nil {
			r.given = map[term.ID]bool{}
		}
		r.given[lemma] = true
		r.add(r.gate(lemma), in)
	}
	return true
}

func (r *round) addSchemes(in *standIn) (added bool) {
	for _, lemma := range r.application(in.Term).schemes() {
		added = r.addIfBroken(lemma, in) || added
	}
	return added
}
