package verilog

import (
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/bitcraig/bitcraig/internal/mc"
	"github.com/bitcraig/bitcraig/internal/testutil/testenv"
)

// translate reads a module whose one assertion holds, but depends on the word o. Each statement gets a line, from line 2 on.
func translate(t *testing.T, body string) *Translation {
	t.Helper()
	testenv.Need(t, "yosys")
	text := "module top(input clk, go, input [7:0] a, b, input signed [3:0] s, output logic [7:0] o);\n" +
		strings.ReplaceAll(body, "; ", ";\n") + "\nalways @* assert (&(o | ~o));\nendmodule\n"
	translation, err := Translate(t.Context(), Design{Files: []File{{"f.sv", []byte(text)}}, Top: "top"})
	require.NoError(t, err)
	return translation
}

const table = "wire [7:0] w [0:3]; assign w[0] = 1, w[1] = 2, w[2] = 3, w[3] = 4; "

const (
	rom  = "reg [7:0] m [0:3]; integer i; assign o = m[a[1:0]];"
	load = `initial $readmemh("testdata/rom.hex", m);`
)

// flop ends the top module, and leaves its assertion to another.
const flop = "always @* assert (&(o | ~o));endmodule module flop #(parameter [7:0] W = 8, parameter T = 1) " +
	"(input clk, input [7:0] a, output reg [7:0] o);always @(posedge clk) o <= #T a;"

