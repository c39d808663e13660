package invariant_test

import (
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/bitcraig/bitcraig/internal/base/meter"
	"github.com/bitcraig/bitcraig/internal/base/option"
	"github.com/bitcraig/bitcraig/internal/base/stats"
	"github.com/bitcraig/bitcraig/internal/program"
	"github.com/bitcraig/bitcraig/internal/program/invariant"
	"github.com/bitcraig/bitcraig/internal/sat"
	"github.com/bitcraig/bitcraig/internal/smt/lower"
	"github.com/bitcraig/bitcraig/internal/testutil/horntest"
	"github.com/bitcraig/bitcraig/internal/testutil/programs"
	"github.com/bitcraig/bitcraig/internal/word/term"
)

const budget = 20_000_000

func solve(t *testing.T, p *program.Program) invariant.Result {
	opts := option.Default()
	return invariant.New(p, &opts).Run(&meter.Meter{Context: t.Context(), Limit: budget}, nil)
}

// requireSatisfied checks the clauses as they were written, on bits, and so shares no reasoning about words with the engines.
func requireSatisfied(t *testing.T, p *program.Program, solution program.Solution, clauses []program.Clause) {
	t.Helper()
	require.NotContains(t, solution, term.None)
	for r, formula := range solution {
		require.Subset(t, p.Relations[r].Params, p.Store.Symbols(formula))
	}
	opts := option.Default()
	for i, c := range clauses {
		_, result, err := lower.NewStack(p.Store, &opts, new(stats.Log), nil).Check(t.Context(), p.Violation(solution, c), nil)
		require.NoError(t, err)
		require.Equal(t, sat.Unsat, result, "clause %d", i)
	}
}

func TestGeneratedProgramsAreSolvedInEveryShape(t *testing.T) {
	const count, widths = 24, 5
	shapes, solved := programs.Shapes(), 0
	for n := range count {
		seed, shape := uint64(n*widths), shapes[n%len(shapes)] // which has 8 bits
		p, err := horntest.Load(strings.NewReader(programs.Generate(seed).Script(shape)))
		require.NoError(t, err)
		result := solve(t, p)
		if result.Solution != nil && !slices.Contains(result.Solution, term.None) {
			solved++
			t.Run(fmt.Sprint(seed, shape), func(t *testing.T) { requireSatisfied(t, p, result.Solution, p.Clauses) })
		}
	}
	assert.GreaterOrEqual(t, solved, count*9/10)
}

// clauses reads a program in which x, y, z and n are words of 32 bits, m is an array of those, and [5] is a number.
func clauses(t *testing.T, declaration string, texts ...string) *program.Program {
	script := declaration
	for _, text := range texts {
		script += "(assert (forall ((x W) (y W) (z W) (n W) (m (Array W W))) " + text + "))"
	}
	return horntest.Read(t, strings.NewReplacer("W", "(_ BitVec 32)", "[", "(_ bv", "]", " 32)").Replace(script))
}

func TestSolutionsHaveJustTheFactsThatAPersonWouldWrite(t *testing.T) {
	for _, c := range []struct {
		name, engine, want string
		program            *program.Program
	}{
		{"a neighbour of the guard, and an equation", "conjunctions", "(= x1 (bvmul x0 [5])) (bvsle x0 x2)", clauses(t, "(declare-fun L (W W W) Bool)",
			"(=> (bvsle [0] n) (L [0] [0] n))",
			"(=> (and (L x y n) (bvslt x n)) (L (bvadd x [1]) (bvadd y [5]) n))",
			"(=> (and (L x y n) (bvsle n x) (distinct y (bvmul n [5]))) false)")},
		{"a sum tied to a count", "sums", "(bvule x1 [30000]) (bvule x1 (bvmul x0 [60]))", clauses(t, "(declare-fun L (W W) Bool)",
			"(L [0] [0])",
			"(=> (and (L x y) (bvult x [500]) (bvule z [60])) (L (bvadd x [1]) (bvadd y z)))",
			"(=> (and (L x y) (bvugt y [30000])) false)")},
		{"a cell under a guard", "phases", "(bvult x2 [900]) (or (bvule x1 x2) (= x2 (select x0 x2)))", clauses(t, "(declare-fun L ((Array W W) W W) Bool)",
			"(=> (bvult z [900]) (L m [0] z))",
			"(=> (and (L m x z) (bvult x [900])) (L (store m x x) (bvadd x [1]) z))",
			"(=> (and (L m x z) (bvuge x [900]) (distinct (select m z) z)) false)")},
	} {
		t.Run(c.name, func(t *testing.T) {
			p := c.program
			result := solve(t, p)
			require.NotNil(t, result.Solution)
			assert.Equal(t, c.engine, result.Engine)
			var facts []string
			for _, fact := range p.Store.Conjuncts(result.Solution[0]) {
				facts = append(facts, number.ReplaceAllStringFunc(term.Format(p.Store, fact), func(bits string) string {
					n, _ := strconv.ParseUint(bits[2:], 2, 64)
					return fmt.Sprintf("[%d]", n)
				}))
			}
			assert.Equal(t, c.want, strings.Join(facts, " "))
		})
	}
}

