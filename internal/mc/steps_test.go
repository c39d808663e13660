package mc

import (
	"bytes"
	"errors"
	"fmt"
	"math/rand/v2"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/bitcraig/bitcraig/bv"
	"github.com/bitcraig/bitcraig/internal/base/option"
	"github.com/bitcraig/bitcraig/internal/program/conjecture"
	"github.com/bitcraig/bitcraig/internal/program/system"
	"github.com/bitcraig/bitcraig/internal/program/systemtest"
	"github.com/bitcraig/bitcraig/internal/program/transform"
	"github.com/bitcraig/bitcraig/internal/testutil/testenv"
)

// These tests take the steps before the engines, and the ways back, through random models of the kinds that need them.

// A toyMaker adds random nodes to a toy.
type toyMaker struct {
	*toy
	*rand.Rand
}

func newToyMaker(seed uint64) toyMaker {
	return toyMaker{&toy{init: map[int]int{}, next: map[int]int{}}, rand.New(rand.NewPCG(seed, 2))}
}

func (m toyMaker) add(keyword string, width int, args ...int) int {
	m.nodes = append(m.nodes, toyNode{keyword, width, args, m.IntN(1 << width)})
	return len(m.nodes) - 1
}

func (m toyMaker) constant(value, width int) int {
	n := m.add("constd", width)
	m.nodes[n].value = value
	return n
}

func (m toyMaker) any(nodes ...int) int { return nodes[m.IntN(len(nodes))] }

func (m toyMaker) all(formulas ...int) int {
	all := formulas[0]
	for _, f := range formulas[1:] {
		all = m.add("and", 1, all, f)
	}
	return all
}

// memoryToy reads and writes an array. Only with addresses of one bit may it compare two, as it knows no other cells.
func memoryToy(seed uint64, addressBits int) *toy {
	m := newToyMaker(seed)
	m.addressBits = addressBits
	filler := m.add("constd", toyWidth) // btorsim wants a first value before its state
	memory, p := m.add("state", toyArray), m.add("state", 1)
	first := m.any(m.add("constd", toyWidth), m.add("read", toyWidth, memory, m.add("uext", 1, m.any(p, m.add("constd", 1)))))
	x, choice := m.add("state", toyWidth), m.add("input", 1)
	m.states, m.inputs = []int{memory, p, x}, []int{choice}
	address := func() int { return m.add("uext", 1, m.any(p, choice, m.add("constd", 1))) }
	read := func(array int) int { return m.add("read", toyWidth, array, address()) }
	word := func() int { return m.add("add", toyWidth, m.any(x, read(memory)), m.add("constd", toyWidth)) }
	written := m.add("write", toyArray, memory, address(), word())
	is := func(n int) int { return m.add("eq", 1, n, m.add("constd", toyWidth)) }

	if m.init[x] = first; m.IntN(3) > 0 {
		m.init[memory] = filler
	}
	m.next[memory] = m.any(written, m.add("ite", toyArray, m.any(p, choice, is(x)), written, memory))
	m.next[x], m.next[p] = m.any(x, word(), read(written)), m.any(p, choice, m.add("not", 1, p))
	bad := m.all(is(x), is(read(memory)))
	if addressBits == 1 && m.IntN(2) == 0 {
		same := m.add("eq", 1, memory, written)
		bad = m.all(bad, m.any(same, m.add("not", 1, same)))
	}
	m.bads = []int{bad}
	return m.toy
}

// relationToy has guarded edges whose next values are inputs. They are a constraint, or else feed a state that records a wrong choice.
func relationToy(seed uint64) *toy {
	m := newToyMaker(seed)
	pc, x, y := m.add("state", 1), m.add("state", toyWidth), m.add("state", toyWidth)
	started, valid := m.add("state", 1), m.add("state", 1)
	m.states = []int{pc, x, y, started, valid}
	m.init[started], m.init[valid], m.next[started], m.next[valid] = m.constant(0, 1), m.constant(0, 1), m.constant(1, 1), valid
	for _, state := range m.states[:3] {
		m.next[state] = m.add("input", m.nodes[state].width)
		m.inputs = append(m.inputs, m.next[state])
	}
	literal := func(bit int) int { return m.any(bit, m.add("not", 1, bit)) }
	word := func(words ...int) int { return m.add("add", toyWidth, m.any(words...), m.add("constd", toyWidth)) }
	is := func(n int) int { return m.add("eq", 1, n, m.add("constd", toyWidth)) }
	assign := func(state, other int) int {
		equation := func() int { return m.add("eq", 1, m.next[state], m.any(state, word(x, y), word(m.next[other]))) }
		return m.any(equation(), equation(), equation(), m.add("or", 1, equation(), equation()), m.add("ult", 1, m.next[state], state))
	}
	edges := m.constant(0, 1)
	for range 4 + m.IntN(3) {
		guard := literal(m.any(m.add("ult", 1, x, m.constant(4, toyWidth)), m.add("ult", 1, x, y), m.add("ult", 1, m.next[x], y)))
		edges = m.add("or", 1, edges, m.all(literal(pc), literal(m.next[pc]), guard, assign(x, y), assign(y, x)))
	}
	bad := m.all(literal(pc), is(x))
	if m.IntN(3) == 0 {
		m.init[pc], m.init[x], m.init[y] = m.constant(0, 1), m.add("constd", toyWidth), m.add("constd", toyWidth)
		m.constraints, m.bads = []int{edges}, []int{bad}
		return m.toy
	}
	m.next[valid] = m.add("ite", 1, started, m.all(valid, edges), m.all(literal(m.next[pc]), is(m.next[x]), is(m.next[y])))
	m.bads = []int{m.all(valid, bad)}
	return m.toy
}