// differing are designs that mean another thing to a simulator, with the place and the kind of their doubt.
var differing = []struct{ doubt, body string }{
	{"2 delay", "assign #2 o = a;"},
	{"2 implicit", "assign o = typo;"},
	{"4 index", table + "assign o = w[{go, a[1:0]}];"},
	{"4 index", table + "assign o = w[a[0] + b[0]];"},
	{"4 index", table + "assign o = w[a[1:0] - 1];"},
	{"4 index", table + "always @(posedge clk) if (go) o <= w[a[1:0] + 1];"},
	{"4 index", table + "always @* o = w[a[2:0] ^ b[2:0]];"},
	{"3 index", "(* mem2reg *) reg [7:0] m [0:3]; always @(posedge clk) m[a[1:0] + 2] <= b; assign o = m[0];"},
	{"5 index", table + "reg [2:0] m [0:1]; assign o = w[m[go]];"},
	{"5 index", table + "localparam N = 1 + 2; assign o = w[a[N-1:0]];"},
	{"3 index", "reg [7:0] m [0:2][0:2]; always @(posedge clk) m[go][b[1:0]] <= a; assign o = m[1][0];"},
	{"3 index", "initial o = 0; always @(posedge clk) o[a[2:0] -: 4] <= b;"},
	{"2 initializer", "initial o = a;"},
	{"2 initializer", "logic [7:0] sum = a + b; assign o = sum;"},
	{"2 initializer", "(* anyconst *) reg [7:0] k = 0; assign o = k;"},
	{"4 order", rom + "initial for (i=0;i<4;i=i+1) m[i] = 0; " + load},
	{"4 unmodelled", "function [7:0] f(input [8:0] x); f = x >> 1; endfunction assign o = f(8'd200 + 8'd200);"},
	{"3 order", "reg [7:0] t; always @* begin if (go) o = t; else o = 0; t = a; end"},
	{"3 order", "always @(posedge clk) begin o <= a; o = b; end"},
	{"4 order", "reg [7:0] p; always @(posedge clk) begin p = a; o <= $past(p); end"},
	{"3 order", "always @(posedge clk) begin o = 0; assert property (o == 0); o = a; end"},
	{"3 time-zero", "initial o = 0; always @* o = 1;"},
	{"2 time-zero", "always @* o = 0;"},
	{"3 time-zero", "integer i; always @* for (i=0;i<8;i=i+1) o[i] = 0;"},
	{"2 delay", "always @(posedge clk) o <= #25 a;"},
	{"2 delay", "always @(posedge clk) o <= #(b) a;"},
	{"4 delay", "parameter SLOW = 1.5; localparam T = SLOW; always @(posedge clk) o <= #T a;"},
	{"3 delay", "flop #(.T(30)) f(clk, a, o); " + flop},
	{"3 delay", "flop #(8, 30) f(clk, a, o); " + flop},
	{"3 order", "always @(posedge clk) begin o <= #1 a; if (go) o <= b; end"},
	{"4 order", "integer i; always @* begin o[7] = go; for (i=0;i<7;i=i+1) o[i] = o[i+1] ^ a[i]; end"},
	{"4 order", "reg [1:0] t; always @* begin t[0] = go; o = t[1]; t[1] = a[0]; end"},
	{"3 order", "reg [7:0] p; function [7:0] f(input x);f = p; endfunction always_comb begin o = f(go); p = a; end"},
	{"4 unmodelled", "reg k; always @(posedge clk) k <= go ? 1'bx : 0; always @* casex (k) 1'b1: o = 1; default: o = 0; endcase"},
	{"2 unmodelled", "always @* casez ({go, 1'bz}) 2'b11: o = 1; default: o = 0; endcase"},
	{"3 unmodelled", "localparam K = 2'b1x; always @* case (K & a[1:0]) 2'b1x: o = 1; default: o = 0; endcase"},
	{"4 unmodelled", "function f(input [1:0] x);casez (x) 2'b1?: f = 1; default: f = 0; endcase endfunction localparam P = f(3); assign o = P;"},
	{"4 index", "reg c; always @* begin o = 0; {c, o[a[2:0]]} = b; end"},
	{"4 index", "wire [0:3] m [0:1]; assign m[0] = a, m[1] = b; assign o = m[go][0:1];"},
	{"3 sign", "reg [15:0] m [0:3]; always @(posedge clk) m[a[1:0]][7:0] <= '1; assign o = m[b[1:0]];"},
	{"3 sign", "reg [63:0] m [0:3]; integer n;always @(posedge clk) begin m[a[1:0]][39:0] <= n; n <= s; end assign o = m[b[1:0]][39:32];"},
	{"2 sign", "flop #(.W(3'd4 + 3'd4)) f(clk, a, o); " + flop},
	{"2 sign", "wire [39:0] w = 2147483648; assign o = w[39:32];"},
	{"3 order", "task clear; o = 0; endtask always @(posedge clk) begin o <= a; clear; end"},
	{"2 sign", "assign o = $countones(a) - 1 >= 0;"},
	{"3 race", "reg [7:0] m [0:3]; always @(posedge clk) m[a[1:0]] = b; always @(posedge clk) o <= m[b[1:0]];"},
	{"3 race", "reg late; always @* late <= clk; reg [7:0] p; always @(posedge clk) p <= a; always @(posedge late) o <= p;"},
	{"5 race", "reg [7:0] c; wire [7:0] d = c + 1; always @(posedge clk) begin c = a; o <= d; end"},
	{"4 race", "genvar g; always @(posedge clk) o[0] <= go; for (g=0;g<7;g=g+1) always @(posedge clk) o[g+1] = o[g];"},
	{"2 sensitivity", "always @(a[0] or b) o = a[1] + b;"},
	{"4 sensitivity", "function [7:0] f(input [7:0] x); f = x + b; endfunction assign o = f(a);"},
	{"2 sensitivity", "always @(posedge clk or posedge go) if (go) o <= a; else o <= b;"},
	{"3 sign", "reg [15:0] m [0:3]; always @(posedge clk) m[a[1:0]][7:0] <= a[3:0] + b[3:0]; assign o = m[b[1:0]];"},
	{"4 translate-off", "assign o = a; // synthesis translate_off\nalways @* assume (go); // synthesis translate_on"},
	{"4 unmodelled", "integer i; always @* begin o = 0; for (i=0;i<4;i=i+1) if (a[i]) i = i + 1; end"},
	{"3 collision", "reg [7:0] m [0:3]; always @(posedge clk) m[a[1:0]] <= 1; always @(posedge go) m[b[1:0]] <= 2; assign o = m[0];"},
}

func TestVerilogThatDiffersGetsADoubt(t *testing.T) {
	for _, c := range differing {
		t.Run(c.doubt, func(t *testing.T) {
			t.Parallel()
			translation := translate(t, c.body)
			line, kind, _ := strings.Cut(c.doubt, " ")
			require.ErrorIs(t, translation.withheld(), ErrDoubt)
			require.Equal(t, kind, translation.doubts[0].kind, translation.doubts)
			require.InDelta(t, number(line), number(strings.TrimPrefix(translation.doubts[0].place, "f.sv:")), map[bool]float64{true: 1}[kind == doubtCollision])
			translation.design.Accept = []string{kind}
			require.NoError(t, translation.withheld())
		})
	}
}

