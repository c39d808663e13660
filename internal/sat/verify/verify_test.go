package verify

import (
	"context"
	"fmt"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

const (
	dimacs = "c all four clauses\np cnf 2 4\n1 2 0\n1 -2 0\n-1 2 0\n-1 -2 0\n"
	lrat   = "5 1 0 1 2 0\n5 d 1 2 0\n6 0 5 3 4 0\n"

	icnf = "p icnf\ni 1 2 0\ni -1 3 0\nq -2 0\ns SATISFIABLE\nm 1 -2 3 0\nq -2 -3 4 0\ns UNSATISFIABLE\nu -2 -3 0\nq 0\ns UNKNOWN\n"

	lidrup = "p lidrup\ni 1 1 2 0\ni 2 -1 3 0\nq -2 0\nw 1 0\ns SATISFIABLE\nm 1 -2 3 0\n" +
		"q -2 -3 4 0\nr 1 0\nl 3 2 3 0 1 2 0\nd 1 0\ns UNSATISFIABLE\nu -2 -3 0 3 0\nq 0\ns UNKNOWN\n"

	cubes      = "p inccnf\n1 2 0\n-1 3 0\na -2 -3 0\na -2 0\na 1 0\n"
	cubesProof = "i 1 1 2 0\ni 2 -1 3 0\nq -3 -2 0\ns UNSATISFIABLE\nu -2 -3 0 1 2 0\ni 3 3 2 0\nq -2 0\ns SATISFIABLE\nm 1 -2 3 0\n"
)

func check(ctx context.Context, problem, proof string) error {
	return Check(ctx, File{"problem", strings.NewReader(problem)}, File{"proof", strings.NewReader(proof)})
}

func TestAccepts(t *testing.T) {
	for name, files := range map[string][2]string{
		"LRAT":                    {dimacs, lrat},
		"LIDRUP":                  {icnf, lidrup},
		"Windows text":            {"\ufeff" + strings.ReplaceAll(dimacs, "\n", "\r\n"), strings.TrimSpace(lrat)},
		"distant numbers":         {dimacs, "900000000000 1 0 1 2 0\n7 0 900000000000 3 4 0\n"},
		"a number reused":         {dimacs, "5 1 0 1 2 0\n5 d 1 0\n1 0 5 3 4 0\n"},
		"repeated literal":        {"p cnf 1 2\n1 1 0\n-1 0\n", "3 0 1 2 0\n"},
		"some values":             {strings.Replace(icnf, "m 1 -2 3", "v 3", 1), lidrup},
		"no headers":              {strings.TrimPrefix(icnf, "p icnf\n"), strings.TrimPrefix(lidrup, "p lidrup\n")},
		"no answers":              {"i 1 2 0\ni -1 3 0\nq -2 0\nq -2 -3 4 0\ns UNSATISFIABLE\nq 0\n", lidrup + "e 1 0\n"},
		"an input during a query": {"q 0\ni 1 0\ns SATISFIABLE\n", "q 0\ni 1 1 0\ns SATISFIABLE\nm 1 0\n"},
		"cubes":                   {cubes, cubesProof},
		"no cubes":                {"p inccnf\n1 0\n", "i 1 1 0\nq 0\ns SATISFIABLE\nm 1 0\n"},
		"failed literals":         {strings.Replace(icnf, "u -2 -3", "f -2 -4", 1), lidrup},
	} {
		assert.NoError(t, check(t.Context(), files[0], files[1]), name)
	}
}

// A damage replaces text in the proof, or in the problem if that is where the error starts.
type damage struct{ old, new, error string }

func requireRejected(t *testing.T, problem, proof string, damages []damage) {
	for _, d := range damages {
		files := map[bool]string{true: problem, false: proof}
		inProblem := strings.HasPrefix(d.error, "problem")
		require.Contains(t, files[inProblem], d.old)
		files[inProblem] = strings.Replace(files[inProblem], d.old, d.new, 1)
		assert.ErrorContains(t, check(t.Context(), files[true], files[false]), d.error)
	}
}

func TestRejectsDamagedLRAT(t *testing.T) {
	requireRejected(t, dimacs, lrat, []damage{
		{"5 3 4 0", "5 3 0", "proof:3: the hints end without a conflict"},
		{"5 3 4 0", "3 4 0", "proof:3: hint 3 is not unit: neither -1 nor 2 is false"},
		{"0 1 2 0", "0 1 3 0", "proof:1: hint 3 is not unit"},
		{"5 1 0", "5 -1 0", "proof:1: hint 1 is not unit"},
		{"d 1 2", "d 1 3", "proof:3: clause 3 was deleted"},
		{"d 1 2", "d 1 1", "proof:2: clause 1 was deleted"},
		{"5 3 4", "5 3 6", "proof:3: there is no clause 6"},
		{"5 3 4", "5 -3 4", "proof:3: hint -3 starts a RAT step"},
		{"5 1 0", "4 1 0", "proof:1: there is already a clause 4"},
		{"5 1 0", "-5 1 0", "proof:1: a clause needs a positive number"},
		{"6 0 5 3 4 0\n", "", "proof:2: the proof ends without the empty clause"},
		{"3 4 0\n", "3 4", "proof:3: the file ends in the middle of a line"},
		{"5 3 4", "5 3x 4", `proof:3: expected a number, found "x"`},
		{"5 3 4 0", "5 3 4 -0", "proof:3: a minus sign needs"},
		{"5 1 0", "5 99999999999 0", "proof:1: literal 99999999999 is beyond the limit"},
		{"5 3 4", "5 3 18446744073709551620", "proof:3: a number is longer than the limit"},
		{lrat, "a\x0a\x02\x00\x02\x04\x00", "proof:1: expected a number"},
		{lrat, lidrup, "proof:1: a DIMACS problem takes an LRAT proof"},
		{"2 4", "2 5", "problem:6: the file ends after 4 of the header's 5 clauses"},
		{"2 4", "2 3", "problem:6: the file goes on after"},
		{"2 4", "1 4", "problem:3: literal 2 is beyond the header's 1 variables"},
		{dimacs, lrat, "problem:1: expected the header"},
		{dimacs, "", "problem:1: the file ends too early"},
	})
}

func TestRejectsDamagedLIDRUP(t *testing.T) {
	requireRejected(t, icnf, lidrup, []damage{
		{"0 1 2 0", "0 1 0", "proof:10: the hints end without"},
		{"l 3 2 3", "l 3 2 -3", "proof:10: the hints end without"},
		{"r 1 0\n", "", "proof:9: clause 1 is weakened"},
		{"w 1 0\n", "", "proof:8: clause 1 is not weakened"},
		{"d 1 0", "d 3 0", "proof:13: clause 3 was deleted"},
		{"i 2 -1 3", "i 2 -1", "proof:3: this input clause differs from line 3 of problem in literal 3"},
		{"q -2 0", "i 9 0\nq -2 0", `proof:4: found "i" where line 4 of problem has "q"`},
		{"q -2 0", "q -2 1 0", "proof:4: this query differs"},
		{"s SATISFIABLE", "s UNKNOWN", `proof:6: found "UNKNOWN"`},
		{"m 1 -2 3", "m -1 -2 3", "proof:7: the model does not satisfy input clause 1"},
		{"m 1 -2 3", "m 1 2 3", "proof:7: the model lacks the assumption -2"},
		{"m 1 -2 3", "m 1 -2 3 -1", "proof:7: the model has both"},
		{"u -2 -3 0 3", "u -2 0 3", "proof:13: this core differs"},
		{"u -2 -3 0 3", "u -2 -3 0", "proof:13: the hints end without"},
		{"q 0\ns UNKNOWN\n", "", "proof:13: the proof ends before line 10 of problem"},
		{"UNKNOWN\n", "UNKNOWN\nq 0\n", "proof:16: problem has ended"},
		{"UNKNOWN\n", "", "problem:11: the file ends too early"},
		{"m 1 -2 3", "u -2", "problem:6: expected an input clause"},
		{"i 1 2", "x 1 2", "problem:2: expected an input clause"},
	})
	swap := func(text, old, new string) string { return strings.Replace(text, old, new, 1) }
	assert.ErrorContains(t, check(t.Context(), swap(icnf, "-3 4", "4"), swap(lidrup, "-3 4", "4")), "-3, which is no assumption")
	assert.ErrorContains(t, check(t.Context(), swap(icnf, "m 1 -2 3", "v -3"), lidrup), "the model contradicts literal -3")
	assert.ErrorContains(t, check(t.Context(), swap(icnf, "u -2 -3", "f 3"), lidrup), "has not failed")
	assert.ErrorContains(t, check(t.Context(), "p icnf\n", "p lidrup\n"), "nothing to verify")
}

func TestRejectsDamagedProofsOfCubes(t *testing.T) {
	requireRejected(t, cubes, cubesProof, []damage{
		{"i 3 3 2", "i 3 3", "proof:6: this input clause is not in problem, and lacks literal 2"},
		{"q -3 -2 0", "i 3 0\nq -3 -2 0", `proof:3: found "i" where line 4 of problem has "q"`},
		{"q -2 0\n", "i 4 0\nq -2 0\n", `proof:7: found "i"`},
		{"q -2 0\n", "q -2 0\ni 4 0\n", `proof:8: found "i"`},
		{"q -2 0\ns SATISFIABLE\nm 1 -2 3 0\n", "", "the proof ends before line 5 of problem"},
		{"m 1 -2 3", "m 1 -2 -3", "does not satisfy input clause 2"},
	})
	assert.ErrorContains(t, check(t.Context(), "p inccnf\n1 0\n", "i 1 1 0\nq -1 0\ns UNSATISFIABLE\nu -1 0 1 0\n"), "has assumptions")
}

func TestEveryCutOffProofIsRejected(t *testing.T) {
	for problem, proof := range map[string]string{dimacs: lrat, icnf: lidrup} {
		for length := range len(proof) - 1 {
			assert.Error(t, check(t.Context(), problem, proof[:length]), proof[:length])
		}
	}
}

func TestClausesOutliveCompaction(t *testing.T) {
	var proof strings.Builder
	proof.WriteString("5 1 0 1 2 0\n")
	for id := 6; id < 5000; id++ {
		fmt.Fprintf(&proof, "%d 1 0 %d 0\n%[1]d d %[2]d 0\n", id, id-1)
	}
	assert.NoError(t, check(t.Context(), dimacs, proof.String()+"5000 0 4999 3 4 0"))
	assert.ErrorContains(t, check(t.Context(), dimacs, proof.String()+"5000 0 17 3 4 0"), "clause 17 was deleted")
}

func TestStopsWithItsContext(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	assert.ErrorIs(t, check(ctx, dimacs, lrat), context.Canceled)
}

func FuzzCheck(f *testing.F) {
	f.Add(dimacs, lrat)
	f.Add(icnf, lidrup)
	f.Add(cubes, cubesProof)
	const satisfiable = "p cnf 2 4\n1 2 0\n1 -2 0\n-1 2 0\n-1 2 0\n"
	f.Fuzz(func(t *testing.T, problem, proof string) {
		if err := check(t.Context(), problem, proof); err != nil {
			require.IsType(t, &Error{}, err)
		}
		require.Error(t, check(t.Context(), satisfiable, proof))
	})
}