// clockedToy has an assumption under a clock, as Yosys writes it: one register says whether it applied, and one whether it held.
func clockedToy(seed uint64) *toy {
	m := newToyMaker(seed)
	x, y, applied, held := m.add("state", toyWidth), m.add("state", toyWidth), m.add("state", 1), m.add("state", 1)
	choice, amount := m.add("input", 1), m.add("input", toyWidth)
	m.states, m.inputs = []int{x, y, applied, held}, []int{choice, amount}
	is := func(n int) int { return m.add("eq", 1, n, m.add("constd", toyWidth)) }
	m.init[x], m.init[y], m.init[applied] = m.add("constd", toyWidth), m.add("constd", toyWidth), m.constant(m.IntN(5)/4, 1)
	m.next[x] = m.add("ite", toyWidth, choice, m.add("add", toyWidth, x, amount), x)
	m.next[y] = m.add("ite", toyWidth, m.any(choice, is(x), is(x), applied), m.add("add", toyWidth, y, m.add("constd", toyWidth)), y)
	m.next[applied] = m.any(choice, m.constant(1, 1), m.add("not", 1, is(y)))
	m.next[held] = m.any(is(amount), m.add("ult", 1, amount, m.any(x, y, m.constant(2, toyWidth))), m.add("ult", 1, x, y))
	m.constraints = []int{m.add("or", 1, m.add("not", 1, applied), held)}
	// The last frame may break the assumption, as nothing has recorded that yet.
	m.bads = []int{m.all(is(x), is(y), m.any(choice, is(amount)))}
	return m.toy
}

// agree compares engines with explicit search on toys, of which some must be safe and some take steps to fail.
func agree(t *testing.T, toyOf func(seed uint64) *toy, decide func(text string, bound int, engine string) (Result, error), engines ...string) {
	t.Helper()
	var depths []int
	for seed := range *toys * 3 / 4 {
		m := toyOf(seed)
		depth := m.shortestBadRun()
		depths = append(depths, depth)
		for _, engine := range engines {
			bound := depth
			if depth < 0 && (engine == "bmc" || engine == "kind") {
				bound = 6 // as a simple path can be very long
			} else if depth < 0 {
				bound = Unbounded
			}
			result, err := decide(m.String(), bound, engine)
			if depth < 0 && bound != Unbounded && errors.Is(err, ErrBound) {
				continue
			}
			require.NoError(t, err, "%s, seed %d:\n%s", engine, seed, m)
			require.Equal(t, depth >= 0, result.Trace != nil, "%s, seed %d:\n%s", engine, seed, m)
		}
	}
	require.Contains(t, depths, -1)
	require.Greater(t, slices.Max(depths), 2)
}

func checker(t *testing.T, guess bool) func(string, int, string) (Result, error) {
	return func(text string, bound int, engine string) (Result, error) {
		model, properties := read(t, text)
		return Check(t.Context(), model.System(properties), Config{Engines: []string{engine}, Bound: bound, NoGuess: !guess})
	}
}

func TestSmallArraysBecomeWords(t *testing.T) {
	t.Parallel()
	agree(t, func(seed uint64) *toy { return memoryToy(seed, 1) }, checker(t, false), "pdr", "kind")
	prepared, err := prepare(t.Context(), systemOf(read(t, memoryToy(0, 1).String())), option.Default())
	require.NoError(t, err)
	assert.False(t, prepared.HasArrays())
}

