package arrays

import (
	"cmp"
	"context"
	"errors"
	"slices"

	"github.com/bitcraig/bitcraig/bv"
	"github.com/bitcraig/bitcraig/internal/base/table"
	"github.com/bitcraig/bitcraig/internal/mc/session"
	"github.com/bitcraig/bitcraig/internal/program/system"
	"github.com/bitcraig/bitcraig/internal/word/term"
)

// Without returns a system over the words of s that has all its runs and more, as each read is an input.
func Without(ctx context.Context, s *system.System) (*system.System, error) {
	loose := *s
	loose.States = slices.Clone(s.States)
	for i, reads := range initsThatRead(s) {
		if reads {
			loose.States[i].Init = s.States[i].Symbol
		}
	}
	e, err := eliminate(ctx, &loose, nothingTracked(s))
	return e.result, err
}

func nothingTracked(s *system.System) map[term.Sort][]term.ID {
	tracked := map[term.Sort][]term.ID{}
	for _, sort := range arraySorts(s) {
		tracked[sort] = nil
	}
	return tracked
}

// initsThatRead reports for each state whether its first value has a word that is made of arrays.
func initsThatRead(s *system.System) []bool {
	store, reading := s.Store(), map[term.ID]bool{}
	var walker term.Walker
	reads := make([]bool, len(s.States))
	for i, state := range s.States {
		for t := range walker.Unseen(store, system.ID(state.Init)) {
			reading[t] = isAccess(store, t) || slices.ContainsFunc(store.Args(t), func(arg term.ID) bool { return reading[arg] })
		}
		reads[i] = reading[system.ID(state.Init)]
	}
	return reads
}

// isAccess reports whether t reads an array or compares two.
func isAccess(s *term.Store, t term.ID) bool {
	return s.Op(t) == term.Select || s.Op(t) == term.Eq && !s.Sort(s.Arg(t, 0)).IsWord()
}

// Abstract runs an engine that knows only words. It sees the cells at some addresses, at
// first those given, and any value elsewhere. A spurious trace adds addresses, and the engine starts again.
// That is abstraction refinement (Clarke, Grumberg, Jha, Lu and Veith) on the tracked
// cells of Bjesse, "Word-Level Sequential Memory Abstraction for Model Checking".
func Abstract(s *system.System, options system.Options, addresses []bv.Term, start func(*system.System) system.Engine) system.Engine {
	// A first value that reads would depend on a new input, so it becomes a constraint. The others are hidden from that.
	reading := *s
	reading.States = slices.Clone(s.States)
	reads := initsThatRead(s)
	for i, state := range s.States {
		if !reads[i] {
			reading.States[i].Init = state.Symbol
		}
	}
	return reading.WithConstantInits(func(flagged *system.System) system.Engine {
		for i, state := range s.States {
			if !reads[i] {
				flagged.States[i].Init = state.Init
			}
		}
		tracked := nothingTracked(flagged)
		for sort := range tracked {
			for _, address := range addresses {
				if id := system.ID(address); s.Store().Sort(id) == s.Store().Index(sort) {
					tracked[sort] = append(tracked[sort], id)
				}
			}
		}
		return &refiner{Unrolling: flagged.Unroll(), options: options, start: start, tracked: tracked}
	})
}

type refiner struct {
	*system.Unrolling
	options system.Options
	start   func(*system.System) system.Engine
	tracked map[term.Sort][]term.ID

	abstraction *eliminator
	engine      system.Engine // nil after a refinement
	next        int           // depth of the engine
}

func (r *refiner) Deepen(ctx context.Context, depth int) (verdict system.Verdict, err error) {
	for verdict == nil && err == nil && r.next <= depth {
		if r.engine == nil {
			if r.abstraction, err = eliminate(ctx, r.System, r.tracked); err != nil {
				return nil, err
			}
			r.abstraction.result.NoSimplePaths = true // cells that are not tracked tell frames apart too
			r.engine = r.start(r.abstraction.result)
		}
		verdict, err = r.engine.Deepen(ctx, r.next)
		r.next++
		if trace, found := verdict.(system.Trace); found && err == nil {
			verdict, err = r.examine(ctx, trace)
		}
	}
	if invariant, proved := verdict.(system.Invariant); proved && err == nil {
		return system.Invariant{Formula: r.abstraction.back(invariant.Formula)}, nil
	}
	return verdict, err
}

