package interval

import (
	"math/big"
	"math/rand/v2"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/bitcraig/bitcraig/bv"
)

const width = 3

func randomWord(r *rand.Rand, x, y bv.Term, depth int) bv.Term {
	m := x.Manager()
	if depth == 0 {
		return []bv.Term{x, y, m.Int(r.Int64(), width)}[r.IntN(3)]
	}
	a, b := randomWord(r, x, y, depth-1), randomWord(r, x, y, r.IntN(depth))
	low := r.IntN(width)
	choices := []bv.Term{
		a.Add(b), a.Sub(b), a.Mul(b), a.UDiv(b), a.URem(b), a.SDiv(b), a.And(b), a.Or(b), a.Xor(b), a.Shl(b), a.LShr(b), a.AShr(b),
		a.Not(), a.Neg(), a.Concat(b).Extract(low+width-1, low), a.SignExtend(width).Extract(low+width-1, low),
		a.ZeroExtend(width).Extract(low+width-1, low), randomAtom(r, x, y, 0).Ite(a, b),
	}
	return choices[r.IntN(len(choices))]
}

func randomAtom(r *rand.Rand, x, y bv.Term, depth int) bv.Term {
	a, b := randomWord(r, x, y, depth), randomWord(r, x, y, 0)
	return []bv.Term{a.Eq(b), a.ULt(b), a.ULe(b), a.SLt(b), a.SLe(b)}[r.IntN(5)]
}

func TestEveryPointOfABoxIsAModel(t *testing.T) {
	r, m := rand.New(rand.NewPCG(1, 2)), bv.NewManager()
	x, y := m.Symbol("x", width), m.Symbol("y", width)
	at := func(i, j int64) map[bv.Term]bv.Term {
		return map[bv.Term]bv.Term{x: m.Int(i, width), y: m.Int(j, width)}
	}
	widened := 0
	for range 1000 {
		formula := randomAtom(r, x, y, 1+r.IntN(2))
		formula = []bv.Term{formula, formula.And(randomAtom(r, x, y, 1)), formula.Or(randomAtom(r, x, y, 1))}[r.IntN(3)]
		model := at(r.Int64(), r.Int64())
		if formula.Eval(model) == m.Bool(false) {
			formula = formula.Not()
		}
		box := NewBox(formula, func(t bv.Term) *big.Int { return t.Eval(model).Value() })
		widen := func(symbol bv.Term) Range {
			if box.Free(symbol) {
				return Full(width)
			}
			wide := box.Widen(t.Context(), symbol)
			if !wide.isPoint() {
				widened++
			}
			return wide
		}
		xs, ys := widen(x), widen(y)
		for i := xs.Low.Int64(); i <= xs.High.Int64(); i++ {
			for j := ys.Low.Int64(); j <= ys.High.Int64(); j++ {
				require.Equal(t, m.Bool(true), formula.Eval(at(i, j)), "%v at %d, %d", formula, i, j)
			}
		}
	}
	assert.Greater(t, widened, 300)
}

func TestFurthestFindsTheLastDistanceInFewTries(t *testing.T) {
	for _, last := range []int64{0, 1, 2, 3, 100, 1 << 31, 1<<32 - 1, 1 << 32} {
		var accepted, tries int64
		Furthest(big.NewInt(1<<32), func(distance *big.Int) bool {
			if tries++; distance.Int64() <= last {
				accepted = distance.Int64()
			}
			return distance.Int64() <= last
		})
		assert.Equal(t, last, accepted)
		assert.Less(t, tries, int64(40))
	}
}
