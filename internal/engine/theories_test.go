package engine

import (
	"errors"
	"flag"
	"fmt"
	"math/rand/v2"
	"os/exec"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/bitcraig/bitcraig/internal/base/option"
	"github.com/bitcraig/bitcraig/internal/itp/separate"
	"github.com/bitcraig/bitcraig/internal/sat"
	"github.com/bitcraig/bitcraig/internal/smt/theory"
	"github.com/bitcraig/bitcraig/internal/testutil/termtest"
	"github.com/bitcraig/bitcraig/internal/testutil/testenv"
	"github.com/bitcraig/bitcraig/internal/word/term"
)

var theorySeeds = flag.Uint64("theory-seeds", 40, "random queries for each signature of the tests of theories")

// A signature lists sorts of symbols. A digit is a width, w 16, [ie an array, fxr and gxyr functions, and U a declared sort.
type signature string

func (sig signature) symbols(s *term.Store) (symbols []term.ID) {
	universe := s.DeclareSort("U")
	var read func(text *string) term.Sort
	read = func(text *string) (sort term.Sort) {
		head := (*text)[0]
		switch *text = (*text)[1:]; head {
		case 'w':
			return 16
		case 'U':
			return universe
		case '[':
			sort, _ = s.ArraySort(read(text), read(text))
		case 'f':
			sort, _ = s.FunctionSort([]term.Sort{read(text)}, read(text))
		case 'g':
			sort, _ = s.FunctionSort([]term.Sort{read(text), read(text)}, read(text))
		default:
			return term.Sort(head - '0')
		}
		return sort
	}
	for i, text := range strings.Fields(string(sig)) {
		symbols = append(symbols, s.Symbol(fmt.Sprint("x", i), read(&text)))
	}
	return symbols
}

// drawTheoryQuery adds formulas to random parts until they are unsatisfiable, checking each model on the way.
// It returns lists of formulas that must all be unsatisfiable: the core, and the steps of the interpolants.
func drawTheoryQuery(t *testing.T, sig signature, seed uint64) (s *term.Store, claims [][]term.ID) {
	s, random, opts := term.NewStore(), rand.New(rand.NewPCG(seed, 7)), option.Default()
	opts.ProduceInterpolants, opts.Diff, opts.Effort = true, random.IntN(2) == 0 || strings.Contains(string(sig), "w"), random.IntN(3)
	symbols, e := sig.symbols(s), New(s, &opts)
	q := Query{Parts: make([][]int, 1+random.IntN(3))}
	if len(q.Parts) == 3 && random.IntN(2) == 0 {
		q.Parents = []int{2, 2, 3}
	}
	drawers := make([]termtest.Sorted, len(q.Parts)+1)
	for v := range drawers {
		drawers[v] = termtest.Sorted{Store: s, Random: random}
		for _, symbol := range symbols {
			isFirst := !slices.ContainsFunc(drawers[v].Symbols, func(other term.ID) bool { return s.Sort(other) == s.Sort(symbol) })
			if random.IntN(3) > 0 || isFirst && s.IsDeclared(s.Sort(symbol)) || len(drawers[v].Symbols) == 0 {
				drawers[v].Symbols = append(drawers[v].Symbols, symbol)
			}
		}
	}
	parts := make([][]term.ID, len(drawers))
	for range 60 {
		v := random.IntN(len(parts))
		f := drawers[v].Literal(random.IntN(3))
		e.Push(1)
		position := e.Assert(f)
		result, err := e.Check(t.Context(), nil)
		if errors.Is(err, theory.ErrUniverse) {
			return s, nil
		}
		require.NoError(t, err, "%s, seed %d", sig, seed)
		if result == sat.Sat {
			requireModel(t, e, fmt.Sprintf("%s, seed %d", sig, seed))
		} else if core, _ := e.Core(t.Context()); len(core) < 3 && len(claims) < 12 { // too easy to end with
			claims = append(claims, pick(e.Assertions(), core))
			require.NoError(t, e.Pop(1))
			continue
		}
		if parts[v] = append(parts[v], f); v < len(q.Parts) {
			q.Parts[v] = append(q.Parts[v], position)
		}
		if result == sat.Unsat {
			return s, append(claims, theorySteps(t, e, q, parts, fmt.Sprintf("%s, seed %d", sig, seed))...)
		}
	}
	return s, claims
}

func pick(formulas []term.ID, positions []int) (picked []term.ID) {
	for _, position := range positions {
		picked = append(picked, formulas[position])
	}
	return picked
}

