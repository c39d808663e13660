package linear

import (
	"slices"

	"github.com/bitcraig/bitcraig/internal/word/term"
)

// longSum is the number of words in an equation from which a SAT solver is slow to reorder its adders.
const longSum = 4

// Equations is the theory of the linear equations in some formulas, for a solver that knows only the truth of their atoms.
type Equations struct {
	Long []term.ID // the atoms with long sums

	expander
	atoms, choices []term.ID // the equations and if-then-elses of the widths of those
}

// NewEquations returns the theory of formulas.
func NewEquations(s *term.Store, formulas []term.ID) *Equations {
	e, widths := &Equations{expander: expander{store: s, ticks: new(int64), keepsChoices: true}}, map[int]bool{}
	for t := range s.Walk(formulas...) {
		switch {
		case s.Op(t) == term.Ite:
			e.choices = append(e.choices, t)
		case s.Op(t) == term.Eq && s.Width(s.Arg(t, 0)) > 1:
			if e.atoms = append(e.atoms, t); len(e.sides(t).summands) >= longSum {
				e.Long, widths[s.Width(s.Arg(t, 0))] = append(e.Long, t), true
			}
		}
	}
	isOther := func(t term.ID) bool { return !widths[s.Width(s.Arg(t, 1))] }
	e.atoms, e.choices = slices.DeleteFunc(e.atoms, isOther), slices.DeleteFunc(e.choices, isOther)
	// A model makes many words equal by chance. Such equations come last, so that a lemma uses them only if it must.
	slices.SortStableFunc(e.atoms, func(a, b term.ID) int { return len(e.sides(b).summands) - len(e.sides(a).summands) })
	return e
}

// Ticks returns the work so far.
func (e *Equations) Ticks() int64 { return *e.ticks }

func (e *Equations) sides(atom term.ID) sum {
	return e.polynomial(e.store.Arg(atom, 0)).minus(e.polynomial(e.store.Arg(atom, 1)))
}

// Lemma returns a valid clause that is false if atoms and conditions have the given truth, or term.None.
func (e *Equations) Lemma(holds func(term.ID) bool) term.ID {
	s := e.store
	rows := echelon{Equations: e, solved: map[term.ID]int{}}
	for _, t := range e.choices {
		condition, branch := s.Arg(t, 0), s.Arg(t, 1)
		if !holds(condition) {
			condition, branch = s.Not(condition), s.Arg(t, 2)
		}
		rows.add(e.known(t).minus(e.polynomial(branch)), condition)
	}
	var denied []term.ID
	for _, atom := range e.atoms {
		if !holds(atom) {
			denied = append(denied, atom)
		} else if rest := rows.add(e.sides(atom), atom); rows.isConstant(rest) && !rest.constant.Is(0) {
			return s.Not(rows.premises(rest))
		}
	}
	for _, atom := range denied {
		if rest := rows.reduced(e.sides(atom)); rows.isConstant(rest) && rest.constant.Is(0) {
			return s.Or(s.Not(rows.premises(rest)), atom)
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

// reduced takes each row once at most, the earliest first, since a row has only the pivots of later ones.
func (r *echelon) reduced(row sum) sum {
	for {
		r.charge(row, 4*ticksPerSummand)
		earliest, factor := len(r.rows), term.Value{}
		for _, x := range row.summands {
			if i, isPivot := r.solved[x.word]; isPivot && i < earliest {
				earliest, factor = i, x.coefficient
			}
		}
		if earliest == len(r.rows) {
			return row
		}
		row = row.minus(r.rows[earliest].times(factor))
	}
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
