package mc

import (
	"context"
	"errors"
	"flag"
	"fmt"
	"os/exec"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/bitcraig/bitcraig/bv"
	"github.com/bitcraig/bitcraig/internal/base/option"
	"github.com/bitcraig/bitcraig/internal/mc/btor2"
	"github.com/bitcraig/bitcraig/internal/mc/turns"
	"github.com/bitcraig/bitcraig/internal/program/system"
	"github.com/bitcraig/bitcraig/internal/program/transform"
	"github.com/bitcraig/bitcraig/internal/testutil/testenv"
)

var toys = flag.Uint64("toys", 32, "how many random models each engine gets")

func read(t *testing.T, text string) (*btor2.Model, []int) {
	t.Helper()
	model, err := btor2.Read(t.Context(), strings.NewReader(text))
	require.NoError(t, err)
	return model, []int{0, 1}[:len(model.Bads)]
}

func systemOf(model *btor2.Model, properties []int) *system.System { return model.System(properties) }

// witness returns the witness that an engine finds for an unsafe model.
func witness(t *testing.T, text string, engine string) string {
	t.Helper()
	model, properties := read(t, text)
	s := model.System(properties)
	result, err := Check(t.Context(), s, Config{Engines: []string{engine}, Bound: Unbounded, NoGuess: true})
	require.NoError(t, err)
	trace, err := model.Follow(t.Context(), properties, s, result.Trace)
	require.NoError(t, err)
	var out strings.Builder
	require.NoError(t, trace.WriteWitness(&out))
	return out.String()
}

func check(t *testing.T, text string, bound int, engines ...string) (Result, error) {
	t.Helper()
	model, properties := read(t, text)
	return Check(t.Context(), model.System(properties), Config{Engines: engines, Bound: bound, NoGuess: true, Warn: func(err error) { t.Error(err) }})
}

// checkBounded is check for a model that the engine may leave undecided, though not fail on.
func checkBounded(t *testing.T, text, engine string) Result {
	t.Helper()
	result, err := check(t, text, 8, engine)
	if !errors.Is(err, ErrBound) {
		require.NoError(t, err, engine)
	}
	return result
}

func byInvariant(s *system.System, invariant bv.Term) *Certificate {
	return certify(s, transform.Proof{Invariant: invariant})
}

func TestEnginesAgreeWithExplicitSearch(t *testing.T) {
	var models []*toy
	var depths []int
	for seed := range *toys {
		models = append(models, randomToy(seed))
		depths = append(depths, models[seed].shortestBadRun())
	}
	require.Contains(t, depths, -1)
	require.Greater(t, slices.Max(depths), 6)

	for _, engines := range append(Engines(), strings.Join(Portfolio(4), ",")) {
		t.Run(engines, func(t *testing.T) {
			t.Parallel()
			for seed, m := range models {
				depth, bound := depths[seed], Unbounded
				if depth >= 0 {
					bound = depth // which must suffice
				} else if engines == "bmc" || engines == "kind" {
					bound = 10 // as a simple path can be very long
				}
				result, err := check(t, m.String(), bound, strings.Split(engines, ",")...)
				if depth < 0 && bound != Unbounded && errors.Is(err, ErrBound) {
					continue
				}
				require.NoError(t, err, "seed %d:\n%s", seed, m)
				require.Equal(t, depth >= 0, result.Trace != nil, "seed %d:\n%s", seed, m)
				if engines == "bmc" {
					require.Len(t, result.Trace, depth+1, "seed %d", seed)
				}
			}
		})
	}
}

// trap has an unreachable state that may loop or turn bad, so that k-induction
// needs a simple path. Its names are awkward for SMT-LIB, and one state is constant.
const trap = `
1 sort bitvec 1
2 sort bitvec 2
3 zero 2
4 one 2
5 ones 2
6 input 1 and
7 state 2 a|b
8 init 2 7 3
9 state 2 a_b
10 init 2 9 3
11 state 2 invariant
12 next 2 11 -11
13 mul 2 9 11
14 next 2 9 13
15 eq 1 7 4
16 ite 2 6 5 4
17 eq 1 7 5
18 xor 2 7 -4
19 ite 2 15 16 18
20 add 2 19 9
21 next 2 7 20
22 bad 17
`