func TestLargeArraysCostOnlyTheirTouchedCells(t *testing.T) {
	t.Parallel()
	agree(t, func(seed uint64) *toy { return memoryToy(seed, 32) }, checker(t, true), "pdr", "local:pdr", "bmc", "kind", "imc")
}

func TestAbstractionEndsExactOnFiniteArrays(t *testing.T) {
	t.Parallel()
	agree(t, func(seed uint64) *toy { return memoryToy(seed, 1) }, func(text string, bound int, engine string) (Result, error) {
		whole := systemOf(read(t, text))
		r := &race{Config: Config{Engines: []string{engine}, Bound: bound}, options: option.Default(), whole: whole, prepared: transform.Unchanged(whole)}
		return r.run(t.Context())
	}, "pdr")
}

func TestRelationsBecomeFunctions(t *testing.T) {
	t.Parallel()
	agree(t, relationToy, func(text string, bound int, engine string) (Result, error) {
		return checker(t, engine == "kind")(text, bound, engine)
	}, "pdr", "kind")
	solved := 0
	for seed := range uint64(8) {
		whole := systemOf(read(t, relationToy(seed).String()))
		prepared, err := prepare(t.Context(), whole, option.Default())
		require.NoError(t, err)
		if !slices.Contains(prepared.Inputs, whole.Inputs[0]) {
			solved++
		}
	}
	assert.Greater(t, solved, 4, "the next pc should seldom stay an input")
}

func TestClockedAssumptionsMoveToTheirOwnFrame(t *testing.T) {
	t.Parallel()
	agree(t, clockedToy, checker(t, true), "pdr", "bmc", "kind", "imc")
	var stays []bool
	for seed := range uint64(24) {
		whole := systemOf(read(t, clockedToy(seed).String()))
		prepared, err := prepare(t.Context(), whole, option.Default())
		require.NoError(t, err)
		stays = append(stays, slices.Contains(prepared.Symbols(), whole.States[3].Symbol))
		assert.False(t, stays[seed] && whole.States[2].Init == whole.Terms.Bool(false), "seed %d", seed)
	}
	assert.Contains(t, stays, true, "an assumption that applies in the first frame needs its register")
}

func TestAConstraintOnWordsThatMatterStays(t *testing.T) {
	b := systemtest.New()
	m := b.Terms
	started, x, y := b.State("started", m.Bool(false)), b.State("x", m.Int(0, 8)), b.State("y", m.Int(0, 8))
	b.Next(started, m.Bool(true))
	b.Next(x, b.Input("p", 8))
	b.Next(y, b.Input("q", 8))
	b.Constraint, b.Bad = started.Implies(x.ULt(y)), y.ULt(x)
	assert.Same(t, b.System, transform.Anticipate(b.System, transform.NewSimplifier(b.Store(), 1)).System)
}

func TestSimplePathsOutliveAMovedAssumption(t *testing.T) {
	result, err := check(t, trap+"23 zero 1\n24 state 1 broken\n25 init 1 24 23\n26 input 1\n27 and 1 6 26\n28 next 1 24 27\n29 constraint -24", 8, "kind")
	require.NoError(t, err)
	assert.True(t, result.Certificate.Proof().SimplePath)
}

func TestASinkIsFoundBehindManyStatesThatBadReads(t *testing.T) {
	b := systemtest.New()
	m := b.Terms
	b.Bad = m.Bool(true)
	right := m.Bool(true)
	for range 40 {
		bit, next := b.State("bit", m.Bool(false)), b.Input("next", bv.Bool)
		b.Next(bit, next)
		b.Bad, right = b.Bad.And(bit), right.And(next.Eq(bit.Xor(b.Input("flip", bv.Bool))))
	}
	valid := b.State("valid", m.Bool(true))
	b.Next(valid, valid.And(right))
	b.Bad = b.Bad.And(valid)
	prepared, err := prepare(t.Context(), b.System, option.Default())
	require.NoError(t, err)
	assert.NotContains(t, prepared.Symbols(), valid)
}

func TestExplorationProvesJustTheSafeToys(t *testing.T) {
	t.Parallel()
	assert.Greater(t, provedToys(t, conjecture.Explore), int(*toys/2))
}

func TestMergingProvesJustTheSafeToys(t *testing.T) {
	t.Parallel()
	assert.Greater(t, provedToys(t, pdrOnMerged), int(*toys/2))
}

