package verilog

import (
	"testing"

	"github.com/stretchr/testify/assert"
)

func TestTextThatYosysWouldPassOverIsRefused(t *testing.T) {
	refuse := func(text string) error { return refuseUnread(File{"f.v", []byte(text)}) }
	assert.ErrorContains(t, refuse("module a; endmodule\n\x00module b; endmodule"), "f.v:2: the text has a NUL")
	assert.ErrorContains(t, refuse("/* a\n */ module a; bind\n b c d(); endmodule"), "f.v:2: Yosys ignores bind")
	assert.ErrorContains(t, refuse("\n// synopsys translate_off\nassert (a);\n// synopsys translate_on"), "f.v:2: Yosys skips")
	assert.NoError(t, refuse("// synthesis translate_off\n// synthesis translate_on\nassert (a);"))
	assert.NoError(t, refuse(`// bind a`+"\n"+`/* bind b */ "bind c" rebind d; bind_e f; \bind g;`))
}

func TestADefineStaysOnItsLine(t *testing.T) {
	text, err := define([]string{"A", "B=x == 1", "C="})
	assert.NoError(t, err)
	assert.Equal(t, "`define A 1\n`define B x == 1\n`define C \n", string(text))
	for _, bad := range []string{"", "=1", "A B", "A=1\nmodule", `A=\`} {
		_, err := define([]string{bad})
		assert.Error(t, err, bad)
	}
}
