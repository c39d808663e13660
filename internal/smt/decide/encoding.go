package decide

import (
	"context"

	"github.com/bitcraig/bitcraig/aig"
	"github.com/bitcraig/bitcraig/internal/base/table"
	"github.com/bitcraig/bitcraig/internal/sat"
	"github.com/bitcraig/bitcraig/internal/sat/proof"
	"github.com/bitcraig/bitcraig/internal/smt/cnf"
	"github.com/bitcraig/bitcraig/internal/smt/refine"
	"github.com/bitcraig/bitcraig/internal/word/term"
)

// A Conjunct is a piece of the assertion at Position. Assumptions follow the assertions.
type Conjunct struct {
	Term     term.ID
	Position int
}

// An encoding is one SAT solver with what it has been told. The owner of a fact is an index into conjuncts.
type encoding struct {
	*Circuit
	config  Config
	encoder *cnf.Encoder
	proof   *proof.Store

	loaded, permanent int // how many assertions are loaded, and how many of them for good
	conjuncts         []Conjunct
	frames            []frame
	retractable       []cnf.Fact // the facts of the frames, assumed at each check
	fixed             []int32    // the owners of those that have made an input constant
	roots             []aig.Lit  // the permanent facts, lemmas aside
	definitions
	standIns  refine.Set
	multiples multiples

	firstAssumption int32     // the owner of the last check's first assumption
	assumed         []term.ID // its assumptions, if they were terms
	facts           []cnf.Fact
	model           *term.Evaluator
	// novel counts the checks that assumed something for the first time, and the variables that this took.
	// Those count as dead. An assumption that comes back has its gates already, and so counts once only.
	novel struct{ checks, variables int }
}

// A frame holds the sizes to return to when the level at depth is popped.
type frame struct {
	depth, loaded, conjuncts, retractable, fixed, trail, visited, defined, standIns int
}

func newEncoding(c *Circuit, config Config) *encoding {
	e := &encoding{Circuit: c, config: config}
	opts := c.search
	if config.Light {
		opts.Disable = sat.AllTechniques
	}
	if config.Proof {
		e.proof = proof.NewStore()
		opts.Tracer = e.proof
	}
	var backend cnf.Backend
	if config.Backend != nil {
		backend = config.Backend(opts)
	} else {
		backend = sat.New(opts)
	}
	e.encoder = cnf.NewEncoder(c.Graph, backend, e.define, config.Proof)
	return e
}

// open makes what is loaded from now on belong to the level at depth.
func (e *encoding) open(depth int) {
	if n := len(e.frames); n == 0 || e.frames[n-1].depth < depth {
		e.frames = append(e.frames, frame{
			depth, e.loaded, len(e.conjuncts), len(e.retractable), len(e.fixed), e.encoder.Mark(), len(e.visited), len(e.defined), e.standIns.Len(),
		})
	}
}

// undoAbove forgets the levels above depth, and the assumptions of the last check.
func (e *encoding) undoAbove(depth int) {
	for n := len(e.frames); n > 0 && (e.frames[n-1].depth > depth || e.frames[n-1].loaded == e.loaded); n-- {
		f := e.frames[n-1]
		e.frames, e.loaded, e.retractable = e.frames[:n-1], f.loaded, e.retractable[:f.retractable]
		e.conjuncts, e.fixed = e.conjuncts[:f.conjuncts], e.fixed[:f.fixed]
		e.encoder.Undo(f.trail)
		e.truncateDefinitions(f.visited, f.defined)
		e.standIns.Truncate(f.standIns)
	}
}

// load adds the next assertions as one batch, in which each may use the definitions of the others.
func (e *encoding) load(ctx context.Context, assertions []term.ID) error {
	first := len(e.conjuncts)
	for i, assertion := range assertions {
		conjuncts, err := Conjuncts(ctx, e.Store, assertion)
		if err != nil {
			return err
		}
		for _, t := range conjuncts {
			e.conjuncts = append(e.conjuncts, Conjunct{t, e.loaded + i})
		}
	}
	if e.loaded += len(assertions); len(e.frames) == 0 {
		e.permanent = e.loaded
	}
	var facts []cnf.Fact
	var seen table.Table[aig.Lit, bool]
	others, err := e.takeDefinitions(ctx, first)
	if err != nil {
		return err
	}
	for _, owner := range others {
		root, err := e.Lit(ctx, e.conjuncts[owner].Term)
		if err != nil {
			return err
		}
		facts = e.appendSplit(facts, cnf.Fact{Lit: root, Owner: owner}, &seen)
	}
	for _, f := range facts {
		if e.mayFix(f.Lit.Node()) {
			if e.encoder.Fix(f); len(e.frames) > 0 {
				e.fixed = append(e.fixed, f.Owner)
			}
		}
	}
	if err := e.encoder.Expect(ctx, facts); err != nil {
		return err
	}
	for _, f := range facts {
		if err := e.add(ctx, f); err != nil {
			return err
		}
	}
	return nil
}

