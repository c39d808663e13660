package invariant

import (
	"slices"

	"github.com/bitcraig/bitcraig/internal/candidate/region"
	"github.com/bitcraig/bitcraig/internal/program"
	"github.com/bitcraig/bitcraig/internal/sat"
	"github.com/bitcraig/bitcraig/internal/word/term"
)

// The guessed facts are kept while they are inductive together, as in Houdini (Flanagan and Leino). But only those
// get proved that the failure asks for, as in Sorcar (Neider, Saha, Garg and Madhusudan, SAS 2019): a goal takes
// the premises that its countermodels violate, and those become goals in turn. A countermodel that
// violates no fact is a counterexample to induction. Its end becomes a sample, which refutes the goal.

// A style says which facts are guessed.
type style struct {
	words   func(*graph, *place) *region.Vocabulary
	guarded func(*graph, *place) *region.Vocabulary // for the facts under each guard
	guards  func(*graph, *place) []term.ID          // or nil
}

const (
	// Runs take so many steps for each place before the first guess. Facts under guards need more, as each guard gets only some.
	firstSteps, guardedSteps = 40, 160
	// laterSteps are taken from each counterexample.
	laterSteps = 8
	// maxModels is how many models of a rule are kept, to be tried before the solver is asked.
	maxModels = 24
	// maxSplits is how many guarded equations of one query are split on, so that they can be substituted.
	maxSplits = 3
	// checksPerBudget is how many checks may prove too hard before the ticks of an engine are gone, roughly.
	checksPerBudget = 3
)

// A premise is a fact about one use in the body of a rule.
type premise struct {
	use int
	fact
}

// An obligation says that a rule gives a fact about its head.
type obligation struct {
	*rule
	goal fact
}

// A claim names an obligation.
type claim struct {
	*rule
	goal term.ID
}

func (o obligation) claim() claim { return claim{o.rule, o.goal.formula} }

// A step is a model of a rule.
type step struct {
	body []state
	head state
}

// A prover is one attempt to solve a graph by guessed facts.
type prover struct {
	*graph
	guessers []*guesser // by place
	chosen   map[claim][]premise
	gaveUp   bool // on a fact that was too hard
}

func (st *style) guess(g *graph) (solution program.Solution, isOpen bool) {
	p, start := g.paused[st], g.Ticks
	if delete(g.paused, st); p == nil {
		if p = st.newProver(g); p == nil {
			return nil, !g.hasFailed
		}
	}
	for !g.Spent() {
		o, isLeft := p.nextObligation()
		if !isLeft {
			g.Within(g.Ticks-start, p.minimize)
			return p.solution(), false
		}
		if !p.discharge(o) {
			break
		}
	}
	if g.Spent() && !p.gaveUp {
		g.paused[st] = p
	}
	return nil, p.gaveUp || g.Spent()
}

// newProver returns nil if a run fails, or the ticks are gone.
func (st *style) newProver(g *graph) *prover {
	steps := firstSteps
	if st.guards != nil {
		steps = guardedSteps
	}
	g.Within(g.Left()/2, func() { g.explore(steps) })
	p := &prover{graph: g, chosen: map[claim][]premise{}}
	for _, at := range g.places {
		if g.hasFailed || g.Spent() {
			return nil
		}
		p.guessers = append(p.guessers, g.newGuesser(at, st))
	}
	if g.hasFailed {
		return nil
	}
	return p
}

// proofOf returns the premises from which an obligation is proved, if all of them are still live.
func (p *prover) proofOf(o obligation) ([]premise, bool) {
	premises, isProved := p.chosen[o.claim()]
	return premises, isProved && !slices.ContainsFunc(premises, func(q premise) bool { return !p.guesserOf(o.rule, q.use).isLive(q.formula) })
}

func (p *prover) guesserOf(r *rule, use int) *guesser { return p.guessers[r.body[use].index] }

// obligations adopts just the facts that proofs lead to from the failure, and returns what must be proved of them.
func (p *prover) obligations() (all []obligation) {
	for _, h := range p.guessers {
		h.adopted = nil
	}
	owe := func(at *place, f fact) {
		for _, r := range at.in {
			all = append(all, obligation{r, f})
		}
	}
	owe(p.failure, fact{formula: term.False})
	for k := 0; k < len(all); k++ {
		premises, isProved := p.proofOf(all[k])
		for _, q := range premises {
			if h := p.guesserOf(all[k].rule, q.use); isProved && !has(h.adopted, q.formula) {
				h.adopted = append(h.adopted, q.fact)
				owe(h.place, q.fact)
			}
		}
	}
	p.Ticks += int64(len(all)) * 16
	return all
}

