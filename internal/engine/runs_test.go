package engine

import (
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/bitcraig/bitcraig/internal/base/option"
	"github.com/bitcraig/bitcraig/internal/itp/portfolio"
	"github.com/bitcraig/bitcraig/internal/word/term"
)

// A token goes round three places while an input lets it. Two places never have it at once.
const (
	ringStart = "a@? (not b@?) (not c@?)"
	ringStep  = "(= a'? (ite go@? c@? a@?)) (= b'? (ite go@? a@? b@?)) (= c'? (ite go@? b@? c@?))"
	ringBad   = "a@? b@?"
)

// askChecked returns the method of the first interpolant of some parts, which it checks by enumeration.
func (r *rig) askChecked(cuts int, parts ...string) string {
	r.t.Helper()
	q, results := r.askTexts(cuts, parts)
	var terms []term.ID
	for _, result := range results {
		terms = append(terms, result.Term)
	}
	r.requireValid(q, terms)
	return results[0].Method
}

// eager lets IC3 start after a few tiny queries.
func eager(o *option.Set) { o.Effort, o.Guess, o.Enumerate, o.Invariant = 3, false, false, false }

func TestARunOfUnrollingsEndsWithAnInvariant(t *testing.T) {
	for _, isSequence := range []bool{true, false} {
		for _, on := range []bool{true, false} {
			r, method := newRig(t, 1, eager, func(o *option.Set) { o.IC3 = on }), ""
			for depth := 1; depth <= 4; depth++ {
				cuts := 1
				if isSequence {
					cuts = depth
				}
				method = r.askChecked(cuts, loop(depth, ringStart, ringStep, ringBad)...)
			}
			assert.Equal(t, on, method == portfolio.ByIC3, "sequence: %v, by %s", isSequence, method)
		}
	}
}

func TestAnInvariantIsGivenInWords(t *testing.T) {
	r := newRig(t, 8, eager)
	for depth := 1; r.stat("interpolants by ic3") == 0; depth++ {
		require.Less(t, depth, 12)
		results := r.interpolateTexts(loop(depth, "(= x@ 0) (= y@ 0)", "(= x' (bvadd x@ i@)) (= y' (bvadd y@ i@))", "(distinct x@ y@)")...)
		assert.Equal(t, 1, r.Store.Size(results[0].Term), r.text(results[0].Term))
	}
}

func TestIC3WaitsWhileItCannotAffordItsCircuit(t *testing.T) {
	r := newRig(t, 2048)
	for depth := 1; depth <= 5; depth++ {
		r.interpolateTexts(loop(depth, "(not f@?)", "(= x' (bvurem (bvxor x@ i@) -12345)) (= f'? (and f@? (bvult x@ i@)))", "f@?")...)
	}
	assert.Zero(t, r.stat("interpolants by ic3"))
}

func TestAnInvariantIsNotGivenWhereItIsWrong(t *testing.T) {
	for name, parts := range map[string][]string{
		"another start":   loop(4, "(not a@?) b@? c@? (not go@?)", ringStep+" (not go@?)", "a@? b@? c@?"),
		"another failure": loop(4, ringStart, ringStep+" (not go@?)", "b@? (not a@?)"),
		"another step":    append(loop(3, ringStart, ringStep, "(= a'? a@?) (= b'? a@?) (= c'? (not a@?))"), "(xor a4? b4?) (= a5? (or a4? c4?)) (= b5? b4?)", "a5? b5?"),
	} {
		r := newRig(t, 1, eager)
		for depth := 1; r.stat("interpolants by ic3") == 0; depth++ {
			require.Less(t, depth, 5)
			r.askChecked(depth, loop(depth, ringStart, ringStep, ringBad)...)
		}
		assert.NotEqual(t, portfolio.ByIC3, r.askChecked(len(parts)-1, parts...), name)
	}
}

// The next values are inputs, and a flag stays down after a wrong choice. x goes round 0, 4 and 8, and y stays one ahead.
func TestAnUnrolledRelationEndsWithAnInvariant(t *testing.T) {
	const step = `(= x' i@) (= y' j@) (= ok':1 (ite (and (= ok@:1 #b1) (= j@ (bvadd i@ 1))
		(or (and (bvult x@ 8) (= i@ (bvadd y@ 3))) (and (= x@ 8) (= i@ 0)))) #b1 #b0))`
	r := newRig(t, 4, func(o *option.Set) { o.IC3 = false })
	var answer portfolio.Interpolant
	for depth := 1; depth <= 2; depth++ {
		_, results := r.askTexts(1, loop(depth, "(= x@ 0) (= y@ 1) (= ok@:1 #b1)", step, "(= ok@:1 #b1) (= (bvadd x@ y@) 5)"))
		answer = results[0]
	}
	require.Equal(t, portfolio.ByInvariant, answer.Method)
	holds := func(x, y uint64) bool {
		values := map[term.ID]term.Value{r.Term("x1"): term.Uint(x, 4), r.Term("y1"): term.Uint(y, 4), r.Term("ok1:1"): term.Uint(1, 1)}
		return term.NewEvaluator(r.Store, func(s term.ID) term.Value { return values[s] }).Value(answer.Term).Bit(0)
	}
	require.True(t, holds(4, 5))
	for state := range uint64(9 * 16) {
		x, y := state/16, state%16
		if next := (y + 3) * (1 - x/8) % 16; holds(x, y) {
			assert.True(t, holds(next, (next+1)%16) && (2*next+1)%16 != 5, "%s at %d, %d", r.text(answer.Term), x, y)
		}
	}
}
