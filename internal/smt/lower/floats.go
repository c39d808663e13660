package lower

import (
	"context"
	"math"
	"slices"

	"github.com/bitcraig/bitcraig/internal/base/fault"
	"github.com/bitcraig/bitcraig/internal/base/meter"
	"github.com/bitcraig/bitcraig/internal/base/table"
	"github.com/bitcraig/bitcraig/internal/sat"
	"github.com/bitcraig/bitcraig/internal/smt/float"
	"github.com/bitcraig/bitcraig/internal/smt/float/numeric"
	"github.com/bitcraig/bitcraig/internal/smt/stack"
	"github.com/bitcraig/bitcraig/internal/smt/theory"
	"github.com/bitcraig/bitcraig/internal/word/term"
)

// A gap is a reason for which the words of a lowered array, some of which stand for no float, leave a check undecided.
type gap string

func (g gap) Error() string { return string(g) }

// Is makes a gap count as the other reason that the size of a sort gives for an unknown.
func (gap) Is(target error) bool { return target == theory.ErrUniverse }

const (
	errFilled gap = "stores may cover all cells of a constant array whose indices hold floats"
	errNested gap = "the model needs arrays of floats, as indices or arguments, to differ in more than their floats"
)

// ticksPerLemma is about what a round spends on each, outside the SAT solver.
const ticksPerLemma = 500

// decideFloats takes the formulas of v simplified.
func (k *Stack) decideFloats(ctx context.Context, v *Verdict, formulas []term.ID) (sat.Result, error) {
	if k.ticks = 0; k.opts.FloatRanges && !k.IsRecorded() {
		outer := k.stop
		ctx, k.stop = context.WithCancelCause(ctx)
		k.rival = k.newRival(ctx, formulas)
		defer func() {
			k.stop(nil)
			k.ticks, k.rival, k.stop = k.spent(), nil, outer
		}()
	}
	for _, f := range formulas[len(k.Written):] {
		if float.InTables(k.store, []term.ID{f}) {
			k.assumed = append(k.assumed, stack.Placed[term.ID]{Lemma: f, Position: len(k.next.Assertions())})
		}
	}
	result, err := sat.Unknown, error(nil)
	if turn := firstTurn + firstTurnPerTerm*int64(k.store.Size(formulas...)); k.rival == nil || !k.rival.takeTurn(turn) {
		r := k.floats.NewRefiner([][]term.ID{formulas})
		if k.rival != nil {
			r.Bounds = k.rival.pruner.Bounds
		}
		result, err = k.refine(ctx, v, r, formulas[len(k.Written):])
	}
	switch {
	case result == sat.Unknown && k.rival != nil && k.rival.result != sat.Unknown:
		return k.rival.conclude(v)
	case result == sat.Unsat && k.mayBeFilled(formulas):
		return sat.Unknown, errFilled
	case result != sat.Sat:
		return result, err
	}
	v.model = k.floats.Model(formulas, v.Verdict.Model())
	switch {
	case !slices.ContainsFunc(v.Formulas, func(f term.ID) bool { return !v.model.Holds(f) }):
		return sat.Sat, nil
	case float.InTables(k.store, formulas):
		return sat.Unknown, errNested
	}
	return sat.Unknown, fault.Errorf("a model of the circuits is none of the floats")
}

// refine adds lemmas until the next pass has no model, or one that is right about the floats.
func (k *Stack) refine(ctx context.Context, v *Verdict, r *float.Refiner, assumptions []term.ID) (result sat.Result, err error) {
	lowered := table.Map(assumptions, k.floats.Lower)
	width := k.opts.AbstractionWidth
	if !k.opts.Abstraction || k.IsRecorded() { // a proof file has one query for each check
		width = math.MaxInt
	}
	for k.give(r.Start(width)); ; {
		v.Verdict, result, err = k.next.Check(ctx, lowered, nil)
		ticks := int64(meter.TicksPerSetup + ticksPerLemma*len(k.Lemmas))
		if v.Search != nil {
			ticks += v.Search.Ticks()
		}
		if k.ticks += ticks; result != sat.Sat {
			return result, err
		}
		stop := k.log.Time("floats")
		isNew := k.give(r.Refine(v.Verdict.Word))
		if stop(); !isNew {
			return sat.Sat, nil
		}
		switch {
		case ctx.Err() != nil:
			return sat.Unknown, context.Cause(ctx)
		case k.rival != nil && k.rival.takeTurnFrom(func(t term.ID) term.Value { return v.Verdict.Word(k.floats.Lower(t)) }, ticks/2):
			return sat.Unknown, errDecided
		case k.isSpent(0):
			return sat.Unknown, errSpent
		}
	}
}

// give asserts those lemmas that are new, and reports whether there are any.
func (k *Stack) give(lemmas []float.Lemma) bool {
	before := len(k.Lemmas)
	for _, l := range lemmas {
		if l.Formula != term.True && !k.given[l.Formula] {
			k.given[l.Formula] = true
			k.AddLemma(l, l.Formula)
		}
	}
	k.log.Add("float lemmas", int64(len(k.Lemmas)-before))
	return len(k.Lemmas) > before
}

// mayBeFilled reports whether stores may change all cells of a constant array, but not all of its image.
// Otherwise the cells that only the image has can repeat one that nothing is stored to.
// Earlier assumptions count too, as the lemmas about their arrays rest on that as well.
func (k *Stack) mayBeFilled(formulas []term.ID) bool {
	formulas = slices.Clone(formulas)
	for _, l := range k.assumed {
		formulas = append(formulas, l.Lemma)
	}
	s, stores, constants := k.store, map[term.Sort]int{}, []term.Sort{}
	for t := range s.Walk(formulas...) {
		if s.Op(t) == term.Write {
			stores[s.Sort(t)]++
		} else if s.Op(t) == term.ConstArray && float.Holds(s, s.Index(s.Sort(t))) && !float.Mirrors(s, s.Index(s.Sort(t))) {
			constants = append(constants, s.Sort(t))
		}
	}
	return slices.ContainsFunc(constants, func(sort term.Sort) bool { return stores[sort] >= s.Cardinality(s.Index(sort)) })
}

// WithoutFloats lowers parts that are unsatisfiable together, on a stack without assertions. Each part gets the
// lemmas about its own terms that keep them so. Their interpolants, after restore, are those of the given parts.
func (k *Stack) WithoutFloats(ctx context.Context, parts [][]term.ID) (lowered [][]term.ID, restore func(term.ID) term.ID, err error) {
	simplified := make([][]term.ID, len(parts))
	lowered = make([][]term.ID, len(parts))
	for v, part := range parts {
		for _, f := range part {
			position := k.Assert(f)
			simplified[v], lowered[v] = append(simplified[v], k.simplified[position]), append(lowered[v], k.floats.Lower(k.simplified[position]))
		}
	}
	r := k.floats.NewRefiner(simplified)
	if k.opts.FloatRanges {
		r.Bounds = numeric.NewPruner(&meter.Meter{Context: ctx}, k.store, k.simplified, nil).Bounds
	}
	err = stack.MustRefute(k.refine(ctx, new(Verdict), r, nil))
	for _, l := range k.Lemmas {
		lowered[l.Lemma.Part] = append(lowered[l.Lemma.Part], l.Lemma.Formula)
	}
	return lowered, k.floats.Restore, err
}
