package theory

import (
	"cmp"
	"context"
	"slices"

	"github.com/bitcraig/bitcraig/internal/base/option"
	"github.com/bitcraig/bitcraig/internal/base/stats"
	"github.com/bitcraig/bitcraig/internal/base/table"
	"github.com/bitcraig/bitcraig/internal/sat"
	"github.com/bitcraig/bitcraig/internal/smt/certify"
	"github.com/bitcraig/bitcraig/internal/smt/stack"
	"github.com/bitcraig/bitcraig/internal/word/term"
)

// A Stack holds formulas of any sorts in levels. Their pure forms go to a stack of words,
// and so do lemmas, which last as long as the level that they were found at.
type Stack struct {
	opts        *option.Set
	log         *stats.Log
	racers      []stack.Racer
	abstraction *Abstraction
	words       *stack.Stack
	assertions  []term.ID
	lemmas      []placedLemma
	isRecorded  bool
}

// A placedLemma has its position among the words.
type placedLemma struct {
	Lemma
	position int
}

// NewStack returns a stack without assertions. It reads opts anew at each call.
func NewStack(store *term.Store, opts *option.Set, log *stats.Log, racers []stack.Racer) *Stack {
	return &Stack{opts: opts, log: log, racers: racers, abstraction: NewAbstraction(store), words: stack.New(store, opts, log, racers)}
}

// Assert adds a formula, and returns its position.
func (k *Stack) Assert(t term.ID) (position int) {
	k.assertions = append(k.assertions, t)
	k.words.Assert(k.abstraction.Abstract(t))
	return len(k.assertions) - 1
}

// Assertions returns the formulas in force, which the caller must not change.
func (k *Stack) Assertions() []term.ID { return k.assertions }

// Depth returns the number of open levels.
func (k *Stack) Depth() int { return k.words.Depth() }

// Push opens n levels.
func (k *Stack) Push(n int) { k.words.Push(n) }

// Pop closes n levels, and drops their assertions.
func (k *Stack) Pop(n int) error {
	err := k.words.Pop(n)
	left := len(k.words.Assertions())
	for len(k.lemmas) > 0 && k.lemmas[len(k.lemmas)-1].position >= left {
		k.lemmas = k.lemmas[:len(k.lemmas)-1]
	}
	k.assertions = k.assertions[:left-len(k.lemmas)]
	return err
}

// Record makes every check go into files, unless that is nil. It comes before the first check.
func (k *Stack) Record(files *certify.Files) {
	k.words.Record(files)
	k.isRecorded = files != nil
}

// Wasteful reports whether Compact is due.
func (k *Stack) Wasteful() bool { return k.words.Wasteful() }

// Compact moves the assertions into store, as stack.Stack.Compact does.
func (k *Stack) Compact(store *term.Store, mover *term.Mapper, moveOthers func()) {
	k.words.Compact(store, mover, func() {
		for i, t := range k.assertions {
			k.assertions[i] = mover.Map(t)
		}
		for i := range k.lemmas {
			l := &k.lemmas[i]
			if l.Formula = mover.Map(l.Formula); l.Premise != term.None {
				l.Premise = mover.Map(l.Premise)
			}
		}
		moveOthers()
		ranged := k.abstraction.ranged
		// Lemmas about ranges are over words, but callers expect none in a store of words alone. So they keep their sort alive.
		if k.abstraction = k.abstraction.moved(store, mover); len(k.lemmas) > 0 || !store.OnlyWords() {
			k.abstraction.ranged = mover.MapSort(ranged)
		}
	})
}

// Check decides the assertions together with the assumptions, as stack.Stack.Check does.
// The diversion is passed over if lemmas may be needed.
func (k *Stack) Check(ctx context.Context, assumptions []term.ID, divert stack.Diversion) (v *Verdict, result sat.Result, err error) {
	a := k.abstraction
	v = &Verdict{Abstraction: a, Formulas: append(slices.Clip(k.assertions), assumptions...)}
	pure := table.Map(assumptions, a.Abstract)
	if a.ranged == 0 && (len(a.proxies) == 0 || !slices.ContainsFunc(k.words.Assertions(), a.HasProxy) && !slices.ContainsFunc(pure, a.HasProxy)) {
		v.lemmas = k.lemmas
		v.Search, result, err = k.words.Check(ctx, pure, divert)
		return v, result, err
	}
	if !k.isRecorded {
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
			if k.lemmas = append(k.lemmas, placedLemma{l, k.words.Assert(l.Formula)}); solver != k.words {
				solver.Assert(l.Formula)
			}
		}
		v.lemmas = k.lemmas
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
	p, lemmas := k.abstraction.NewProblem(WholeProblem), k.lemmas
	p.ctx = ctx
	p.tables.takeSmallArrays = !k.opts.ProduceInterpolants // whose answers would list the cells
	for position, t := range k.words.Assertions() {
		if len(lemmas) > 0 && lemmas[0].position == position {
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
