package btor2

import (
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

// arrays has two memories with 12-bit addresses. Each step clears cell 1 of a.
const arrays = `1 sort bitvec 1
2 sort bitvec 12
3 sort bitvec 2
4 sort array 2 3
5 state 4 a
6 state 4 b
7 one 2
8 zero 3
9 write 4 5 7 8
10 next 4 5 9
11 next 4 6 6
12 state 2 p
13 init 2 12 7
14 inc 2 12
15 next 2 12 14
16 read 3 5 12
17 ones 3
`

const readsCellTwo = arrays + "18 eq 1 16 17\n19 neq 1 12 7\n20 and 1 18 19\n21 bad 20"

func TestWitnessHoldsTheCellsThatAreRead(t *testing.T) {
	assert.Equal(t, "sat\nb0\n#0\n0 [000000000001] 11 a#0\n0 [000000000010] 11 a#0\n2 000000000001 p#0\n@0\n@1\n.\n", witness(t, read(t, readsCellTwo)))
}

func TestWitnessKeepsWhatAComparisonNeeds(t *testing.T) {
	differ := witness(t, read(t, arrays+"18 neq 1 5 6\n19 bad 18"))
	assert.Contains(t, differ, "1 [000000000001] 11 b#0\n")
	assert.NotContains(t, differ, "*")

	equalsAllOnes := witness(t, read(t, arrays+"18 init 4 6 17\n19 eq 1 5 6\n20 bad 19"))
	assert.Contains(t, equalsAllOnes, "#0\n0 [*] 11 a#0\n")
	assert.NotContains(t, equalsAllOnes, "b#0")
}

func TestVCDShowsTouchedCells(t *testing.T) {
	m := read(t, readsCellTwo)
	trace, err := m.Replay(t.Context(), []int{0}, 9, allOnes(m))
	require.NoError(t, err)
	var out strings.Builder
	require.NoError(t, trace.WriteVCD(&out))
	assert.Contains(t, out.String(), "$var wire 2 w0 a<1> $end\n$var wire 2 w1 a<2> $end\n")
	assert.Contains(t, out.String(), "#0\nb11 w0\nb11 w1\n")
	assert.Contains(t, out.String(), "#1\nb00 w0\n")
}
