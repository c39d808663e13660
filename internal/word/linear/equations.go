package linear

import (
	"slices"

	"github.com/bitcraig/bitcraig/internal/base/meter"
	"github.com/bitcraig/bitcraig/internal/word/term"
)

// longSum is the number of words in an equation from which a SAT solver is slow to reorder its adders.
const longSum = 4

// Equations is the theory of the linear equations in some formulas, for a solver that knows only the truth of their atoms.
type Equations struct {
	Long []term.ID // the atoms with long sums

	expander
	work    *meter.Meter
	atoms   []equation // of the widths of those
	choices []term.ID  // the if-then-elses of those widths
}

type equation struct {
	atom       term.ID
	difference sum
}

// NewEquations returns the theory of formulas. If work runs out, it has no atom.
func NewEquations(work *meter.Meter, s *term.Store, formulas []term.ID) *Equations {
	e, widths := &Equations{expander: expander{store: s, ticks: new(int64), keepsChoices: true}, work: work}, map[int]bool{}
	for t := range s.Walk(formulas...) {
		switch args := s.Args(t); {
		case s.Op(t) == term.Ite:
			e.choices = append(e.choices, t)
		case s.Op(t) == term.Eq && s.Width(args[0]) > 1:
			difference := e.polynomial(args[0]).minus(e.polynomial(args[1]))
			if !e.spend(difference) {
				return new(Equations)
			}
			if e.atoms = append(e.atoms, equation{t, difference}); len(difference.summands) >= longSum {
				e.Long, widths[difference.width()] = append(e.Long, t), true
			}
		}
	}
	e.atoms = slices.DeleteFunc(e.atoms, func(q equation) bool { return !widths[q.difference.width()] })
	e.choices = slices.DeleteFunc(e.choices, func(t term.ID) bool { return !widths[s.Width(t)] })
	// A model makes many words equal by chance. Such equations come last, so that a lemma uses them only if it must.
	slices.SortStableFunc(e.atoms, func(a, b equation) int { return len(b.difference.summands) - len(a.difference.summands) })
	work.Ticks += *e.ticks
	return e
}

func (e *Equations) spend(row sum) bool {
	return e.work.Spend((1 + len(row.summands)) * 2 * int(meter.ValueTicks(row.width())))
}

// Lemma returns a valid clause that is false if atoms and conditions have the given truth, or term.None.
func (e *Equations) Lemma(holds func(term.ID) bool) term.ID {
	s, rows := e.store, echelon{Equations: e, solved: map[term.ID]int{}}
	for _, t := range e.choices {
		condition, branch := s.Arg(t, 0), s.Arg(t, 1)
		if !holds(condition) {
			condition, branch = s.Not(condition), s.Arg(t, 2)
		}
		rows.add(single(t, s.Width(t)).minus(e.polynomial(branch)), condition)
	}
	var denied []equation
	for _, q := range e.atoms {
		if !holds(q.atom) {
			denied = append(denied, q)
		} else if rest := rows.add(q.difference, q.atom); rows.isConstant(rest) && !rest.constant.Is(0) {
			return s.Not(rows.premises(rest))
		}
	}
	for _, q := range denied {
		if rest := rows.reduced(q.difference); rows.isConstant(rest) && rest.constant.Is(0) {
			return s.Or(s.Not(rows.premises(rest)), q.atom)
		}
	}
	return term.None
}

// firstTag is beyond all words.
const firstTag term.ID = 1 << 31

// An echelon is sums that are zero, after Gaussian elimination. Each gets a tag as
// one more summand, so that a combination of them tells which it is made of.
type echelon struct {
	*Equations
	rows    []sum
	reasons []term.ID       // by row
	solved  map[term.ID]int // the row of a pivot, whose coefficient is 1 there
}

// add returns what the earlier rows leave of a new one. A row without an odd coefficient is lost.
func (r *echelon) add(row sum, reason term.ID) sum {
	row = r.reduced(row.plus(single(firstTag+term.ID(len(r.rows)), row.width())))
	for _, x := range slices.Backward(row.summands) {
		if x.word < firstTag && x.coefficient.Bit(0) {
			r.solved[x.word], row = len(r.rows), row.times(Inverse(x.coefficient))
			break
		}
	}
	r.rows, r.reasons = append(r.rows, row), append(r.reasons, reason)
	return row
}

// reduced takes each row once at most, the earliest first, since a row has only the pivots of later ones. It stops when the work is spent.
func (r *echelon) reduced(row sum) sum {
	for r.spend(row) {
		earliest, factor := len(r.rows), term.Value{}
		for _, x := range row.summands {
			if i, isPivot := r.solved[x.word]; isPivot && i < earliest {
				earliest, factor = i, x.coefficient
			}
		}
		if earliest == len(r.rows) {
			break
		}
		row = row.minus(r.rows[earliest].times(factor))
	}
	return row
}

func (r *echelon) isConstant(row sum) bool {
	return len(row.summands) == 0 || row.summands[0].word >= firstTag
}

// premises returns the conjunction of the reasons for a constant row.
func (r *echelon) premises(row sum) term.ID {
	all := term.True
	for _, tag := range row.summands {
		all = r.store.And(all, r.reasons[tag.word-firstTag])
	}
	return all
}
