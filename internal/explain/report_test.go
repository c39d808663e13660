package explain

import (
	"bytes"
	"context"
	"encoding/json"
	"fmt"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"
	"unicode"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/bitcraig/bitcraig/internal/base/option"
	"github.com/bitcraig/bitcraig/internal/engine"
	"github.com/bitcraig/bitcraig/internal/host"
	"github.com/bitcraig/bitcraig/internal/testutil/testenv"
	"github.com/bitcraig/bitcraig/internal/word/term"
	"github.com/bitcraig/bitcraig/smtlib"
)

const (
	enough   = 20_000_000
	preamble = "(set-option :produce-interpolants true)\n(set-logic QF_BV)\n"
	// hostile is a name that means something to every format but SMT-LIB.
	hostile = "</script><img src=x>\"'&amp;\x1b[31m\u009b\u202e\n/*script*/漢"
)

var hostileScript = preamble + strings.ReplaceAll(`(declare-const |@| (_ BitVec 4))
(assert (! (bvult |@| #x3) :named |A@|))
(assert (! (bvugt |@| #x9) :named B))
(check-sat)
(get-interpolant (|A@|))
(assert |unknown@|)`, "@", hostile)

func record(t *testing.T, script string) *Recorder {
	h := host.New()
	recorder := Record("test.smt2", h)
	err := smtlib.Run(h.Attach(t.Context()), strings.NewReader(script), recorder, smtlib.Config{Name: "test.smt2"})
	require.Equal(t, err != nil, len(recorder.errors) > 0)
	return recorder
}

func explained(t *testing.T, script string) *Report {
	report, err := record(t, script).Report(t.Context(), Scope{Budget: enough})
	require.NoError(t, err)
	return report
}

func example(t *testing.T, name string) string {
	script, err := os.ReadFile(filepath.Join("..", "..", "examples", name+".smt2"))
	require.NoError(t, err)
	return string(script)
}

// reportOf explains a formula as the interpolant between itself and its negation, without a proof.
func reportOf(t *testing.T, store *term.Store, f term.ID) *Report {
	return reportWithin(t, store, f, 0)
}

func reportWithin(t *testing.T, store *term.Store, f term.ID, budget int64) *Report {
	r := &Recorder{store: store, answers: []answer{{Interpolation: host.Interpolation{
		Store: store, Formulas: []term.ID{f, store.Not(f)}, Names: make([]string, 2),
		Query: engine.Query{Parts: [][]int{{0}}}, Interpolants: []engine.Interpolant{{Term: f, Method: engine.ByProof}},
	}, Account: engine.Account{Options: option.Default()}}}}
	report, err := r.Report(t.Context(), Scope{Budget: budget})
	require.NoError(t, err)
	return report
}

func written(t *testing.T, write func(io.Writer) error) string {
	var out bytes.Buffer
	require.NoError(t, write(&out))
	return out.String()
}

func asText(t *testing.T, r *Report, width int) string {
	return written(t, func(w io.Writer) error { return r.WriteText(w, width, false) })
}

func saved(t *testing.T, name, content string) string {
	path := filepath.Join(t.TempDir(), name)
	require.NoError(t, os.WriteFile(path, []byte(content), 0o600))
	return path
}

func TestInterpolantsAreThoseOfAPlainRun(t *testing.T) {
	withoutWords := "(set-option :interpolants-effort 0)" + example(t, "sequence")
	for _, script := range []string{example(t, "sequence"), example(t, "tree"), withoutWords + "(get-interpolants (start first))(get-interpolants (start))"} {
		var plain strings.Builder
		require.NoError(t, smtlib.Run(t.Context(), strings.NewReader(script), &plain, smtlib.Config{}))
		shown := "unsat\n"
		for _, q := range explained(t, script).Queries {
			var terms []string
			for _, c := range q.Cuts {
				terms = append(terms, c.SMTLIB)
				assert.Equal(t, []*bool{new(true), new(false)}, []*bool{c.SampleA.Interpolant, c.SampleB.Interpolant})
				assert.Equal(t, "bit level", c.ProofStages[0].Name)
			}
			shown += "(" + strings.Join(terms, " ") + ")\n"
		}
		assert.Equal(t, plain.String(), shown)
	}
}

func TestSidesOfATree(t *testing.T) {
	q := explained(t, example(t, "tree")).Queries[0]
	var got []string
	for _, c := range q.Cuts {
		line := fmt.Sprint(q.Parts[c.First].Name, "..", q.Parts[c.Last].Name, " under ", q.Parts[q.Parts[c.Last].Parent].Name, ":")
		for _, s := range c.Shared {
			line += " " + s.Name
		}
		got = append(got, line)
	}
	assert.Equal(t, []string{"before..before under after: x", "callee..callee under after: x result"}, got)
}

