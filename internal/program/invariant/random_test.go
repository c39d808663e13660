package invariant

import (
	"fmt"
	"maps"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/bitcraig/bitcraig/internal/base/meter"
	"github.com/bitcraig/bitcraig/internal/base/option"
	"github.com/bitcraig/bitcraig/internal/base/table"
	"github.com/bitcraig/bitcraig/internal/program"
	"github.com/bitcraig/bitcraig/internal/testutil/termtest"
	"github.com/bitcraig/bitcraig/internal/word/term"
)

// tiny returns a random program whose states can be listed. Each relation has two words, and each clause mostly adds to them.
func tiny(seed uint64, width int, isLinear bool) *program.Program {
	s, rng := term.NewStore(), rand.New(rand.NewPCG(seed, 9))
	p := &program.Program{Store: s}
	for range 1 + rng.IntN(3) {
		p.Relations = append(p.Relations, program.Relation{Params: []term.ID{s.Var("a", width), s.Var("b", width)}})
	}
	number := func() term.ID { return s.Uint(rng.Uint64N(5)-2, width) }
	x, y, z := s.Var("x", width), s.Var("y", width), s.Var("z", width)
	word := func(own term.ID) term.ID {
		other := []term.ID{x, y, z, s.Uint(rng.Uint64(), width)}[rng.IntN(3+rng.IntN(2))]
		if isLinear && other == z {
			other = number()
		}
		switch rng.IntN(9) {
		case 0:
			return other
		case 1:
			return s.Make([]term.Op{term.Add, term.Sub, term.Mul, term.BVAnd}[rng.IntN(4)], own, other)
		case 2:
			return s.Make(term.Ite, s.Make(term.ULt, x, other), own, s.Make(term.Add, own, number()))
		case 3, 4:
			return own
		}
		return s.Make(term.Add, own, number())
	}
	test := func() term.ID {
		t := s.Make([]term.Op{term.Eq, term.ULt, term.ULe, term.SLt, term.SLe}[rng.IntN(5)], word(x), []term.ID{word(y), s.Uint(rng.Uint64(), width)}[rng.IntN(2)])
		return []term.ID{t, s.Not(t)}[rng.IntN(2)]
	}
	at := func(r int, args ...term.ID) program.Atom {
		return program.Atom{Relation: r % len(p.Relations), Args: args}
	}
	p.Clauses = []program.Clause{{Constraint: term.True, Head: at(0, number(), []term.ID{number(), z}[rng.IntN(2)])}}
	for k := range len(p.Relations) + rng.IntN(3) {
		c := program.Clause{Body: []program.Atom{at(k, x, y)}, Constraint: test(), Head: at(k+rng.IntN(4)/2*rng.IntN(3)+k/2, word(x), word(y))}
		if !isLinear && rng.IntN(6) == 0 {
			c.Body = append(c.Body, at(rng.IntN(3), y, z))
		}
		p.Clauses = append(p.Clauses, c)
	}
	failure := program.Clause{Body: []program.Atom{at(rng.IntN(3), x, y)}, Constraint: s.And(test(), test()), Head: program.Atom{Relation: program.Failure}}
	p.Clauses = append(p.Clauses, failure)
	return p
}

// derivable lists the atoms that the clauses derive.
func derivable(p *program.Program) map[string]bool {
	type instance struct {
		body []string
		head string
	}
	var instances []instance
	for _, c := range p.Clauses {
		for value := range termtest.Assignments(p.Store, c.Terms()...) {
			if value(c.Constraint).Bit(0) {
				in := instance{head: ground(c.Head, value)}
				for _, a := range c.Body {
					in.body = append(in.body, ground(a, value))
				}
				instances = append(instances, in)
			}
		}
	}
	derived := map[string]bool{}
	for before := -1; len(derived) > before; {
		before = len(derived)
		for _, in := range instances {
			if !slices.ContainsFunc(in.body, func(a string) bool { return !derived[a] }) {
				derived[in.head] = true
			}
		}
	}
	return derived
}

func ground(a program.Atom, value func(term.ID) term.Value) string {
	text := []byte{byte(a.Relation + 1)}
	for _, arg := range a.Args {
		n, _ := value(arg).Uint64()
		text = append(text, byte(n))
	}
	return string(text)
}

// byEnumeration lists the values of the shared symbols in the models of a.
func byEnumeration(s *term.Store, a, b term.ID) (term.ID, error) {
	others := s.Symbols(b)
	shared, image := slices.DeleteFunc(s.Symbols(a), func(x term.ID) bool { return !slices.Contains(others, x) }), map[term.ID]bool{}
	for value := range termtest.Assignments(s, a) {
		if value(a).Bit(0) {
			image[s.And(table.Map(shared, func(x term.ID) term.ID { return s.Make(term.Eq, x, s.Const(value(x))) })...)] = true
		}
	}
	return s.Or(slices.Sorted(maps.Keys(image))...), nil
}

func TestEachEngineAgreesWithEnumeration(t *testing.T) {
	outcomes, onWords := map[string]int{}, engines[3:]
	for seed := range uint64(420) {
		p, opts := tiny(seed, 3, false), option.Default()
		search := New(p, &opts)
		search.open = []engine{onWords[seed%uint64(len(onWords))]}
		result := search.Run(&meter.Meter{Context: t.Context(), Limit: 2_000_000}, byEnumeration)
		isUnsafe, hasFailed := derivable(p)[ground(program.Atom{Relation: program.Failure}, nil)], search.graph != nil && search.graph.hasFailed
		require.False(t, hasFailed && !isUnsafe, "seed %d", seed)
		outcomes[fmt.Sprint(result.Engine, hasFailed)]++
		for _, c := range p.Clauses {
			if result.Solution == nil || slices.Contains(result.Solution, term.None) {
				continue
			}
			violation := p.Store.And(p.Violation(result.Solution, c)...)
			for value := range termtest.Assignments(p.Store, violation) {
				require.False(t, value(violation).Bit(0), "seed %d", seed)
			}
		}
	}
	require.Len(t, outcomes, len(onWords)+2)
	assert.Greater(t, slices.Min(slices.Collect(maps.Values(outcomes))), 3, outcomes)
}

func TestRunsAndTheirLeapsStayAmongTheDerivableStates(t *testing.T) {
	leaps := 0
	for seed := range uint64(150) {
		p, opts := tiny(seed, 5, true), option.Default()
		search := New(p, &opts)
		*search.sampler.Meter = meter.Meter{Context: t.Context(), Limit: 1_000_000}
		g, derived := newGraph(search.sampler, &opts, search.source, nil), derivable(p)
		g.explore(firstSteps)
		for _, at := range g.places {
			for _, s := range at.reached {
				require.True(t, derived[ground(program.Atom{Relation: at.index, Args: at.params}, func(x term.ID) term.Value { return s[x] })], "seed %d", seed)
			}
			for _, r := range at.in {
				if r.isLoop() && len(at.reached) > 0 && g.fire(r, at.reached[:1]) != nil && g.leap(r) != nil {
					leaps++
				}
			}
		}
	}
	assert.Greater(t, leaps, 10)
}
