package source

import (
	"fmt"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

func TestOutlineFindsWhatIsReadBeforeItIsWritten(t *testing.T) {
	text := Read("`file_push \"f.v\"\n" + `module m #(parameter N = 2) (output logic first = a); /* two
		lines */ wire w = b;
		always @(*) begin : named
			if (c) t = 1; else t = 2;
			case (t) d ? 1 : 0: u = e; default: ; endcase
			for (i = 0; i <= N; i++) y[i] <= u + t;
			check: assert (f) else $error("assert (g);");
		end endmodule`)
	var lines []string
	for _, p := range append(text.Processes, text.Initializers...) {
		line := fmt.Sprint(text.Tokens[p.First].Place, " ", p.Kind, " ", len(p.Properties), len(p.Calls))
		for _, read := range p.Reads {
			if read.Stale {
				line += " " + read.Name
			}
		}
		for _, write := range p.Writes {
			line += " " + write.Name + map[bool]string{true: "=", false: "<="}[write.Blocking]
		}
		lines = append(lines, line)
	}
	assert.Equal(t, []string{"f.v:2 assign 0 0 b w=", "f.v:3 always 1 0 c d e N u f t= t= u= i= i= y<=", "f.v:1 assign 0 0 a first="}, lines)
	assert.Equal(t, map[string]bool{"N": true}, text.Modules[0].Parameters)
}

func TestOnlyALoopLeadsFromOneBranchToAnother(t *testing.T) {
	writes := Read(`module m; always begin
		if (c) begin a = 1; end else case (d) 0: b = 1; 1: e = 1; endcase
		repeat (2) if (c) f = 1; else g = 1; end endmodule`).Processes[0].Writes
	var pairs []string
	for _, first := range writes {
		for _, second := range writes {
			if first.MayPrecede(second) {
				pairs = append(pairs, first.Name+second.Name)
			}
		}
	}
	assert.Equal(t, "af ag bf bg ef eg ff fg gf gg", strings.Join(pairs, " "))
}

func TestAnyTextHasAnOutlineWithinIt(t *testing.T) {
	words := strings.Fields(`module endmodule always initial begin end if else case endcase default for function endfunction
		assert property assign wire ( ) [ ] { } ; : ? = <= ++ @ # . , a $past 1 "s (* *) /* */ \x`)
	for seed := range uint64(3000) {
		r, soup := rand.New(rand.NewPCG(seed, 0)), ""
		for range r.IntN(24) {
			soup += words[r.IntN(len(words))] + " "
		}
		text := Read(soup)
		for _, p := range append(text.Processes, text.Initializers...) {
			require.True(t, 0 <= p.First && p.First < p.End && p.End <= len(text.Tokens), soup)
		}
		rendered, _ := text.Render(text.Edit())
		require.Equal(t, text.Join(Span{0, len(text.Tokens)}), Read(string(rendered)).Join(Span{0, 99}), soup)
	}
}

func TestDeepStatementsAreReported(t *testing.T) {
	assert.NotZero(t, Read("always "+strings.Repeat("begin ", 2*maxDepth)).TooDeep)
}
