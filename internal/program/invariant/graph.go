package invariant

import (
	"slices"

	"github.com/bitcraig/bitcraig/internal/base/meter"
	"github.com/bitcraig/bitcraig/internal/base/option"
	"github.com/bitcraig/bitcraig/internal/base/table"
	"github.com/bitcraig/bitcraig/internal/candidate/local"
	"github.com/bitcraig/bitcraig/internal/program"
	"github.com/bitcraig/bitcraig/internal/program/simplify"
	"github.com/bitcraig/bitcraig/internal/smt/sample"
	"github.com/bitcraig/bitcraig/internal/word/linear"
	"github.com/bitcraig/bitcraig/internal/word/rewrite"
	"github.com/bitcraig/bitcraig/internal/word/term"
)

// A graph is a program over words, with what the engines have learned of it.
type graph struct {
	*sample.Sampler
	opts      *option.Set
	source    *program.Program
	words     *program.Program // the source, with cells for its arrays
	givenBits int              // stateBits before any word became a code
	isLarge   bool
	rewriter  *rewrite.Rewriter
	places    []*place // by relation
	failure   *place
	rules     []*rule
	clauses   []*rule // the rules before they were split at their choices between words

	meanings *term.Mapper // from a parameter that stands for a cell to the term that reads it

	survey    *survey
	evaluator evaluator
	sized     term.Walker
	sizes     table.Table[term.ID, int] // one more than that of each term sized
	steps     int                       // of runs so far
	hasFailed bool                      // a run has reached the failure
	paused    map[*style]*prover        // those that ran out of ticks
	pdr       *pdrSearch
	loopless  *simplify.Step

	interpolate simplify.Interpolate // or nil
}

// A state gives values to the parameters of a place.
type state = sample.Point

// A place is a relation.
type place struct {
	index   int
	params  []term.ID
	in, out []*rule
	hints   []term.ID
	reached []state // by runs
	// assumed is a flag that no turn of a loop sets again, or term.None. It tends to say that all inputs so far were as assumed.
	assumed term.ID
}

// A rule is a clause whose head is a function of its body and of some local symbols.
type rule struct {
	body   []use
	guard  []term.ID
	head   *place
	args   []term.ID
	locals []term.ID

	after  *term.Mapper            // from a formula about the head to one about the symbols of the rule
	search *local.Search           // for runs
	models []step                  // the latest that the solver has found
	proofs map[term.ID][][]premise // by goal: sets of premises that are known to give it
}

// A use is an atom of a body. The arguments of the first are the parameters of its place.
type use struct {
	*place
	args   []term.ID
	before *term.Mapper // from a formula about the place to one about the arguments
}

func (r *rule) isLoop() bool { return len(r.body) == 1 && r.body[0].place == r.head }

func (r *rule) terms() []term.ID { return slices.Concat(r.guard, r.args) }

func (r *rule) inputs() (symbols []term.ID) {
	for _, u := range r.body {
		symbols = append(symbols, u.args...)
	}
	return symbols
}

func newGraph(sampler *sample.Sampler, opts *option.Set, p *program.Program, hints program.Solution) *graph {
	s := p.Store
	g := &graph{Sampler: sampler, opts: opts, source: p, paused: map[*style]*prover{}, rewriter: rewrite.New(s, rewriteLevel), failure: &place{index: program.Failure}, evaluator: evaluator{Sampler: sampler}}
	candidates := make([][]term.ID, len(p.Relations))
	for i, r := range p.Relations[:min(len(hints), len(p.Relations))] {
		if hints[i] != term.None {
			candidates[i] = slices.DeleteFunc(s.Conjuncts(hints[i]), func(t term.ID) bool {
				return !s.SizeIsAtMost(maxHintSize, []term.ID{t}) || !isOver(s, t, r.Params)
			})
		}
	}
	p, candidates = g.toWords(p, candidates)
	g.words = p
	for i, r := range p.Relations {
		g.places = append(g.places, &place{index: i, params: r.Params, hints: candidates[i]})
	}
	for _, c := range p.Clauses {
		if r := g.newRule(c); r != nil {
			g.clauses = append(g.clauses, r)
		}
	}
	g.findAssumptions()
	for _, r := range g.clauses {
		g.rules = append(g.rules, g.split(r)...)
	}
	for _, r := range g.rules {
		r.head.in = append(r.head.in, r)
		for _, u := range r.body {
			if !slices.Contains(u.out, r) {
				u.out = append(u.out, r)
			}
		}
	}
	return g
}

// rewriteLevel has all the rules that shorten a term.
const rewriteLevel = 2

// newRule returns nil for a clause that never applies.
func (g *graph) newRule(c program.Clause) *rule {
	s, r := g.Store, &rule{head: g.failure, args: c.Head.Args}
	if c.Head.Relation != program.Failure {
		r.head = g.places[c.Head.Relation]
	}
	for i, a := range c.Body {
		u := use{place: g.places[a.Relation], args: g.places[a.Relation].params}
		if i > 0 {
			u.args = copies(s, u.params)
		}
		for k, arg := range a.Args {
			r.guard = append(r.guard, s.Make(term.Eq, arg, u.args[k]))
		}
		u.before = s.Substitution(u.params, u.args)
		r.body = append(r.body, u)
	}
	return g.solved(r, append(r.guard, c.Constraint), r.args)
}

func copies(s *term.Store, symbols []term.ID) []term.ID {
	return table.Map(symbols, func(x term.ID) term.ID { return s.Symbol(s.Name(x), s.Sort(x)) })
}

// solved returns a rule like r with another guard and other arguments, without the symbols that equations define. It is nil if it never applies.
func (g *graph) solved(r *rule, guard, args []term.ID) *rule {
	inputs := r.inputs()
	solution := g.eliminate(guard, inputs)
	if slices.Contains(solution.Conjuncts, term.False) {
		return nil
	}
	r = &rule{body: r.body, head: r.head, guard: solution.Conjuncts, proofs: map[term.ID][][]premise{}}
	r.args = table.Map(args, solution.Apply)
	r.locals = slices.DeleteFunc(g.Store.Symbols(r.terms()...), func(x term.ID) bool { return slices.Contains(inputs, x) })
	r.after = g.Store.Substitution(r.head.params, r.args)
	return r
}

func (g *graph) eliminate(conjuncts, kept []term.ID) *linear.Solution {
	solution := linear.Solve(g.Context, g.Store, conjuncts, func(x term.ID) bool { return slices.Contains(kept, x) })
	g.Ticks += solution.Ticks + meter.TicksPerSetup
	return solution
}
