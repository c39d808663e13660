package main

import (
	"testing"

	"github.com/bitcraig/bitcraig/internal/testutil/testenv"
)

func TestCheck(t *testing.T) { runScripts(t, "testdata/check") }

func TestCheckTakesVerilogToBothVerdicts(t *testing.T) {
	testenv.Need(t, "yosys")
	testenv.Need(t, "z3")
	runScripts(t, "testdata/verilog")
}
