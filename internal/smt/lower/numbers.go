package lower

import (
	"context"
	"errors"
	"slices"

	"github.com/bitcraig/bitcraig/internal/base/meter"
	"github.com/bitcraig/bitcraig/internal/sat"
	"github.com/bitcraig/bitcraig/internal/smt/float/numeric"
	"github.com/bitcraig/bitcraig/internal/smt/stack"
	"github.com/bitcraig/bitcraig/internal/smt/theory"
	"github.com/bitcraig/bitcraig/internal/word/term"
)

const (
	// The first turn on the numbers is about what it takes to encode the formulas, in ticks.
	firstTurn, firstTurnPerTerm = 10_000, 2_000
	// pruningShare is the part of a turn that goes to ranges, unless a refutation is expected.
	pruningShare = 3
)

// errDecided and errSpent end the search of the later passes.
var (
	errDecided = errors.New("the check is decided on the numbers")
	errSpent   = errors.New("the budget is spent")
)

// A rival works on the floats as numbers, in turns with the later passes, and ends their search if it decides first.
type rival struct {
	*Stack
	formulas []term.ID
	work     meter.Meter

	pruner *numeric.Pruner
	search *numeric.Search
	prunes bool
	pruned int64 // ticks
	result sat.Result
	model  *term.Model
}

func (k *Stack) newRival(ctx context.Context, formulas []term.ID) *rival {
	defer k.log.Time("ranges")()
	r := &rival{Stack: k, formulas: formulas, work: meter.Meter{Context: ctx}, prunes: true}
	r.pruner = numeric.NewPruner(&r.work, k.store, formulas, nil)
	r.pruned = r.work.Ticks
	if r.prune(0); r.result == sat.Unknown && k.opts.LocalSearch {
		r.search = numeric.NewSearch(r.pruner, formulas, uint64(k.opts.Seed))
	}
	return r
}

// takeTurn reports whether the formulas are decided.
func (r *rival) takeTurn(ticks int64) bool {
	defer r.log.Time("numbers")()
	pruning := ticks / pruningShare
	if r.opts.ProduceInterpolants || r.opts.ProduceUnsatCores {
		pruning = ticks - pruning
	}
	r.look((ticks - pruning) / 2)
	r.prune(pruning)
	r.look((ticks - pruning) / 2)
	return r.result != sat.Unknown
}

// takeTurnFrom is takeTurn after a model of the later passes, whose symbols may be nearly right.
func (r *rival) takeTurnFrom(value func(term.ID) term.Value, ticks int64) bool {
	if r.search != nil {
		r.search.Suggest(value)
	}
	return r.takeTurn(ticks)
}

// conclude makes v the rival's verdict. That of the later passes is then one on true, or on false.
func (r *rival) conclude(v *Verdict) (result sat.Result, err error) {
	opts := *r.opts
	opts.SATCommand = ""
	v.Verdict, result, err = theory.NewStack(r.store, &opts, r.log, nil).Check(context.Background(), []term.ID{r.store.Const(term.Bool(r.result == sat.Sat))}, nil)
	if v.Search.Env.Opts = r.opts; result == sat.Sat {
		v.model = r.model
	} else {
		v.refuted, v.refutedIn, v.assumptions = r.formulas, r.pruned, len(r.formulas)-len(r.Written)
	}
	return result, err
}

func (r *rival) prune(ticks int64) {
	if !r.prunes || r.result != sat.Unknown {
		return
	}
	var isRefuted bool
	before := r.work.Ticks
	r.work.Limit = before + ticks
	if isRefuted, r.prunes = r.pruner.Refute(); isRefuted {
		r.result = sat.Unsat
		r.log.Add("checks by ranges", 1)
	} else if !r.prunes && r.search != nil {
		r.search.Follow()
	}
	r.pruned += r.work.Ticks - before
}

// look takes a model only if the formulas hold in it by the exact evaluator.
func (r *rival) look(ticks int64) {
	if r.search == nil || r.result != sat.Unknown {
		return
	}
	r.work.Limit = r.work.Ticks + ticks
	if r.model = r.search.Run(); r.model == nil {
		return
	}
	if r.search = nil; !slices.ContainsFunc(r.formulas, func(f term.ID) bool { return !r.model.Holds(f) }) {
		r.result = sat.Sat
		r.log.Add("checks by search on floats", 1)
	}
}

// racer is the turn that a stack takes within the searches of its later passes: for its rival, and to watch its budget.
func (k *Stack) racer() stack.Racer {
	return stack.Racer{Name: "floats", Start: func(context.Context, *stack.Search) *stack.Attempt {
		if k.stop == nil {
			return nil
		}
		return &stack.Attempt{Turn: func(_ context.Context, spent, turn int64) (sat.Result, bool) {
			if k.rival != nil && k.rival.takeTurn(turn/2) {
				k.stop(errDecided)
			} else if k.isSpent(spent) {
				k.stop(errSpent)
			}
			return sat.Unknown, true
		}}
	}}
}

// isSpent reports whether the budget is, with so many more ticks.
func (k *Stack) isSpent(more int64) bool { return k.budget > 0 && k.spent()+more > k.budget }

func (k *Stack) spent() int64 {
	if k.rival != nil {
		return k.ticks + k.rival.work.Ticks
	}
	return k.ticks
}
