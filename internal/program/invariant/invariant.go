// Package invariant proves programs safe without asking for interpolants.
//
// A program is first brought into a form that suits all engines: only the heads of its loops are left,
// each clause is one path between them, and arrays have given way to the cells that the program names.
// The engines then take turns. A solution goes back the same way, and is spread over the inlined relations.
package invariant

import (
	"slices"

	"github.com/bitcraig/bitcraig/internal/base/meter"
	"github.com/bitcraig/bitcraig/internal/base/option"
	"github.com/bitcraig/bitcraig/internal/program"
	"github.com/bitcraig/bitcraig/internal/program/ranges"
	"github.com/bitcraig/bitcraig/internal/program/simplify"
	"github.com/bitcraig/bitcraig/internal/smt/decide"
	"github.com/bitcraig/bitcraig/internal/smt/sample"
	"github.com/bitcraig/bitcraig/internal/word/term"
)

// An engine looks for a solution of a graph. It is open if more ticks may help.
type engine struct {
	name    string
	isOn    func(*option.Set) bool
	percent int64 // of the ticks that those before it have left
	run     func(*graph) (solution program.Solution, isOpen bool)
}

// engines lists them, the cheapest first.
var engines = []engine{
	{"ranges", mayGuess, 100, (*graph).ranges},
	{"ic3", mayRunIC3, 100, (*graph).stateMachine},
	{"protocols", mayGuess, 70, (*graph).underAssumptions},
	{"conjunctions", mayGuess, 40, (&style{words: simpleWords}).guess},
	{"phases", mayGuess, 30, (&style{simpleWords, exactWords, conditions}).guess},
	{"sums", mayGuess, 45, (&style{words: derivedWords}).guess},
	{"phases with bounds", mayGuess, 50, (&style{simpleWords, simpleWords, conditions}).guess},
	{"phases with sums", mayGuess, 50, (&style{derivedWords, derivedWords, conditions}).guess},
	{"unrolling", mayGuess, 70, (*graph).unrolled},
	{"ic3", mayRunIC3, 100, (*graph).ic3},
}

func mayGuess(opts *option.Set) bool  { return opts.Invariant }
func mayRunIC3(opts *option.Set) bool { return opts.IC3 }

// ranges solves a program with floats, of which the graph has nothing.
func (g *graph) ranges() (solution program.Solution, isOpen bool) {
	if !ranges.Applies(g.source) {
		return nil, false
	}
	return ranges.Solve(g.Meter, g.source, g.opts), g.Spent()
}

var protocols = &style{flagsAndEquations, countedWords, assumption}

// underAssumptions guesses only for a program that has any.
func (g *graph) underAssumptions() (solution program.Solution, isOpen bool) {
	if !slices.ContainsFunc(g.places, func(p *place) bool { return p.assumed != term.None }) {
		return nil, false
	}
	return protocols.guess(g)
}

// A Result is what the engines found out about a program.
type Result struct {
	// Solution is nil if none was found. It has term.None for a relation that is on no cycle of
	// such relations, and whose formula is left to interpolation between the others.
	Solution program.Solution
	Engine   string // that found the solution
}

// Interpolate is simplify.Interpolate for formulas of any store.
type Interpolate func(s *term.Store, a, b term.ID) (term.ID, error)

// A Search looks for a solution in turns. It keeps its samples, its proofs and the frames of IC3 between them.
type Search struct {
	sampler *sample.Sampler  // on a store of its own
	source  *program.Program // in that store
	opts    *option.Set
	back    *term.Mapper

	simple  simplify.Step
	located simplify.Step // follows that
	graph   *graph
	open    []engine
	ticks   int64 // of the next round
	result  Result
}

// New returns a search that has not started. It adds nothing but its results to the store of p.
func New(p *program.Program, opts *option.Set) *Search {
	own, in := p.Isolate()
	s := &Search{source: own, opts: opts, ticks: firstRound}
	s.open = slices.DeleteFunc(slices.Clone(engines), func(e engine) bool { return !e.isOn(opts) })
	s.back, s.sampler = in.Inverse(), sample.NewSampler(new(meter.Meter), decide.NewCircuit(own.Store, *opts), opts)
	return s
}

// IsOpen reports whether another Run may have another result.
func (s *Search) IsOpen() bool { return len(s.open) > 0 }

