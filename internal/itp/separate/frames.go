package separate

import (
	"context"
	"slices"

	"github.com/bitcraig/bitcraig/internal/word/term"
)

// A call or a loop leaves a frame behind: two arrays agree wherever some condition does not hold. Links can say that
// with one @diff for each store, but a SAT solver would then have to count the stores. So the part that reads a cell
// gives its index a name, which all parts share. The interpolants then speak of that one cell, and hold for any
// index, as the other parts know nothing of it. The last step, in instances.go, writes them without the quantifier.

const (
	// The search for links stalls after so many rounds, or when two arrays differ in so many cells or in so many unnamed ones.
	stallRounds, stallExceptions, stallDiffs = 8, 3, 2
	// maxReadings is how many indices are tried by themselves.
	maxReadings = 2
	// maxComparedReads bounds the reads of a part among which the first difference is chosen.
	maxComparedReads = 64
	// frameRounds is how many rounds may add links by equations to those at the named index.
	frameRounds = 4
)

func (try *attempt) isStalled(r *round) bool {
	for _, l := range r.links {
		for _, like := range try.cuts[l.cut].likenesses {
			if len(like.exceptions) >= stallExceptions || like.diffs >= stallDiffs {
				return true
			}
		}
	}
	return try.rounds >= stallRounds && r.links != nil
}

// A reading is the index of a cell that a part reads.
type reading struct {
	part  int
	index term.ID
}

// byFrames returns the interpolants, or nil if no one cell gives them.
func (r *round) byFrames(ctx context.Context, words Words) ([]term.ID, error) {
	for _, read := range r.readings() {
		index, parts := r.store.Symbol("index", r.store.Sort(read.index)), slices.Clone(r.parts)
		parts[read.part] = append(slices.Clip(parts[read.part]), r.store.Make(term.Eq, index, read.index))
		try := newQuery(r.env, r.Abstraction, r.tree, parts, index).newAttempt()
		try.linkAt(index)
		stalled, err := try.refute(ctx, remedies[:1], func(try *attempt, r *round) bool { return r.links == nil || try.rounds > frameRounds })
		if err != nil {
			return nil, err
		} else if stalled != nil {
			continue
		}
		facts, err := try.interpolate(ctx, words, nil)
		if err == nil {
			facts, err = r.withoutIndex(ctx, facts, index, read.part)
		}
		if facts != nil || err != nil {
			r.env.Log.Add("frames", 1)
			return facts, err
		}
	}
	return nil, nil
}

// linkAt links each array that two parts have, at every cut between them.
func (try *attempt) linkAt(index term.ID) {
	s, r, last := try.store, &round{query: try.query}, map[term.ID]int{}
	for v, part := range try.parts {
		for _, t := range try.termsOf(part...) {
			if !s.IsArray(s.Sort(t)) || s.Op(t) != term.Var || s.Index(s.Sort(t)) != s.Sort(index) || !s.Result(s.Sort(t)).IsWord() {
				continue
			}
			if before, isMet := last[t]; isMet {
				for _, c := range try.cutsBetween(before, v) {
					r.access(c, t, []term.ID{index}, byEquation)
				}
			}
			last[t] = v
		}
	}
	try.link(r.links)
}

// readings returns the indices to name. First come those that have been on the most gaps,
// and then the first cell at which two arrays differ, of all that the best one's part reads.
func (r *round) readings() (readings []reading) {
	s := r.store
	for v, reads := range r.reads {
		for _, read := range reads {
			if next := (reading{v, read[1]}); r.crossings[next.index] > 0 && s.Sort(next.index).IsWord() && !slices.Contains(readings, next) {
				readings = append(readings, next)
			}
		}
	}
	slices.SortStableFunc(readings, func(x, y reading) int { return r.crossings[y.index] - r.crossings[x.index] })
	if readings = readings[:min(len(readings), maxReadings)]; len(readings) == 0 {
		return nil
	}
	if first := r.firstDifference(readings[0]); first.index != readings[0].index {
		readings = append(readings, first)
	}
	return readings
}

// firstDifference chooses among the indices at which a part reads two arrays. It keeps the given one if the arrays agree at the others.
func (r *round) firstDifference(best reading) reading {
	s, chosen := r.store, best
	var reads [][]term.ID
	for _, t := range r.termsOf(r.parts[best.part]...) {
		if s.Op(t) == term.Select && len(reads) < maxComparedReads {
			reads = append(reads, s.Args(t))
		}
	}
	for i, x := range reads {
		for _, y := range reads[:i] {
			if x[1] == y[1] && x[1] != best.index && s.Sort(x[0]) == s.Sort(y[0]) && s.Sort(x[1]) == s.Sort(best.index) && s.Result(s.Sort(x[0])).IsWord() {
				chosen.index = s.Make(term.Ite, r.Equal(r.Read(x[0], x[1]), r.Read(y[0], x[1])), chosen.index, x[1])
			}
		}
	}
	return chosen
}

// noteReads remembers what the parts read in a round, and which indices cross cuts that cannot name them.
func (r *round) noteReads() {
	for v, local := range r.locals {
		for _, read := range local.Reads() {
			if key := (reading{v, r.Read(read[0], read[1])}); !r.isRead[key] {
				r.isRead[key], r.reads[v] = true, append(r.reads[v], read)
			}
		}
	}
	for _, g := range r.gaps {
		for _, index := range g.indices {
			if len(index) == 1 && !g.isShared(index[0]) {
				r.crossings[index[0]]++
			}
		}
	}
}
