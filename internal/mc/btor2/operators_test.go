package btor2

import (
	"fmt"
	"math/bits"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/bitcraig/bitcraig/internal/word/term"
)

// meanings gives each operator on machine integers: x and y without signs, and
// at width w. A result is an int, cut to that width later, or a bool.
func meanings(x, y, w int) map[string]any {
	half := 1 << (w - 1)
	sx, sy, ones := (x^half)-half, (y^half)-half, 2*half-1
	outside := func(n int) bool { return n < -half || n >= half }
	m := map[string]any{
		"not": ^x, "neg": -x, "inc": x + 1, "dec": x - 1,
		"redand": x == ones, "redor": x != 0, "redxor": bits.OnesCount(uint(x))%2 == 1,
		"and": x & y, "or": x | y, "xor": x ^ y, "nand": ^(x & y), "nor": ^(x | y), "xnor": ^(x ^ y),
		"eq": x == y, "neq": x != y, "ult": x < y, "ulte": x <= y, "ugt": x > y, "ugte": x >= y,
		"slt": sx < sy, "slte": sx <= sy, "sgt": sx > sy, "sgte": sx >= sy,
		"add": x + y, "sub": x - y, "mul": x * y, "sll": x << y, "srl": x >> y, "sra": sx >> y,
		"rol": x<<(y%w) | x>>(w-y%w), "ror": x>>(y%w) | x<<(w-y%w),
		"uaddo": x+y > ones, "usubo": x < y, "umulo": x*y > ones,
		"saddo": outside(sx + sy), "ssubo": outside(sx - sy), "smulo": outside(sx * sy), "sdivo": sy != 0 && outside(sx/sy),
		"udiv": ones, "urem": x, "sdiv": -1, "srem": x, "smod": x,
	}
	if y != 0 {
		m["udiv"], m["urem"], m["sdiv"], m["srem"], m["smod"] = x/y, x%y, sx/sy, sx%sy, (sx%sy+sy)%sy
	} else if sx < 0 {
		m["sdiv"] = 1
	}
	if w == 1 {
		m["iff"], m["implies"] = x == y, x <= y
	}
	return m
}

func TestOperatorsOnAllSmallValues(t *testing.T) {
	tested := map[string]bool{}
	for w := 1; w <= 4; w++ {
		for pair := range 1 << (2 * w) {
			x, y := pair>>w, pair%(1<<w)
			expect := func(want, width int, keyword, operands string) {
				m := read(t, fmt.Sprintf("1 sort bitvec %d\n2 sort bitvec %d\n3 input 1\n4 input 1\n5 sort bitvec 1\n6 slice 5 4 0 0\n"+
					"7 %s 2 %s\n8 output 7", w, width, keyword, operands))
				now := m.simulate(nil, 0, func(_ int, symbol term.ID) term.ID {
					if symbol == m.Inputs[0].Term {
						return m.Store.Uint(uint64(x), m.Store.Width(symbol))
					}
					return m.Store.Uint(uint64(y), m.Store.Width(symbol))
				})
				require.Equal(t, fmt.Sprintf("%0*b", width, want&(1<<width-1)), digits(now.Word(m.Outputs[0].Term)), "%s of %d and %d at width %d", keyword, x, y, w)
				tested[keyword] = true
			}
			for keyword, meaning := range meanings(x, y, w) {
				operands := "3 4"[:2*operators[keyword].operands-1]
				if n, isWord := meaning.(int); isWord {
					expect(n, w, keyword, operands)
				} else {
					expect(map[any]int{true: 1}[meaning], 1, keyword, operands)
				}
			}
			expect(x<<w|y, 2*w, "concat", "3 4")
			expect(x, w+y, "uext", fmt.Sprint("3 ", y))
			expect(x-x>>(w-1)<<w, w+y, "sext", fmt.Sprint("3 ", y))
			expect(x>>(y%w), w-y%w, "slice", fmt.Sprint("3 ", w-1, y%w))
			expect([]int{^y, x}[y%2], w, "ite", "6 3 -4")
		}
	}
	require.Len(t, tested, len(operators))
}
