package mc

import (
	"fmt"
	"os/exec"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/bitcraig/bitcraig/bv"
	"github.com/bitcraig/bitcraig/internal/program/transform"
	"github.com/bitcraig/bitcraig/internal/testutil/testenv"
)

// boundedMemory takes only bytes below a limit into 4,096 cells. It fails if a read, after passing
// some registers that load when they are enabled, gives 200 or more. So it is safe up to a limit of 200.
func boundedMemory(limit, registers int) string {
	text := fmt.Sprintf(`1 sort bitvec 1
2 sort bitvec 12
3 sort bitvec 8
4 sort array 2 3
5 zero 3
6 state 4 memory
7 init 4 6 5
8 input 2 to
9 input 2 from
10 input 3 data
11 constd 3 %d
12 ult 1 10 11
13 write 4 6 8 10
14 ite 4 12 13 6
15 next 4 6 14
16 input 1 enable
17 constd 3 200
20 read 3 6 9
`, limit)
	last := 20
	for i := range registers {
		next := fmt.Sprintf("uext 3 %d 0", last)
		if last += 10; i == 0 {
			next = fmt.Sprintf("ite 3 16 %d %d", last-10, last)
		}
		text += fmt.Sprintf("%d state 3\n%d init 3 %[1]d 5\n%[3]d %s\n%d next 3 %[1]d %[3]d\n", last, last+1, last+2, next, last+3)
	}
	return text + fmt.Sprintf("90 ugte 1 %d 17\n91 bad 90\n", last)
}

func TestProphecyProvesFactsAboutAllCells(t *testing.T) {
	var scripts strings.Builder
	for _, engine := range []string{"prophecy:pdr", "prophecy:ic3ia"} {
		for registers := range 3 {
			result, err := check(t, boundedMemory(201, registers), Unbounded, engine)
			require.NoError(t, err)
			require.Len(t, result.Trace, 2+registers)

			result, err = check(t, boundedMemory(200, registers), Unbounded, engine)
			require.NoError(t, err)
			require.Len(t, result.Certificate.Proof().Universal, 1)
			require.NoError(t, result.Certificate.WriteScript(&scripts))
			scripts.WriteString("(reset)\n")
		}
	}
	z3 := exec.Command(testenv.Need(t, "z3"), "-in")
	z3.Stdin = strings.NewReader(scripts.String())
	output, err := z3.CombinedOutput()
	require.NoError(t, err, "%s", output)
	require.Equal(t, strings.Repeat("unsat\n", strings.Count(scripts.String(), "(check-sat)")), string(output))
}

func TestAFalseFactAboutAllCellsIsRejected(t *testing.T) {
	for limit, isTrue := range map[int]bool{200: true, 201: false} {
		s := systemOf(read(t, boundedMemory(limit, 0)))
		from := s.Inputs[1]
		discharge := func(index bv.Term) error {
			small := s.Bad.Substitute(bv.NewSubstitution([]bv.Term{from}, []bv.Term{index})).Not()
			obligations, err := certify(s, transform.Proof{Invariant: small, Prophecies: []transform.Prophecy{{Index: index, Address: from}}}).obligations()
			for i := 0; i < len(obligations) && err == nil; i++ {
				_, err = obligations[i].refute(t.Context(), nil, 0)
			}
			return err
		}
		require.Equal(t, isTrue, discharge(s.Terms.Declare("index", from.Sort())) == nil)
		require.ErrorContains(t, discharge(from), "no symbol of its own")
	}
}