// requireModel evaluates the assertions anew, from nothing but the constants that the engine gives its symbols.
func requireModel(t *testing.T, e *Engine, name string) {
	model := term.NewModel(e.store, func(symbol term.ID) term.ID {
		constant, err := e.Constant(symbol)
		require.NoError(t, err)
		return constant
	})
	for _, f := range e.Assertions() {
		require.True(t, model.Holds(f), "%s: %s", name, term.Format(e.store, f))
	}
}

func theorySteps(t *testing.T, e *Engine, q Query, parts [][]term.ID, name string) (steps [][]term.ID) {
	core, err := e.Core(t.Context())
	require.NoError(t, err)
	results, err := e.Interpolate(t.Context(), q)
	if errors.Is(err, theory.ErrUniverse) || errors.Is(err, separate.ErrUnnamed) && !e.opts.Diff {
		return nil
	}
	require.NoError(t, err, name)
	for v, result := range results {
		parent := v + 1
		if q.Parents != nil {
			parent = q.Parents[v]
		}
		parts[v], parts[parent] = append(parts[v], e.store.Not(result.Term)), append(parts[parent], result.Term)
		require.True(t, e.opts.Diff || !strings.Contains(term.Format(e.store, result.Term), "@diff"), name)
	}
	return append(parts, pick(e.Assertions(), core))
}

func TestTheoriesAgreeWithEnumeration(t *testing.T) {
	for _, sig := range []signature{
		"1 1 1 1 [11 [11 [11", "0 0 0 [00 [00 f00", "2 2 1 [21 [21", "3 3 [31", "1 1 2 2 [12 [12", "1 1 1 g111 f11",
		"1 1 [11 [1[11 [1[11", "1 [11 [11 f[111 [[111", "U U U 1 fU1 f1U", "U U U fUU", "U U 1 [U1 [1U",
	} {
		for seed := range *theorySeeds {
			s, claims := drawTheoryQuery(t, sig, seed)
			for _, claim := range claims {
				require.False(t, termtest.HasModel(s, claim...), "%s, seed %d: %s", sig, seed, term.Format(s, s.And(claim...)))
			}
		}
	}
}

func TestTheoriesAgreeWithZ3(t *testing.T) {
	z3 := exec.Command(testenv.Need(t, "z3"), "-in", "-t:2000")
	var script strings.Builder
	var names []string
	// z3 4.8 finds models that are none where constant arrays with few cells meet, so indices here are wide.
	for _, sig := range []signature{
		"w w w w w [ww [ww [ww [ww", "w w w 2 2 [w2 [w2 f2w", "4 4 4 4 4 f44 g444", "w w w 2 [w2 [w2 [w[w2 [w[w2 [w[w2",
		"U U U U U 2 2 fUU gU2U fU2", "U U U w w [wU [wU fU[ww [ww",
	} {
		for seed := range *theorySeeds {
			s, claims := drawTheoryQuery(t, sig, seed)
			for _, claim := range claims {
				names = append(names, fmt.Sprintf("%s, seed %d: %s", sig, seed, term.Format(s, s.And(claim...))))
				script.WriteString(asScript(s, s.And(claim...)))
			}
		}
	}
	z3.Stdin = strings.NewReader("(declare-sort U 0)" + script.String())
	output, err := z3.CombinedOutput()
	require.NoError(t, err, "%.500s", output)
	answers := strings.Fields(string(output))
	require.Len(t, answers, len(names))
	for i, answer := range answers {
		require.NotEqual(t, "sat", answer, names[i])
	}
	require.Greater(t, strings.Count(string(output), "unsat"), len(names)*9/10)
}

// asScript asks whether a formula is satisfiable. @diff is a function with its axiom at each use.
func asScript(s *term.Store, formula term.ID) string {
	text, diffs := "(push)", map[term.Sort]bool{}
	for u := range s.Walk(formula) {
		switch args := s.Args(u); s.Op(u) {
		case term.Var:
			parameters, result := s.Signature(s.Sort(u))
			text += "(declare-fun " + s.Name(u) + " ("
			for _, sort := range parameters {
				text += s.FormatSort(sort) + " "
			}
			text += ") " + s.FormatSort(result) + ")"
		case term.Diff:
			if sort := s.Sort(args[0]); !diffs[sort] {
				diffs[sort] = true
				text += fmt.Sprintf("(declare-fun @diff (%[1]s %[1]s) %s)", s.FormatSort(sort), s.FormatSort(s.Sort(u)))
			}
			alike := s.Make(term.Eq, s.Make(term.Select, args[0], u), s.Make(term.Select, args[1], u))
			formula = s.And(formula, s.Or(s.Not(alike), s.Make(term.Eq, args...)))
		}
	}
	return text + "(assert " + term.Format(s, formula) + ")(check-sat)(pop)\n"
}