func has(facts []fact, formula term.ID) bool {
	return slices.ContainsFunc(facts, func(f fact) bool { return f.formula == formula })
}

// nextObligation returns one without a proof. Those of rules without a body come first, as they refute a guess at little cost.
func (p *prover) nextObligation() (next obligation, found bool) {
	for _, o := range p.obligations() {
		if _, isProved := p.proofOf(o); !isProved && (!found || len(o.body) == 0 && len(next.body) > 0) {
			next, found = o, true
		}
	}
	return next, found
}

// discharge proves an obligation or removes its goal. It reports false if the facts that are left do not exclude the failure.
func (p *prover) discharge(o obligation) bool {
	premises, model, result := p.support(o, (*guesser).exclude)
	switch {
	case result == sat.Unsat:
		p.chosen[o.claim()] = premises
	case result == sat.Sat && o.head == p.failure:
		p.hasFailed = len(o.body) == 0
		return false
	case result == sat.Sat:
		return p.learn(o.rule, model.head)
	case p.Spent():
		return true
	case o.head != p.failure:
		p.guessers[o.head.index].tooHard[o.goal.formula] = true
	case len(premises) > 0:
		last := premises[len(premises)-1]
		p.guesserOf(o.rule, last.use).tooHard[last.formula] = true
	}
	p.gaveUp = p.gaveUp || result == sat.Unknown
	return result == sat.Unsat || o.head != p.failure || len(premises) > 0
}

// learn adds a state that every inductive set of the facts has, and some that follow it. It reports whether none fails.
func (p *prover) learn(r *rule, s state) bool {
	p.guessers[r.head.index].add(s, true)
	isReal := len(r.body) == 0
	if isReal {
		r.head.reached = append(r.head.reached, s)
	}
	fails := p.follow(r.head, s, laterSteps, func(at *place, s state) { p.guessers[at.index].add(s, false) })
	p.hasFailed = fails && isReal
	return !fails
}

// support looks for few premises that prove an obligation. If exclude has none against a countermodel, it returns that.
func (p *prover) support(o obligation, exclude func(*guesser, state) (fact, bool)) ([]premise, step, sat.Result) {
	var premises []premise
	for k, u := range o.body {
		if u.place == o.head {
			premises = append(premises, premise{k, o.goal})
		}
	}
	given := len(premises)
	for {
		model, result := p.check(o, premises)
		if result == sat.Unsat {
			break
		} else if result == sat.Unknown || p.Spent() {
			return premises, model, sat.Unknown
		}
		best := premise{use: -1}
		for k, s := range model.body {
			if f, found := exclude(p.guesserOf(o.rule, k), s); found && (best.use < 0 || f.cost < best.cost) {
				best = premise{k, f}
			}
		}
		if p.Spent() {
			return premises, model, sat.Unknown
		} else if best.use < 0 {
			return premises, model, sat.Sat
		}
		premises = append(premises, best)
	}
	if len(premises) > given {
		// The last is needed. Of the others, those that would be new go first, and the dearest among them.
		optional := slices.Clone(premises[given : len(premises)-1])
		slices.SortStableFunc(optional, func(a, b premise) int { return p.price(o.rule, b) - p.price(o.rule, a) })
		for _, q := range optional {
			rest := slices.DeleteFunc(slices.Clone(premises), func(other premise) bool { return other == q })
			if _, result := p.check(o, rest); result == sat.Unsat {
				premises = rest
			}
		}
	}
	return premises, step{}, sat.Unsat
}

func (p *prover) price(r *rule, q premise) int {
	if has(p.guesserOf(r, q.use).adopted, q.formula) {
		return 0
	}
	return q.cost
}

