package portfolio

// A share is the budget of a method at the default effort: so many ticks, and so many
// more for every hundred that the refutation took. The first lets a small query afford
// a short answer; the second keeps a large one within a multiple of its solving time.
type share struct{ ticks, percent int64 }

// The shares of the steps that improve the proof's interpolants. Those of the word-level methods are in their table.
var (
	coverShare      = share{8_000_000, 150}
	sweepShare      = share{2_000_000, 30}
	bulkySweepShare = share{12_000_000, 50}
)

// effortPercent scales every budget, by the option interpolants-effort.
var effortPercent = [...]int64{0, 25, 100, 1000}

func (j *job) budget(s share) int64 {
	return (s.ticks + j.search.Ticks()*s.percent/100) * effortPercent[j.env.Opts.Effort] / 100
}

// A backoff counts the queries in a row that the word-level methods did not win. While they
// keep losing, as on hardware, they go before the proof only after 1, 2, 4, 8... losses.
type backoff struct{ losses int }

func (b *backoff) isDue() bool     { return b.losses&(b.losses-1) == 0 }
func (b *backoff) isWinning() bool { return b.losses == 0 }
func (b *backoff) win()            { b.losses = 0 }
func (b *backoff) lose()           { b.losses++ }
