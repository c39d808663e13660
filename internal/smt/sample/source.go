// Package sample finds models of a conjunction, for methods that learn from them.
//
// Local search comes first: it is far cheaper than the SAT solver, and its
// models are more varied. Only the solver can tell that there is none.
package sample

import (
	"math/rand/v2"
	"slices"

	"github.com/bitcraig/bitcraig/internal/base/meter"
	"github.com/bitcraig/bitcraig/internal/base/option"
	"github.com/bitcraig/bitcraig/internal/base/table"
	"github.com/bitcraig/bitcraig/internal/candidate/local"
	"github.com/bitcraig/bitcraig/internal/sat"
	"github.com/bitcraig/bitcraig/internal/smt/decide"
	"github.com/bitcraig/bitcraig/internal/smt/integer"
	"github.com/bitcraig/bitcraig/internal/word/linear"
	"github.com/bitcraig/bitcraig/internal/word/term"
)

// These were set by hand. Halving or doubling one changed hardly any answer on the benchmarks of programs.
const (
	// A search that succeeds does so in few moves, so several short ones beat a long one.
	restarts, movesPerStart = 4, 12
	// maxStarts is the number of earlier models that searches start from.
	maxStarts = 32
	// blurs is how often a model of the SAT solver, which is mostly zeros, is changed at random.
	blurs = 6
	// headStart is the ticks that the SAT solver gets before the methods on words, which most checks do not need.
	headStart = 150_000
	// maxIntegers is the most operators for which linear arithmetic has as long a turn before that.
	maxIntegers = 250
)

// A Point gives values to symbols.
type Point = local.Point

// A Sampler holds what the sources of one method have in common.
type Sampler struct {
	*meter.Meter
	Circuit   *decide.Circuit
	Store     *term.Store
	Random    *rand.Rand
	normalize bool
}

// NewSampler returns a sampler that charges its work to a meter.
func NewSampler(work *meter.Meter, circuit *decide.Circuit, opts *option.Set) *Sampler {
	return &Sampler{work, circuit, circuit.Store, rand.New(rand.NewPCG(uint64(opts.Seed), 1)), opts.Normalize}
}

// A Source gives models of some conjuncts. Their equations are substituted
// first, so that search need not solve them and most sums never become gates.
type Source struct {
	*Sampler
	scope    []term.ID
	images   []term.ID // of the scope, in terms of the free symbols
	solution *linear.Solution
	solver   *decide.Solver
	plain    *local.Search // for the conjuncts alone
	starts   []Point
}

// NewSource returns a source whose models give values to the symbols of the conjuncts, and to more.
// The inputs, which are sorted, are not substituted away, so that Extend can set them.
func (s *Sampler) NewSource(conjuncts []term.ID, more, inputs []term.ID) *Source {
	scope := slices.Concat(more, s.Store.Symbols(conjuncts...))
	slices.Sort(scope)
	src := &Source{Sampler: s, scope: slices.Compact(scope)}
	src.solution = linear.Solve(s.Context, s.Store, conjuncts, func(x term.ID) bool {
		_, isInput := slices.BinarySearch(inputs, x)
		return isInput
	})
	s.Ticks += src.solution.Ticks + meter.TicksPerSetup
	src.images = table.Map(src.scope, src.Apply)
	src.plain = src.newSearch(nil)
	return src
}

// Conjuncts returns what is left of them once the equations are substituted.
func (s *Source) Conjuncts() []term.ID { return s.solution.Conjuncts }

// Apply returns t with the equations substituted.
func (s *Source) Apply(t term.ID) term.ID {
	before := s.solution.Ticks
	t = s.solution.Apply(t)
	s.Ticks += s.solution.Ticks - before
	return t
}

// Draw returns a model that differs at random from an earlier one, or nil if search finds none.
func (s *Source) Draw() Point {
	w := s.plain
	w.Start(s.someStart(), nil)
	w.Disturb()
	if !w.Repair(2 * movesPerStart) {
		return nil
	}
	return s.keep(w)
}

// Extend returns a random model that agrees with a point on the inputs and in which a formula holds, or nil if search finds none.
func (s *Source) Extend(inputs Point, formula term.ID) Point {
	w := s.plain
	if formula != term.True {
		w = s.newSearch(s.Store.Conjuncts(s.Apply(formula)))
	}
	w.Start(s.someStart(), inputs)
	w.Disturb()
	if !w.Repair(movesPerStart) {
		return nil
	}
	return s.keep(w)
}

// Search returns a model in which a formula over the scope holds, or nil if local search finds none.
func (s *Source) Search(formula term.ID) Point {
	w := s.newSearch(s.Store.Conjuncts(s.Apply(formula)))
	if !s.find(w) {
		return nil
	}
	return s.keep(w)
}