// harmlessDesigns also hold the repairs of the translation against the simulator.
var harmlessDesigns = []string{
	"always @(posedge clk) o <= #1 o + a;",
	"assign o = a ** b[2:0] + 2 ** a[2:0];",
	"wire signed [3:0] n = b[3:0]; assign o = s ** n + s ** 3;",
	"assign o = s / $signed(b[3:0]) + a % b;",
	table + "localparam N = $clog2(4); assign o = w[a % 4] + w[2 * go + 1] + w[3 - a[1:0]] + w[a[1:0] + 1'b1] + w[b[N-1:0]];",
	"reg [7:0] m [0:3][0:1]; always @(posedge clk) m[a[1:0]][go] <= b; assign o = m[b[1:0]][1];",
	"reg [7:0] m [0:0]; always @(posedge clk) m[go] <= b; assign o = m[a[0]];",
	"reg [7:0] m [0:3]; always @(posedge clk) m[{go, 1'b0}] <= a; always @(posedge clk) m[{go, 1'b1}] <= b; assign o = m[a[1:0]];",
	"reg [7:0] c; always @(posedge clk) begin c = c + a; o <= c; end",
	"reg [7:0] t; always @* if (go) begin t = a + 1; o = t; end else o = 0;",
	table + "always @(posedge clk) if (go) o <= w[a[0] + 1] + w[b[1:0] ^ a[1:0]] + w[a >> 6];",
	"initial o = 0; always @* o = 0;",
	"always @(posedge clk) if (go) begin o <= b; if (a[0]) o <= -1; o[3:0] <= a; end",
	"always @(posedge clk) if (go) begin o[3:0] <= 0; if (a[0]) o[3:0] <= b; o[7:4] <= a; end",
	"always @(posedge clk) if (go) begin if (a[0]) o[3:0] <= b; o[7:4] <= a; end",
	"wire [7:0] w; assign w = a; assign w = a; assign o = w;",
	rom + "initial for (i=0;i<=4;i=i+1) m[i] = i;",
	rom + "initial begin $readmemh(\"testdata/rom.hex\", m); m[2] = 7; end",
	rom + "if (1) begin initial for (i=0;i<4;i=i+1) m[i] = 0; end else " + load,
	"if (0) begin always @* o = 0; end else always @* o = a;",
	"reg unread; always @* unread = 0; assign o = a;",
	"flop #(8) f(clk, a, o); " + flop,
	"\n`timescale 1ps / 1ps\nlocalparam TCQ = 100; always @(posedge clk) if (go) begin o <= #TCQ a; end else begin o <= 0; end",
	"integer i; always @* begin o = 0; for (i=0;i<8;i=i+1) o = o + a[i]; end",
	"always @* casex (a[1:0]) 2'b1x: o = 1; 2'b01: o = 2; default: o = 'x; endcase",
	"wire [1:0] k = go ? a[1:0] : 2'bx; always @* casez (k) 2'b1?: o = 1; default: o = 0; endcase",
	"reg [15:0] m [0:3]; always @(posedge clk) m[a[1:0]][7:0] <= a + b; assign o = m[b[1:0]];",
	"integer i; always @* begin o[0] = go; for (i=0;i<=6;i=i+1) o[i+1] = o[i] ^ a[i]; end",
	"always @(posedge clk or negedge go) if (!go) o <= 0; else o <= o + b;",
	"reg open; always @* if (!clk) open <= go; wire gated = clk & open; always @(posedge gated) o <= o + a;",
	"(* anyconst *) reg [7:0] k; always @(posedge clk) begin o <= o ^ k; assume (a > $past(b) || a == 0); end",
	"assign o = a; // synthesis translate_off\nalways @(posedge clk) if (a <= b) $display(\"less\"); // synthesis translate_on",
	"reg [3:0] n = 0; always @(posedge clk) n <= go ? 0 : n + 1; always @* assume (n < 9); assign o = n;",
}

func TestHarmlessVerilogGetsItsProof(t *testing.T) {
	testenv.Need(t, "iverilog")
	for _, body := range harmlessDesigns {
		t.Run("", func(t *testing.T) {
			t.Parallel()
			note, err := translate(t, body).Vouch(t.Context(), mc.Config{})
			require.NoError(t, err, body)
			require.Contains(t, note, "agrees", body)
		})
	}
}

