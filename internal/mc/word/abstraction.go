package word

import (
	"cmp"
	"context"
	"slices"

	"github.com/bitcraig/bitcraig/bv"
	"github.com/bitcraig/bitcraig/internal/base/table"
	"github.com/bitcraig/bitcraig/internal/mc/session"
	"github.com/bitcraig/bitcraig/internal/program/ic3"
	"github.com/bitcraig/bitcraig/internal/program/system"
)

// An abstraction answers the queries of IC3 over predicates. Frames and cubes
// see states only through those, so a query with the concrete step is one about
// the abstract system, which is never built.
type abstraction struct {
	*system.Unrolling
	step, start *session.Session
	stepGuard   bv.Term // off while looking for bad states, which need no successor
	predicates  []bv.Term
	isInput     map[bv.Term]bool
	seen        map[bv.Term]bool // by addAtoms
	levels      []bv.Term        // each turns on its lemmas and the next level
	lemmas      []bv.Term
	cube        ic3.Cube // of the last query
}

func newAbstraction(u *system.Unrolling, options system.Options) *abstraction {
	a := &abstraction{
		Unrolling: u, step: session.New(u.Terms, options), start: session.New(u.Terms, options),
		stepGuard: u.Terms.Symbol("step", bv.Bool), isInput: map[bv.Term]bool{}, seen: map[bv.Term]bool{},
	}
	for _, input := range u.Inputs {
		a.isInput[input] = true
	}
	a.start.Assert(u.Initial())
	a.step.Assert(u.Update(0), a.stepGuard.Implies(u.Constraint), a.level(0).Implies(u.Initial()))
	return a
}

// addAtoms makes predicates of the atoms of a formula that mention only states.
func (a *abstraction) addAtoms(formula bv.Term) {
	for todo := []bv.Term{formula}; len(todo) > 0; {
		t := todo[len(todo)-1]
		todo = todo[:len(todo)-1]
		if a.seen[t] || t.Op() == bv.OpConst || t.Err() != nil {
			continue
		}
		a.seen[t] = true
		if args := t.Args(); len(args) > 0 && !slices.ContainsFunc(args, notFormula) {
			todo = append(todo, args...)
		} else if !a.mentionsInput(t) {
			a.predicates = append(a.predicates, t)
		}
	}
}

func notFormula(t bv.Term) bool { return t.Width() != bv.Bool }

func (a *abstraction) mentionsInput(t bv.Term) bool {
	for u := range t.Subterms() {
		if a.isInput[u] {
			return true
		}
	}
	return false
}

func (a *abstraction) level(k int) bv.Term {
	for n := len(a.levels); n <= k; n++ {
		a.levels = append(a.levels, a.Terms.Symbol("level", bv.Bool))
		if n > 0 {
			a.step.Assert(a.levels[n-1].Implies(a.levels[n]))
		}
	}
	return a.levels[k]
}

// literal returns the formula for l in a frame.
func (a *abstraction) literal(frame int, l ic3.Lit) bv.Term {
	predicate := a.At(frame, a.predicates[l.Var()])
	if l.Negated() {
		return predicate.Not()
	}
	return predicate
}

func (a *abstraction) literals(frame int, c ic3.Cube) []bv.Term {
	return table.Map(c, func(l ic3.Lit) bv.Term { return a.literal(frame, l) })
}

func (a *abstraction) formula(c ic3.Cube) bv.Term { return a.Terms.And(a.literals(0, c)...) }

func (a *abstraction) Err() error { return cmp.Or(a.step.Err(), a.start.Err()) }

func (a *abstraction) Initial(ctx context.Context, c ic3.Cube) bool {
	return a.start.Sat(ctx, a.literals(0, c)...)
}

func (a *abstraction) MeetsTarget(ctx context.Context, frame int) bool {
	a.cube = nil
	return a.step.Sat(ctx, a.level(frame), a.Bad)
}

func (a *abstraction) Enters(ctx context.Context, frame int, c ic3.Cube) bool {
	a.cube = c
	return a.step.Sat(ctx, append([]bv.Term{a.level(frame), a.stepGuard, a.formula(c).Not()}, a.literals(1, c)...)...)
}

func (a *abstraction) Holds(l ic3.Lit) bool { return a.step.Holds(a.literal(0, l)) }

func (a *abstraction) Source(context.Context, []float64) (step ic3.Step) {
	for v, predicate := range a.predicates {
		if a.cube != nil || predicate == a.Bad {
			step.States = append(step.States, ic3.LitOf(v, a.step.Holds(predicate)))
		}
	}
	return step
}

func (a *abstraction) Core(ctx context.Context) ic3.Cube {
	failed := a.step.Failed()
	unneeded := func(l ic3.Lit) bool { return !slices.Contains(failed, a.literal(1, l)) }
	core := slices.DeleteFunc(slices.Clone(a.cube), unneeded)
	if !a.Initial(ctx, core) || a.Initial(ctx, a.cube) {
		return core
	}
	apart := a.start.Failed()
	return slices.DeleteFunc(slices.Clone(a.cube), func(l ic3.Lit) bool {
		return unneeded(l) && !slices.Contains(apart, a.literal(0, l))
	})
}

func (a *abstraction) Add(c ic3.Cube, level int) (name int) {
	a.lemmas = append(a.lemmas, a.formula(c).Not())
	a.Raise(len(a.lemmas)-1, level)
	return len(a.lemmas) - 1
}

func (a *abstraction) Raise(name, level int) { a.step.Assert(a.level(level).Implies(a.lemmas[name])) }

// Remove leaves the lemma in the solver, where it does no harm.
func (a *abstraction) Remove(int) {}
