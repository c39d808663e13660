// Package floats interpolates formulas with floats in terms of numbers: their classes, orders and ranges.
//
// It takes one cut at a time, between the answers that the cuts around it have so far. Ranges, pushed through each
// side, give facts that need no proof (Brain, D'Silva, Griggio, Haller and Kroening, "Interpolation-Based
// Verification of Floating-Point Programs with Abstract CDCL"). Substitution gives exact images. Otherwise a short
// formula over such atoms is fitted to models of the two sides, and each failed proof brings one more model.
package floats

import (
	"slices"

	"github.com/bitcraig/bitcraig/internal/base/meter"
	"github.com/bitcraig/bitcraig/internal/base/option"
	"github.com/bitcraig/bitcraig/internal/itp"
	"github.com/bitcraig/bitcraig/internal/word/term"
)

// Method is the name of this method in reports.
const Method = "numbers"

const (
	// proofTicks is about a tenth of a second, for one proof, beyond what the whole query took.
	proofTicks = 4_000_000
	// findingProofs is how many the search for an answer at one cut may take.
	findingProofs = 6
	// shorteningProofs is how many the searches for shorter answers may take together, beside one of proofTicks for each cut.
	shorteningProofs = 2
	// maxFailures is how many cuts may fail before the others are not tried.
	maxFailures = 3
)

// A Fallback interpolates any problem, by whatever means.
type Fallback func(itp.Problem) ([]term.ID, error)

// A query is a problem, with the answers that some of its cuts have. Those always fit together.
type query struct {
	itp.Problem
	store    *term.Store
	opts     option.Set
	work     *meter.Meter
	proof    int64 // the most ticks for one
	spare    int64 // ticks that are left for shorter answers
	children [][]int
	answers  []term.ID
	numbers  []term.ID // the constants of the problem
}

// Interpolants answers a problem that took so many ticks to refute. The meter only counts, and gives the context.
func Interpolants(work *meter.Meter, s *term.Store, opts option.Set, p itp.Problem, ticks int64, fallback Fallback) (answers []term.ID, err error) {
	root := len(p.Parts) - 1
	q := &query{Problem: p, store: s, opts: opts, work: work, proof: proofTicks*int64(opts.Effort) + ticks,
		children: make([][]int, root+1), answers: make([]term.ID, root+1), numbers: constants(s, slices.Concat(p.Parts...))}
	for v, parent := range p.Parent[:root] {
		q.children[parent] = append(q.children[parent], v)
	}
	q.answers[root], q.spare = term.False, shorteningProofs*q.proof+int64(root)*proofTicks
	for v, failures := 0, 0; v < root && failures < maxFailures; v++ {
		if !q.improve(v) {
			failures++
		}
	}
	// From the root down, each answer leaves those below it the most room.
	for v, failures := root-1, 0; v >= 0; v-- {
		if (q.answers[v] != term.None || failures < maxFailures && root > 1) && !q.improve(v) {
			failures++
		}
	}
	for v := root; v >= 0 && err == nil; v-- {
		if q.answers[v] != term.None {
			q.answers[v] = withDifferences(s, q.answers[v])
			err = q.complete(v, fallback)
		}
	}
	return q.answers[:root], err
}

// improve gives a cut an answer, or a shorter one, and reports whether it has one.
func (q *query) improve(v int) bool {
	if old := q.answers[v]; old == term.None || q.store.Size(old) > 1 {
		q.answers[v] = q.newCut(q.below(v, -1), q.above(v)).separate(old)
	}
	return q.answers[v] != term.None
}

// region returns, in post-order, v and the nodes under it up to the cuts that have answers, and without the subtree of skipped.
func (q *query) region(v, skipped int) []int {
	nodes := []int{v}
	for i := 0; i < len(nodes); i++ {
		for _, child := range q.children[nodes[i]] {
			if child != skipped && q.answers[child] == term.None {
				nodes = append(nodes, child)
			}
		}
	}
	slices.Sort(nodes)
	return nodes
}

// given returns the formulas of a node, and the answers of its children but for skipped.
func (q *query) given(v, skipped int) []term.ID {
	formulas := slices.Clone(q.Parts[v])
	for _, child := range q.children[v] {
		if child != skipped && q.answers[child] != term.None {
			formulas = append(formulas, q.answers[child])
		}
	}
	return formulas
}

func (q *query) below(v, skipped int) (formulas []term.ID) {
	for _, u := range q.region(v, skipped) {
		formulas = append(formulas, q.given(u, skipped)...)
	}
	return formulas
}

// above returns what the answer of v must contradict.
func (q *query) above(v int) []term.ID {
	top := q.Parent[v]
	for q.answers[top] == term.None {
		top = q.Parent[top]
	}
	return append(q.below(top, v), q.store.Not(q.answers[top]))
}

// complete lets the fallback answer the cuts in the region of a node that has its answer.
func (q *query) complete(top int, fallback Fallback) error {
	nodes := q.region(top, -1)
	if len(nodes) == 1 {
		return nil
	}
	var p itp.Problem
	for _, v := range nodes {
		p.Parts, p.Parent = append(p.Parts, q.given(v, -1)), append(p.Parent, slices.Index(nodes, q.Parent[v]))
	}
	p.Parts[len(nodes)-1] = append(p.Parts[len(nodes)-1], q.store.Not(q.answers[top]))
	answers, err := fallback(p)
	for i, answer := range answers {
		q.answers[nodes[i]] = answer
	}
	return err
}

// withDifferences writes x + -y as x - y again.
func withDifferences(s *term.Store, t term.ID) term.ID {
	shorter := term.NewTransformer(s, func(u term.ID) term.ID {
		image, args := u, s.Args(u)
		for i := 1; i <= 2 && s.Op(u) == term.FAdd; i++ {
			if s.Op(args[i]) == term.FNeg {
				image = s.Make(term.FSub, args[0], args[3-i], s.Arg(args[i], 0))
			}
		}
		return image
	}).Map(t)
	if s.Size(shorter) < s.Size(t) {
		return shorter
	}
	return t
}