// provedToys checks each proof that a probe finds, and counts them.
func provedToys(t *testing.T, search probe) (proved int) {
	for _, toyOf := range []func(uint64) *toy{randomToy, relationToy, clockedToy} {
		for seed := range *toys {
			m := toyOf(seed)
			whole := systemOf(read(t, m.String()))
			prepared, err := prepare(t.Context(), whole, option.Default())
			require.NoError(t, err)
			verdict, err := search(t.Context(), prepared.System, option.Default())
			require.NoError(t, err)
			if invariant, found := verdict.(system.Invariant); found {
				proved++
				require.Equal(t, -1, m.shortestBadRun(), "seed %d:\n%s", seed, m)
				require.NoError(t, verify(t, whole, prepared.Proof(transform.Proof{Invariant: invariant.Formula})), "seed %d:\n%s", seed, m)
			}
		}
	}
	return proved
}

func TestGuessedInvariantsKeepEveryVerdict(t *testing.T) {
	t.Parallel()
	agree(t, randomToy, checker(t, true), "pdr", "kind", "imc")
}

// pointer keeps ptr = start + off, which matters only when off is 1000.
const pointer = `1 sort bitvec 1
2 sort bitvec 24
3 zero 2
4 state 2 start
5 next 2 4 4
6 state 2 ptr
7 init 2 6 4
8 state 2 off
9 init 2 8 3
10 inc 2 6
11 next 2 6 10
12 inc 2 8
13 next 2 8 12
14 constd 2 1000
15 eq 1 8 14
16 sub 2 6 14
17 neq 1 16 4
18 and 1 15 17
19 bad 18
`

func TestAGuessedRelationStrengthensAnEngine(t *testing.T) {
	_, err := checker(t, false)(pointer, 3, "kind")
	require.ErrorIs(t, err, ErrBound)
	result, err := checker(t, true)(pointer, 3, "kind")
	require.NoError(t, err)
	assert.Equal(t, 1, result.Certificate.Proof().Depth)
}

func TestZ3ReadsATransitionWithMuchSharing(t *testing.T) {
	z3 := exec.Command(testenv.Need(t, "z3"), "-in", "-T:60")
	text := "1 sort bitvec 1\n2 zero 1\n3 state 1 stuck\n4 init 1 3 2\n5 next 1 3 3\n6 bad 3\n7 sort bitvec 4\n8 input 7\n9 state 7\n"
	for id := 10; id < 90; id++ {
		text += fmt.Sprintln(id, []string{"udiv", "sub"}[id%2], 7, id-1, id-2)
	}
	var script bytes.Buffer
	require.NoError(t, checkBounded(t, text+"90 next 7 9 89", "pdr").Certificate.WriteScript(&script))
	require.Contains(t, script.String(), "(assert transition@0)")
	z3.Stdin = &script
	answers, err := z3.CombinedOutput()
	require.NoError(t, err, "%s", answers)
	assert.Equal(t, "unsat\nunsat\nunsat\n", string(answers))
}

// evidence returns the results of pdr on toys with arrays, beside their text.
func evidence(t *testing.T) (texts []string, results []Result) {
	t.Helper()
	for seed := range uint64(24) {
		text := memoryToy(seed, []int{1, 32}[seed%2]).String()
		result, err := check(t, text, Unbounded, "pdr")
		require.NoError(t, err)
		texts, results = append(texts, text), append(results, result)
	}
	return texts, results
}

func TestZ3AcceptsScriptsWithArrays(t *testing.T) {
	z3 := exec.Command(testenv.Need(t, "z3"), "-in")
	var scripts bytes.Buffer
	_, results := evidence(t)
	for _, result := range results {
		if result.Certificate != nil {
			require.NoError(t, result.Certificate.WriteScript(&scripts))
			scripts.WriteString("(reset)\n")
		}
	}
	checks := strings.Count(scripts.String(), "(check-sat)")
	require.Greater(t, checks, 6)
	z3.Stdin = &scripts
	answers, err := z3.CombinedOutput()
	require.NoError(t, err, "%s", answers)
	assert.Equal(t, strings.Repeat("unsat\n", checks), string(answers))
}

func TestBtorsimAcceptsWitnessesWithArrays(t *testing.T) {
	btorsim, err := exec.LookPath("btorsim")
	if err != nil {
		t.Skip("no package has btorsim, so it is used only where it was built")
	}
	texts, results := evidence(t)
	model, saved := filepath.Join(t.TempDir(), "model"), filepath.Join(t.TempDir(), "witness")
	for i, result := range results {
		if result.Trace == nil {
			continue
		}
		text := witness(t, texts[i], "pdr")
		require.NoError(t, errors.Join(os.WriteFile(model, []byte(texts[i]), 0o600), os.WriteFile(saved, []byte(text), 0o600)))
		out, err := exec.Command(btorsim, "-c", model, saved).CombinedOutput()
		assert.NoError(t, err, "%s\n%s\n%s", texts[i], text, out)
	}
}
