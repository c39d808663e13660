package theory

import (
	"cmp"
	"context"
	"slices"

	"github.com/bitcraig/bitcraig/internal/base/option"
	"github.com/bitcraig/bitcraig/internal/base/stats"
	"github.com/bitcraig/bitcraig/internal/base/table"
	"github.com/bitcraig/bitcraig/internal/sat"
	"github.com/bitcraig/bitcraig/internal/smt/stack"
	"github.com/bitcraig/bitcraig/internal/word/term"
)

// A Stack is the pass that holds formulas without floats. Their pure forms go to a stack of words.
type Stack struct {
	stack.Pass[Lemma]
	opts        *option.Set
	log         *stats.Log
	racers      []stack.Racer
	abstraction *Abstraction
	words       *stack.Stack
}

// NewStack returns a stack without assertions. It reads opts anew at each call.
func NewStack(store *term.Store, opts *option.Set, log *stats.Log, racers []stack.Racer) *Stack {
	words := stack.New(store, opts, log, racers)
	return &Stack{stack.Pass[Lemma]{Levels: words}, opts, log, racers, NewAbstraction(store), words}
}

// Assert adds a formula, and returns its position.
func (k *Stack) Assert(t term.ID) (position int) { return k.Add(t, k.abstraction.Abstract(t)) }

// Compact moves the assertions into store, as stack.Stack.Compact does.
func (k *Stack) Compact(store *term.Store, mover *term.Mapper, moveOthers func()) {
	k.words.Compact(store, mover, func() {
		k.Written = table.Map(k.Written, mover.Map)
		for i := range k.Lemmas {
			l := &k.Lemmas[i].Lemma
			if l.Formula = mover.Map(l.Formula); l.Premise != term.None {
				l.Premise = mover.Map(l.Premise)
			}
		}
		moveOthers()
		ranged := k.abstraction.ranged
		// Lemmas about ranges are over words, but callers expect none in a store of words alone. So they keep their sort alive.
		if k.abstraction = k.abstraction.moved(store, mover); len(k.Lemmas) > 0 || !store.OnlyWords() {
			k.abstraction.ranged = mover.MapSort(ranged)
		}
	})
}

// Check decides the assertions together with the assumptions, as stack.Stack.Check does.
// The diversion is passed over if lemmas may be needed.
func (k *Stack) Check(ctx context.Context, assumptions []term.ID, divert stack.Diversion) (v *Verdict, result sat.Result, err error) {
	a := k.abstraction
	v = &Verdict{Abstraction: a, Formulas: append(slices.Clip(k.Written), assumptions...)}
	pure := table.Map(assumptions, a.Abstract)
	if a.ranged == 0 && (len(a.proxies) == 0 || !slices.ContainsFunc(k.words.Assertions(), a.HasProxy) && !slices.ContainsFunc(pure, a.HasProxy)) {
		v.lemmas = k.Lemmas
		v.Search, result, err = k.words.Check(ctx, pure, divert)
		return v, result, err
	}
	if !k.IsRecorded() {
		result, err = k.refine(ctx, v, k.words, pure)
		return v, result, err
	}
	// A proof file has one query for each check, so the lemmas are found aside and taken as given.
	aside := stack.New(a.store, k.opts, k.log, k.racers)
	for _, t := range k.words.Assertions() {
		aside.Assert(t)
	}
	if result, err = k.refine(ctx, v, aside, pure); err == nil {
		v.Search, result, err = k.words.Check(ctx, pure, nil)
	}
	return v, result, err
}

// refine adds lemmas until solver, which holds the words, has no model or one that respects the theories.
func (k *Stack) refine(ctx context.Context, v *Verdict, solver *stack.Stack, assumptions []term.ID) (result sat.Result, err error) {
	p := k.problem(ctx, assumptions)
	for isModel := false; !isModel; {
		lemmas := p.Lemmas()
		for _, l := range lemmas {
			if k.AddLemma(l, l.Formula); solver != k.words {
				solver.Assert(l.Formula)
			}
		}
		v.lemmas = k.Lemmas
		k.log.Add("theory lemmas", int64(len(lemmas)))
		if v.Search, result, err = solver.Check(ctx, assumptions, nil); result != sat.Sat {
			return result, err
		}
		if isModel, err = k.judge(ctx, p, v, solver); err != nil {
			return sat.Unknown, err
		}
	}
	return sat.Sat, nil
}

// judge reports whether the last model respects the theories. If not, it moves the model or finds lemmas against it.
func (k *Stack) judge(ctx context.Context, p *Problem, v *Verdict, solver *stack.Stack) (isModel bool, err error) {
	defer k.log.Time("theory")()
	v.candidate = p.examine(v.Search.Value)
	if p.move(v.candidate) {
		k.log.Add("moved models", 1)
	} else if isModel, err = p.refute(v.candidate); isModel || err != nil {
		return isModel, err
	}
	if wishes := p.moves.wishes; wishes != nil {
		err = solver.Prefer(ctx, v.Search, wishes)
	}
	return false, cmp.Or(err, context.Cause(ctx))
}

func (k *Stack) problem(ctx context.Context, assumptions []term.ID) *Problem {
	p, lemmas := k.abstraction.NewProblem(WholeProblem), k.Lemmas
	p.ctx = ctx
	p.tables.takeSmallArrays = !k.opts.ProduceInterpolants // whose answers would list the cells
	for position, t := range k.words.Assertions() {
		if len(lemmas) > 0 && lemmas[0].Position == position {
			p.Recall(lemmas[0].Lemma)
			lemmas = lemmas[1:]
		} else {
			p.Assert(t)
		}
	}
	for _, t := range assumptions {
		p.Assume(t)
	}
	return p
}