func TestUsedAssertionsAndCloseSamples(t *testing.T) {
	r := explained(t, preamble+`(declare-const x (_ BitVec 8))(declare-const y (_ BitVec 8))
		(assert (! (= x #x05) :named a))(assert (! (= y #x4d) :named idle))(assert (= x #x09))(assert (bvugt y #x03))
		(check-sat)(get-interpolant (a idle))`)
	text := asText(t, r, 80)
	assert.Regexp(t, `used +a, #3\n +not used +idle, #4\n`, text)
	shared := r.Queries[0].Cuts[0].Shared
	assert.Equal(t, []string{"5", "9", "77", "77"}, []string{shared[0].A, shared[0].B, shared[1].A, shared[1].B})
	assert.Empty(t, shared[1].Reads)
}

func TestUsedAssertionsOfALoopOverMemory(t *testing.T) {
	// An invariant answers this, so the run has no proof of its own.
	script := preamble + `(define-sort Byte () (_ BitVec 8))(declare-const n Byte)(declare-const idle Byte)(declare-const m0 (Array Byte Byte))
		(assert (! (= (select m0 n) #x07) :named p0))`
	for turn := 1; turn <= 4; turn++ {
		script += fmt.Sprintf(`(declare-const i%[1]d Byte)(declare-const m%[1]d (Array Byte Byte))
			(assert (! (and (distinct i%[1]d n) (= m%[1]d (store m%[2]d i%[1]d #x00))) :named p%[1]d))`, turn, turn-1)
	}
	r := explained(t, script+`(assert (= (select m4 idle) #x01))(assert (distinct (select m4 n) #x07))
		(check-sat)(get-interpolants (p0) (p1) (p2) (p3) (p4))`)
	assert.Equal(t, "invariant", r.Queries[0].Cuts[0].Method)
	assert.Regexp(t, `used +p0, p1, p2, p3, p4, #7\n +not used +#6\n`, asText(t, r, 80))
}

func TestSaysWhatIsMissing(t *testing.T) {
	const p = preamble + "(declare-const p Bool)"
	for script, want := range map[string]string{
		p + "(assert (! p :named a))(check-sat)(get-interpolant (a))": "satisfiable (sat)",
		p + "(assert false)(check-sat)":                               "has no query",
		"":                                                            "has no query",
		p + "(assert q)":                                              "error: test.smt2:3:31: ",
		p + "(assert (! (and p (not p)) :named a))(check-sat)(get-interpolant (a))": "A has no model",
	} {
		r := explained(t, script)
		assert.Contains(t, asText(t, r, 200), want)
		assert.Contains(t, written(t, r.WriteHTML), strings.TrimPrefix(want, "error: "))
	}
}

func TestLeavesOutWhatExceedsTheBudget(t *testing.T) {
	// Normal forms decide this at once, and no short bit-level proof does.
	distributes := preamble + `(declare-const x (_ BitVec 12))(declare-const y (_ BitVec 12))(declare-const z (_ BitVec 12))(declare-const r (_ BitVec 12))
		(assert (! (= r (bvmul x (bvadd y z))) :named a))(assert (distinct r (bvadd (bvmul x y) (bvmul z x))))(check-sat)(get-interpolant (a))`
	ended, cancel := context.WithCancel(t.Context())
	cancel()
	for want, ctx := range map[string]context.Context{"within the budget": t.Context(), "context canceled": ended} {
		r, err := record(t, distributes).Report(ctx, Scope{Budget: 1})
		require.NoError(t, err)
		q := r.Queries[0]
		assert.Regexp(t, "^The bit-level proof is left out: .*"+want, q.Notes[0])
		assert.Nil(t, q.Proof)
		assert.NotEmpty(t, q.Cuts[0].Infix)
		assert.Error(t, r.WriteAIGER(io.Discard))
	}
}

func TestSymbolsStayText(t *testing.T) {
	r := explained(t, hostileScript)
	require.Len(t, r.Errors, 1)
	text, data := asText(t, r, 40), written(t, r.WriteJSON)
	for _, output := range []string{text, data, written(t, r.WriteDot)} {
		assert.Equal(t, -1, strings.IndexFunc(output, func(c rune) bool { return c != '\n' && !unicode.IsPrint(c) }), output)
	}
	var decoded struct {
		Version int
		Queries []struct {
			Cuts []struct{ Shared []struct{ Name string } }
		}
	}
	require.NoError(t, json.Unmarshal([]byte(data), &decoded))
	assert.Equal(t, 1, decoded.Version)
	assert.Equal(t, hostile, decoded.Queries[0].Cuts[0].Shared[0].Name)
	assert.Equal(t, 2, strings.Count(written(t, r.WriteHTML), "</script"))
}

