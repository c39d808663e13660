package portfolio

import (
	"slices"

	"github.com/bitcraig/bitcraig/internal/base/table"
	"github.com/bitcraig/bitcraig/internal/itp"
	"github.com/bitcraig/bitcraig/internal/word/term"
)

// features are what the schedule asks of a query. They are computed once, before its first row.
type features struct {
	solved          int64 // the ticks of the refutation
	hasProof        bool  // cutting needs no further search
	isFirst         bool  // that this solver is asked
	isSmall         bool
	isMedium        bool // or small, by its core
	hasWords        bool // it is medium, and arithmetic rather than control logic
	followsLoss     bool // the proof has answered the query before
	followsOpenLoop bool // the last query with a loop got no invariant
}

// mediumProblem is the size up to which word-level methods are tried where nothing else has helped.
const mediumProblem = 6 * itp.SmallPart

func (j *job) survey(solved int64, hasProof bool) features {
	store, core, losses := j.env.Store, slices.Concat(j.core.Parts...), j.portfolio.losses
	f := features{
		solved: solved, isFirst: !j.portfolio.hasAnswered, hasProof: hasProof, followsLoss: losses[beforeProof] > 0, followsOpenLoop: losses[invariants] > 0,
		isSmall: store.SizeIsAtMost(itp.SmallPart, j.formulas), isMedium: store.SizeIsAtMost(mediumProblem, core),
	}
	f.hasWords = f.isMedium && hasWords(store, core...) || f.isSmall && hasWords(store, j.formulas...)
	return f
}

// hasWords reports whether formulas are arithmetic rather than control logic: a quarter
// of their symbols are data of a byte or more, or two thirds are words of any width.
func hasWords(s *term.Store, formulas ...term.ID) bool {
	words, data, symbols := 0, 0, s.Symbols(formulas...)
	for _, x := range symbols {
		if s.Width(x) > 1 {
			words++
		}
		if s.Width(x) >= 8 {
			data++
		}
	}
	return words > 0 && (4*data >= len(symbols) || 3*words >= 2*len(symbols))
}

const (
	// poorExcess is that of an answer which has taken words apart into bits.
	poorExcess = 24
	// maxEnumerated is the number of symbols in an interpolant above which enumeration finds nothing.
	maxEnumerated = 16
)

// excess returns the operators of an interpolant that word-level methods may hope to save:
// those beyond an atom and a connective for each symbol, which is what control logic takes.
func (j *job) excess(t term.ID) int {
	s := j.env.Store
	if !hasWords(s, t) {
		return 0
	}
	return max(s.Size(t)-2*len(s.Symbols(t)), 0)
}

// enumerable is excess, for an interpolant with few enough symbols.
func (j *job) enumerable(t term.ID) int {
	if len(j.env.Store.Symbols(t)) > maxEnumerated {
		return 0
	}
	return j.excess(t)
}

func (j *job) size(answer []Interpolant) int { return itp.TotalSize(j.env.Store, Terms(answer)) }

// Terms returns the formulas of an answer.
func Terms(answer []Interpolant) []term.ID {
	return table.Map(answer, func(r Interpolant) term.ID { return r.Term })
}

// isGates reports whether a cut of the draft has no term yet.
func isGates(r Interpolant) bool { return r.Term == term.None }

func totalGates(draft []Interpolant) (total int) {
	for _, r := range draft {
		if isGates(r) {
			total += r.Stages[0].Size
		}
	}
	return total
}

func mostGates(draft []Interpolant) (most int) {
	for v := range draft {
		most = max(most, totalGates(draft[v:v+1]))
	}
	return most
}