func TestIcarusFindsInVerilogWhatNoRuleDoes(t *testing.T) {
	testenv.Need(t, "iverilog")
	for body, reason := range map[string]string{
		table + "assign o = w[a[2:0]];":                                   "f.sv:1: in step \\d+ of a random run, o is xxxxxxxx in Icarus Verilog",
		"always @(a) o = a ^ b;":                                          "o is [01]+ in Icarus Verilog",
		"assign o = a; logic y = go; always @* assert (y == go);":         "Icarus Verilog",
		table + "assign o = a; always @(posedge clk) assert (w[b] != 0);": "f.sv:5: .* fails this assertion",
	} {
		translation := translate(t, body)
		translation.doubts = nil
		_, err := translation.Vouch(t.Context(), mc.Config{})
		require.ErrorIs(t, err, ErrDoubt, body)
		require.Regexp(t, reason, err.Error())
	}
}

func TestVerilogWhoseRunsAllEndGetsNoProof(t *testing.T) {
	const counter = "reg [11:0] n = 0; assign o = n; always @* assume (go || a); "
	for body, reason := range map[string]string{
		counter + "always @(posedge clk) n <= n + 1; always @* assume (n < 3000);":                                                    "every run ends by step 2999 under these: f.sv:6: assumption;",
		counter + "always @(posedge clk) n <= n + 1; always @(negedge clk) assume (n != 4);":                                          "under these: f.sv:6: assumption;",
		counter + "always @(posedge clk) n <= n + 1; always @(posedge b[0]) assume (s > 7);":                                          "the clock of these never ticks: f.sv:6: assumption;",
		counter + "always @(posedge clk) n <= n + 1; wire low = 0; always @(posedge low) assert (go);":                                "the clock of these never ticks: f.sv:7: assertion;",
		counter + "always @* assume (!go); always @* assume (a == 0);":                                                                "no run starts under these: f.sv:4: assumption, f.sv:5: assumption, f.sv:6: assumption;",
		counter + "always @* assume (go); assume property (s_eventually !go); assert property (s_eventually b);":                      "no endless run keeps to these: f.sv:6: assumption;",
		counter + "always @(posedge clk) n <= n + (n < 40); assume property (s_eventually n < 40); assert property (s_eventually b);": " keeps to these: f.sv:6: assumption;",
	} {
		_, err := translate(t, body).Vouch(t.Context(), mc.Config{})
		require.ErrorIs(t, err, ErrDoubt, body)
		require.ErrorContains(t, err, reason)
	}
}

func TestVerilogThatAnOlderYosysMisreadsGetsADoubt(t *testing.T) {
	for body, kind := range map[string]string{
		"reg [127:0] w; integer n; always @* begin n = s; w = 0; w[go*64 +: 64] = n; end assign o = w[63:56];":       doubtSign,
		"reg [15:0] w; always @* begin w = 0; w[go*8 +: 8] = 4'sb1000; end assign o = w;":                            doubtSign,
		"task t(inout [7:0] x); x = x + 1; endtask always @* begin o = a; t(o); end":                                 doubtUnmodelled,
		"typedef struct packed { logic [3:0] x; logic [4:1] y; } t; t v; assign v = a; assign o = {v.x[0], v.y[1]};": doubtIndex,
	} {
		translation := translate(t, body)
		if translation.tidied.version < soundSigns {
			require.ErrorContains(t, translation.withheld(), "--accept "+kind+" ", body)
		} else {
			require.NoError(t, translation.withheld(), body)
		}
	}
}

// Yosys 0.69 gets these wrong and 0.62 does not, so the simulator says which of them need a doubt.
func TestVerilogWithALostWriteGetsADoubt(t *testing.T) {
	testenv.Need(t, "iverilog")
	for _, body := range []string{
		"always @(posedge clk) if (b[0]) begin if (go) o <= -1; o[3:0] <= a; end",
		"always @(posedge clk) case (b[0]) 1: begin o[7] <= 0; if (go) o <= -1; o[3:0] <= a; end endcase",
		"(* mem2reg *) reg [7:0] m [0:1]; always @(posedge clk) if (b[0]) begin m[go] <= -1; m[0] <= a; end assign o = m[0];",
	} {
		translation := translate(t, body)
		doubt := translation.withheld()
		translation.doubts = nil
		if _, difference := translation.Vouch(t.Context(), mc.Config{}); difference != nil {
			require.ErrorContains(t, doubt, "--accept order ", body)
		}
	}
}