func TestInductionUsesSimplePaths(t *testing.T) {
	result, err := check(t, trap, 8, "kind")
	require.NoError(t, err)
	var script strings.Builder
	require.NoError(t, result.Certificate.WriteScript(&script))
	assert.Contains(t, script.String(), "(assert (not (same ")
	assert.Contains(t, script.String(), "(= |a_b#2| #b00)")
}

func TestZ3AcceptsScripts(t *testing.T) {
	z3 := exec.Command(testenv.Need(t, "z3"), "-in")
	var scripts strings.Builder
	models := []string{trap}
	for seed := range uint64(5) {
		models = append(models, randomToy(seed).String())
	}
	for _, text := range models {
		for _, engine := range Engines() {
			if result := checkBounded(t, text, engine); result.Certificate != nil {
				require.NoError(t, result.Certificate.WriteScript(&scripts))
				scripts.WriteString("(reset)\n")
			}
		}
	}
	whole := systemOf(read(t, trap))
	require.NoError(t, byInvariant(whole, whole.Terms.Bool(true)).WriteScript(&scripts))

	z3.Stdin = strings.NewReader(scripts.String())
	answers, err := z3.CombinedOutput()
	require.NoError(t, err, "%s", answers)
	checks := strings.Count(scripts.String(), "(check-sat)")
	require.Greater(t, checks, 20)
	assert.Equal(t, strings.Repeat("unsat\n", checks-1)+"sat\n", string(answers), "only the last script is false")
}

func TestReduceDropsIdleConstantAndEqualStates(t *testing.T) {
	whole := systemOf(read(t, trap+"23 state 2 twin\n24 init 2 23 3\n25 xor 2 23 -4\n26 ite 2 15 16 25\n27 next 2 23 26\n28 eq 1 23 4\n29 bad 28"))
	reduced, err := prepare(t.Context(), whole, option.Default())
	require.NoError(t, err)
	assert.Equal(t, "[|a|b|]", fmt.Sprint(reduced.Symbols()))
	assert.Equal(t, "(and (= a_b #b00) (= twin |a|b|))", reduced.Proof(transform.Proof{Invariant: whole.Terms.Bool(true)}).Invariant.String())
}

// slow needs 2^64 steps to fail.
const slow = "1 sort bitvec 64\n2 zero 1\n3 state 1\n4 init 1 3 2\n5 inc 1 3\n6 next 1 3 5\n7 sort bitvec 1\n8 redand 7 3\n9 bad 8"

func TestEveryEngineStops(t *testing.T) {
	for _, engine := range Engines() {
		_, err := check(t, slow, 2, engine)
		assert.ErrorIs(t, err, ErrBound, engine)

		ctx, cancel := context.WithCancel(t.Context())
		model, properties := read(t, slow)
		_, err = Check(ctx, model.System(properties), Config{Engines: []string{engine}, Bound: Unbounded, NoGuess: true, Progress: func(_ string, depth int) {
			if depth == 2 {
				cancel()
			}
		}})
		assert.ErrorIs(t, err, context.Canceled, engine)
		cancel()
	}
}

func TestOneEngineRepeatsItsEvidence(t *testing.T) {
	evidence := func(seed uint64, engine string) string {
		var out strings.Builder
		if result := checkBounded(t, randomToy(seed).String(), engine); result.Trace != nil {
			return witness(t, randomToy(seed).String(), engine)
		} else if result.Certificate != nil {
			require.NoError(t, result.Certificate.WriteScript(&out))
		}
		return out.String()
	}
	for seed := range uint64(3) {
		for _, engine := range Engines() {
			assert.Equal(t, evidence(seed, engine), evidence(seed, engine))
		}
	}
}

func TestAnInductiveProofOnTheCallersCores(t *testing.T) {
	config := Config{Engines: []string{"kind", "local:kind"}, Bound: 8, Inductive: true, Turns: turns.New(t.Context(), 1, 0)}
	_, err := Check(t.Context(), systemOf(read(t, trap)), config)
	require.ErrorIs(t, err, ErrBound)
	config.Engines = append(config.Engines, "pdr")
	result, err := Check(t.Context(), systemOf(read(t, trap)), config)
	require.NoError(t, err)
	assert.Zero(t, result.Certificate.Proof().Depth)
}
