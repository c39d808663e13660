package engine

// goodEnough is the size of an interpolant that is not worth a second method.
// Substitution gives exact images, with which a model checker counts up for ever, so it gets less credit.
var goodEnough = map[string]int{ByGuess: 6, BySubstitution: 1}

// hopelessFactor is how many gates of the proof, for each operator of a word-level answer, are not worth lifting.
const hopelessFactor = 100

// A share is the budget of a method at the default effort: so many ticks, and
// so many more for every hundred that the refutation took.
type share struct{ ticks, percent int64 }

var (
	substitutionShare = share{2_000_000, 20}
	guessShare        = share{2_000_000, 20}
	coverShare        = share{8_000_000, 150}
	sweepShare        = share{2_000_000, 30}
	bulkySweepShare   = share{12_000_000, 50}
)

// bulkySize is the size above which the proof's interpolant has enough to lose for a long sweep.
const bulkySize = 100

// effortPercent scales every budget.
var effortPercent = [...]int64{0, 25, 100, 1000}

func (j *job) budget(s share) int64 {
	return (s.ticks + j.search.ticks*s.percent/100) * effortPercent[j.opts.Effort] / 100
}
