package decide

import (
	"context"

	"github.com/bitcraig/bitcraig/aig"
	"github.com/bitcraig/bitcraig/internal/base/table"
	"github.com/bitcraig/bitcraig/internal/smt/cnf"
	"github.com/bitcraig/bitcraig/internal/smt/refine"
	"github.com/bitcraig/bitcraig/internal/word/term"
)

// patience is how often a stand-in is refined by congruence alone, before its own lemmas join in.
const patience = 4

// A standIn is a wide operation whose bits are free inputs. Its lemmas go to a formula that holds it.
type standIn struct {
	term              term.ID
	owner             int32
	rounds, congruent int
}

type abstraction struct {
	standIns []standIn
	met      table.Table[term.ID, bool]
}

func (a *abstraction) meet(t term.ID, owner int32) {
	if !a.met.Get(t) {
		a.met.Set(t, true)
		a.standIns = append(a.standIns, standIn{term: t, owner: owner})
	}
}

func (a *abstraction) truncate(n int) {
	for _, s := range a.standIns[n:] {
		a.met.Set(s.term, false)
	}
	a.standIns = a.standIns[:n]
}

// An application is an operator on values; stand-ins with equal ones must be equal.
type application struct {
	op   term.Op
	x, y string
	part int
}

// An instance is a stand-in under a model, its operands in the order of its application.
type instance struct {
	x, y, result []aig.Lit
	value        string
}

// refine adds lemmas against the model, and reports whether there were any.
func (e *encoding) refine(ctx context.Context) (bool, error) {
	if len(e.standIns) == 0 {
		return false, nil
	}
	var lemmas []cnf.Fact
	var failure error
	seen := map[application]instance{}
	for i := 0; i < len(e.standIns) && failure == nil; i++ { // evaluating operands may meet more
		s := e.standIns[i]
		holds := func(l aig.Lit) bool {
			value, err := e.encoder.Value(ctx, cnf.Fact{Lit: l, Owner: s.owner})
			if err != nil {
				failure = err
			}
			return value
		}
		var found []aig.Lit
		key, this := e.instance(s, holds)
		if twin, ok := seen[key]; !ok {
			seen[key] = this
		} else if twin.value != this.value {
			found = append(found, e.congruence(this, twin))
			s.congruent++
		}
		if found == nil || s.congruent > patience {
			own, err := refine.Lemmas(ctx, e.Public(), s.term, holds, s.rounds)
			if err != nil {
				return false, err
			}
			if found = append(found, own...); len(own) > 0 {
				s.rounds++
			}
		}
		e.standIns[i] = s
		for _, l := range found {
			lemmas = append(lemmas, cnf.Fact{Lit: l, Owner: s.owner, Valid: true})
		}
	}
	for i := 0; i < len(lemmas) && failure == nil; i++ {
		failure = e.add(ctx, lemmas[i])
	}
	return len(lemmas) > 0, failure
}

func (e *encoding) instance(s standIn, holds func(aig.Lit) bool) (application, instance) {
	read := func(t term.ID) ([]aig.Lit, string) {
		bits := e.Blaster.Blasted(t)
		value := make([]byte, len(bits))
		for i, l := range bits {
			if holds(l) {
				value[i] = 1
			}
		}
		return bits, string(value)
	}
	var this instance
	key := application{op: e.Store.Op(s.term)}
	this.x, key.x = read(e.Store.Arg(s.term, 0))
	this.y, key.y = read(e.Store.Arg(s.term, 1))
	this.result, this.value = read(s.term)
	if key.op == term.Mul && key.x > key.y {
		this.x, this.y, key.x, key.y = this.y, this.x, key.y, key.x
	}
	if e.config.Part != nil {
		key.part = e.config.Part(e.conjuncts[s.owner].Position)
	}
	return key, this
}

// congruence returns the lemma that equal operands give equal results.
func (e *encoding) congruence(a, b instance) aig.Lit {
	g := e.Graph
	equal := func(x, y []aig.Lit) aig.Lit {
		all := aig.True
		for i := range x {
			all = g.And(all, g.Xor(x[i], y[i]).Not())
		}
		return all
	}
	return g.Or(g.And(equal(a.x, b.x), equal(a.y, b.y)).Not(), equal(a.result, b.result))
}
