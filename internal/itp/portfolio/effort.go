package portfolio

import (
	"math"

	"github.com/bitcraig/bitcraig/internal/itp/enumerate"
	"github.com/bitcraig/bitcraig/internal/word/term"
)

// million ticks take about 20 ms.
const million = 1_000_000

// An effort is the one rule for budgets: so many ticks, and so many percent of those that the refutation took, but no
// more than there is to gain. The first lets a small query afford a short answer. The second keeps a large one within
// a multiple of its solving time. A row with the zero effort has no budget, and runs to its end.
type effort struct {
	ticks, percent int64
	gain           func(*job) int64 // in ticks; it may be nil
}

var coverEffort = effort{ticks: 8 * million, percent: 150}

// effortPercent scales every budget, by the option interpolants-effort.
var effortPercent = [...]int64{0, 25, 100, 1000}

func (j *job) budget(e effort) int64 {
	ticks := e.ticks + j.solved*e.percent/100
	if e.gain != nil {
		ticks = min(ticks, e.gain(j))
	}
	return ticks * effortPercent[j.env.Opts.Effort] / 100
}

// ticksPerOperator is what it is worth to replace an answer in words. A method that beats one does so soon.
const ticksPerOperator = 100_000

// rivalOperators is the gain of any other answer than the best so far. It has no bound for the
// exact image of a large query, since what replaces that lets a model checker converge.
func rivalOperators(j *job) int64 {
	if j.best == nil || isExact(j.best) && !j.isSmall {
		return math.MaxInt64
	}
	return ticksPerOperator * int64(j.size(j.best))
}

// coveredGates is the gain of a cover that replaces many gates, and saves lifting them.
func coveredGates(j *job) int64 {
	return min(rivalOperators(j), coverEffort.ticks+j.solved*coverEffort.percent/100+1500*int64(totalGates(j.draft)))
}

// liftedOperators is the gain of a cover for a cut that has a term already.
func liftedOperators(j *job) int64 {
	if !hasTerms(j) {
		return rivalOperators(j)
	}
	if size := j.size(j.draft); size > smallCover && j.draft[0].Method == ByProof {
		return min(rivalOperators(j), ticksPerOperator*int64(size)+j.solved*coverEffort.percent/100)
	}
	return 0
}

// sweptOperators is the gain of a sweep, which leaves at least an operator to each cut. A small query can afford to look for the last few.
func sweptOperators(j *job) int64 {
	if j.isSmall {
		return rivalOperators(j)
	}
	return min(rivalOperators(j), 2*ticksPerOperator*int64(j.size(j.draft)-len(j.draft)))
}

// spareOperators is the gain of a search on arithmetic: it counts all operators but those that join a third symbol and more,
// and from the fifth on also those of its atom. Many symbols make many facts, of which a search saves none.
func spareOperators(j *job) int64 {
	s := j.env.Store
	return j.worth(func(t term.ID) int {
		symbols := len(s.Symbols(t))
		return s.Size(t) - max(symbols-2, 0) - max(symbols-4, 0)
	})
}

// excessOperators is the gain of a search on any query. Control logic has no excess, and so pays nothing.
func excessOperators(j *job) int64 { return j.worth(j.enumerable) }

// worth returns the ticks that improving the best answer is worth, by some measure of its largest cut.
func (j *job) worth(measure func(term.ID) int) int64 {
	if j.best == nil {
		return math.MaxInt64
	}
	largest := 0
	for _, r := range j.best {
		largest = max(largest, measure(r.Term))
	}
	const cutsPerSearch = 32 // cost as much as one, since most repeat the answer of their neighbour
	return enumerate.Worth(largest) * int64(cutsPerSearch-1+len(j.best)) / cutsPerSearch
}

// A backoff names rows that win and lose together. The one rule is exponential: rows that
// have lost n queries in a row are tried only if n is 0 or a power of two.
type backoff int

const (
	never       backoff = iota
	beforeProof         // it wins a query whose answer comes from any word-level method, which on hardware is rare
	longCovers
	poorAnswers
	shortening
	invariants
	longInvariants
	unrollings
	backoffs
)

// An outcome is how the rows of a backoff have fared on one query.
type outcome int

const (
	untried outcome = iota
	lost            // or passed over
	won
)

func wonIf(hasWon bool) outcome {
	if hasWon {
		return won
	}
	return lost
}

// isDue reports whether the rows of b are. Those before the proof also are if there is none.
func (j *job) isDue(b backoff) bool {
	losses := j.portfolio.losses[b]
	return b == never || losses&(losses-1) == 0 || b == beforeProof && !j.hasProof
}

// admits is isDue, and counts a loss if not.
func (j *job) admits(b backoff) bool {
	if !j.isDue(b) {
		j.note(b, lost)
	}
	return j.isDue(b)
}

func (j *job) note(b backoff, o outcome) { j.outcomes[b] = max(j.outcomes[b], o) }

// learn adds the outcomes of a query to the losses in a row.
func (p *Portfolio) learn(outcomes [backoffs]outcome) {
	p.hasAnswered = true
	for b, o := range outcomes {
		switch o {
		case won:
			p.losses[b] = 0
		case lost:
			p.losses[b]++
		}
	}
}
