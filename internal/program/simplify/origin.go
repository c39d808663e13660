package simplify

import (
	"cmp"
	"slices"

	"github.com/bitcraig/bitcraig/internal/base/table"
	"github.com/bitcraig/bitcraig/internal/program"
	"github.com/bitcraig/bitcraig/internal/word/term"
)

// An origin says how a clause was made from those before the pass, so that evaluation alone maps a step back.
type origin struct {
	cases   []instance          // of which the first applies whose guard holds
	defined map[term.ID]term.ID // the symbols that were eliminated, by terms over the others
}

// An instance is a clause of the source, within a clause of the result.
type instance struct {
	clause int
	images map[term.ID]term.ID // of the symbols that were renamed
	guard  term.ID
	inner  *instance // that derives the atom at place, if that was inlined
	place  int
}

func from(clause int) origin { return origin{cases: []instance{{clause: clause, guard: term.True}}} }

// Derivation maps a derivation back to the source.
func (s Step) Derivation(d program.Derivation) program.Derivation {
	for _, p := range slices.Backward(s.passes) {
		d = p.derivation(d)
	}
	return d
}

func (p pass) derivation(d program.Derivation) program.Derivation {
	w := writer{Program: p.source}
	places := make([]int, len(d))
	for k, step := range d {
		o := p.origins[step.Clause]
		m := term.NewModel(w.Store, func(symbol term.ID) term.ID {
			if t := cmp.Or(o.defined[symbol], step.Values[symbol]); t != term.None {
				return t
			}
			return w.Store.Nth(w.Store.Sort(symbol), 0)
		})
		premises := table.Map(step.Premises, func(premise int) int { return places[premise] })
		// If no guard holds, the step was wrong, and stays so.
		taken := o.cases[max(slices.IndexFunc(o.cases, func(c instance) bool { return m.Holds(c.guard) }), 0)]
		if taken.inner != nil {
			end := taken.place + len(w.Clauses[taken.inner.clause].Body)
			inner := w.write(*taken.inner, slices.Clone(premises[taken.place:end]), m)
			premises = slices.Replace(premises, taken.place, end, inner)
		}
		places[k] = w.write(taken, premises, m)
	}
	return w.steps
}

// A writer collects a derivation.
type writer struct {
	*program.Program
	steps program.Derivation
	heads [][]term.ID
}

// write adds a step, and returns its place.
func (w *writer) write(in instance, premises []int, m *term.Model) int {
	s, c := w.Store, w.Clauses[in.clause]
	step := program.Step{Clause: in.clause, Premises: premises, Values: map[term.ID]term.ID{}}
	for _, symbol := range s.Symbols(c.Terms()...) {
		step.Values[symbol] = m.Value(cmp.Or(in.images[symbol], symbol))
	}
	for i, a := range c.Body { // m knows nothing of arguments that were dropped
		for j, arg := range a.Args {
			if s.Op(arg) == term.Var {
				step.Values[arg] = w.heads[premises[i]][j]
			}
		}
	}
	w.steps, w.heads = append(w.steps, step), append(w.heads, table.Map(c.Head.Args, w.Model(step).Value))
	return len(w.steps) - 1
}