// appendSplit appends the arguments of the ANDs at the top of f, which need no variables.
func (e *encoding) appendSplit(facts []cnf.Fact, f cnf.Fact, seen *table.Table[aig.Lit, bool]) []cnf.Fact {
	for todo := []aig.Lit{f.Lit}; len(todo) > 0; {
		f.Lit, todo = todo[len(todo)-1], todo[:len(todo)-1]
		if seen.Get(f.Lit) {
			continue
		}
		seen.Set(f.Lit, true)
		n := f.Lit.Node()
		if _, _, _, isIte := e.Graph.AsIte(n); f.Lit.Inverted() || isIte || !e.Graph.IsAnd(n) {
			facts = append(facts, f)
		} else {
			a, b := e.Graph.Args(n)
			todo = append(todo, b, a)
		}
	}
	return facts
}

// add states f for as long as the current level lasts.
func (e *encoding) add(ctx context.Context, f cnf.Fact) error {
	if len(e.frames) > 0 {
		e.retractable = append(e.retractable, f)
		return e.encoder.Prepare(ctx, f)
	}
	if !f.Valid {
		e.roots = append(e.roots, f.Lit)
	}
	return e.encoder.Assert(ctx, f)
}

// assume returns the facts for a check's assumptions. In a proof they own
// gates, which no assertion may inherit, so they get a frame at depth.
func (e *encoding) assume(ctx context.Context, assumptions []term.ID, depth int) ([]cnf.Fact, error) {
	e.firstAssumption, e.assumed = int32(len(e.conjuncts)), append(e.assumed[:0], assumptions...)
	var facts []cnf.Fact
	for i, t := range assumptions {
		l, err := e.Lit(ctx, t)
		if err != nil {
			return nil, err
		}
		facts = append(facts, cnf.Fact{Lit: l, Owner: e.firstAssumption + int32(i)})
		if e.config.Proof {
			e.open(depth)
			e.conjuncts = append(e.conjuncts, Conjunct{t, e.loaded + i})
		}
	}
	return facts, nil
}

// assumptionIndex returns which of the last check's assumptions f is, or a negative number.
func (e *encoding) assumptionIndex(f cnf.Fact) int {
	if f.Valid {
		return -1
	}
	return int(f.Owner - e.firstAssumption)
}

// search asks the SAT solver once.
func (e *encoding) search(ctx context.Context, assumptions []cnf.Fact, budget int64) (sat.Result, error) {
	e.model, e.facts = nil, append(append(e.facts[:0], e.retractable...), assumptions...)
	return e.encoder.Solve(ctx, e.facts, budget)
}

// solve searches and refines until the answer holds for the real operators.
func (e *encoding) solve(ctx context.Context, assumptions []cnf.Fact, budget int64) (sat.Result, error) {
	limit := e.encoder.Ticks() + budget
	e.multiples.known = false
	for {
		if budget > 0 {
			budget = max(limit-e.encoder.Ticks(), 1)
		}
		result, err := e.search(ctx, assumptions, budget)
		if result != sat.Sat {
			return result, err
		}
		refined, err := e.refine(ctx)
		if err != nil || refined && budget == 1 {
			return sat.Unknown, err
		}
		if !refined {
			return sat.Sat, nil
		}
	}
}

// evaluator returns the model of the last check. A defined symbol takes the value of its definition.
func (e *encoding) evaluator() *term.Evaluator {
	if e.model != nil {
		return e.model
	}
	next := 0
	e.model = term.NewEvaluator(e.Store, func(symbol term.ID) term.Value {
		d := e.of.Get(symbol)
		if d.body == term.None {
			bits := e.Blaster.Blasted(symbol)
			return term.FromBits(e.Store.Width(symbol), func(i int) bool { return bits != nil && e.encoder.InputValue(bits[i]) })
		}
		// Taking the earlier definitions first keeps a long chain of them from recursing.
		for next < int(d.rank) {
			next++
			e.model.Value(e.defined[next-1])
		}
		next = max(next, int(d.rank)+1)
		return e.model.Value(d.body)
	})
	return e.model
}
