// Package guess interpolates by guessing word-level facts from samples, and proving them.
// It finds conjunctions only, but among many words; package enumerate finds any short formula over a few.
//
// The facts are those of Daikon (Ernst, Cockrell, Griswold and Notkin, 2001), and the loop is the
// guess-and-check of Sharma, Gupta, Hariharan, Aiken, Liang and Nori (ESOP 2013).
package guess

import (
	"context"
	"slices"

	"github.com/bitcraig/bitcraig/internal/base/meter"
	"github.com/bitcraig/bitcraig/internal/base/option"
	"github.com/bitcraig/bitcraig/internal/base/table"
	"github.com/bitcraig/bitcraig/internal/candidate/region"
	"github.com/bitcraig/bitcraig/internal/itp"
	"github.com/bitcraig/bitcraig/internal/smt/decide"
	"github.com/bitcraig/bitcraig/internal/smt/sample"
	"github.com/bitcraig/bitcraig/internal/word/term"
)

const (
	// leastTicksPerTerm is the budget below which a problem is too large to try.
	leastTicksPerTerm = 4000
	// shortEnough is the size of an interpolant at which the search for shorter ones stops.
	shortEnough = 3
	// secondThoughts is the budget for improving on an answer, for each of its operators, and the least for one check
	// that could only do that. It is twice the head start of the SAT solver in package sample, some milliseconds.
	secondThoughts = 300_000
	// refutations is how many refuted guesses an attempt survives for each part, and twice more in all.
	refutations = 12
)

// Interpolants returns proved interpolants made of word-level facts, or nil, and the ticks of budget that it spent.
//
// Each cut proposes what holds in all of its samples. From the root down, a
// part takes the cheapest of its children's proposals that give its own goal,
// and those become the children's goals. A goal that fails yields a new sample,
// which refutes it and others like it. So only facts that are needed get proved.
//
// It guesses on the side of A and then, unless that gave a short answer, on the side of B.
func Interpolants(ctx context.Context, circuit *decide.Circuit, opts *option.Set, problem itp.Problem, budget int64) (interpolants []term.ID, ticks int64) {
	s := circuit.Store
	attempt := func(p itp.Problem, budget int64) []term.ID {
		cuts := p.Cuts(ctx, s, budget/leastTicksPerTerm)
		if cuts == nil {
			return nil
		}
		g := &guesser{Sampler: sample.NewSampler(&meter.Meter{Context: ctx, Limit: budget * 3 / 4}, circuit, opts)}
		found := g.run(p, cuts)
		ticks += g.Ticks
		return found
	}
	interpolants = attempt(problem, budget)
	size := itp.TotalSize(s, interpolants)
	// On a sequence, the other side rarely improves on an answer.
	if !problem.IsPath() || len(interpolants) > 1 || interpolants != nil && size <= shortEnough {
		return interpolants, ticks
	}
	if budget -= ticks; interpolants != nil {
		budget = min(budget, secondThoughts*int64(size))
	}
	if dual := attempt(problem.Reversed(), budget); dual != nil && (interpolants == nil || itp.TotalSize(s, dual) < size) {
		interpolants = itp.Mirrored(s, dual)
	}
	return interpolants, ticks
}

// A guesser makes one attempt, from one side.
type guesser struct {
	*sample.Sampler
	patience int // refuted guesses left

	constants map[int][]term.Value // of the problem, by width
	orders    []region.Order       // those that the problem suggests
	classes   table.Sets[term.ID]  // of comparable words
	sizes     table.Table[term.ID, int]
}

// A node is a part, with what is known and guessed of it.
type node struct {
	itp.Cut
	part []term.ID
	// step is the part with all but its inputs substituted away, where that can be done.
	step  *sample.Source
	below []*node

	vocabulary
	summary         // the root has none
	samples []point // models of the part under all that its children proposed at the time
	models  []point // of the part alone, in which some goal failed

	// proved gives, for each goal that was proved, the children's goals that it rests on.
	proved map[term.ID][]term.ID
}

func (g *guesser) exhausted() bool { return g.Spent() || g.patience < 0 }

func (g *guesser) run(problem itp.Problem, cuts []itp.Cut) []term.ID {
	g.patience = refutations * (2 + len(cuts))
	g.survey(slices.Concat(problem.Parts...))
	g.joinComparable(slices.Concat(problem.Parts...))
	nodes := make([]*node, len(cuts))
	for i, c := range cuts {
		nodes[i] = &node{Cut: c, part: problem.Parts[i], proved: map[term.ID][]term.ID{}}
		for _, child := range c.Children {
			nodes[i].below = append(nodes[i].below, nodes[child])
		}
		if nodes[i].step = g.NewSource(problem.Parts[i], c.Scope, c.Inputs); g.exhausted() {
			return nil
		}
	}
	root := len(nodes) - 1
	for i, n := range nodes[:root] {
		g.gatherVocabulary(n, nodes[problem.Parent[i]])
		if g.explore(n, nil, firstDraws); g.exhausted() {
			return nil
		}
	}
	if !g.prove(nodes[root], term.False) {
		return nil
	}
	goals := make([]term.ID, len(nodes))
	goals[root] = term.False
	for i, n := range slices.Backward(nodes) {
		for k, child := range n.Children {
			goals[child] = n.proved[goals[i]][k]
		}
	}
	return goals[:root]
}

// prove reports whether goal follows from the subtree of n. If it does not,
// either a sample of n refutes the goal, or the attempt is exhausted.
func (g *guesser) prove(n *node, goal term.ID) bool {
	for !g.exhausted() {
		if _, known := n.proved[goal]; known {
			return true
		}
		if slices.ContainsFunc(n.samples, func(p point) bool { return !g.holds(p, goal) }) {
			return false
		}
		facts, counterexample := g.choose(n, goal)
		if counterexample != nil {
			g.patience--
			g.addSample(n, counterexample, true)
			g.explore(n, counterexample, laterDraws)
			return false
		}
		if !g.exhausted() && !g.delegate(n, goal, facts) {
			g.explore(n, nil, laterDraws)
		}
	}
	return false
}

// delegate proves the facts that a goal rests on, each in the child that proposed it.
func (g *guesser) delegate(n *node, goal term.ID, facts []fact) bool {
	goals := make([]term.ID, len(n.below))
	for i, child := range n.below {
		goals[i] = g.conjunction(slices.DeleteFunc(slices.Clone(facts), func(f fact) bool { return f.child != i }))
		if !g.prove(child, goals[i]) {
			return false
		}
	}
	n.proved[goal] = goals
	return true
}