// check looks for a step of the rule from the premises that breaks the goal.
func (p *prover) check(o obligation, premises []premise) (step, sat.Result) {
	for _, proof := range o.proofs[o.goal.formula] {
		if !slices.ContainsFunc(proof, func(q premise) bool { return !slices.Contains(premises, q) }) {
			return step{}, sat.Unsat
		}
	}
	for _, m := range slices.Backward(o.models) {
		if !p.holds(o.goal.formula, m.head) && !slices.ContainsFunc(premises, func(q premise) bool { return !p.holds(q.formula, m.body[q.use]) }) {
			return m, sat.Sat
		}
	}
	s, goal := p.Store, o.after.Map(o.goal.formula)
	conjuncts := append(slices.Clone(o.guard), s.Not(goal))
	var splits [][2]term.ID
	for _, q := range premises {
		before := o.body[q.use].before
		if formula := before.Map(q.formula); formula == goal {
			return step{}, sat.Unsat
		} else if q.guard != term.True && s.Op(q.atom) == term.Eq && p.size(q.atom) > 1 && len(splits) < maxSplits {
			splits = append(splits, [2]term.ID{s.Not(before.Map(q.guard)), before.Map(s.And(q.guard, q.atom))})
		} else {
			conjuncts = append(conjuncts, formula)
		}
	}
	for choice := range 1 << len(splits) {
		all := slices.Clone(conjuncts)
		for i, split := range splits {
			all = append(all, split[choice>>i&1])
		}
		if m, result := p.decide(o.rule, all); result != sat.Unsat {
			return m, result
		}
	}
	o.proofs[o.goal.formula] = append(o.proofs[o.goal.formula], slices.Clone(premises))
	return step{}, sat.Unsat
}

// decide looks for a model of conjuncts over the symbols of a rule. It starts from a sample, where most facts hold.
func (p *prover) decide(r *rule, conjuncts []term.ID) (m step, result sat.Result) {
	if p.Spent() {
		return m, sat.Unknown
	}
	source := p.NewSource(conjuncts, append(r.inputs(), r.locals...), nil)
	if len(r.body) > 0 {
		for samples, n := p.guesserOf(r, 0).samples, 0; n < min(len(samples), 4); n++ {
			source.Remember(samples[p.Random.IntN(len(samples))])
		}
	}
	point, result := source.Decide(term.True, p.Left()/checksPerBudget)
	if result == sat.Sat {
		value := term.NewEvaluator(p.Store, func(x term.ID) term.Value { return point[x] }).Value
		for _, u := range r.body {
			m.body = append(m.body, p.stateOf(u.place, u.args, value))
		}
		m.head = p.stateOf(r.head, r.args, value)
		r.models = append(r.models[max(len(r.models)+1-maxModels, 0):], m)
	}
	return m, result
}

// minimize drops each adopted fact that the others can do without, the dearest first.
func (p *prover) minimize() {
	for _, h := range p.guessers {
		for _, f := range slices.Backward(slices.SortedStableFunc(slices.Values(h.adopted), byCost)) {
			if len(h.adopted) > 1 && has(h.adopted, f.formula) && !p.Spent() {
				p.drop(h, f)
			}
		}
	}
}

// drop changes the proofs that use a fact to use other adopted ones, if it can do so for all.
func (p *prover) drop(from *guesser, dropped fact) {
	others := func(h *guesser, s state) (fact, bool) {
		return h.cheapest(slices.DeleteFunc(slices.Clone(h.adopted), func(f fact) bool { return h == from && f.formula == dropped.formula }), s)
	}
	users := slices.DeleteFunc(p.obligations(), func(o obligation) bool {
		return o.head == from.place && o.goal.formula == dropped.formula || !slices.ContainsFunc(p.chosen[o.claim()], func(q premise) bool {
			return q.formula == dropped.formula && o.body[q.use].place == from.place
		})
	})
	proofs := make([][]premise, len(users))
	for i, o := range users {
		var result sat.Result
		if proofs[i], _, result = p.support(o, others); result != sat.Unsat {
			return
		}
	}
	for i, o := range users {
		p.chosen[o.claim()] = proofs[i]
	}
	p.obligations()
}

func (p *prover) solution() program.Solution {
	solution := make(program.Solution, len(p.guessers))
	for i, h := range p.guessers {
		solution[i] = term.True
		for _, f := range slices.SortedStableFunc(slices.Values(h.adopted), byCost) {
			solution[i] = p.Store.And(solution[i], f.formula)
		}
	}
	return solution
}
