package smtlib

import (
	"fmt"
	"io"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/bitcraig/bitcraig/internal/word/term"
)

// parse returns the terms that s reads in text.
func parse(t *testing.T, s *session, text string) (terms []term.ID) {
	s.text = []byte("(" + text + ")")
	for _, item := range s.items(token{}) {
		parsed, err := s.term(item)
		require.NoError(t, err, text)
		terms = append(terms, parsed)
	}
	return terms
}

func TestTermsNestAMillionDeep(t *testing.T) {
	const depth = 1_000_000
	s := testSession(io.Discard)
	require.NoError(t, s.run(t.Context(), strings.NewReader("(declare-const x (_ BitVec 8))")))
	plain := strings.Repeat("(bvneg ", depth) + "x" + strings.Repeat(")", depth)
	bound := strings.Repeat("(let ((x (bvneg x))) ", depth) + "x" + strings.Repeat(")", depth)
	terms := parse(t, s, plain+bound)
	assert.Equal(t, terms[0], terms[1])
	assert.Equal(t, depth, s.store.Size(terms[0]))
}

// FuzzScript checks that any input gets well-formed replies, and the same ones each time.
func FuzzScript(f *testing.F) {
	for _, dialogue := range dialogues {
		script, _ := splitDialogue(dialogue)
		f.Add(script)
	}
	for mistake := range mistakes {
		f.Add(prelude + strings.Replace(mistake, "^", "", 1))
	}
	f.Fuzz(func(t *testing.T, script string) {
		if strings.Contains(script, "all-statistics") || strings.Contains(script, "memory-limit") {
			t.Skip("the replies depend on the machine")
		}
		var outputs [2]strings.Builder
		for i := range outputs {
			s := testSession(&outputs[i])
			if err := s.run(expired(), strings.NewReader(script)); err != nil {
				require.ErrorIs(t, err, ErrFailed)
			}
			fmt.Fprintln(&outputs[i], s.globals.last, s.store.Len(), s.engine.Assertions())
		}
		require.Equal(t, outputs[0].String(), outputs[1].String())
		for line := range strings.Lines(outputs[0].String()) {
			if strings.HasPrefix(line, `(error "f:`) {
				require.Regexp(t, `^\(error "f:\d+:\d+: [^"()\\]+"\)\n$`, line)
			}
		}
	})
}

// FuzzTerm checks that whatever parses is printed as a term of the same meaning.
func FuzzTerm(f *testing.F) {
	f.Add("(let ((y (bvsmod x #x03))) (=> (bvumulo y y) (distinct y ((_ rotate_left 3) x) (_ bv300 8)) |_let0|))")
	f.Add("(xor _let0 (! (= ((_ repeat 9) x) ((_ sign_extend 64) (bvror x x))) :weight 1) (bvsaddo x x))")
	f.Fuzz(func(t *testing.T, text string) {
		s := testSession(io.Discard)
		if s.run(expired(), strings.NewReader("(declare-const x (_ BitVec 8)) (declare-const _let0 Bool) (assert "+text+")")) != nil ||
			len(s.engine.Assertions()) != 1 || s.globals.last != s.builtIns+2 || string(s.globals.name(s.globals.last)) != "_let0" {
			t.Skip("not one formula")
		}
		original := s.engine.Assertions()[0]
		reread := parse(t, s, s.format(original))[0]
		for n := range uint64(512) {
			e := term.NewEvaluator(s.store, func(x term.ID) term.Value { return term.Uint(n>>(8-s.store.Width(x)), s.store.Width(x)) })
			require.Equal(t, e.Value(original), e.Value(reread))
		}
	})
}

func BenchmarkUnrolling(b *testing.B) {
	var script strings.Builder
	script.WriteString("(define-fun n0 () (_ BitVec 32) #x00000000)\n")
	for i := range 20_000 {
		fmt.Fprintf(&script, "(declare-const in%d (_ BitVec 32))\n", i)
		fmt.Fprintf(&script, "(define-fun n%d () (_ BitVec 32) (ite (= ((_ extract 0 0) n%d) #b1) (bvadd n%d in%[3]d) n%[2]d))\n", i+1, i/2, i)
	}
	b.SetBytes(int64(script.Len()))
	b.ReportAllocs()
	for b.Loop() {
		require.NoError(b, testSession(io.Discard).run(b.Context(), strings.NewReader(script.String())))
	}
}
