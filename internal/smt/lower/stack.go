// Package lower decides formulas of any sorts, by passes in front of the solver of words.
//
// A pass writes formulas without the sorts of one theory, and adds lemmas while a model of what it
// wrote is no model of what it was given. Its way back takes models and interpolants to the sorts that it removed.
//
//	floats and rounding modes              package float
//	arrays, functions and declared sorts   package theory
//	words                                  package stack
package lower

import (
	"context"
	"slices"

	"github.com/bitcraig/bitcraig/internal/base/option"
	"github.com/bitcraig/bitcraig/internal/base/stats"
	"github.com/bitcraig/bitcraig/internal/base/table"
	"github.com/bitcraig/bitcraig/internal/sat"
	"github.com/bitcraig/bitcraig/internal/smt/float"
	"github.com/bitcraig/bitcraig/internal/smt/stack"
	"github.com/bitcraig/bitcraig/internal/smt/theory"
	"github.com/bitcraig/bitcraig/internal/word/term"
)

// A Stack is the first pass, which holds formulas of any sorts. They go without their floats to the next.
type Stack struct {
	stack.Pass[float.Lemma]
	store *term.Store
	opts  *option.Set
	log   *stats.Log
	next  *theory.Stack

	simplified []term.ID // by position
	simplifier *float.Simplifier
	floats     *float.Lowering
	given      map[term.ID]bool      // the lemmas
	assumed    stack.Lemmas[term.ID] // earlier assumptions with floats in arrays, at the first position that their lemmas may have

	// These are of the check at hand.
	rival         *rival
	stop          context.CancelCauseFunc // ends it
	ticks, budget int64                   // 0 is no limit
}

// NewStack returns a stack without assertions. It reads opts anew at each call.
func NewStack(store *term.Store, opts *option.Set, log *stats.Log, racers []stack.Racer) *Stack {
	k := &Stack{store: store, opts: opts, log: log, simplifier: float.NewSimplifier(store), floats: float.NewAbstraction(store), given: map[term.ID]bool{}}
	k.next = theory.NewStack(store, opts, log, append([]stack.Racer{k.racer()}, racers...))
	k.Levels = k.next
	return k
}

// Assert adds a formula, and returns its position.
func (k *Stack) Assert(t term.ID) (position int) {
	simplified := k.simplify(t)
	k.simplified = append(k.simplified, simplified)
	return k.Add(t, k.floats.Lower(simplified))
}

func (k *Stack) simplify(t term.ID) term.ID {
	if k.floats.Touches(t) {
		return k.simplifier.Simplify(t)
	}
	return t
}

// Pop closes n levels, and drops their assertions.
func (k *Stack) Pop(n int) error {
	before := k.Lemmas
	err := k.Pass.Pop(n)
	for _, l := range before[len(k.Lemmas):] {
		delete(k.given, l.Lemma.Formula)
	}
	k.assumed = slices.DeleteFunc(k.assumed, func(l stack.Placed[term.ID]) bool { return l.Position >= len(k.next.Assertions()) })
	k.simplified = k.simplified[:len(k.Written)]
	return err
}

// Compact moves the assertions into store, as stack.Stack.Compact does.
func (k *Stack) Compact(store *term.Store, mover *term.Mapper, moveOthers func()) {
	k.next.Compact(store, mover, func() {
		k.Written, k.simplified = table.Map(k.Written, mover.Map), table.Map(k.simplified, mover.Map)
		clear(k.given)
		for i := range k.Lemmas {
			k.Lemmas[i].Lemma.Formula = mover.Map(k.Lemmas[i].Lemma.Formula)
			k.given[k.Lemmas[i].Lemma.Formula] = true
		}
		for i := range k.assumed {
			k.assumed[i].Lemma = mover.Map(k.assumed[i].Lemma)
		}
		moveOthers()
		k.store, k.simplifier, k.floats = store, float.NewSimplifier(store), k.floats.Moved(store, mover)
	})
}

// Check decides the assertions together with the assumptions, which take the positions after them.
// Unknown comes with the reason for it. The diversion may be nil, and is passed over if lemmas may be needed.
func (k *Stack) Check(ctx context.Context, assumptions []term.ID, divert stack.Diversion) (v *Verdict, result sat.Result, err error) {
	v = &Verdict{Formulas: append(slices.Clip(k.Written), assumptions...), store: k.store}
	if v.HasFloats = k.store.HasFloats() && (len(k.Lemmas) > 0 || slices.ContainsFunc(v.Formulas, k.floats.Touches)); v.HasFloats {
		formulas := slices.Clip(k.simplified)
		for _, t := range assumptions {
			formulas = append(formulas, k.simplify(t))
		}
		result, err = k.decideFloats(ctx, v, formulas)
		v.Ticks = k.ticks
	} else {
		v.Verdict, result, err = k.next.Check(ctx, assumptions, divert)
	}
	v.floats, v.lemmas = k.floats, k.Lemmas
	return v, result, err
}
