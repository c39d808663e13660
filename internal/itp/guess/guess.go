// Package guess interpolates by guessing word-level facts from samples, and proving them.
//
// The facts are those of Daikon (Ernst, Cockrell, Griswold and Notkin, 2001), and the loop is the
// guess-and-check of Sharma, Gupta, Hariharan, Aiken, Liang and Nori (ESOP 2013).
package guess

import (
	"context"
	"math/rand/v2"
	"slices"

	"github.com/bitcraig/bitcraig/internal/base/table"
	"github.com/bitcraig/bitcraig/internal/itp"
	"github.com/bitcraig/bitcraig/internal/smt/decide"
	"github.com/bitcraig/bitcraig/internal/word/linear"
	"github.com/bitcraig/bitcraig/internal/word/term"
)

// A language says which facts are guessed, beyond single atoms.
type language int

const (
	conjunctions language = iota
	clauses               // bounds on differences and sums, and short clauses
	guarded               // any plain fact, under one of the problem's atoms
)

// attempts lists what is tried, the likeliest first. A dual attempt guesses on the B side, and negates.
var attempts = []struct {
	language language
	dual     bool
}{{conjunctions, false}, {conjunctions, true}, {guarded, false}, {clauses, false}, {guarded, true}, {clauses, true}}

const (
	// leastTicksPerTerm is the budget below which a problem is too large to try.
	leastTicksPerTerm = 4000
	// shortEnough is the mean size of interpolants at which the search for shorter ones stops.
	shortEnough = 3
	// secondThoughts is the least budget for improving on an answer, for each of its operators.
	secondThoughts = 300_000
	// Refuted guesses that an attempt survives, in all and for each part.
	refutations, refutationsPerPart = 24, 12
)

// Interpolants returns proved interpolants made of word-level facts, or nil, and the ticks of budget that it spent.
//
// Each cut proposes what holds in all of its samples. From the root down, a
// part takes the cheapest of its children's proposals that give its own goal,
// and those become the children's goals. A goal that fails yields a new sample,
// which refutes it and others like it. So only facts that are needed get proved.
func Interpolants(ctx context.Context, circuit *decide.Circuit, problem itp.Problem, budget int64) (interpolants []term.ID, ticks int64) {
	s := circuit.Store
	size := 0
	for i, attempt := range attempts {
		p := problem
		if attempt.dual {
			// On a sequence, the other side rarely improves on an answer.
			if !problem.IsPath() || len(interpolants) > 1 {
				continue
			}
			p = problem.Reversed()
		}
		cuts := p.Cuts(ctx, s, (budget-ticks)/leastTicksPerTerm)
		if cuts == nil {
			break
		}
		g := &guesser{ctx: ctx, circuit: circuit, store: s, language: attempt.language, limit: (budget - ticks) / 2}
		if i == 0 || interpolants != nil {
			g.limit += g.limit / 2
		}
		found := g.run(p, cuts)
		if ticks += g.ticks; found == nil || interpolants != nil && itp.TotalSize(s, found) >= size {
			continue
		}
		if interpolants, size = found, itp.TotalSize(s, found); attempt.dual {
			interpolants = itp.Mirrored(s, found)
		}
		if size <= shortEnough*len(found) {
			break
		}
		budget = min(budget, ticks+max(3*g.ticks, secondThoughts*int64(size)))
	}
	return interpolants, ticks
}

// A guesser makes one attempt, in one language and from one side.
type guesser struct {
	ctx          context.Context
	circuit      *decide.Circuit
	store        *term.Store
	language     language
	ticks, limit int64
	patience     int // refuted guesses left
	rng          *rand.Rand

	constants map[int][]term.Value // of the problem, by width
	orders    []order              // those that the problem suggests
	sizes     table.Table[term.ID, int]
	scratch   table.Table[term.ID, term.Value] // the values in a walk's last step
}

// A node is a part, with what is known and guessed of it.
type node struct {
	itp.Cut
	part []term.ID
	// step is the part with all but its inputs substituted away, where that can be done.
	step  *linear.Solution
	below []*node

	vocabulary
	samples []point   // models of the part under all that its children proposed at the time
	regions []*region // of all samples, and then of those under each guard
	models  []point   // of the part alone, in which some goal failed

	// proved gives, for each goal that was proved, the children's goals that it rests on.
	proved map[term.ID][]term.ID
}

func (g *guesser) exhausted() bool { return g.ticks > g.limit || g.patience < 0 || g.ctx.Err() != nil }

func (g *guesser) run(problem itp.Problem, cuts []itp.Cut) []term.ID {
	g.patience, g.rng = refutations+refutationsPerPart*len(cuts), rand.New(rand.NewPCG(1, uint64(g.language)))
	g.survey(slices.Concat(problem.Parts...))
	nodes := make([]*node, len(cuts))
	for i, c := range cuts {
		nodes[i] = &node{Cut: c, part: problem.Parts[i], proved: map[term.ID][]term.ID{}}
		for _, child := range c.Children {
			nodes[i].below = append(nodes[i].below, nodes[child])
		}
		if nodes[i].step = g.solve(problem.Parts[i], c.Inputs.Has); g.exhausted() {
			return nil
		}
	}
	root := len(nodes) - 1
	for i, n := range nodes[:root] {
		g.gatherVocabulary(n, nodes[problem.Parent[i]])
		if g.explore(n, nil, firstSteps); g.exhausted() {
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
			g.explore(n, counterexample, laterSteps)
			return false
		}
		if !g.exhausted() && !g.delegate(n, goal, facts) {
			g.explore(n, nil, laterSteps)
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

func (g *guesser) solve(conjuncts []term.ID, keep func(term.ID) bool) *linear.Solution {
	solution := linear.Solve(g.ctx, g.store, conjuncts, keep)
	g.ticks += solution.Ticks + ticksPerSetup
	return solution
}

func (g *guesser) apply(solution *linear.Solution, t term.ID) term.ID {
	before := solution.Ticks
	t = solution.Apply(t)
	g.ticks += solution.Ticks - before
	return t
}
