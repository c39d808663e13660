package loop

import (
	"context"
	"maps"
	"slices"

	"github.com/bitcraig/bitcraig/bv"
	"github.com/bitcraig/bitcraig/internal/base/meter"
	"github.com/bitcraig/bitcraig/internal/base/option"
	"github.com/bitcraig/bitcraig/internal/base/table"
	"github.com/bitcraig/bitcraig/internal/itp"
	"github.com/bitcraig/bitcraig/internal/program"
	"github.com/bitcraig/bitcraig/internal/program/conjecture"
	"github.com/bitcraig/bitcraig/internal/program/fold"
	"github.com/bitcraig/bitcraig/internal/program/invariant"
	"github.com/bitcraig/bitcraig/internal/program/pdr"
	"github.com/bitcraig/bitcraig/internal/program/system"
	"github.com/bitcraig/bitcraig/internal/program/transform"
	"github.com/bitcraig/bitcraig/internal/word/term"
	"github.com/bitcraig/bitcraig/wordlift"
)

// An Unrolling is the transition system that a series of queries unrolls, with the searches for its invariant.
//
// The first part of a query is the start and one step, and all that follows it is the failure. An invariant that rules
// this out is an interpolant after each step of every longer unrolling too. The reading is a guess, so whoever uses an answer has to prove it.
type Unrolling struct {
	Setup     int64 // the ticks that IC3 takes to start
	IsGuessed bool  // the invariant did not come from IC3

	outputs itp.Symbols // of the first step, in the query's store; sorted until they move
	states  []term.ID   // for each of those
	isFirst term.ID     // a state that tells the frame before the first step
	always  term.ID     // what each step says of its outputs alone

	system      transform.Step
	isRelation  bool                    // and not yet solved
	exploration *conjecture.Exploration // nil unless it was
	search      *pdr.Search             // nil once it has ended
	program     *program.Program        // the same, in the form that guessing takes
	guessing    *invariant.Search       // made on first use
	opts        option.Set
	invariant   term.ID
}

// IsOpen reports whether an invariant may still be found.
func (l *Unrolling) IsOpen() bool { return l.search != nil }

// Guess goes on with guessing facts about words, and reports whether they make an invariant.
func (l *Unrolling) Guess(work *meter.Meter) bool {
	if l.guessing == nil {
		l.guessing = invariant.New(l.program, &l.opts)
	}
	if solution := l.guessing.Run(work, nil).Solution; solution != nil && solution[0] != term.None {
		l.invariant, l.IsGuessed, l.search = solution[0], true, nil
	}
	return l.IsGuessed
}

// IsExplorable reports whether the system is a program whose states Explore may still cover.
func (l *Unrolling) IsExplorable() bool {
	return l.isRelation || l.exploration != nil && l.exploration.IsOpen
}

// Explore goes on with that for about budget ticks.
func (l *Unrolling) Explore(ctx context.Context, budget int64) {
	if !l.isRelation || l.solveRelation(ctx) == nil {
		verdict, err := l.exploration.Run(ctx, budget)
		l.IsGuessed = verdict != nil
		l.conclude(ctx, verdict, err)
	}
}

// RunIC3 goes on with IC3 for about budget ticks.
func (l *Unrolling) RunIC3(ctx context.Context, budget int64) {
	verdict, err := l.search.Run(ctx, budget)
	l.conclude(ctx, verdict, err)
}

func (l *Unrolling) conclude(ctx context.Context, verdict system.Verdict, err error) {
	if found, isProved := verdict.(system.Invariant); isProved {
		own := l.system.Store()
		proof := l.system.Proof(transform.Proof{Invariant: found.Formula})
		l.invariant = own.Replaced(own.And(system.ID(proof.Invariant), l.always), l.isFirst, term.False)
		if short, _, err := wordlift.Polish(ctx, l.system.Term(l.invariant), wordlift.Simplify|wordlift.Extract); err == nil {
			l.invariant = system.ID(short)
		}
	}
	if verdict != nil || err != nil {
		l.search = nil
	}
}

// Move follows the outputs into another store, and reports whether they are still in use.
func (l *Unrolling) Move(mover *term.Mapper) bool {
	for i, x := range l.outputs {
		if !mover.Mapped(x) {
			return false
		}
		l.outputs[i] = mover.Map(x)
	}
	return true
}

// Candidates returns the invariant after each step of a sequence, or nil if there is none yet.
func (l *Unrolling) Candidates(s *term.Store, steps [][]term.ID) (candidates []term.ID) {
	if l.invariant == term.None {
		return nil
	}
	own, outputs := l.system.Store(), slices.Clone(l.outputs)
	for v := range steps {
		if v > 0 {
			next := fold.Repeat(s, steps[v-1], steps[v]).Next
			for i, x := range outputs {
				outputs[i] = next[x]
			}
		}
		back := term.NewMapper(own, s)
		for i, x := range outputs {
			if x != term.None { // or else the mapper makes a symbol, which no cut shares
				back.Replace(l.states[i], x)
			}
		}
		candidates = append(candidates, back.Map(l.invariant))
	}
	return candidates
}

// Unroll returns the system of which first is the start and one step, or nil unless that step comes again in the rest.
// The query before had a shorter rest.
func Unroll(s *term.Store, opts *option.Set, first, rest, shorter []term.ID) *Unrolling {
	repetition := fold.Repeat(s, first, rest)
	later := itp.Symbols(s.Symbols(rest...))
	l := &Unrolling{opts: *opts, outputs: slices.DeleteFunc(s.Symbols(first...), func(x term.ID) bool { return !later.Has(x) })}
	if !slices.ContainsFunc(slices.Collect(maps.Values(repetition.Next)), l.outputs.Has) {
		return nil
	}
	l.read(s, &system.System{Terms: bv.NewManager()}, repetition, rest, shorter)
	l.search, l.Setup = pdr.NewSearch(l.system.System), l.system.SetupTicks()
	l.program, l.opts.IC3 = l.clauses(s, repetition, first, rest), false
	return l
}

// clauses returns the program of one relation, whose parameters are the states.
func (l *Unrolling) clauses(s *term.Store, r fold.Repetition, first, rest []term.ID) *program.Program {
	own := l.system.Store()
	in, before, after := term.NewMapper(s, own), program.Atom{}, program.Atom{}
	for _, x := range l.outputs {
		after.Args, before.Args = append(after.Args, in.Map(x)), append(before.Args, own.Symbol("before", in.MapSort(s.Sort(x))))
	}
	all := func(conjuncts []term.ID) term.ID { return own.And(table.Map(conjuncts, in.Map)...) }
	start, step, failure := all(first), all(r.Repeated), all(rest)
	for x, next := range r.Next {
		if i, isOutput := slices.BinarySearch(l.outputs, next); isOutput {
			before.Args[i] = in.Map(x)
		}
	}
	return &program.Program{Store: own, Relations: []program.Relation{{Name: "reached", Params: l.states}}, Clauses: []program.Clause{
		{Constraint: start, Head: after},
		{Body: []program.Atom{before}, Constraint: step, Head: after},
		{Body: []program.Atom{after}, Constraint: failure, Head: program.Atom{Relation: program.Failure}},
	}}
}
