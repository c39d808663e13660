package enumerate

import (
	"slices"

	"github.com/bitcraig/bitcraig/internal/base/meter"
	"github.com/bitcraig/bitcraig/internal/base/table"
	"github.com/bitcraig/bitcraig/internal/itp"
	"github.com/bitcraig/bitcraig/internal/itp/project"
	"github.com/bitcraig/bitcraig/internal/smt/sample"
	"github.com/bitcraig/bitcraig/internal/word/linear"
	"github.com/bitcraig/bitcraig/internal/word/term"
)

const (
	// hintTicks is the budget for the hints of one side. Eliminating symbols is quadratic.
	hintTicks = 400_000
	// branches is the number of a side's models whose paths are looked at.
	branches = 4
)

// grammar returns that of cut v, or nil if it has too many symbols. The extra formulas are likely parts of the answer.
func (j *job) grammar(v int, shared itp.Symbols, sides [2][]term.ID, points [2][]sample.Point, extra ...term.ID) *grammar {
	preferred := shared
	sources := slices.DeleteFunc(extra, func(t term.ID) bool { return t == term.None })
	if j.Known != nil {
		preferred = slices.DeleteFunc(j.Store.Symbols(j.Known[v]), func(x term.ID) bool { return !shared.Has(x) })
	}
	if len(shared) > maxSymbols {
		shared = preferred.Union(j.neighbours(preferred, shared, sides[sideB]))
	}
	var sums []term.ID
	for side, conjuncts := range slices.Backward(sides[:]) {
		j.Within(hintTicks, func() {
			paths := j.paths(conjuncts, points[side])
			if j.sums {
				sums = append(sums, j.inequalities(paths, shared)...)
			} else {
				sources = append(sources, j.hints(conjuncts, paths, shared)...)
			}
		})
	}
	if j.sums {
		if v == len(j.goals)-2 && !slices.ContainsFunc(sums, func(t term.ID) bool { return j.Store.Size(t) >= leastSummed }) {
			return nil
		}
		sources = slices.Concat(sources, sums, sides[sideB], sides[sideA])
	}
	if j.Known != nil && j.Store.Size(j.Known[v]) <= largest {
		sources = append(sources, j.Known[v])
	}
	return newGrammar(j.Meter, j.Store, shared, preferred, sources)
}

// neighbours returns the shared words that occur in one conjunct with a preferred one, unless they are too many.
func (j *job) neighbours(preferred, shared itp.Symbols, conjuncts []term.ID) (words itp.Symbols) {
	s := j.Store
	if s.Size(conjuncts...) > 2*itp.SmallPart {
		return nil
	}
	for _, c := range j.NewSource(conjuncts, nil, shared).Conjuncts() {
		if symbols := s.Symbols(c); slices.ContainsFunc(symbols, preferred.Has) {
			words = words.Union(slices.DeleteFunc(symbols, func(x term.ID) bool { return !shared.Has(x) || s.Width(x) < 2 }))
		}
		j.Ticks += meter.TicksPerSetup / 4
	}
	if len(words.Union(preferred)) > maxSymbols {
		return nil
	}
	return words
}

// hints returns formulas whose shared subterms are likely parts of an interpolant: a side
// as it is written, and what is left of it, and of the paths of some models, without its local symbols.
func (j *job) hints(conjuncts []term.ID, paths [][]term.ID, shared itp.Symbols) []term.ID {
	s := j.Store
	formulas := slices.Clone(conjuncts)
	project := func(conjuncts []term.ID) {
		rest := project.Invert(j.Meter, s, conjuncts, shared.Has)
		formulas = slices.Concat(formulas, rest, project.Suggest(j.Meter, s, rest, shared.Has))
	}
	if s.Size(conjuncts...) > itp.SmallPart {
		return formulas
	}
	project(conjuncts)
	for _, literals := range paths {
		if !slices.Equal(literals, s.Conjuncts(conjuncts...)) {
			project(literals)
		}
	}
	solution := linear.Solve(j.Context, s, conjuncts, shared.Has)
	j.Ticks += solution.Ticks
	for _, c := range solution.Conjuncts {
		formulas = append(formulas, itp.Shorten(s, c))
	}
	return formulas
}

// paths returns the distinct paths of a few of the models of small conjuncts.
func (j *job) paths(conjuncts []term.ID, models []sample.Point) (paths [][]term.ID) {
	if j.Store.Size(conjuncts...) > itp.SmallPart {
		return nil
	}
	for i := 0; i < len(models) && len(paths) < branches && !j.Spent(); i += 1 + len(models)/(3*branches) {
		if literals := j.path(conjuncts, models[i]); !slices.ContainsFunc(paths, func(old []term.ID) bool { return slices.Equal(old, literals) }) {
			paths = append(paths, literals)
		}
	}
	return paths
}

// path returns the literals that make conjuncts true in a model, with each choice between words settled as there.
func (j *job) path(conjuncts []term.ID, model sample.Point) (literals []term.ID) {
	s := j.Store
	program := sample.NewProgram(j.Meter, s, conjuncts...)
	program.Run(model)
	holds := func(t term.ID) bool { return program.Value(t).Bit(0) }
	var settled table.Table[term.ID, term.ID]
	for t := range s.Walk(conjuncts...) {
		if j.Ticks += meter.TicksPerTerm; s.Op(t) == term.Ite {
			settled.Set(t, settled.Get(s.Reasons(t, holds)[1]))
		} else {
			settled.Set(t, s.Over(t, settled.Get))
		}
	}
	var seen table.Table[term.ID, bool]
	for todo := slices.Clone(conjuncts); len(todo) > 0; todo = todo[1:] {
		t := todo[0]
		if seen.Get(t) {
			continue
		}
		seen.Set(t, true)
		switch todo = append(todo, s.Reasons(t, holds)...); {
		case !s.Op(t).Compares() || s.Width(s.Arg(t, 0)) <= 0:
		case holds(t):
			literals = append(literals, settled.Get(t))
		default:
			literals = append(literals, itp.Negate(s, settled.Get(t)))
		}
	}
	return literals
}
