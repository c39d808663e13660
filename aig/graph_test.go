package aig

import (
	"math/rand/v2"
	"testing"

	"github.com/stretchr/testify/require"
)

// truthTables returns the function of each node over the graph's inputs, of which there are at most six.
func truthTables(g *Graph) []uint64 {
	columns := []uint64{
		0xaaaaaaaaaaaaaaaa, 0xcccccccccccccccc, 0xf0f0f0f0f0f0f0f0,
		0xff00ff00ff00ff00, 0xffff0000ffff0000, 0xffffffff00000000,
	}
	tables := make([]uint64, g.Len())
	var nodes []Node
	for n := Node(1); int(n) < g.Len(); n++ {
		if nodes = append(nodes, n); !g.IsAnd(n) {
			tables[n], columns = columns[0], columns[1:]
		}
	}
	if err := g.Simulate(nodes, tables); err != nil {
		panic(err)
	}
	return tables
}

// oneLevel returns the constants, the inputs and every gate over them, in both polarities.
func oneLevel(g *Graph, inputs int) []Lit {
	for range inputs {
		g.Input()
	}
	literals := Lit(2 * g.Len())
	for a := range literals {
		for b := range literals {
			g.And(a, b)
		}
	}
	all := make([]Lit, 2*g.Len())
	for i := range all {
		all[i] = Lit(i)
	}
	return all
}

func TestGatesOnAllTwoLevelShapes(t *testing.T) {
	g := New()
	lits := oneLevel(g, 4)
	for _, a := range lits {
		for _, b := range lits {
			before := g.Len()
			and := g.And(a, b)
			require.LessOrEqual(t, g.Len(), before+1)
			require.Equal(t, and, g.And(b, a))
			or, xor, plain := g.Or(a, b), g.Xor(a, b), g.Gate(a, b)
			require.Equal(t, xor.Not(), g.Xor(b.Not(), a))
			v := truthTables(g)
			require.Equal(t, and.In(v), plain.In(v))
			require.Equal(t, [3]uint64{a.In(v) & b.In(v), a.In(v) | b.In(v), a.In(v) ^ b.In(v)}, [3]uint64{and.In(v), or.In(v), xor.In(v)})
		}
	}
}

func TestIteIsBuiltAndRecognised(t *testing.T) {
	g := New()
	lits := oneLevel(g, 3)
	built := map[[3]Lit]Lit{}
	for _, cond := range lits {
		for _, yes := range lits {
			for _, no := range lits {
				built[[3]Lit{cond, yes, no}] = g.Ite(cond, yes, no)
			}
		}
	}
	v := truthTables(g)
	choose := func(cond, yes, no Lit) uint64 { return cond.In(v)&yes.In(v) | ^cond.In(v)&no.In(v) }
	for args, l := range built {
		require.True(t, choose(args[0], args[1], args[2]) == l.In(v), args)
		require.True(t, built[[3]Lit{args[0], args[1].Not(), args[2].Not()}] == l.Not(), args)
		if cond, yes, no, ok := g.AsIte(l.Node()); ok {
			require.True(t, choose(cond, yes, no) == v[l.Node()], args)
		}
	}
	_, _, _, ok := g.AsIte(g.Ite(lits[2], lits[4], lits[6]).Node())
	require.True(t, ok)
}

func TestTwoLevelRules(t *testing.T) {
	g := New()
	a, b, c := g.Input(), g.Input(), g.Input()
	require.Equal(t, False, g.And(g.And(a, b), g.And(a.Not(), c)), "contradiction")
	require.Equal(t, g.And(a, b), g.And(g.And(a, b), a), "idempotence")
	require.Equal(t, a, g.And(g.Or(a, b), a), "subsumption")
	require.Equal(t, g.And(a, b), g.And(g.Or(a.Not(), b), a), "substitution")
	require.Equal(t, a, g.And(g.Or(a, b), g.Or(a, b.Not())), "resolution")
	x, y := g.Args(g.Gate(g.And(a, b), a).Node())
	require.Equal(t, [2]Lit{a, g.And(a, b)}, [2]Lit{x, y}, "Gate applies none")
}

func TestImportKeepsTheFunctionAndDropsTheRest(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 1))
	for range 200 {
		from, to := New(), New()
		for range 6 {
			from.Input()
			to.Input()
		}
		var root Lit
		for range 60 {
			root = from.And(Lit(2+r.IntN(2*from.Len()-2)), Lit(2+r.IntN(2*from.Len()-2)))
		}
		image := to.Import(from, root, Node.Lit)
		require.Equal(t, root.In(truthTables(from)), image.In(truthTables(to)))
		require.LessOrEqual(t, to.Len(), 7+from.Size(root))
	}
}
