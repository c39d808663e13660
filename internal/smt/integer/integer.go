// Package integer decides small formulas of linear arithmetic on words by reading the words as integers.
//
// A SAT solver takes millions of ticks to see that s <= 255*i survives a turn of a loop, and more the wider the
// words are. Over the integers that is a few pivots of the simplex method. A sum that may wrap around has a
// multiple of 2^w taken off, which is one more unknown (Brinkmann and Drechsler, "RTL-Datapath Verification using
// Integer Linear Programming", 2002). A word that is not linear becomes an unknown too, so a refutation
// is always right, and a model is returned only if it satisfies the formulas as they were given.
//
// The search is lazy SMT: a SAT solver chooses among the bounds, and learns a clause from each set that has no solution.
// Where the solution has a fraction, it gets a new choice (Barrett, Nieuwenhuis, Oliveras and Tinelli, "Splitting on Demand", 2006).
package integer

import (
	"math/big"
	"slices"

	"github.com/bitcraig/bitcraig/internal/base/meter"
	"github.com/bitcraig/bitcraig/internal/sat"
	"github.com/bitcraig/bitcraig/internal/sat/proof"
	"github.com/bitcraig/bitcraig/internal/word/term"
)

const (
	// maxOperators bounds the formulas, and with them the recursion.
	maxOperators = 1500
	// maxVariables bounds the sums and the dense tableau, whose making cannot be interrupted.
	maxVariables = 600
	maxWidth     = 256
)

// A Search looks for a refutation or a model of conjuncts over words.
type Search struct {
	*translation
	conjuncts []term.ID
	skeleton  *skeleton
}

// New returns a search that charges work, or nil if the conjuncts are large or have no sum.
func New(work *meter.Meter, store *term.Store, conjuncts []term.ID) *Search {
	if !suits(store, conjuncts) {
		return nil
	}
	t := translate(work, store, conjuncts)
	if t == nil {
		return nil
	}
	s := &Search{t, conjuncts, newSkeleton(work)}
	s.skeleton.require(s.root)
	return s
}

// Run goes on until the meter is spent. If it is not and the result is Unknown, no later call will do better.
func (s *Search) Run() (model map[term.ID]term.Value, result sat.Result) {
	for !s.work.Spent() {
		var bounds []*formula
		if bounds, result = s.skeleton.choose(); result != sat.Sat {
			return nil, result
		}
		switch conflict, result := s.solve(bounds); {
		case result == sat.Unsat:
			s.skeleton.forbid(conflict)
		case result == sat.Sat && !s.split():
			return s.model()
		}
	}
	return nil, sat.Unknown
}

// split rules out a fraction in the solution, if there is one. How often a sum wraps around comes first, since before that is whole the other values mean little.
func (s *Search) split() (hasFraction bool) {
	var fraction *variable
	for _, r := range s.rows {
		if v := r.basic; v.kind != slack && (fraction == nil || v.kind < fraction.kind) && !s.isWhole(v) {
			fraction = v
		}
	}
	if fraction == nil {
		return false
	}
	below := s.tableau.floor(fraction)
	cases := []*formula{{variable: fraction, isUpper: true, limit: below}, {variable: fraction, limit: new(big.Int).Add(below, one)}}
	if below.Sign() < 0 {
		slices.Reverse(cases) // towards zero first
	}
	s.skeleton.require(either(cases...))
	s.skeleton.Prefer([]proof.Lit{s.skeleton.lit(cases[0])})
	return true
}

// model returns the solution of the tableau, if the conjuncts hold in it.
func (s *Search) model() (map[term.ID]term.Value, sat.Result) {
	store, model := s.store, map[term.ID]term.Value{}
	for x, v := range s.symbols {
		model[x] = term.Big(s.tableau.floor(v), store.Width(x))
	}
	value := term.NewEvaluator(store, func(x term.ID) term.Value {
		if _, isSet := model[x]; !isSet {
			model[x] = term.Uint(0, store.Width(x))
		}
		return model[x]
	})
	if slices.ContainsFunc(s.conjuncts, func(c term.ID) bool { return !value.Value(c).Bit(0) }) {
		return nil, sat.Unknown
	}
	return model, sat.Sat
}

// suits reports whether conjuncts are small, and compare sums.
func suits(store *term.Store, conjuncts []term.ID) bool {
	if !store.SizeIsAtMost(maxOperators, conjuncts) {
		return false
	}
	terms, sums := 0, false
	for t := range store.Walk(conjuncts...) {
		if terms++; terms > 4*maxOperators || store.Width(t) > maxWidth || store.Width(t) < 0 {
			return false
		}
		sums = sums || term.Neg <= store.Op(t) && store.Op(t) <= term.SRem
	}
	return sums
}
