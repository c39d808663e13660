package proof

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"
)

func TestLocalProverAgainstEnumeration(t *testing.T) {
	const variables = 5
	r := rand.New(rand.NewPCG(1, 1))
	draw := func(n int) (clause []Lit) {
		for _, v := range r.Perm(variables)[:n] {
			clause = append(clause, Var(v).Lit()^Lit(r.IntN(2)))
		}
		return clause
	}
	var p LocalProver
	lemmas := 0
	for range 500 {
		p.Keep(0)
		var clauses [][]Lit
		for i := range 16 {
			clauses = append(clauses, draw(3))
			p.Add(clauses[i]...)
		}
		goal, follows := draw(r.IntN(3)), true
		for row := range 1 << variables {
			fails := func(c []Lit) bool {
				return !slices.ContainsFunc(c, func(l Lit) bool { return row>>l.Var()&1 != int(l&1) })
			}
			follows = follows && (!fails(goal) || slices.ContainsFunc(clauses, fails))
		}
		replay := func(clause []Lit, chain []int) {
			falsified := slices.Clone(clause)
			for i, premise := range chain {
				open := slices.DeleteFunc(slices.Clone(clauses[premise]), func(l Lit) bool { return slices.Contains(falsified, l) })
				if require.Len(t, open, min(len(chain)-1-i, 1)); len(open) == 1 {
					falsified = append(falsified, open[0].Not())
				}
			}
			clauses = append(clauses, slices.Clone(clause))
		}
		chain, proved := p.Prove(goal, replay)
		require.Equal(t, follows, proved)
		if lemmas += len(clauses) - 16; proved {
			replay(goal, chain)
		}
	}
	require.Greater(t, lemmas, 100)
}