// examine returns a real bad run as long as an abstract one, or else refines the abstraction.
func (r *refiner) examine(ctx context.Context, trace system.Trace) (system.Verdict, error) {
	choices, observations, last := r.observe(trace)
	solver := session.New(r.Terms, r.options)
	solver.Assert(r.Initial())
	fails := r.Failure(last)
	for k := last - 1; k >= 0; k-- {
		solver.Assert(r.Update(k))
		fails = r.At(k, r.Constraint).And(fails)
	}
	if solver.Sat(ctx, fails) {
		return solver.Trace(r.Unrolling, last), solver.Err()
	}
	solver.Assert(choices...)
	claims := table.Map(observations, func(o observation) bv.Term { return o.claim })
	if solver.Sat(ctx, claims...) {
		return nil, errors.New("an abstract trace agrees with all arrays, and yet is no run")
	}
	blamed := map[bv.Term]bool{}
	for _, claim := range solver.Failed() {
		blamed[claim] = true
	}
	if !r.refine(slices.DeleteFunc(observations, func(o observation) bool { return !blamed[o.claim] })) {
		return nil, cmp.Or(solver.Err(), errors.New("a spurious trace gave no new address"))
	}
	r.engine, r.next = nil, 0
	return nil, solver.Err()
}

// An observation is what an access gave in one frame of an abstract trace.
type observation struct {
	access  term.ID
	address term.ID // constant, if it is a read
	claim   bv.Term // that the real access gives the same
}

// observe follows an abstract trace to its first bad frame. It returns the words that it chooses, and what its accesses gave.
func (r *refiner) observe(trace system.Trace) (choices []bv.Term, observations []observation, last int) {
	store, abstraction := r.Store(), r.abstraction
	accesses := slices.DeleteFunc(slices.Collect(store.Walk(r.Roots()...)), func(t term.ID) bool { return !isAccess(store, t) })
	chosen := r.Variables()
	for k, now := range abstraction.result.Simulate(trace) {
		claim := func(t term.ID) bv.Term { return r.At(k, r.Term(t)).Eq(r.Term(now.Value(abstraction.image(t)))) }
		for _, symbol := range chosen {
			if store.Sort(system.ID(symbol)).IsWord() {
				choices = append(choices, claim(system.ID(symbol)))
			}
		}
		for _, t := range accesses {
			o := observation{access: t, claim: claim(t)}
			if store.Op(t) == term.Select {
				o.address = now.Value(abstraction.image(store.Arg(t, 1)))
			}
			observations = append(observations, o)
		}
		if chosen, last = r.Inputs, k; now.Holds(system.ID(abstraction.result.Bad)) {
			break
		}
	}
	return choices, observations, last
}

// refine tracks more addresses for the accesses that a refutation blames, and reports whether it found any.
// A term covers all addresses that it may come to hold, so it goes before the constant of this trace.
// A comparison has no address, and a read may be blamed at a tracked one, so the last resort is any other.
func (r *refiner) refine(blamed []observation) (refined bool) {
	store := r.Store()
	track := func(o observation, address term.ID) bool {
		sort := store.Sort(store.Arg(o.access, 0))
		if address == term.None || slices.Contains(r.tracked[sort], address) {
			return false
		}
		r.tracked[sort], refined = append(r.tracked[sort], address), true
		return true
	}
	for _, choice := range []func(observation) term.ID{r.readAddress, func(o observation) term.ID { return o.address }} {
		for _, o := range blamed {
			track(o, choice(o))
		}
		if refined {
			return true
		}
	}
	for _, o := range blamed {
		index := store.Index(store.Sort(store.Arg(o.access, 0)))
		for n := range store.Cardinality(index) {
			if track(o, store.Nth(index, n)) {
				return true
			}
		}
	}
	return false
}

// readAddress returns the address of a read, if that is a term over words that are states.
func (r *refiner) readAddress(o observation) term.ID {
	store := r.Store()
	if store.Op(o.access) != term.Select {
		return term.None
	}
	address := store.Arg(o.access, 1)
	for _, symbol := range store.Symbols(address) {
		if !store.Sort(symbol).IsWord() || slices.Contains(r.Inputs, r.Term(symbol)) {
			return term.None
		}
	}
	if r.abstraction.image(address) != address {
		return term.None
	}
	return address
}
