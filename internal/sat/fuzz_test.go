package sat

import (
	"flag"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/bitcraig/bitcraig/internal/sat/proof"
)

// A session drives a traced solver and an untraced twin with the same calls,
// and checks each answer against its certificate.
type session struct {
	t          testing.TB
	random     *rand.Rand
	s, twin    *Solver
	checker    *checker
	clauses    [][]lit
	sat, unsat int
}

func newSession(t testing.TB, seed uint64, disable Technique) *session {
	c := newChecker(t)
	return &session{
		t: t, random: rand.New(rand.NewPCG(seed, 1)), checker: c,
		s:    New(Options{Tracer: c, Seed: seed % 3, Disable: disable}),
		twin: New(Options{Seed: seed % 3, Disable: disable}),
	}
}

func (x *session) newLit() lit {
	x.twin.NewVar()
	return x.s.NewVar().Lit()
}

func (x *session) anyLit() lit { return lit(x.random.IntN(2 * x.s.NumVars())) }

func (x *session) anyLits(n int) []lit {
	lits := make([]lit, n)
	for i := range lits {
		lits[i] = x.anyLit()
	}
	return lits
}

func (x *session) add(lits ...lit) {
	x.clauses = append(x.clauses, slices.Clone(lits))
	if x.twin.AddClause(lits...) != x.s.AddClause(lits...) {
		x.t.Fatal("tracing changed an ID")
	}
}

func (x *session) and(a, b lit) lit {
	g := x.newLit()
	x.add(g.Not(), a)
	x.add(g.Not(), b)
	x.add(g, a.Not(), b.Not())
	return g
}

func (x *session) ite(c, a, b lit) lit {
	g := x.newLit()
	x.add(g.Not(), c.Not(), a)
	x.add(g.Not(), c, b)
	x.add(g, c.Not(), a.Not())
	x.add(g, c, b.Not())
	return g
}

func (x *session) xor(a, b lit) lit { return x.ite(a, b.Not(), b) }

// addGates adds random gates, some of them twice and some mere copies of a wire.
func (x *session) addGates(n int) {
	for range n {
		a, b, c, kind := x.anyLit(), x.anyLit(), x.anyLit(), x.random.IntN(7)
		for range 1 + x.random.IntN(4)/3 {
			switch kind {
			case 0, 1:
				x.xor(a, b)
			case 2, 3:
				x.ite(a, b, c)
			case 4:
				x.and(a, a)
			default:
				x.and(a, b)
			}
		}
	}
}

// simplify forces a round, as if search had earned it.
func (x *session) simplify() {
	order := x.random.Perm(3)[x.random.IntN(3):]
	for _, s := range []*Solver{x.s, x.twin} {
		s.begin(x.t.Context(), Query{})
		s.settle()
		for _, i := range order {
			work := [...]func(int64){s.mergeStage, s.eliminationStage, s.vivificationStage}[i]
			s.run(&stage{ticks: -1 << 20}, work)
		}
	}
}

func (x *session) solve(q Query) Result {
	result := x.s.Solve(x.t.Context(), q)
	require.Equal(x.t, result, x.twin.Solve(x.t.Context(), q))
	require.Equal(x.t, x.twin.Ticks(), x.s.Ticks(), "tracing changed the search")
	switch result {
	case Sat:
		x.sat++
		for _, clause := range x.clauses {
			if !slices.ContainsFunc(clause, x.s.Value) {
				x.t.Fatalf("the model falsifies %v", clause)
			}
		}
		for _, l := range q.Assume {
			require.True(x.t, x.s.Value(l) && !x.s.Value(l.Not()))
		}
	case Unsat:
		x.unsat++
		x.checkConclusion(q.Assume)
	default:
		require.NotZero(x.t, q.Budget)
	}
	return result
}

func (x *session) checkConclusion(assumed []lit) {
	failed := x.s.Failed()
	require.Subset(x.t, assumed, failed)
	if x.s.Conclusion() == proof.ID(0) {
		require.Equal(x.t, []lit{failed[0], failed[0].Not()}, failed)
		return
	}
	var negated []lit
	for _, l := range x.checker.get(x.checker.live, x.s.Conclusion()) {
		negated = append(negated, l.Not())
	}
	require.ElementsMatch(x.t, failed, negated)
}

// play grows a random problem, asking questions on the way.
func (x *session) play(circuit bool) {
	vars := 5 + x.random.IntN(150)
	if circuit {
		vars = 4 + vars/5
	}
	for range vars {
		x.newLit()
	}
	var assumed []lit
	for range 10 {
		clauses := vars * 45 / 100
		if circuit {
			x.addGates(x.random.IntN(vars))
			clauses = x.random.IntN(vars)
		}
		for range clauses {
			x.add(x.anyLits([...]int{1, 2, 2, 2, 4, 4, 5, 9, 3}[min(8, x.random.IntN(120))])...)
		}
		for range 1 + x.random.IntN(4) {
			assumed = append(assumed[:x.random.IntN(len(assumed)+1)], x.anyLits(x.random.IntN(4))...)
			if x.random.IntN(2) == 0 {
				x.simplify()
			}
			x.solve(Query{Assume: assumed, Budget: int64(x.random.IntN(2) * x.random.IntN(5000))})
		}
	}
}

var sessions = flag.Int("sessions", 300, "number of random sessions")

func TestRandomSessions(t *testing.T) {
	sat, unsat := 0, 0
	for seed := range uint64(*sessions) {
		x := newSession(t, seed, Technique(seed/4)&AllTechniques*Technique(seed/2%2))
		x.play(seed%2 == 0)
		sat, unsat = sat+x.sat, unsat+x.unsat
	}
	require.Greater(t, min(sat, unsat), 1000)
}

// Each technique must do its work alone, and none of it when disabled.
func TestEachTechniqueFires(t *testing.T) {
	for technique, counter := range map[Technique]func(Stats) int64{
		Equivalences: func(s Stats) int64 { return s.Substituted },
		Congruence:   func(s Stats) int64 { return s.Congruent },
		Subsumption:  func(s Stats) int64 { return min(s.Subsumed, s.Strengthened) },
		Vivification: func(s Stats) int64 { return s.Vivified },
		Probing:      func(s Stats) int64 { return s.FailedProbes },
		Elimination:  func(s Stats) int64 { return min(s.Eliminated, s.Restored) },
	} {
		fired := int64(0)
		for seed := range uint64(20) {
			x := newSession(t, seed, AllTechniques&^technique)
			x.play(seed%2 == 0)
			fired += counter(x.s.stats)
		}
		require.Positive(t, fired, "technique %b", technique)

		x := newSession(t, 0, AllTechniques)
		x.play(true)
		require.Zero(t, counter(x.s.stats), "technique %b", technique)
	}
}
