package netlist

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"
)

// columns are the truth tables of the constant and of six inputs.
var columns = []uint64{
	0, 0xaaaaaaaaaaaaaaaa, 0xcccccccccccccccc, 0xf0f0f0f0f0f0f0f0,
	0xff00ff00ff00ff00, 0xffff0000ffff0000, 0xffffffff00000000,
}

func truth(tables []uint64, l uint32) uint64 { return tables[l>>1] ^ -uint64(l&1) }

func evaluate(tables []uint64, k Kind, args []uint32) uint64 {
	switch k {
	case Xor:
		return truth(tables, args[0]) ^ truth(tables, args[1])
	case Ite:
		return truth(tables, args[0])&truth(tables, args[1]) | truth(tables, args[0]^1)&truth(tables, args[2])
	}
	all := ^uint64(0)
	for _, arg := range args {
		all &= truth(tables, arg)
	}
	return all
}

func TestGatesKeepTheirMeaningAndAreShared(t *testing.T) {
	r, n, tables := rand.New(rand.NewPCG(1, 1)), New[uint32](), slices.Clone(columns)
	for i := range uint32(6) {
		require.Equal(t, Label{i, 7}, n.Label(n.Input(Label{i, 7})))
	}
	build := map[Kind]func(a []uint32) uint32{
		And: func(a []uint32) uint32 { return n.And(slices.Clone(a)...) },
		Xor: func(a []uint32) uint32 { return n.Xor(a[0], a[1]) },
		Ite: func(a []uint32) uint32 { return n.Ite(a[0], a[1], a[2]) },
	}
	var again []func()
	for range 5000 {
		k := And + Kind(r.IntN(3))
		args := make([]uint32, map[Kind]int{And: r.IntN(7), Xor: 2, Ite: 3}[k])
		for i := range args {
			args[i] = r.Uint32N(uint32(min(2*n.Len(), 4<<r.IntN(12))))
		}
		l := build[k](args)
		if n.Len() > len(tables) {
			tables = append(tables, evaluate(tables, n.Kind(l), n.Args(l)))
		}
		require.Equal(t, evaluate(tables, k, args), truth(tables, l), "%v of %v", k, args)
		if k == Ite {
			require.Equal(t, l^1, n.Ite(args[0]^1, args[2]^1, args[1]^1))
		}
		again = append(again, func() { require.Equal(t, l, build[k](args)) })
	}
	for _, check := range again {
		check()
	}
}

func TestClausesSayExactlyWhatTheGateDoes(t *testing.T) {
	const out = 12
	for k, args := range map[Kind][]uint32{And: {2, 5, 6, 9}, Xor: {2, 5}, Ite: {3, 4, 7}} {
		models := ^uint64(0)
		new(Tseitin[uint32]).Define(k, out, args, func(clause []uint32) {
			var some uint64
			for _, l := range clause {
				some |= truth(columns, l)
			}
			models &= some
		})
		require.Equal(t, ^(truth(columns, out) ^ evaluate(columns, k, args)), models, k)
	}
}