// largeFormula has about size nodes: half of them nest, and half are one flat conjunction.
func largeFormula(store *term.Store, size int) term.ID {
	x, y := store.Var("x", 2), store.Var("y", 20)
	deep, f := x, term.True
	for i := range size / 4 {
		deep = store.Make(term.Sub, store.Make(term.BVXor, deep, x), deep)
		f = store.And(f, store.Not(store.Make(term.Eq, y, store.Uint(uint64(i), 20))))
	}
	return store.And(store.Make(term.ULt, deep, x), f)
}

func TestTextFitsTheWidth(t *testing.T) {
	store := term.NewStore()
	large := reportOf(t, store, largeFormula(store, 2000))
	assert.Contains(t, asText(t, large, 100), "The rest is left out")
	escapes := regexp.MustCompile("\x1b\\[[0-9]+m")
	for _, r := range []*Report{large, explained(t, hostileScript), explained(t, "(set-option :interpolants-effort 0)"+example(t, "sequence"))} {
		for _, width := range []int{narrowest, 47, 80} {
			text := asText(t, r, width)
			for line := range strings.SplitSeq(text, "\n") {
				require.LessOrEqual(t, len([]rune(line))+strings.Count(line, "漢"), width, line)
			}
			coloured := written(t, func(w io.Writer) error { return r.WriteText(w, width, true) })
			assert.NotEqual(t, text, coloured)
			assert.Equal(t, text, escapes.ReplaceAllString(coloured, ""))
		}
	}
}

func TestPageOfManyQueriesStaysSmall(t *testing.T) {
	store := term.NewStore()
	r := reportOf(t, store, largeFormula(store, 300))
	r.Queries = slices.Repeat(r.Queries, 200)
	page := written(t, r.WriteHTML)
	assert.Less(t, len(page), 5_000_000)
	assert.Regexp(t, `leaves out \d+ of the 200 queries`, page)
}

func output(t *testing.T, program string, args ...string) string {
	out, err := exec.CommandContext(t.Context(), testenv.Need(t, program), args...).CombinedOutput()
	require.NoError(t, err, "%s", out)
	return string(out)
}

func TestGraphvizReadsTheGraph(t *testing.T) {
	r := explained(t, hostileScript+"(reset)"+example(t, "sequence"))
	picture := output(t, "dot", "-Tsvg", saved(t, "graph.dot", written(t, r.WriteDot)))
	nodes := 0
	for _, q := range r.Queries {
		for _, c := range q.Cuts {
			nodes += len(c.formula)
		}
	}
	assert.Equal(t, nodes, strings.Count(picture, `class="node"`))
	assert.Contains(t, picture, `&lt;/script&gt;&lt;img src=x&gt;\&quot;&#39;&amp;amp;\x1b[31m`)
	assert.NotContains(t, picture, "Warning")
}

func TestABCReadsTheCircuit(t *testing.T) {
	// The sides are each other's negation, which leaves one interpolant: x is above 5.
	r := explained(t, preamble+`(declare-const x (_ BitVec 3))
		(assert (! (bvugt x #b101) :named a))(assert (bvult x #b110))(check-sat)(get-interpolant (a))`)
	circuit := saved(t, "cut.aig", written(t, r.WriteAIGER))
	require.Equal(t, "2:1", r.Queries[0].Cuts[0].Shared[0].BitLevelReads.String())
	for row, want := range map[string]string{"11": "Networks are equivalent", "10": "NOT EQUIVALENT"} {
		reference := saved(t, "want.blif", ".model want\n.inputs x[2] x[1]\n.outputs query1_cut1\n.names x[2] x[1] query1_cut1\n"+row+" 1\n.end\n")
		assert.Contains(t, output(t, "berkeley-abc", "-c", "cec "+circuit+" "+reference), want)
	}

	r = explained(t, hostileScript+"(reset)"+example(t, "sequence"))
	stats := output(t, "berkeley-abc", "-c", "read "+saved(t, "cuts.aig", written(t, r.WriteAIGER))+"; print_stats")
	assert.Regexp(t, fmt.Sprintf(`i/o = +%d/ +4 `, len(r.circuit.inputs)), stats)
}
