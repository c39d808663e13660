package mc

import (
	"context"
	"errors"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/bitcraig/bitcraig/bv"
	"github.com/bitcraig/bitcraig/internal/base/fault"
	"github.com/bitcraig/bitcraig/internal/base/option"
	"github.com/bitcraig/bitcraig/internal/program/system"
	"github.com/bitcraig/bitcraig/internal/program/transform"
)

func verify(t *testing.T, s *system.System, proof transform.Proof) error {
	t.Helper()
	obligations, err := certify(s, proof).obligations()
	for _, o := range obligations {
		err = errors.Join(err, o.discharge(t.Context(), option.Default()))
	}
	return err
}

func TestFalseProofsAreRejected(t *testing.T) {
	whole := systemOf(read(t, trap))
	m, s := whole.Terms, whole
	x, constant := s.States[0].Symbol, s.States[1].Symbol
	is := func(state bv.Term, n int64) bv.Term { return state.Eq(m.Int(n, 2)) }
	loop, zero := system.Induction{Depth: 2, Distinct: [][2]int{{0, 1}}}, is(constant, 0)
	for reason, proof := range map[string]transform.Proof{
		"initiation":             {Invariant: m.Bool(false)},
		"consecution":            {Invariant: is(x, 3).Not()},
		"safety":                 {Invariant: zero},
		"step case":              {Invariant: m.Bool(true), Induction: system.Induction{Depth: 3}},
		"the states in same d":   {Invariant: m.Bool(true), Induction: loop, Compared: []bv.Term{constant}},
		"\"and\", which is no s": {Invariant: zero.Or(s.Inputs[0])},
		"\"stray\", which is no": {Invariant: zero, Induction: loop, Compared: []bv.Term{x, m.Symbol("stray", 2)}},
		"none of the model's":    {Invariant: bv.NewManager().Bool(true)},
		"frames 1 and 1":         {Invariant: zero, Induction: system.Induction{Depth: 2, Distinct: [][2]int{{1, 1}}}},
	} {
		assert.ErrorContains(t, verify(t, s, proof), reason)
	}
	sound := transform.Proof{Invariant: zero, Induction: loop, Compared: []bv.Term{x}}
	assert.NoError(t, verify(t, s, sound))
	s.States[0].Init = m.Int(1, 2)
	assert.ErrorContains(t, verify(t, s, sound), "base case 1")
}

// deepen is an engine made of one function.
type deepen func(ctx context.Context) (system.Verdict, error)

func (d deepen) Deepen(ctx context.Context, _ int) (system.Verdict, error) { return d(ctx) }

// plant adds an engine for the length of a test.
func plant(t *testing.T, name string, start func(*system.System, system.Options) system.Engine) {
	t.Helper()
	before := engines
	t.Cleanup(func() { engines = before })
	engines = append(slices.Clip(engines), engine{name: name, start: start})
}

func TestAFaultyEngineIsReportedAndEndsNoOther(t *testing.T) {
	for reason, faulty := range map[string]func(*system.System) system.Verdict{
		"faulty: internal fault: planted": func(*system.System) system.Verdict { panic("planted") },
		"safety fails":                    func(s *system.System) system.Verdict { return system.Invariant{Formula: s.Terms.Bool(true)} },
		"no bad state is reached":         func(*system.System) system.Verdict { return system.Trace{{}, {}} },
		"checking the evidence of faulty": func(*system.System) system.Verdict { return system.Invariant{} },
	} {
		t.Run(reason, func(t *testing.T) {
			warned, pdr := make(chan struct{}), engines[0].start
			plant(t, "faulty", func(s *system.System, _ system.Options) system.Engine {
				return deepen(func(context.Context) (system.Verdict, error) { return faulty(s), nil })
			})
			plant(t, "late", func(s *system.System, options system.Options) system.Engine {
				<-warned
				return pdr(s, options)
			})
			_, err := check(t, trap, 8, "faulty")
			assert.ErrorContains(t, err, reason)

			model, properties := read(t, trap)
			result, err := Check(t.Context(), model.System(properties), Config{
				Engines: []string{"faulty", "late"}, Cores: 1, Bound: 8, NoGuess: true,
				Warn: func(err error) {
					assert.ErrorContains(t, err, reason)
					close(warned)
				},
			})
			require.NoError(t, err)
			assert.Equal(t, "late", result.Engine)
		})
	}
}

func TestAPanicInACheckIsAnError(t *testing.T) {
	before := routes
	t.Cleanup(func() { routes = before })
	routes = []route{{options: func(*option.Set) option.Set { panic("planted") }}}
	_, err := check(t, trap, 8, "pdr")
	assert.ErrorIs(t, err, fault.ErrInternal)
	assert.ErrorContains(t, err, "checking the evidence of pdr")
}

func TestChecksKeepOffWhatTheyCheck(t *testing.T) {
	options, err := parseOptions(system.Options{"seed": "7", "sat-probing": "false", "sat-command": "cadical"})
	require.NoError(t, err)
	for i, r := range routes {
		used := r.options(&options)
		assert.False(t, used.Normalize || used.SATProbing || used.SATCommand != "", "route %d", i)
		assert.Equal(t, 7, used.Seed)
	}
}

func TestARouteThatRunsOutOfTimeProvesNothing(t *testing.T) {
	before := routes
	t.Cleanup(func() { routes = before })
	routes = []route{{(*option.Set).Plain, 1}, routes[len(routes)-1]}
	whole := systemOf(read(t, trap))
	assert.ErrorContains(t, verify(t, whole, transform.Proof{Invariant: whole.Terms.Bool(true)}), "safety fails")
}

func TestRewriteLevelReachesTheReduction(t *testing.T) {
	for level, states := range map[int]int{0: 3, 2: 1} {
		options := option.Default()
		options.RewriteLevel = level
		prepared, err := prepare(t.Context(), systemOf(read(t, trap)), options)
		require.NoError(t, err)
		assert.Len(t, prepared.States, states)
	}
}

func TestNamesBecomeLegalAndStayApart(t *testing.T) {
	names := newNamer()
	var got []string
	for _, name := range []string{"push", "get-value", ".x", "@x", "_.x", "a|b", "a\\b", "bvadd", "caf\xe9", "", "top.count"} {
		got = append(got, names.take(name))
	}
	assert.Equal(t, "push#2 _get-value _.x _@x _.x#2 a_b a_b#2 bvadd#2 caf_ _#2 top.count", strings.Join(got, " "))
}
