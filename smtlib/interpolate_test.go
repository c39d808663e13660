package smtlib

import (
	"fmt"
	"io"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/bitcraig/bitcraig/internal/word/term"
)

const (
	trialSymbols = 4
	trialWidth   = 2
)

// A trial is a random tree of assertions, small enough to enumerate. Node v
// is named av and in group gv; nodes are in post-order, so the root is last.
type trial struct {
	*testing.T
	random   *rand.Rand
	children [][]int
	texts    []string
	reader   *session // that has only the declarations
	script   string
}

func newTrial(t *testing.T, seed uint64, branching int) *trial {
	tr := &trial{T: t, random: rand.New(rand.NewPCG(seed, 5)), reader: testSession(io.Discard)}
	tr.script = "(set-option :produce-interpolants true)"
	for i := range trialSymbols {
		tr.script += fmt.Sprintf("(declare-const x%d (_ BitVec %d))", i, trialWidth)
	}
	require.NoError(t, tr.reader.run(t.Context(), strings.NewReader(tr.script)))
	tr.grow(3+tr.random.IntN(5), branching)
	for v, text := range tr.texts {
		tr.script += fmt.Sprintf("\n(assert (! %s :named a%d :interpolation-group g%[2]d))", text, v)
	}
	tr.script += "(check-sat)\n"
	return tr
}

func (tr *trial) pick(words string) string {
	choices := strings.Fields(words)
	return choices[tr.random.IntN(len(choices))]
}

func (tr *trial) grow(size, branching int) (root int) {
	var children []int
	for left := size - 1; left > 0; {
		n := left
		if len(children) < branching-1 {
			n = 1 + tr.random.IntN(left)
		}
		children, left = append(children, tr.grow(n, branching)), left-n
	}
	first := tr.random.IntN(trialSymbols - 1)
	leaves := fmt.Sprintf("x%d x%d x%[1]d x%[2]d #b01 #b10", first, first+1)
	text := fmt.Sprintf("(%s (%s %s %s) %s)", tr.pick("= = bvult bvslt bvuge distinct"),
		tr.pick("bvadd bvsub bvmul bvxor bvor bvurem bvshl"), tr.pick(leaves), tr.pick(leaves), tr.pick(leaves))
	tr.children, tr.texts = append(tr.children, children), append(tr.texts, text)
	return len(tr.texts) - 1
}

func (tr *trial) root() int { return len(tr.texts) - 1 }

// first returns the lowest node under v.
func (tr *trial) first(v int) int {
	if len(tr.children[v]) == 0 {
		return v
	}
	return tr.first(tr.children[v][0])
}

// spell writes the tree under v as SMTInterpol does.
func (tr *trial) spell(v int) (text string) {
	for i, child := range tr.children[v] {
		if i == 0 {
			text = tr.spell(child) + " "
		} else {
			text += "(" + tr.spell(child) + ") "
		}
	}
	return text + []string{fmt.Sprint("a", v), fmt.Sprintf("(and a%d)", v)}[tr.random.IntN(2)]
}

func (tr *trial) satisfiable(formulas ...term.ID) bool {
	s := tr.reader.store
	all := s.And(formulas...)
	for n := range uint64(1) << (trialSymbols * trialWidth) {
		value := func(x term.ID) term.Value { return term.Uint(n>>(trialWidth*(s.Name(x)[1]-'0')), trialWidth) }
		if term.NewEvaluator(s, value).Value(all).Bit(0) {
			return true
		}
	}
	return false
}

func (tr *trial) formulas() []term.ID { return parse(tr.T, tr.reader, strings.Join(tr.texts, " ")) }

// ask returns the interpolants that commands get, in order.
func (tr *trial) ask(commands string, listed bool) []term.ID {
	tr.script += commands
	got := replies(tr, tr.script)
	require.Equal(tr, "unsat", got[0], tr.script)
	text := strings.Join(got[1:], " ")
	require.NotContains(tr, text, "error", tr.script)
	if listed {
		text = text[1 : len(text)-1]
	}
	return parse(tr.T, tr.reader, text)
}

// check requires a tree interpolant: one for each node but the root.
func (tr *trial) check(interpolants []term.ID) {
	require.Len(tr, interpolants, tr.root(), tr.script)
	s, formulas := tr.reader.store, tr.formulas()
	interpolants = append(interpolants, term.False)
	for v, interpolant := range interpolants {
		premises := []term.ID{formulas[v], s.Not(interpolant)}
		for _, child := range tr.children[v] {
			premises = append(premises, interpolants[child])
		}
		require.False(tr, tr.satisfiable(premises...), "node %d does not follow in %s", v, tr.script)
		inside, outside := formulas[tr.first(v):v+1], slices.Concat(formulas[:tr.first(v)], formulas[v+1:])
		require.Subset(tr, s.Symbols(inside...), s.Symbols(interpolant), tr.script)
		require.Subset(tr, s.Symbols(outside...), s.Symbols(interpolant), tr.script)
	}
}

func forUnsatTrials(t *testing.T, branching int, body func(*trial)) {
	for seed, done := uint64(0), 0; done < 100; seed++ {
		if tr := newTrial(t, seed, branching); !tr.satisfiable(tr.formulas()...) {
			body(tr)
			done++
		}
	}
}

func TestRandomTrees(t *testing.T) {
	forUnsatTrials(t, 3, func(tr *trial) { tr.check(tr.ask("(get-interpolants "+tr.spell(tr.root())+")", true)) })
}

func TestRandomSequencesAsBitwuzlaAsksForThem(t *testing.T) {
	forUnsatTrials(t, 1, func(tr *trial) {
		command := "(get-interpolants"
		for v := range tr.root() {
			command += " (" + []string{fmt.Sprint("a", v), tr.texts[v]}[tr.random.IntN(2)] + ")"
		}
		tr.check(tr.ask(command+")", true))
	})
}

func TestSeparateQueriesInAnyOrderFitTogether(t *testing.T) {
	for _, branching := range []int{1, 3} {
		forUnsatTrials(t, branching, func(tr *trial) {
			order, commands := tr.random.Perm(tr.root()+1), ""
			for _, v := range order {
				commands += "(get-interpolant ("
				for u := tr.first(v); u <= v; u++ {
					commands += fmt.Sprint(" g", u)
				}
				commands += "))"
			}
			interpolants := make([]term.ID, len(order))
			for i, interpolant := range tr.ask(commands, false) {
				interpolants[order[i]] = interpolant
			}
			require.Equal(t, term.False, interpolants[tr.root()], tr.script)
			tr.check(interpolants[:tr.root()])
		})
	}
}