var number = regexp.MustCompile("#b[01]+")

func TestCountersOfAProtocolAreBoundedUnderItsAssumption(t *testing.T) {
	// The words go wild once two commands have come together, which clears the flag.
	p := horntest.Read(t, strings.ReplaceAll(`(declare-fun L (Bool W W W) Bool)
		(assert (forall ((n W)) (L (bvult n #x0009) n #x0000 #x0000)))
		(assert (forall ((ok Bool) (a Bool) (b Bool) (x W) (y W) (z W)) (=> (L ok x y z) (L (and ok (not (and a b)))
			(ite (and a (bvsgt x #x0000)) (bvsub x #x0001) (ite b (bvadd x z) x))
			(ite (and b (bvsgt y #x0000)) (bvsub y #x0001) (ite (and a (bvsgt x #x0000)) (bvadd y #x0001) y))
			(ite b (ite (bvsgt y #x0000) #x0001 #x0000) z)))))
		(assert (forall ((x W) (y W) (z W)) (=> (and (L true x y z) (bvslt y #x0000)) false)))`, "W", "(_ BitVec 16)"))
	result := solve(t, p)
	require.Equal(t, "protocols", result.Engine)
	requireSatisfied(t, p, result.Solution, p.Clauses)
}

func TestAFailureBehindAMillionTurnsIsSeenAtOnce(t *testing.T) {
	p := clauses(t, "(declare-fun L (W W) Bool)", "(L [0] [7])",
		"(=> (and (L x y) (bvult x [1000000])) (L (bvadd x [1]) (bvsub y [3])))",
		"(=> (and (L x y) (bvuge x [1000000]) (bvslt y [0])) false)")
	opts := option.Default()
	search := invariant.New(p, &opts)
	assert.Nil(t, search.Run(&meter.Meter{Context: t.Context(), Limit: 200_000}, nil).Solution)
	assert.False(t, search.IsOpen())
}

func TestAFactAboutAllCellsIsNotFound(t *testing.T) {
	p := clauses(t, "(declare-fun L ((Array W W) W) Bool)", "(L m [0])",
		"(=> (and (L m x) (bvult x [9])) (L (store m x [0]) (bvadd x [1])))",
		"(=> (and (L m x) (bvult z x) (distinct (select m z) [0])) false)")
	assert.Equal(t, invariant.Result{}, solve(t, p))
}

func TestASearchGoesOnWhereItStopped(t *testing.T) {
	p, opts := clauses(t, "(declare-fun L (W W) Bool)", "(L [0] [0])",
		"(=> (and (L x y) (bvult x [500]) (bvule z [60])) (L (bvadd x [1]) (bvadd y z)))",
		"(=> (and (L x y) (bvugt y [30000])) false)"), option.Default()
	search, turns := invariant.New(p, &opts), 0
	var result invariant.Result
	for ; search.IsOpen() && turns < 200; turns++ {
		result = search.Run(&meter.Meter{Context: t.Context(), Limit: 60_000}, nil)
	}
	assert.Greater(t, turns, 1)
	assert.NotNil(t, result.Solution)
}

func TestFloatsAreBoundedByTheConstantsOfTheProgram(t *testing.T) {
	s := term.NewStore()
	apply := func(name string, indices []int, args ...term.ID) term.ID {
		made, err := s.Apply(name, indices, args...)
		require.NoError(t, err)
		return made
	}
	half := func(bits uint64) term.ID { return apply("to_fp", []int{5, 11}, s.Uint(bits, 16)) }
	zero, one, ten, hundred := half(0), half(0x3c00), half(0x4900), half(0x5640)
	x := s.Symbol("x", s.Sort(zero))
	at := func(value term.ID) program.Atom { return program.Atom{Args: []term.ID{value}} }
	p := &program.Program{Store: s, Relations: []program.Relation{{Params: []term.ID{s.Symbol("p", s.Sort(x))}}}, Clauses: []program.Clause{
		{Constraint: term.True, Head: at(zero)},
		{Body: []program.Atom{at(x)}, Constraint: apply("fp.lt", nil, x, ten), Head: at(apply("fp.add", nil, apply("RNE", nil), x, one))},
		{Body: []program.Atom{at(x)}, Constraint: s.Not(apply("fp.leq", nil, x, hundred)), Head: program.Atom{Relation: program.Failure}},
	}}
	result := solve(t, p)
	require.NotNil(t, result.Solution)
	requireSatisfied(t, p, result.Solution, p.Clauses)
}