// Decide is Search with the SAT solver behind it, which gets at most budget ticks.
func (s *Source) Decide(formula term.ID, budget int64) (Point, sat.Result) {
	assumed := s.Store.Conjuncts(s.Apply(formula))
	all := slices.Concat(s.solution.Conjuncts, assumed)
	if slices.Contains(all, term.False) {
		return nil, sat.Unsat
	}
	w := s.newSearch(assumed)
	if s.find(w) {
		return s.keep(w), sat.Sat
	}
	model, result := Point(nil), sat.Unknown
	if s.Store.SizeIsAtMost(maxIntegers, all) {
		s.Within(min(budget/2, headStart), func() { model, result = s.asIntegers(all) })
	}
	if result == sat.Unknown {
		model, result = s.onBits(all, assumed, w.Symbols(), budget)
	}
	if result != sat.Sat {
		return nil, result
	}
	if w.Start(model, nil); !w.Repair(0) {
		return nil, sat.Unknown
	}
	model = s.keep(w)
	for range blurs {
		if w.Disturb(); w.Repair(movesPerStart / 2) {
			model = s.keep(w)
		} else {
			w.Start(model, nil)
		}
	}
	return model, sat.Sat
}

func (s *Source) newSearch(assumed []term.ID) *local.Search {
	return local.New(s.Meter, s.Random, s.Store, slices.Concat(s.solution.Conjuncts, assumed), s.images...)
}

// onBits decides all conjuncts, of which some are only assumed, and returns the values of symbols.
func (s *Source) onBits(all, assumed, symbols []term.ID, budget int64) (Point, sat.Result) {
	if s.normalize && s.refutedWhenNarrow(all, budget/2) {
		return nil, sat.Unsat
	}
	if s.solver == nil {
		s.solver = s.newSolver(s.solution.Conjuncts)
	}
	result := s.ask(s.solver, assumed, min(budget, headStart))
	if result == sat.Unknown && budget > headStart {
		var model Point
		if s.Within(budget/2, func() { model, result = s.onWords(all) }); result != sat.Unknown {
			return model, result
		}
		result = s.ask(s.solver, assumed, budget-headStart)
	}
	if result != sat.Sat {
		return nil, result
	}
	model := Point{}
	for _, x := range symbols {
		model[x] = s.solver.Value(x)
	}
	return model, sat.Sat
}

// onWords tries what the SAT solver is slow at: cancelling in long sums, and linear arithmetic.
func (s *Sampler) onWords(conjuncts []term.ID) (model Point, result sat.Result) {
	if s.normalize && s.RefutesByEquations(conjuncts) {
		return nil, sat.Unsat
	}
	return s.asIntegers(conjuncts)
}

func (s *Sampler) asIntegers(conjuncts []term.ID) (model Point, result sat.Result) {
	if s.normalize && !s.Spent() {
		if search := integer.New(s.Meter, s.Store, conjuncts); search != nil {
			return search.Run()
		}
	}
	return nil, sat.Unknown
}

// find reports whether one of a few short searches reaches a model.
func (s *Source) find(w *local.Search) bool {
	for i := 0; i < restarts && !s.Spent(); i++ {
		if w.Start(s.someStart(), nil); i > 0 {
			w.Disturb()
		}
		if w.Repair(movesPerStart) {
			return true
		}
	}
	return false
}

func (s *Source) someStart() Point {
	if len(s.starts) == 0 {
		return nil
	}
	return s.starts[s.Random.IntN(len(s.starts))]
}

// keep returns the model that w has reached, and makes it a start for later searches.
func (s *Source) keep(w *local.Search) Point {
	p := make(Point, len(s.scope))
	for i, x := range s.scope {
		p[x] = w.Value(s.images[i])
	}
	s.Ticks += int64(len(p)+4) * meter.TicksPerValue
	s.Remember(p)
	return p
}

// Remember makes a point one that searches may start from.
func (s *Source) Remember(p Point) {
	if len(s.starts) < maxStarts {
		s.starts = append(s.starts, p)
	} else {
		s.starts[s.Random.IntN(maxStarts)] = p
	}
}

func (s *Sampler) refutedWhenNarrow(conjuncts []term.ID, budget int64) bool {
	terms := s.Store.Len()
	narrowed := linear.Narrow(s.Store, conjuncts)
	s.Ticks += meter.TicksPerSetup + int64(s.Store.Len()-terms)*meter.TicksPerTerm
	return narrowed != nil && s.ask(s.newSolver(narrowed), nil, budget) == sat.Unsat
}

func (s *Sampler) newSolver(assertions []term.ID) *decide.Solver {
	s.Ticks += meter.TicksPerSetup
	solver := s.Circuit.NewSolver(decide.Config{Light: true})
	for _, t := range assertions {
		solver.Assert(t)
	}
	return solver
}

func (s *Sampler) ask(solver *decide.Solver, assumed []term.ID, budget int64) sat.Result {
	if s.Spent() {
		return sat.Unknown
	}
	ticks, variables := solver.Ticks(), solver.Variables()
	result, err := solver.Check(s.Context, assumed, max(min(budget, s.Left()), 1))
	s.Ticks += solver.Ticks() - ticks + int64(max(solver.Variables()-variables, 0))*meter.TicksPerGate
	if err != nil {
		return sat.Unknown
	}
	return result
}
