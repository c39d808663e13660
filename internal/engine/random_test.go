package engine

import (
	"flag"
	"fmt"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/bitcraig/bitcraig/internal/base/option"
	"github.com/bitcraig/bitcraig/internal/sat"
	"github.com/bitcraig/bitcraig/internal/testutil/termtest"
	"github.com/bitcraig/bitcraig/internal/word/term"
)

var runs = flag.Int("runs", 120, "how many random runs to check by enumeration")

// A run is a random series of calls on symbols so narrow that enumeration can check every answer.
type run struct {
	*rig
	*rand.Rand
	symbols []term.ID
	earlier []term.ID // asserted at some time
	depth   int
}

func TestRandomRunsAgreeWithEnumeration(t *testing.T) {
	refuted := 0
	for seed := range uint64(*runs) {
		t.Run(fmt.Sprint(seed), func(t *testing.T) {
			rng := rand.New(rand.NewPCG(seed, 1))
			r := &run{rig: newRig(t, 2, func(o *option.Set) { drawOptions(rng, o) }), Rand: rng}
			r.symbols = r.Terms("a p? b c:1 d e")
			for range 25 {
				if r.step() == sat.Unsat {
					refuted++
				}
			}
		})
	}
	require.Greater(t, refuted, *runs, "too few checks were unsat to test interpolation")
}

func drawOptions(rng *rand.Rand, o *option.Set) {
	o.Effort, o.RewriteLevel, o.Threads = rng.IntN(2)*rng.IntN(4), rng.IntN(3), 1+rng.IntN(2)
	o.Algorithm = []string{option.McMillan, option.Pudlak, option.McMillanDual}[rng.IntN(3)]
	o.AbstractionWidth = 1 + rng.IntN(3)
	for _, on := range []*bool{&o.Propagate, &o.Lift, &o.Simplify, &o.Extract, &o.Core, &o.Cover, &o.Sweep, &o.Reuse, &o.Minimize} {
		*on = rng.IntN(4) > 0
	}
	for _, on := range []*bool{&o.Subst, &o.Guess, &o.Replay, &o.Check, &o.CheckModel, &o.CheckUnsatCore} {
		*on = rng.IntN(3) == 0
	}
}

// formula draws over a few neighbouring symbols, so that some stay local. Many define a symbol.
func (r *run) formula() term.ID {
	if len(r.earlier) > 0 && r.IntN(8) == 0 {
		return r.earlier[r.IntN(len(r.earlier))]
	}
	s, first := r.store, r.IntN(len(r.symbols)-2)
	near := r.symbols[first : first+3]
	terms := termtest.Random(s, r.Rand, near, 2+r.IntN(8))
	last := terms[len(terms)-1]
	f := s.Bit(last, 0)
	if symbol := near[r.IntN(3)]; r.IntN(2) == 0 {
		for _, body := range slices.Concat(near, terms) {
			if s.Width(body) == s.Width(symbol) {
				f = s.Make(term.Eq, symbol, body)
			}
		}
	}
	if r.IntN(4) == 0 {
		f = s.Make(term.And, f, r.formula())
	}
	r.earlier = append(r.earlier, f)
	return f
}

func (r *run) step() sat.Result {
	if r.IntN(3) == 0 || r.depth == 0 && len(r.Assertions()) > 1 {
		n := 1 + r.IntN(2)
		r.Push(n)
		r.depth += n
	}
	r.Assert(r.formula())
	if r.IntN(3) == 0 {
		return sat.Unknown
	}
	var assumptions []term.ID
	for range r.IntN(2) * r.IntN(4) {
		assumptions = append(assumptions, r.formula())
	}
	result := r.check(assumptions...)
	require.Equal(r.t, termtest.Satisfiable(r.store, r.formulas...), result == sat.Sat)
	if result == sat.Sat {
		r.checkModel()
	} else {
		r.checkCores(assumptions)
		r.checkInterpolants()
	}
	if r.depth > 0 && (result == sat.Unsat || r.IntN(4) == 0) {
		n := 1 + r.IntN(r.depth)
		require.NoError(r.t, r.Pop(n))
		r.depth -= n
	}
	return result
}

func (r *run) checkModel() {
	model := term.NewEvaluator(r.store, func(symbol term.ID) term.Value {
		value, err := r.Value(symbol)
		require.NoError(r.t, err)
		return value
	})
	for _, f := range r.formulas {
		require.True(r.t, model.Value(f).Bit(0), r.text(f))
	}
}

func (r *run) checkCores(assumptions []term.ID) {
	for first := len(r.formulas); first >= 0; first-- { // the fewer matter, the less a proof is needed
		positions, err := r.CoreAmong(r.t.Context(), func(position int) bool { return position >= first })
		require.NoError(r.t, err)
		core, _ := r.split(positions)
		require.False(r.t, termtest.Satisfiable(r.store, core...))
	}

	failed, err := r.FailedAssumptions()
	require.NoError(r.t, err)
	core := slices.Clone(r.Assertions())
	for _, i := range failed {
		core = append(core, assumptions[i])
	}
	require.False(r.t, termtest.Satisfiable(r.store, core...))
}

// checkInterpolants asks for a random tree at once, and then for it and another cut by cut.
func (r *run) checkInterpolants() {
	q := r.tree(1 + r.IntN(4))
	r.requireValid(q, r.ask(q))
	r.checkSeries(q)
	r.checkSeries(r.tree(1 + r.IntN(4)))
}

// checkSeries asks for the cuts of q in any order.
func (r *run) checkSeries(q Query) {
	terms := make([]term.ID, len(q.Parts))
	for _, v := range r.Perm(len(terms)) {
		terms[v] = r.ask(Query{Parts: [][]int{subtree(q, v)}})[0]
	}
	r.requireValid(q, terms)
}

func (r *run) tree(size int) Query {
	q := Query{Parts: make([][]int, size), Parents: make([]int, size)}
	for position := range r.formulas {
		if v := r.IntN(size + 1); v < size {
			q.Parts[v] = append(q.Parts[v], position)
		}
	}
	var orphans []int
	for v := range size + 1 {
		for len(orphans) > 0 && (v == size || r.IntN(3) > 0) {
			q.Parents[orphans[len(orphans)-1]], orphans = v, orphans[:len(orphans)-1]
		}
		orphans = append(orphans, v)
	}
	return q
}
