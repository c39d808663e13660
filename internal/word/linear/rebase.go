package linear

import (
	"cmp"
	"slices"

	"github.com/bitcraig/bitcraig/internal/base/table"
	"github.com/bitcraig/bitcraig/internal/word/term"
)

// rebased returns equivalent conjuncts in which a sum of words that some order
// compares, such as the distance of two pointers, is one term. Whatever differs
// from that base only by constant steps, taken under conditions, is written so.
func rebased(store *term.Store, conjuncts []term.ID) []term.ID {
	r := rebasing{expander: expander{store: store, ticks: new(int64)}, bases: map[term.ID]bool{}}
	for t := range store.Walk(conjuncts...) {
		if op := store.Op(t); !op.Compares() || op == term.Eq {
			continue
		}
		for _, side := range store.Args(t) {
			if op := store.Op(side); op == term.Add || op == term.Sub {
				if base, _ := r.split(r.polynomial(side)); base != term.None {
					r.bases[base] = true
				}
			}
		}
	}
	if len(r.bases) == 0 {
		return conjuncts
	}
	return table.Map(conjuncts, r.image)
}

type rebasing struct {
	expander
	bases  map[term.ID]bool
	mapped term.Walker
	images table.Table[term.ID, term.ID]
}

// split separates the steps of p, which are products of indicators, from a base of several words.
func (r *rebasing) split(p sum) (base term.ID, steps []summand) {
	words := sum{constant: term.Uint(0, p.width())}
	r.charge(p, ticksPerSummand)
	for _, x := range p.summands {
		if slices.ContainsFunc(factors(r.store, nil, x.word), func(f term.ID) bool { return !isIndicator(r.store, f) }) {
			words.summands = append(words.summands, x)
		} else {
			steps = append(steps, x)
		}
	}
	if len(words.summands) < 2 || len(words.summands) > maxReprinted || *r.ticks > maxExpansion {
		return term.None, nil
	}
	return printSum(r.store, words), steps
}

func (r *rebasing) image(t term.ID) term.ID {
	for u := range r.mapped.Unseen(r.store, t) {
		r.images.Set(u, r.rebuild(u))
	}
	return r.images.Get(t)
}

func (r *rebasing) rebuild(t term.ID) term.ID {
	s := r.store
	switch op, args := s.Op(t), s.Args(t); {
	case op == term.Add || op == term.Sub:
		if word := r.onBase(r.polynomial(t)); word != term.None {
			return word
		}
	case op == term.Eq && s.Width(args[0]) > 1:
		p := r.polynomial(args[0]).minus(r.polynomial(args[1]))
		if word := cmp.Or(r.onBase(p), r.onBase(p.negated())); word != term.None {
			return s.Make(term.Eq, word, s.Uint(0, p.width()))
		}
	}
	return s.Over(t, r.images.Get)
}

// onBase writes p as one of the bases with its steps, or returns term.None.
func (r *rebasing) onBase(p sum) term.ID {
	s := r.store
	word, steps := r.split(p)
	if !r.bases[word] {
		return term.None
	}
	for _, step := range steps {
		condition := term.True
		for _, indicator := range factors(s, nil, step.word) {
			condition = s.And(condition, r.image(s.Arg(indicator, 0)))
		}
		word = s.Make(term.Ite, condition, s.Make(term.Add, word, s.Const(step.coefficient)), word)
		*r.ticks += ticksPerTerm
	}
	return s.Make(term.Add, word, s.Const(p.constant))
}