// The engines share so many ticks in the first round, which is enough for most small loops, and more in each later one.
const firstRound, roundGrowth = 8_000_000, 4

// Run goes on until it has an answer, no engine is open, or the ticks of work are gone. With interpolate, which
// may be nil, it also inlines a large program's locations, and unrolls short loops. It must be nil in all turns or in none.
func (s *Search) Run(work *meter.Meter, interpolate Interpolate) Result {
	m := s.sampler.Meter
	*m = *work
	defer func() { work.Ticks = m.Ticks }()
	if !s.IsOpen() || s.graph == nil && !s.prepare(interpolate != nil) {
		return s.result
	}
	if interpolate != nil {
		s.graph.interpolate = func(a, b term.ID) (term.ID, error) { return interpolate(s.source.Store, a, b) }
	}
	var solution program.Solution
	for isLast := false; s.IsOpen() && !isLast && !m.Spent(); {
		if isLast = m.Left() < 2*s.ticks; isLast {
			solution = s.round()
		} else {
			m.Within(s.ticks, func() { solution = s.round() })
			s.ticks *= roundGrowth
		}
	}
	if solution != nil {
		m.Within(s.ticks, func() { s.result.Solution = s.restore(solution) })
	}
	return s.result
}

// round gives each open engine a part of the ticks that are left, and returns the solution of the graph that one finds.
func (s *Search) round() (solution program.Solution) {
	m := s.sampler.Meter
	for i := 0; i < len(s.open) && !m.Spent(); i++ {
		e, isOpen := s.open[i], true
		m.Within((m.Left()/100+1)*e.percent, func() { solution, isOpen = e.run(s.graph) })
		switch {
		case solution != nil:
			s.open, s.result.Engine = nil, e.name
		case s.graph.hasFailed:
			s.open = nil
		case !isOpen:
			s.open, i = slices.Delete(s.open, i, i+1), i-1
		}
	}
	return solution
}

// ticksToSimplify is what inlining takes for each term that it makes.
const ticksToSimplify = 4 * meter.TicksPerTerm

// largeProgram is the number of terms from which guessing at every location takes seconds. Below it, that gives the better predicates.
const largeProgram = 1000

// prepare makes the graph, unless the ticks run out first.
func (s *Search) prepare(mayInline bool) bool {
	m, store := s.sampler.Meter, s.source.Store
	terms := store.Len()
	if int64(terms)*ticksToSimplify > m.Left() {
		return false
	}
	s.simple = simplify.Program(m.Context, s.source)
	if located, hasCounter := simplify.Locations(m.Context, s.simple.Program); !hasCounter {
		s.located = simplify.Step{Program: s.simple.Program}
	} else if s.located = located; mayInline && terms >= largeProgram {
		s.located = simplify.Finish(m.Context, located.Then(simplify.Functions(m.Context, located.Program)))
	}
	m.Ticks += int64(store.Len()-terms/2) * ticksToSimplify
	if g := newGraph(s.sampler, s.opts, s.located.Program, nil); !m.Spent() {
		s.graph, g.isLarge, g.givenBits = g, terms >= largeProgram, stateBits(s.simple.Program)
	}
	return s.graph != nil
}

// restore turns a solution of the graph into one of the caller's program, or into nil if interpolation fails.
func (s *Search) restore(solution program.Solution) program.Solution {
	solution, err := s.located.Solution(mapped(solution, s.graph.meanings), s.graph.interpolate)
	if err != nil {
		return nil
	}
	solution, _ = s.simple.Solution(solution, nil)
	return mapped(s.spread(solution), s.back)
}

// mapped returns the images of terms, among which term.None stays.
func mapped(terms []term.ID, m *term.Mapper) []term.ID {
	images := slices.Clone(terms)
	for i, t := range terms {
		if t != term.None {
			images[i] = m.Map(t)
		}
	}
	return images
}

// isOver reports whether all symbols of t are among some.
func isOver(s *term.Store, t term.ID, symbols []term.ID) bool {
	return s.IsOver(func(x term.ID) bool { return slices.Contains(symbols, x) }, t)
}

// gather appends the terms that a list lacks, as long as it is shorter than limit.
func gather(list []term.ID, limit int, terms ...term.ID) []term.ID {
	for _, t := range terms {
		if len(list) < limit && !slices.Contains(list, t) {
			list = append(list, t)
		}
	}
	return list
}
